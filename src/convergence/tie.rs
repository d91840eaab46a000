//! φ for one J on the real axis, as fractions of polynomials. They settle what intervals never
//! do: a tie with γ, and a 0/0 where |G| touches 1.

use super::factor::Decision;
use super::quotient::Quotient;
use super::singular::Singular;
use super::tail::Modulus;
use super::{Doubt, Maximum, Pair, Ratio};
use crate::Relaxation;
use crate::exact::{Poly, RationalFunction, Real};

/// The highest degree of F, or of F² with FCF relaxation, that is tried at the usual budget.
const MOST_DEGREE: u64 = 100;

/// φ is the larger of the two |top|/bottom, and no bottom is negative on the spectrum.
struct Fractions {
    top: Poly,
    bottoms: [Poly; 2],
}

impl Pair {
    /// Needs what `phi` has checked: r has no pole on the spectrum, and |G| ≤ 1 there.
    fn fractions(&self, ratio: Ratio) -> Option<Fractions> {
        let (frame, r) = (&self.frame, &self.fine.exact);
        let weights = u32::from(frame.relaxation == Relaxation::Fcf);
        let is_small = |steps: u64| {
            steps <= MOST_DEGREE * frame.budget / (r.degree().max(1) << weights) as u64
        };
        let steps = match ratio {
            Ratio::Steps(steps) if frame.spectrum.is_real() && is_small(steps) => steps,
            _ => return None,
        };
        // With F = A/B and G = C/D, where B > 0 and D ≥ |C|:
        // φ = |AD − CB|·|A|^f / ((D − |C|)·B^(1+f)).
        let [a, b] = [r.numerator(), r.denominator()]
            .map(|p| p.stretched(&Real::ratio(1, steps)).pow(steps as u32));
        let (c, d) = (
            frame.coarse.exact.numerator(),
            frame.coarse.exact.denominator(),
        );
        let scale = b.pow(1 + weights);
        let bottoms = [d - c, d + c].map(|gap| gap * &scale);
        (!bottoms.iter().any(Poly::is_zero)).then(|| Fractions {
            top: (&a * d - c * &b) * a.pow(weights),
            bottoms,
        })
    }

    pub(super) fn decide_exactly(&self, ratio: Ratio, gamma: &Real) -> Option<Decision> {
        let (Fractions { top, bottoms }, spectrum) = (self.fractions(ratio)?, &self.frame.spectrum);
        let mut margins = (bottoms.iter().map(|bottom| bottom.scaled(gamma)))
            .flat_map(|right| [&right - &top, right + &top]);
        let fine = self.fine_step(ratio);
        Some(
            match margins.find_map(|margin| margin.negative_point(spectrum.outer.as_ref())) {
                None => Decision::Holds,
                point => self.refute_near(Some(spectrum.on_ray(point)), fine, ratio, gamma),
            },
        )
    }

    /// In lowest terms a fraction has no 0/0 left.
    pub(super) fn maximum_of_fractions(&self, ratio: Ratio, digits: u32, name: &str) -> Maximum {
        let Some(Fractions { top, bottoms }) = self.fractions(ratio) else {
            return Maximum::unknown(Doubt::indeterminate());
        };
        let spectrum = &self.frame.spectrum;
        let [first, second] = bottoms.map(|bottom| {
            let fraction = Quotient::new(&RationalFunction::new(top.clone(), bottom).reflected());
            let bounded = match (&spectrum.outer, &fraction.at_infinity) {
                (None, None) => Err(Singular::near(spectrum.on_ray(None))),
                _ => fraction.free_of_poles(spectrum),
            };
            self.frame
                .maximum(bounded.map(|()| Modulus(&fraction)), digits, name)
        });
        first.larger(second)
    }
}
