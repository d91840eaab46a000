//! Whether r has a pole with Re z ≤ 0, by Routh's test.

use super::super::butcher::Budget;
use super::ray::dyadic_bounds;
use crate::exact::{Poly, Real};

/// `None` past the budget.
pub(super) fn has_left_pole(denominator: &Poly) -> Option<bool> {
    let reflected = denominator.reflected();
    let degree = reflected.degree() as i64;
    // Short bounds settle nearly everything. Only a pole on or next to the axis needs all digits.
    let precisions = [Some(64 + 4 * degree), Some(256 + 16 * degree), None];
    let budget = &mut Budget::large();
    precisions
        .into_iter()
        .find_map(|bits| is_hurwitz(&reflected, bits, budget))
        .map(|it| !it)
}

/// All roots of a polynomial that is positive at 0 have Re < 0 just if every entry of its Routh
/// array is positive. Entries are kept between bounds of so many `bits`, or else exactly.
fn is_hurwitz(polynomial: &Poly, bits: Option<i64>, budget: &mut Budget) -> Option<bool> {
    let enclose = |low: Real, high: Real| match bits {
        Some(bits) => {
            let ([low, _], [_, high]) = (dyadic_bounds(&low, bits), dyadic_bounds(&high, bits));
            [low, high]
        }
        None => [low, high],
    };
    // Two rows, interleaved.
    let coefficients = polynomial.coefficients().iter().rev();
    let mut entries: Vec<[Real; 2]> = coefficients
        .map(|it| enclose(it.clone(), it.clone()))
        .collect();
    loop {
        if entries.iter().any(|[_, high]| !high.is_positive()) {
            return Some(false);
        }
        if entries.iter().any(|[low, _]| !low.is_positive()) {
            return None;
        }
        if entries.len() <= 3 {
            return Some(true);
        }
        budget.spend(2 * entries.len() as u64, &entries[2])?;
        let first = entries.remove(0);
        let ratio = enclose(&first[0] / &entries[0][1], &first[1] / &entries[0][0]);
        for k in (1..entries.len() - 1).step_by(2) {
            let ([low, high], next) = (&entries[k], &entries[k + 1]);
            entries[k] = enclose(low - &ratio[1] * &next[1], high - &ratio[0] * &next[0]);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(64))]

        /// The poles are (a ± ib)/3, so that bounds alone cannot settle a = 0.
        #[test]
        fn poles_are_found_where_they_were_put(pairs in prop::collection::vec((-1..12, 1..9), 1..6)) {
            let factor = |&(a, b): &(i32, i32)| {
                Poly::new(vec![Real::ratio(a * a + b * b, 9), Real::ratio(-2 * a, 3), Real::one()])
            };
            let denominator = pairs.iter().map(factor).fold(Poly::one() - Poly::x(), |all, next| all * next);
            prop_assert_eq!(has_left_pole(&denominator), Some(pairs.iter().any(|(a, _)| *a <= 0)));
        }
    }
}
