//! How far |r| stays at most 1 along a ray from 0.
//!
//! That is a question about the sign of a polynomial, which is decided exactly. A point where |r|
//! touches 1 is a double root, and does not end the interval.

use crate::exact::{Poly, RationalFunction, Real};
use crate::scheme::rounding::Spread;

/// Rounding never excuses more than this much of |r| above 1.
const MOST_EXCESS: f64 = 1e-3;

/// Limits on degree²·words·dimension² for isolating roots with all digits. Irrational coefficients
/// have no quick test for repeated roots.
const MOST_RATIONAL_WORK: u64 = 400_000;
const MOST_IRRATIONAL_WORK: u64 = 20_000;

/// Where a condition first fails.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Reach {
    /// Infinite if it never does.
    pub end: f64,
    /// The most by which |r| passed 1 on the way, within rounding.
    pub excess: Option<f64>,
}

impl Reach {
    fn at(end: f64) -> Self {
        Self { end, excess: None }
    }

    pub fn is_unbounded(self) -> bool {
        self.end.is_infinite()
    }
}

/// The condition upper(t) ≥ lower(t) for t > 0.
struct Inequality<'a> {
    upper: Poly,
    lower: Poly,
    /// Whether equality counts as a failure.
    is_strict: bool,
    /// How far rounding can move lower/upper at t.
    slack: Option<&'a dyn Fn(&Real) -> f64>,
}

/// The negative axis, where −D ≤ N ≤ D until the first pole. `None` past the budget.
pub(super) fn along_negative_axis(
    r: &RationalFunction,
    spread: Option<&Spread>,
    is_strict: bool,
) -> Option<Reach> {
    let (numerator, denominator) = (r.numerator().reflected(), r.denominator().reflected());
    let slack = spread.map(|spread| {
        |x: &Real| (spread.at(&x.to_float(64)) / denominator.at(x).to_float(64).abs()).to_f64()
    });
    let slack = slack.as_ref().map(|it| it as &dyn Fn(&Real) -> f64);
    let side = |lower: Poly| {
        Inequality {
            upper: denominator.clone(),
            lower,
            is_strict,
            slack,
        }
        .reach()
    };
    let (below, above) = (side(-&numerator)?, side(numerator)?);
    let excess = below
        .excess
        .into_iter()
        .chain(above.excess)
        .reduce(f64::max);
    Some(Reach {
        end: below.end.min(above.end),
        excess,
    })
}

/// The imaginary axis, in the variable t = y².
pub(super) fn along_imaginary_axis(r: &RationalFunction, spread: Option<&Spread>) -> Option<Reach> {
    let square = |polynomial: &Poly| {
        let even = (polynomial * polynomial.reflected())
            .coefficients()
            .iter()
            .step_by(2)
            .cloned()
            .collect();
        Poly::new(even).reflected()
    };
    let upper = square(r.denominator());
    let slack = spread.map(|spread| {
        |t: &Real| {
            2.0 * (spread.at(&t.to_float(64).sqrt()) / upper.at(t).to_float(64).sqrt()).to_f64()
        }
    });
    let slack = slack.as_ref().map(|it| it as &dyn Fn(&Real) -> f64);
    let inequality = Inequality {
        upper: upper.clone(),
        lower: square(r.numerator()),
        is_strict: false,
        slack,
    };
    inequality.reach().map(|reach| Reach {
        end: reach.end.sqrt(),
        ..reach
    })
}

/// Whether |r| ≤ 1 on the whole ray through re + i·im.
pub(super) fn is_stable_towards(r: &RationalFunction, re: &Real, im: &Real) -> Option<bool> {
    let scale = Real::common_denominator(
        r.numerator()
            .coefficients()
            .iter()
            .chain(r.denominator().coefficients()),
    );
    let square = |polynomial: &Poly| {
        let (real, imaginary) = polynomial.scaled(&scale).along(re, im);
        real.pow(2) + imaginary.pow(2)
    };
    let gap = square(r.denominator()) - square(r.numerator());
    enclosed(&gap, |gap| {
        Reach::at(if gap.negative_point(None).is_some() {
            0.0
        } else {
            f64::INFINITY
        })
    })
    .map(Reach::is_unbounded)
}

/// The first positive root of a polynomial that is positive at 0, or infinity.
pub(super) fn first_root(polynomial: Poly) -> Option<f64> {
    let inequality = Inequality {
        upper: polynomial,
        lower: Poly::zero(),
        is_strict: true,
        slack: None,
    };
    inequality.reach().map(|it| it.end)
}

