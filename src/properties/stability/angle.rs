//! The angle of A(α)-stability. Floating point proposes it, and exact tests on either side decide.
//!
//! By the maximum principle, |r| ≤ 1 on a sector just if it is on its edge and no pole is inside.

use std::f64::consts::FRAC_PI_2;

use num_complex::Complex64;

use super::super::boundary::last_true;
use super::ray::is_stable_towards;
use crate::exact::{Poly, RationalFunction, Real};

/// tan(α/2) is enclosed between multiples of 2^-BITS.
const BITS: u32 = 40;

/// A test costs about the cube of the degree.
const MOST_WORK: usize = 1_000_000;

/// In degrees, for an r that is stable on the negative axis and not on the whole left half-plane.
pub(super) fn largest(r: &RationalFunction, may_have_left_poles: bool) -> Option<f64> {
    let top = 1u64 << BITS;
    let degrees = |index: u64| (2.0 * (index as f64 / top as f64).atan()).to_degrees();
    let poles = r.denominator().reflected();
    let mut work = MOST_WORK;
    let guess = (propose(r) / 2.0).tan() * top as f64;
    let last = last_true(guess as u64, top, |index| {
        work = work.checked_sub(r.degree().pow(3))?;
        // The direction −(1 + iu)², for u = index/top.
        let (u, one) = (Real::from(index), Real::from(top));
        if !is_stable_towards(r, &(&u * &u - &one * &one), &(Real::from(2) * u * one))? {
            return Some(false);
        }
        if !may_have_left_poles {
            return Some(true);
        }
        work = work.checked_sub(r.degree().pow(4))?;
        poles
            .has_zero_in_sector(&Real::from_f64(degrees(index))?, None)
            .map(|it| !it)
    })?;
    Some(degrees(last))
}

/// The least angle from the negative axis at which |r| > 1 is seen.
fn propose(r: &RationalFunction) -> f64 {
    const ANGLES: u32 = 32;
    const RADII_IN_A_DECADE: i32 = 24;
    let floats = |it: &Poly| {
        it.coefficients()
            .iter()
            .map(Real::to_f64)
            .collect::<Vec<_>>()
    };
    let (numerator, denominator) = (floats(r.numerator()), floats(r.denominator()));
    let is_unstable = |radius: f64, angle: f64| {
        let z = -Complex64::from_polar(radius, angle);
        let size = |terms: &[f64]| {
            terms
                .iter()
                .rev()
                .fold(Complex64::ZERO, |sum, it| sum * z + it)
                .norm_sqr()
        };
        size(&numerator) > size(&denominator)
    };
    let first_unstable = |decades: f64| {
        let (radius, step) = (10f64.powf(decades), FRAC_PI_2 / f64::from(ANGLES));
        let Some(mut angle) = (1..=ANGLES)
            .map(|it| f64::from(it) * step)
            .find(|&it| is_unstable(radius, it))
        else {
            return FRAC_PI_2;
        };
        for halvings in 1..44 {
            let less = angle - step * 0.5f64.powi(halvings);
            if is_unstable(radius, less) {
                angle = less;
            }
        }
        angle
    };
    let lowest = |places: &mut dyn Iterator<Item = f64>| {
        let angles = places.map(|place| (place, first_unstable(place)));
        angles.fold(
            (0.0, FRAC_PI_2),
            |best, next| if next.1 < best.1 { next } else { best },
        )
    };
    let mut step = 1.0 / f64::from(RADII_IN_A_DECADE);
    let mut best =
        lowest(&mut (-2 * RADII_IN_A_DECADE..4 * RADII_IN_A_DECADE).map(|it| f64::from(it) * step));
    while step > 1e-8 {
        step /= 2.0;
        best = lowest(&mut [best.0, best.0 - step, best.0 + step].into_iter());
    }
    best.1
}
