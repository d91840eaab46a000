//! The convergence factor of one mode: φ(s) = |F − G| / (1 − |G|), times |F| with FCF relaxation.
//!
//! F is the fine propagator over one coarse step, or a set that holds it for many ratios at once.

use super::estimate::USUAL_PEAK;
use super::frame::Frame;
use super::quotient::Quotient;
use super::region::{Cuts, Function, Place};
use super::singular::{Ends, FarEnd};
use crate::Relaxation;
use crate::exact::Real;
use crate::interval::{Interval, Model, Number, Terms};

#[derive(Clone, Copy)]
pub(super) enum Fine<'a> {
    /// F = r(−s/J)^J.
    Steps(&'a Quotient, u64),
    /// F = e^(−rate·s), for a rate that is not negative.
    Decay(&'a Real),
    /// F = G/2, where that lies between the decays at these two rates. |F|·|F − G| peaks there.
    Vertex(&'a Real, &'a Real),
    /// Any F within |e^(−cs)|·(e^(ε|s|) − 1) of e^(−cs), for this c and ε.
    Near(&'a Real, &'a Real),
    /// Any F with |F| ≤ ρ^J.
    Small(&'a Real, u64),
}

pub(super) struct Phi<'a> {
    pub frame: &'a Frame,
    pub fine: Fine<'a>,
    pub ends: Ends,
    /// With `Some(n)`, 1 + |G| + … + |G|^(n−1) stands for the whole series 1/(1 − |G|).
    pub series_terms: Option<u64>,
}

/// F lies within `slack` of `value`, and |F| ≤ `modulus`.
struct Step<Z: Number> {
    value: Z,
    modulus: Model<Z::Terms>,
    slack: Option<Model<Z::Terms>>,
}

impl Function for Phi<'_> {
    fn prepare<Z: Number>(&self, bits: u32) -> impl Fn(&Place<Z>) -> Option<Model<Z::Terms>> {
        let enclose = |value: &Real| Z::Interval::enclose(value, bits);
        let coarse = self.frame.coarse.coefficients::<Z::Interval>(bits);
        let (mut fine, mut other) = (None, Z::Interval::entire());
        let number = match self.fine {
            Fine::Steps(r, steps) => {
                (fine, other) = (Some(r.coefficients(bits)), enclose(&steps.into()));
                other.recip()
            }
            Fine::Vertex(slow, fast) => {
                other = enclose(fast);
                enclose(slow)
            }
            Fine::Near(rate, epsilon) => {
                other = enclose(rate);
                enclose(epsilon)
            }
            Fine::Decay(number) => enclose(number),
            Fine::Small(rho, steps) => enclose(rho).powi(steps),
        };
        let is_half_plane = self.frame.spectrum.is_half_plane();
        move |place: &Place<Z>| {
            let g = coarse.at_place(place);
            let constant = |value: f64| place.size.constant(&Interval::exactly(value));
            let exactly = |(value, modulus)| Step {
                value,
                modulus,
                slack: None,
            };
            let step = match (self.fine, &fine) {
                (Fine::Steps(_, steps), Some(r)) => {
                    let x = place
                        .argument
                        .times(if place.is_inverted { &other } else { &number });
                    exactly(
                        r.at(&x, place.is_inverted)
                            .power(steps, || r.less_one_at(&x, place.is_inverted)),
                    )
                }
                (Fine::Decay(rate), _) if rate.is_zero() => {
                    exactly((Z::from_real(constant(1.0)), constant(1.0)))
                }
                // On the imaginary axis F = e^(−s) takes every phase beyond every bound. So the
                // bound for all |F| ≤ 1 holds on the last box, and is attained in the limit.
                (Fine::Decay(_), _) if is_half_plane && place.is_at_end && place.is_inverted => {
                    Step {
                        value: Z::from_real(constant(0.0)),
                        modulus: constant(1.0),
                        slack: Some(constant(1.0)),
                    }
                }
                (Fine::Vertex(..), _) => {
                    let half = g.times(&Interval::exactly(0.5));
                    let [above, below] =
                        [&number, &other].map(|rate| half.re().sub(&decay(place, rate).1));
                    if above.range().is_positive() || below.range().is_negative() {
                        return Some(constant(0.0));
                    }
                    let phi = self.combine(exactly((half.clone(), half.modulus())), &g, place)?;
                    // The function is 0 at a centre where G/2 is not between the two.
                    let is_between = above.value().is_negative() && below.value().is_positive();
                    return Some(if is_between {
                        phi
                    } else {
                        phi.rough(phi.range().symmetric())
                    });
                }
                (Fine::Near(..), _) => {
                    let (value, modulus) = decay(place, &other);
                    let widened = widened_decay(place, &other, &number);
                    Step {
                        value,
                        slack: Some(widened.sub(&modulus)),
                        modulus: widened,
                    }
                }
                (Fine::Small(..), _) => {
                    let radius = place.size.constant(&number);
                    Step {
                        value: Z::from_real(constant(0.0)),
                        modulus: radius.clone(),
                        slack: Some(radius),
                    }
                }
                _ => exactly(decay(place, &number)),
            };
            self.combine(step, &g, place)
        }
    }

    fn cuts(&self) -> Cuts {
        let far = match self.fine {
            Fine::Steps(r, steps) => steps as f64 * r.scale,
            _ => 16.0,
        };
        let peak = self.propose_peak();
        // Boxes widen away from the peak, about as fast as φ's distance from its maximum allows.
        let around = [0.16, 0.42, 0.68, 0.87, 1.15, 1.5, 2.3, 4.5]
            .map(|part| part * peak.unwrap_or(USUAL_PEAK));
        let far = far.max(self.frame.coarse.scale).max(around[7] * 2.0);
        Cuts {
            moduli: around.into_iter().chain([far]).collect(),
            peak,
        }
    }

    fn lost_order(&self) -> usize {
        self.ends.origin.max(1)
    }
}

