//! How many iterations N time slices need (after Gander and Vandewalle, 2007).
//!
//! An iteration multiplies a mode's errors at the N slices by a triangular Toeplitz matrix: F − G
//! times 1, G, G², … from the first subdiagonal on. FCF relaxation has F·(F − G), from the second.
//! The sum of a column's moduli bounds the matrix, and each power of it, in the ℓ² norm.

use super::pair::Pair;
use crate::convergence::mode::{ColumnSum, Frame, Modulus};
use crate::convergence::ratios::Ratio;
use crate::exact::Real;
use crate::interval::{Enclosure, Goal, Interval, Multi};
use crate::spectrum::Set;

const BITS: u32 = 128;

/// After `iterations`, the error is at most the tolerance times the first error.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Guarantee {
    pub iterations: u64,
    /// What that count gives if the coarse steps are free. Fewer iterations would give more.
    pub free_speed_up: f64,
    /// If a coarse step costs as much as a fine one, and nothing overlaps. `None` for J = ∞.
    pub speed_up: Option<f64>,
}

/// The fine sweeps in one iteration.
fn sweeps(frame: &Frame) -> u64 {
    1 + u64::from(frame.is_weighted())
}

/// The first k at which `is_enough`, and at the latest the k at which the iteration is exact.
fn guarantee_from(
    frame: &Frame,
    slices: u64,
    ratio: Ratio,
    mut is_enough: impl FnMut(u64) -> bool,
) -> Guarantee {
    let exact = slices.div_ceil(sweeps(frame));
    let iterations = (1..exact).find(|k| is_enough(*k)).unwrap_or(exact);
    let (n, k, fine_sweeps) = (
        slices as f64,
        iterations as f64,
        (iterations * sweeps(frame)) as f64,
    );
    let speed_up = match ratio {
        Ratio::Steps(steps) => Some(n / (fine_sweeps + (k + 1.0) * n / steps as f64)),
        Ratio::Infinite => None,
    };
    Guarantee {
        iterations,
        free_speed_up: n / fine_sweeps,
        speed_up,
    }
}

/// From a proved bound on Φ alone, for whole ranges of ratios.
pub(crate) fn guarantee_at(
    frame: &Frame,
    bound: &Real,
    slices: u64,
    tolerance: &Real,
) -> Guarantee {
    let (bound, tolerance) = (Multi::enclose(bound, BITS), Multi::enclose(tolerance, BITS));
    guarantee_from(frame, slices, Ratio::Infinite, |k| {
        bound.powi(k).hi() <= tolerance.lo()
    })
}

/// Neither bound needs |G| < 1, so both serve where Φ is infinite.
pub(crate) fn guarantee(pair: &Pair, ratio: Ratio, slices: u64, tolerance: &Real) -> Guarantee {
    let (frame, one) = (&pair.frame, Real::one());
    let column = |terms: u64| ColumnSum {
        frame,
        fine: pair.fine_step(ratio),
        terms,
    };
    // With no pole a supremum is on the boundary. An entry above 1 makes both bounds useless.
    let is_useful = slices > sweeps(frame)
        && pair.steps_free_of_poles(ratio).is_ok()
        && frame.coarse.free_of_poles(&frame.spectrum).is_ok()
        && (frame.spectrum).proves_at_most(&column(1), &one, frame.trial_effort());
    if !is_useful {
        return guarantee_from(frame, slices, ratio, |_| false);
    }
    let width = Real::power_of_ten(-9);
    let column_sum = |terms| {
        let found =
            (frame.spectrum).supremum(&column(terms), Goal::Width(&width), frame.trial_effort());
        upper_bound(&found.enclosure)
    };
    let terms = slices - sweeps(frame);
    let linear = match (frame.spectrum).proves_at_most(&column(terms), &one, frame.trial_effort()) {
        true => column_sum(terms),
        false => Multi::entire(),
    };
    let entry = column_sum(1);
    let coarse = (frame.spectrum).supremum(
        &Modulus(&frame.coarse),
        Goal::Width(&width),
        frame.trial_effort(),
    );
    let tolerance = Multi::enclose(tolerance, BITS);
    // With |G| ≤ g and g ≥ 1, the k-th power's column sums to at most g^N·entry^k·C(n, k),
    // where n is N − 1, or N − 1 − k with FCF relaxation.
    let number = |n: u64| Multi::enclose(&n.into(), BITS);
    let mut superlinear = upper_bound(&coarse.enclosure).hull(&number(1)).powi(slices);
    guarantee_from(frame, slices, ratio, |k| {
        let growth = match sweeps(frame) {
            1 => number(slices - k).div(&number(k)),
            _ => number(slices - 2 * k)
                .mul(&number(slices - 2 * k + 1))
                .div(&number(k * (slices - k))),
        };
        superlinear = superlinear.mul(&entry).mul(&growth);
        linear.powi(k).hi() <= tolerance.lo() || superlinear.hi() <= tolerance.lo()
    })
}

fn upper_bound(enclosure: &Enclosure) -> Multi {
    enclosure
        .upper()
        .map_or(Multi::entire(), |hi| Multi::enclose(hi, BITS))
}