/// Numbers of about so many bits, below and above the value.
pub(super) fn dyadic_bounds(value: &Real, bits: i64) -> [Real; 2] {
    if value.is_zero() {
        return [Real::zero(), Real::zero()];
    }
    let unit = value.binary_exponent() - bits;
    let floor = (value * Real::dyadic(1, -unit)).floor();
    [0, 1].map(|up| Real::dyadic(&floor + up, unit))
}

/// `reach` of the gap, which must grow with the gap. Long coefficients are first rounded down and
/// up: if those two polynomials agree, so does the one between them.
fn enclosed(gap: &Poly, reach: impl Fn(&Poly) -> Reach) -> Option<Reach> {
    let gap = gap.without_root_at_zero();
    if gap.coefficients().iter().all(|it| !it.is_negative()) {
        return Some(reach(&gap));
    }
    let gap = gap.primitive();
    let most =
        |measure: fn(&Real) -> u64| gap.coefficients().iter().map(measure).max().unwrap_or(1);
    let (degree, dimension) = (gap.degree() as u64, most(Real::dimension));
    let work = degree.pow(2) * most(Real::size).div_ceil(64) * dimension.pow(2);
    if dimension == 1 && work <= MOST_RATIONAL_WORK {
        return Some(reach(&gap));
    }
    let bits = 96 + 3 * degree as i64;
    let bounds = gap
        .coefficients()
        .iter()
        .map(|it| <(Real, Real)>::from(dyadic_bounds(it, bits)));
    let (low, high): (Vec<Real>, Vec<Real>) = bounds.unzip();
    let (low, high) = (Poly::new(low), Poly::new(high));
    let low = reach(&low);
    if low.is_unbounded() || reach(&high).end <= low.end * (1.0 + 1e-14) {
        return Some(low);
    }
    (work <= MOST_IRRATIONAL_WORK).then(|| reach(&gap))
}

impl Inequality<'_> {
    fn reach(&self) -> Option<Reach> {
        let gap = (&self.upper - &self.lower).without_root_at_zero();
        let start = gap.coefficient(0).sign();
        if (self.is_strict && start.is_le()) || (self.slack.is_none() && start.is_lt()) {
            return Some(Reach::at(0.0));
        }
        enclosed(&gap, |gap| self.reach_of(gap))
    }

    /// The gap is not zero at 0, unless it is zero everywhere.
    fn reach_of(&self, gap: &Poly) -> Reach {
        let roots = gap.positive_roots();
        let root = |index: usize| roots.get(index).map(|it| it.clone().refined(56).midpoint());
        let place = |index| root(index).map_or(f64::INFINITY, |it| it.to_f64());
        if self.is_strict {
            return Reach::at(place(0));
        }
        let mut reach = Reach::at(f64::INFINITY);
        // The sign is constant on each cell between two roots.
        for cell in 0..=roots.len() {
            let before = cell.checked_sub(1);
            let from = before.map_or_else(Real::zero, |it| roots[it].hi.clone());
            let inside = match roots.get(cell) {
                Some(next) => (&from + &next.lo) * Real::ratio(1, 2),
                None => &from + &from + Real::one(),
            };
            if !gap.at(&inside).is_negative() {
                continue;
            }
            let start = before.and_then(root).unwrap_or_else(Real::zero);
            match self
                .slack
                .and_then(|slack| self.excused(slack, &start, root(cell), inside))
            {
                Some(excess) => reach.excess = Some(excess.max(reach.excess.unwrap_or(0.0))),
                None => {
                    return Reach {
                        end: start.to_f64(),
                        ..reach
                    };
                }
            }
        }
        reach
    }

    /// About the largest lower/upper − 1 on a cell, if it stays within rounding on all of it.
    fn excused(
        &self,
        slack: &dyn Fn(&Real) -> f64,
        start: &Real,
        end: Option<Real>,
        inside: Real,
    ) -> Option<f64> {
        let middle = end
            .as_ref()
            .map_or(inside, |end| (start + end) * Real::ratio(1, 2));
        let excess =
            (self.lower.at(&middle) * self.upper.at(&middle).recip()? - Real::one()).to_f64();
        let allowed = slack(&middle).min(MOST_EXCESS);
        if !(0.0..allowed).contains(&excess) {
            return None;
        }
        let loose = self.upper.scaled(&(Real::one() + Real::from_f64(allowed)?)) - &self.lower;
        let first_crossing = |loose: &Poly| {
            let roots = loose.positive_roots();
            let next = roots.iter().find(|root| !root.is_at_most(start));
            let crosses =
                next.is_some_and(|root| end.as_ref().is_none_or(|end| root.is_at_most(end)));
            Reach::at(if crosses { 0.0 } else { f64::INFINITY })
        };
        enclosed(&loose, first_crossing)?
            .is_unbounded()
            .then_some(excess)
    }
}
