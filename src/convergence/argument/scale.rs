//! Choosing a constant of the proof: each candidate is tried with a proof.

use crate::exact::Real;

/// Constants are taken from a scale of short decimals, with ten marks to a decade.
const MARKS: [i32; 10] = [10, 12, 15, 20, 25, 30, 40, 50, 60, 80];

/// Mark 0 is 1.
pub(crate) fn mark(index: i64) -> Real {
    Real::from(MARKS[index.rem_euclid(10) as usize]) * Real::power_of_ten(index.div_euclid(10) - 1)
}

pub(super) fn mark_near(value: &Real) -> i64 {
    // A factor of two is three marks.
    3 * value.binary_exponent()
}

/// The last index up to `highest` that passes, if passing is monotone. Whatever comes back has passed.
pub(crate) fn last_passing(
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

pub(super) fn largest_mark(
    guess: i64,
    lowest: i64,
    highest: i64,
    passes: impl Fn(&Real) -> bool,
) -> Option<Real> {
    last_passing(guess, lowest, highest, |index| passes(&mark(index))).map(mark)
}
