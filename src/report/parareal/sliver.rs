//! The eigenvalues that rounding may hide just below zero, in an operator that is singular.

use crate::exact::{RationalFunction, Real};
use crate::parareal::Run;

/// Whether the error of every mode with −`below_zero` ≤ λ ≤ 0 is proved to contract by `factor`.
///
/// Such a mode may grow, so Φ says nothing about it. But on N slices its error matrix has a norm
/// of at most N·|F − G|·max(1, |G|)ᴺ·max(1, |F|), for both relaxations, and F and G are near 1.
pub(super) fn covers_sliver(run: &Run, below_zero: f64, factor: f64) -> bool {
    let options = &run.options;
    let count = |count: usize| Real::ratio(count, 1);
    let bound = || {
        // The factor 1.01 is far more than the rounding of the step sizes.
        let z = Real::from_f64(1.01 * below_zero * options.slice_length())?;
        let of_step = distance_from_one(run.scheme.as_typed().r(), &(&z / &count(options.ratio)))?;
        let fine = &power_at_most(&of_step, options.ratio)? - &Real::one();
        let coarse = match &options.coarse {
            Some(scheme) => distance_from_one(scheme.as_typed().r(), &z)?,
            // Backward Euler is 1/(1 − z).
            None => &power_at_most(&z, 1)? - &Real::one(),
        };
        let growth = &power_at_most(&coarse, options.slices())? * &(&Real::one() + &fine);
        Some(&(&count(options.slices()) * &(&fine + &coarse)) * &growth)
    };
    bound().is_some_and(|bound| Real::from_f64(factor).is_none_or(|factor| bound <= factor))
}

/// A bound on |r − 1| = |p − q|/|q| in the disc of this `radius`, from the coefficients.
fn distance_from_one(r: &RationalFunction, radius: &Real) -> Option<Real> {
    let size = |coefficients: &[Real]| {
        let horner = |sum: Real, it: &Real| &(&sum * radius) + &it.abs();
        coefficients.iter().rev().fold(Real::zero(), horner)
    };
    let (first, rest) = r.denominator().coefficients().split_first()?;
    let least = &first.abs() - &(radius * &size(rest));
    let difference = r.numerator() - r.denominator();
    least
        .is_positive()
        .then(|| &size(difference.coefficients()) / &least)
}

/// (1 + a)ⁿ ≤ 1/(1 − n·a).
fn power_at_most(a: &Real, n: usize) -> Option<Real> {
    let rest = &Real::one() - &(&Real::ratio(n, 1) * a);
    rest.is_positive().then(|| &Real::one() / &rest)
}
