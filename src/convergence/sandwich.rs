//! Steps 1 and 2: a band around e^(−x) that γ allows, and how far r(−x) stays inside it.
//!
//! If r(−x) is in the band for |x| ≤ x*, then F = r(−s/J)^J is in the same band around e^(−s) for
//! |s| ≤ J·x*, whatever J is.

use super::Pair;
use super::frame::Frame;
use super::phi::Fine;
use super::quotient::Quotient;
use super::region::{Cuts, Function, Place};
use crate::Relaxation;
use crate::exact::{Real, Rounding};
use crate::interval::{Interval, Model, Number};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Band {
    /// On the axis: e^(−βx) ≤ r(−x) ≤ e^(−αx).
    Rates { alpha: Real, beta: Real },
    /// In a sector: |r(−x)·e^(cx) − 1| ≤ ε|x|. Then |F·e^(cs) − 1| ≤ (1 + ε|x|)^J − 1 ≤ e^(ε|s|) − 1.
    /// The rate c is 1, unless rounded weights are too far from a sum of 1 for that.
    Disc { rate: Real, epsilon: Real },
}

/// Constants are taken from a scale of short decimals, with ten marks to a decade.
const MARKS: [i32; 10] = [10, 12, 15, 20, 25, 30, 40, 50, 60, 80];

/// Mark 0 is 1.
pub(super) fn mark(index: i64) -> Real {
    Real::from(MARKS[index.rem_euclid(10) as usize]) * Real::power_of_ten(index.div_euclid(10) - 1)
}

fn mark_near(value: &Real) -> i64 {
    // A factor of two is three marks.
    3 * value.binary_exponent()
}

/// The last index up to `highest` that passes, if passing is monotone. Whatever comes back has passed.
pub(super) fn last_passing(
    guess: i64,
    lowest: i64,
    highest: i64,
    mut passes: impl FnMut(i64) -> bool,
) -> Option<i64> {
    let (mut good, mut bad) = (lowest - 1, highest + 1);
    let (mut next, mut stride) = (guess.clamp(lowest, highest), 1);
    while bad - good > 1 {
        *if passes(next) { &mut good } else { &mut bad } = next;
        // Strides double until the answer is bracketed, and then the bracket is halved.
        next = match (good < lowest, bad > highest) {
            (true, _) => (bad - stride).max(lowest),
            (_, true) => (good + stride).min(highest),
            _ => good + (bad - good) / 2,
        };
        stride = (2 * stride).min(bad - good);
    }
    (good >= lowest).then_some(good)
}

fn largest_mark(
    guess: i64,
    lowest: i64,
    highest: i64,
    passes: impl Fn(&Real) -> bool,
) -> Option<Real> {
    last_passing(guess, lowest, highest, |index| passes(&mark(index))).map(mark)
}

impl Frame {
    /// The widest band on which φ ≤ `level`. `room` is what F = e^(−rate·s) leaves below it.
    pub fn widest_band(&self, level: &Real, room: &Real, rate: &Real) -> Option<Band> {
        // The band is about as wide as the room, so a short decimal this near the rate will do.
        let places = (2 - room.decimal_exponent().min(0)) as u32;
        let centre = rate.rounded_to_places(places, Rounding::Nearest);
        let guess = mark_near(room);
        let lowest = guess.min(0) - 60;
        if !self.spectrum.is_real() {
            let epsilon = largest_mark(guess, lowest, -1, |epsilon| {
                self.allows(Fine::Near(&centre, epsilon), level)
            })?;
            return Some(Band::Disc {
                rate: centre,
                epsilon,
            });
        }
        // |F − G| is convex in F, so the two rates bound it. |F|·|F − G| can also peak between them.
        let allows = |rate: &Real, alpha: &Real, beta: &Real| {
            self.allows(Fine::Decay(rate), level)
                && (self.relaxation == Relaxation::F
                    || self.allows(Fine::Vertex(alpha, beta), level))
        };
        let beta = &centre
            + largest_mark(guess + 3, lowest, 0, |step| {
                allows(&(&centre + step), &centre, &(&centre + step))
            })?;
        let alpha = &centre
            - largest_mark(mark_near(level), lowest, -1, |step| {
                allows(&(&centre - step), &(&centre - step), &beta)
            })?;
        Some(Band::Rates { alpha, beta })
    }
}

/// A function of (r(−x)·e^(rate·x) − 1)/x, which is finite at 0 because r(0) = 1.
struct Excess<'a> {
    r: &'a Quotient,
    rate: &'a Real,
    measure: Measure,
}

#[derive(Clone, Copy)]
enum Measure {
    Itself,
    Negative,
    Modulus,
}

impl Function for Excess<'_> {
    fn prepare<Z: Number>(&self, bits: u32) -> impl Fn(&Place<Z>) -> Option<Model<Z::Terms>> {
        let (r, rate) = (
            self.r.coefficients(bits),
            Z::Interval::enclose(self.rate, bits),
        );
        move |place: &Place<Z>| {
            let (growth, _) = place.argument.times(&rate).exp_and_modulus();
            let excess = r
                .at_place(place)
                .mul(&growth)
                .plus(&Interval::exactly(-1.0));
            let slope = excess.map(|part| {
                if place.is_at_end {
                    part.divided_by_offset(1)
                } else {
                    part.div(&place.size)
                }
            });
            Some(match self.measure {
                Measure::Itself => slope.re().clone(),
                Measure::Negative => slope.re().neg(),
                Measure::Modulus => slope.modulus(),
            })
        }
    }

    /// With no cut, the variable is x throughout.
    fn cuts(&self) -> Cuts {
        Cuts::default()
    }
}

impl Pair {
    /// Whether r(−x), which must have r(0) = 1, is proved to be in the band for |x| ≤ `reach`.
    pub(super) fn stays_in(&self, band: &Band, reach: &Real) -> bool {
        let region = self
            .frame
            .spectrum
            .between(Real::zero(), Some(reach.clone()));
        let at_most = |rate, measure, level: &Real| {
            region.proves_at_most(
                &Excess {
                    r: &self.fine,
                    rate,
                    measure,
                },
                level,
                self.frame.trial_effort(),
            )
        };
        let zero = Real::zero();
        self.free_of_poles(|| region.outer.clone()).is_ok()
            && match band {
                Band::Rates { alpha, beta } => {
                    at_most(beta, Measure::Negative, &zero)
                        && at_most(alpha, Measure::Itself, &zero)
                }
                Band::Disc { rate, epsilon } => at_most(rate, Measure::Modulus, epsilon),
            }
    }

    /// x*. Past 8 the exponentials are too small to matter.
    pub(super) fn reach(&self, band: &Band) -> Option<Real> {
        last_passing(3, -150, 9, |index| self.stays_in(band, &mark(index))).map(mark)
    }
}
