//! Integer routines that num-bigint lacks, or has only in a slow form.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// Lower and upper bound, as multiples of 2^-bits.
pub(super) type Bounds = (BigInt, BigInt);

/// Lehmer's algorithm (Knuth, TAOCP 4.5.2 L). num-bigint's own gcd removes one bit per pass.
pub(super) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    if let (Some(a), Some(b)) = (a.magnitude().to_u64(), b.magnitude().to_u64()) {
        return a.gcd(&b).into();
    }
    let (mut a, mut b) = (a.abs(), b.abs());
    if a < b {
        std::mem::swap(&mut a, &mut b);
    }
    while b.bits() > 64 {
        let leading = |x: &BigInt| (x >> (a.bits() - 61)).to_i64().unwrap_or(0);
        (a, b) = match euclid_on_leading_bits(leading(&a), leading(&b)) {
            [_, 0, _, _] => (b.clone(), a % b),
            [p, q, r, s] => (&a * p + &b * q, &a * r + &b * s),
        };
    }
    if b.is_zero() { a } else { gcd(&(a % &b), &b) }
}

/// The matrix of those Euclidean steps whose quotients the leading bits already determine.
fn euclid_on_leading_bits(mut x: i64, mut y: i64) -> [i64; 4] {
    let [mut p, mut q, mut r, mut s] = [1, 0, 0, 1];
    while y + r != 0 && y + s != 0 {
        let quotient = (x + p) / (y + r);
        if quotient != (x + q) / (y + s) {
            break;
        }
        [p, q, r, s] = [r, s, p - quotient * r, q - quotient * s];
        (x, y) = (y, x - quotient * y);
    }
    [p, q, r, s]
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
