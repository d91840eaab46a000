//! Integer routines that num-bigint lacks, or has only in a slow form.

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};
use rug::integer::Order;

/// Lower and upper bound, as multiples of 2^-bits.
pub(super) type Bounds = (BigInt, BigInt);

pub(crate) fn to_integer(value: &BigInt) -> rug::Integer {
    let (sign, digits) = value.to_u64_digits();
    let size = rug::Integer::from_digits(&digits, Order::Lsf);
    if sign == Sign::Minus { -size } else { size }
}

pub(super) fn from_integer(value: &rug::Integer) -> BigInt {
    let sign = if *value < 0 { Sign::Minus } else { Sign::Plus };
    BigInt::new(sign, value.to_digits(Order::Lsf))
}

/// num-bigint's own gcd removes one bit per pass.
pub(super) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    match (a.magnitude().to_u64(), b.magnitude().to_u64()) {
        (Some(a), Some(b)) => a.gcd(&b).into(),
        (Some(1), _) | (_, Some(1)) => BigInt::one(),
        _ => {
            // Nearly all long exact arithmetic passes here.
            crate::cancel::check();
            from_integer(&to_integer(a).gcd(&to_integer(b)))
        }
    }
}

pub(super) fn common_divisor<'a>(numbers: impl IntoIterator<Item = &'a BigInt>) -> BigInt {
    let mut divisor = BigInt::zero();
    for number in numbers {
        divisor = gcd(&divisor, number);
        if divisor.is_one() {
            break;
        }
    }
    divisor
}

pub(super) fn lcm(a: &BigInt, b: &BigInt) -> BigInt {
    a * (b / gcd(a, b))
}

/// Writes a positive `n` as k²·m. Only small square factors are found, which is enough for looks.
pub(super) fn split_square(n: &BigInt) -> (BigInt, BigInt) {
    let (mut root, mut rest) = (BigInt::one(), n.clone());
    for factor in 2u32..100 {
        while (&rest % (factor * factor)).is_zero() {
            rest /= factor * factor;
            root *= factor;
        }
    }
    (root, rest)
}
