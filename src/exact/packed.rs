//! A polynomial with integer coefficients as one long integer, its value at a power of two.
//! A product or a gcd of two such integers does the work of many of their coefficients (Kronecker).

use rug::Integer;

use super::Real;
use super::integer::{from_integer, to_integer};

/// The most bits in a coefficient, if all are integers.
fn height(poly: &[Real]) -> Option<u32> {
    let bits = |c: &Real| {
        let (numerator, denominator) = c.as_fraction()?;
        (denominator.bits() == 1).then(|| u32::try_from(numerator.bits()).ok())?
    };
    poly.iter().try_fold(0, |most, c| Some(most.max(bits(c)?)))
}

/// p(2^bits).
fn pack(poly: &[Real], bits: u32) -> Integer {
    crate::cancel::check();
    let horner = |sum: Integer, c: &Real| (sum << bits) + to_integer(&c.coordinates()[0]);
    poly.iter().rfold(Integer::new(), horner)
}

/// The one p with p(2^bits) = `value` whose coefficients lie in [−2^(bits−1), 2^(bits−1)).
fn unpack(mut value: Integer, bits: u32) -> Vec<Real> {
    let mut coefficients = Vec::new();
    while value != 0 {
        let digit = Integer::from(value.keep_signed_bits_ref(bits));
        value = (value - &digit) >> bits;
        coefficients.push(from_integer(&digit).into());
    }
    coefficients
}

/// `None` unless both have many long integers, for which this is the faster way.
pub(super) fn product(a: &[Real], b: &[Real]) -> Option<Vec<Real>> {
    let terms = Some(a.len().min(b.len())).filter(|terms| *terms >= 12)?;
    let (first, second) = (height(a)?, height(b)?);
    // Each coefficient is a sum of `terms` products, and one more bit holds its sign.
    let bits = first + second + terms.ilog2() + 2;
    (4 * first.min(second) >= bits.max(1024)).then(|| unpack(pack(a, bits) * pack(b, bits), bits))
}

/// What gcd(a(ξ), b(ξ)) unpacks to, for a ξ ≥ 2·max |a_k| + 2. For primitive a and b, its primitive
/// part is their greatest common divisor if it divides both (Char, Geddes and Gonnet).
pub(super) fn likely_gcd(a: &[Real], b: &[Real]) -> Option<Vec<Real>> {
    // The spare bits hold a factor that the values of the cofactors share by chance.
    let bits = height(a)?.max(height(b)?) + 64;
    Some(unpack(pack(a, bits).gcd(&pack(b, bits)), bits))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::exact::Poly;

    /// Coefficients of up to 320 bits, among them the extremes of their range.
    fn long(terms: std::ops::Range<usize>) -> impl Strategy<Value = Poly> {
        let base = prop_oneof![Just(0), Just(i64::MIN), Just(i64::MAX), any::<i64>()];
        prop::collection::vec(base, terms).prop_map(|bases| {
            let bases = bases.into_iter().chain([i64::MIN]);
            Poly::new(bases.map(|it| Real::from(it).pow(5)).collect())
        })
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(24))]

        #[test]
        fn a_packed_product_has_the_sums_of_products(a in long(11..20), b in long(11..20)) {
            let term = |k: usize| (0..=k).map(|i| a.coefficient(i) * b.coefficient(k - i)).sum();
            let expected = Poly::new((0..=a.degree() + b.degree()).map(term).collect());
            prop_assert_eq!(product(a.coefficients(), b.coefficients()).map(Poly::new), Some(expected));
        }

        #[test]
        fn a_packed_gcd_is_the_factor_that_was_put_in(common in long(1..5), other in long(1..5)) {
            // A polynomial and its successor have no common factor.
            let [a, b] = [&other + Poly::one(), other].map(|it| (&common * it).primitive());
            let found = a.gcd(&b).primitive();
            prop_assert!(found == common.primitive() || found == -common.primitive());
        }
    }

    #[test]
    fn a_repeated_factor_is_found() {
        let factor = Poly::new(vec![Real::from(-7), Real::power_of_ten(30)]);
        let poly = factor.pow(4) * (Poly::x() + Poly::one());
        let found = likely_gcd(poly.coefficients(), poly.derivative().coefficients());
        assert_eq!(Poly::new(found.unwrap()).primitive(), factor.pow(3));
    }
}