impl Phi<'_> {
    /// Where G vanishes at ∞, |G| = t^m·|G/t^m| for t = 1/|s| keeps the model smooth there.
    #[inline]
    fn coarse_modulus<Z: Number>(&self, g: &Z, place: &Place<Z>) -> Model<Z::Terms> {
        let exact = &self.frame.coarse.exact;
        let zeros = (exact.degree() - exact.numerator().degree()).min(place.size.order() - 1);
        if !(place.is_at_end && place.is_inverted) || zeros == 0 {
            return g.modulus();
        }
        let reduced = g.map(|part| part.divided_by_offset(zeros)).modulus();
        reduced
            .mul(&place.size.powi(zeros as u64))
            .within(g.modulus().range())
    }

    #[inline]
    fn combine<Z: Number>(
        &self,
        step: Step<Z>,
        g: &Z,
        place: &Place<Z>,
    ) -> Option<Model<Z::Terms>> {
        let g_modulus = self.coarse_modulus(g, place);
        let mut gap = g_modulus.neg().plus(&Interval::exactly(1.0));
        let Step {
            value,
            mut modulus,
            mut slack,
        } = step;
        let difference = value.sub(g);
        // At an end where φ is 0/0, `singular` has found the power of the offset that cancels.
        let (cancelled, cancels_in_weight) = match (place.is_at_end, place.is_inverted) {
            (true, false) => (self.ends.origin, false),
            (true, true) => (
                usize::from(self.ends.far != FarEnd::Regular),
                self.ends.far == FarEnd::WeightVanishes,
            ),
            (false, _) => (0, false),
        };
        let reduced = |number: &Z| {
            number
                .map(|part| part.divided_by_offset(cancelled))
                .modulus()
        };
        let mut top = if cancelled == 0 || cancels_in_weight {
            difference
                .modulus()
                .within(&modulus.range().add(g_modulus.range()).symmetric())
        } else {
            slack = slack.map(|slack| slack.divided_by_offset(cancelled));
            reduced(&difference)
        };
        if cancelled > 0 {
            gap = gap.divided_by_offset(cancelled);
        }
        if cancels_in_weight {
            modulus = reduced(&value);
        }
        if let Some(slack) = slack {
            top = top.add(&slack);
        }
        if self.frame.relaxation == Relaxation::Fcf {
            top = top.mul(&modulus);
        }
        match self.series_terms {
            Some(terms) => Some(top.mul(&geometric_sum(&g_modulus, terms))),
            None => (!gap.value().is_negative()).then(|| top.div(&gap)),
        }
    }
}

/// 1 + q + … + q^(terms − 1), by doubling.
fn geometric_sum<T: Terms>(q: &Model<T>, terms: u64) -> Model<T> {
    let one = T::Interval::exactly(1.0);
    (0..terms.ilog2()).rev().fold(q.constant(&one), |sum, bit| {
        let doubled = sum.mul(&q.powi(terms >> (bit + 1)).plus(&one));
        if terms >> bit & 1 == 1 {
            doubled.mul(q).plus(&one)
        } else {
            doubled
        }
    })
}

fn upright<Z: Number>(number: &Z, is_inverted: bool) -> Z {
    match is_inverted {
        true => Z::from_real(number.re().constant(&Interval::exactly(1.0))).div(number),
        false => number.clone(),
    }
}

/// e^(−rate·s) and its modulus.
fn decay<Z: Number>(place: &Place<Z>, rate: &Z::Interval) -> (Z, Model<Z::Terms>) {
    if place.is_at_end && place.is_inverted {
        let bound = vanishing(&place.size, &rate.mul(&place.cosine));
        return (place.argument.map(|_| bound.clone()), bound);
    }
    upright(&place.argument, place.is_inverted)
        .times(&rate.neg())
        .exp_and_modulus()
}

/// |e^(−rate·s)|·e^(ε|s|).
fn widened_decay<Z: Number>(
    place: &Place<Z>,
    rate: &Z::Interval,
    epsilon: &Z::Interval,
) -> Model<Z::Terms> {
    if place.is_at_end && place.is_inverted {
        return vanishing(&place.size, &rate.mul(&place.cosine).sub(epsilon));
    }
    let size = upright(&place.size, place.is_inverted);
    size.times(epsilon)
        .sub(&upright(&place.argument, place.is_inverted).re().times(rate))
        .exp()
}

/// Any function of t in [0, b] whose modulus is at most e^(−a/t).
fn vanishing<I: Interval, T: Terms<Interval = I>>(t: &Model<T>, a: &I) -> Model<T> {
    if !a.is_positive() {
        return t.rough(I::entire());
    }
    let (b, order) = (I::point(t.range().hi()), t.order());
    let exponent = a.div(&b);
    let bound = exponent.neg().exp().symmetric();
    // e^(−a/t)/t^K rises up to t = a/K.
    if exponent.sub(&I::exactly(order as f64)).is_positive() {
        t.flat(&bound.div(&b.powi(order as u64))).within(&bound)
    } else {
        t.rough(bound)
    }
}
