//! Step 3: beyond x*, |r(−x)| ≤ ρ < 1, so F is too small to matter once J is large.

use super::Pair;
use super::phi::Fine;
use super::quotient::Quotient;
use super::ratios::MOST_RATIO;
use super::region::{Cuts, Found, Function, Place, Point};
use super::sandwich::{Band, last_passing};
use crate::exact::{Real, Rounding};
use crate::interval::{Goal, Model, Number};

/// The constants that prove Φ(J) ≤ γ for every J ≥ `from` at once.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Uniform {
    pub band: Band,
    /// x*.
    pub reach: Real,
    /// `None` where the spectrum ends before `from`·x*, so that there is no tail.
    pub rho: Option<Real>,
    /// J₀.
    pub from: u64,
}

pub(super) struct Modulus<'a>(pub &'a Quotient);

impl Function for Modulus<'_> {
    fn prepare<Z: Number>(&self, bits: u32) -> impl Fn(&Place<Z>) -> Option<Model<Z::Terms>> {
        let r = self.0.coefficients(bits);
        move |place: &Place<Z>| Some(r.at_place(place).modulus())
    }

    fn cuts(&self) -> Cuts {
        Cuts {
            moduli: vec![self.0.scale],
            peak: None,
        }
    }
}

impl Pair {
    /// The supremum of |r(−x)| for |x| from `reach` to `end`.
    pub(super) fn largest_modulus(&self, reach: &Real, end: Option<Real>, goal: Goal) -> Found {
        self.frame.spectrum.between(reach.clone(), end).supremum(
            &Modulus(&self.fine),
            goal,
            self.frame.full_effort(),
        )
    }

    /// A short ρ < 1 that bounds |r(−x)| from `reach` to `end`, or else any point with |r(−x)| > 1.
    fn rho(&self, reach: &Real, end: Option<Real>) -> Result<Real, Option<Box<Point>>> {
        let one = Real::one();
        self.free_of_poles(|| end.clone()).map_err(|_| None)?;
        let found = self.largest_modulus(reach, end.clone(), Goal::Compare(&one));
        if !found.enclosure.is_at_most(&one) {
            return Err(found
                .at
                .filter(|_| found.enclosure.is_above(&one))
                .map(Box::new));
        }
        // J₀ is near 1/(1 − ρ), and a bound within (1 − ρ)² of the truth moves it by less than 1.
        let with_places = |places: u32| {
            let unit = Real::power_of_ten(-i64::from(places));
            let slack = &unit / Real::from(10);
            let found = self.largest_modulus(reach, end.clone(), Goal::Width(&slack));
            let rho = (found.enclosure.upper()? + slack).rounded_to_places(places, Rounding::Up);
            (rho < one && (&one - &rho).pow(2) >= unit * Real::from(4)).then_some(rho)
        };
        [2, 3, 4, 6, 8, 12, 16, 24, 32]
            .into_iter()
            .find_map(with_places)
            .ok_or(None)
    }

    /// Whether φ ≤ γ is proved for |s| ≥ J·x* and |F| ≤ ρ^J. Both conditions tighten as J grows.
    pub(super) fn tail_holds(&self, gamma: &Real, reach: &Real, rho: &Real, steps: u64) -> bool {
        let spectrum = &self.frame.spectrum;
        let tail = spectrum.between(reach * Real::from(steps), spectrum.outer.clone());
        tail.proves_at_most(
            &self.frame.phi_between_ends(Fine::Small(rho, steps)),
            gamma,
            self.frame.trial_effort(),
        )
    }

    /// Finds J₀. `Err(Some(x))` has |r(−x)| > 1 on an unbounded spectrum.
    pub(super) fn close_tail(
        &self,
        gamma: &Real,
        band: Band,
        reach: Real,
    ) -> Result<Uniform, Option<Box<Point>>> {
        let outer = &self.frame.spectrum.outer;
        let for_all_ratios = if outer.is_none() {
            Some(self.rho(&reach, None)?)
        } else {
            None
        };
        let mut best = None;
        // The search is for a last index, so it counts ratios negatively.
        last_passing(-2, -(MOST_RATIO as i64), -2, |index| {
            let steps = index.unsigned_abs();
            // With a bounded spectrum, J ≥ J₀ only reaches |x| ≤ S/J₀.
            let rho = match outer.as_ref().map(|outer| outer / Real::from(steps)) {
                Some(end) if end <= reach => Ok(None),
                Some(end) => self.rho(&reach, Some(end)).map(Some),
                None => Ok(for_all_ratios.clone()),
            };
            let passed = rho.ok().filter(|rho| {
                rho.as_ref()
                    .is_none_or(|rho| self.tail_holds(gamma, &reach, rho, steps))
            });
            passed.map(|rho| best = Some((rho, steps))).is_some()
        });
        let (rho, from) = best.ok_or(None)?;
        Ok(Uniform {
            band,
            reach,
            rho,
            from,
        })
    }
}
