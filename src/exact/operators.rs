//! The arithmetic operators of [`Real`].

use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::One;

use super::field::Field;
use super::integer::gcd;
use super::real::Numerator;
use super::{Real, radical};

/// Derives an operator on values and mixed operands from the one on references.
macro_rules! by_value {
    ($type:ty: $($trait:ident $method:ident),*) => {$(
        impl $trait<$type> for $type {
            type Output = $type;
            fn $method(self, other: $type) -> $type {
                $trait::$method(&self, &other)
            }
        }
        impl $trait<&$type> for $type {
            type Output = $type;
            fn $method(self, other: &$type) -> $type {
                $trait::$method(&self, other)
            }
        }
        impl $trait<$type> for &$type {
            type Output = $type;
            fn $method(self, other: $type) -> $type {
                $trait::$method(self, &other)
            }
        }
    )*};
}
pub(super) use by_value;

by_value!(Real: Add add, Sub sub, Mul mul, Div div);

/// Square and multiply.
pub(super) fn power<T>(base: &T, one: T, exponent: u32) -> T
where
    for<'a> &'a T: Mul<&'a T, Output = T>,
{
    (0..u32::BITS - exponent.leading_zeros())
        .rev()
        .fold(one, |power, bit| {
            let square = &power * &power;
            if exponent >> bit & 1 == 1 {
                &square * base
            } else {
                square
            }
        })
}

type Operation = fn(&Arc<Field>, &Real, &Real) -> Real;

fn in_common_field(x: &Real, y: &Real, operation: Operation) -> Real {
    match (x.field(), y.field()) {
        (Some(first), Some(second)) if Arc::ptr_eq(first, second) || first.extends(second) => {
            operation(first, x, y)
        }
        (Some(first), Some(second)) if second.extends(first) => operation(second, x, y),
        (Some(field), None) | (None, Some(field)) => operation(field, x, y),
        _ => {
            let (mut x, mut y) = (x.clone(), y.clone());
            let field = radical::merge(&mut [&mut x, &mut y], usize::MAX);
            operation(&field.expect("no limit was set"), &x, &y)
        }
    }
}

impl Add for &Real {
    type Output = Real;
    fn add(self, other: &Real) -> Real {
        match (self.as_fraction(), other.as_fraction()) {
            (Some((a, b)), Some((c, d))) if b == d => Real::ratio(a + c, b.clone()),
            (Some((a, b)), Some((c, d))) => {
                // Of the sum's denominator, only the factor that b and d share can cancel.
                let shared = gcd(b, d);
                let (b, d) = (b / &shared, d / &shared);
                let mut sum = Real::ratio(a * &d + c * &b, shared);
                sum.denominator *= b * d;
                sum
            }
            _ => in_common_field(self, other, |field, x, y| {
                let (first, second) = (x.padded(field.dimension()), y.padded(field.dimension()));
                let pairs = first.iter().zip(second.iter());
                let sum = pairs.map(|(a, c)| a * &y.denominator + c * &x.denominator);
                Real::in_field(field, sum.collect(), &x.denominator * &y.denominator)
            }),
        }
    }
}

impl Mul for &Real {
    type Output = Real;
    fn mul(self, other: &Real) -> Real {
        match (self.as_fraction(), other.as_fraction()) {
            (Some((a, b)), Some((c, d))) if b.is_one() && d.is_one() => (a * c).into(),
            (Some((a, b)), Some((c, d))) => {
                let (first, second) = (gcd(a, d), gcd(c, b));
                Real {
                    numerator: Numerator::Integer((a / &first) * (c / &second)),
                    denominator: (b / second) * (d / first),
                }
            }
            _ => in_common_field(self, other, |field, x, y| {
                let product =
                    field.multiply(&x.padded(field.dimension()), &y.padded(field.dimension()));
                Real::in_field(field, product, &x.denominator * &y.denominator)
            }),
        }
    }
}

impl Sub for &Real {
    type Output = Real;
    fn sub(self, other: &Real) -> Real {
        self + -other
    }
}

/// The divisor must not be zero. Where it comes from input, use `Real::recip`.
impl Div for &Real {
    type Output = Real;
    fn div(self, other: &Real) -> Real {
        self.mul(other.recip().expect("a divisor is never zero"))
    }
}

impl Neg for Real {
    type Output = Real;
    fn neg(mut self) -> Real {
        let negate = |c: &mut BigInt| *c = -std::mem::take(c);
        match &mut self.numerator {
            Numerator::Integer(integer) => negate(integer),
            Numerator::Algebraic(_, coordinates) => coordinates.iter_mut().for_each(negate),
        }
        self
    }
}

impl Neg for &Real {
    type Output = Real;
    fn neg(self) -> Real {
        -self.clone()
    }
}

impl<T: std::borrow::Borrow<Real>> AddAssign<T> for Real {
    fn add_assign(&mut self, other: T) {
        let other = other.borrow();
        match (&mut self.numerator, &other.numerator) {
            (Numerator::Integer(sum), Numerator::Integer(term))
                if self.denominator.is_one() && other.denominator.is_one() =>
            {
                *sum += term
            }
            _ => *self = &*self + other,
        }
    }
}

impl<T: std::borrow::Borrow<Real>> SubAssign<T> for Real {
    fn sub_assign(&mut self, other: T) {
        *self = &*self - other.borrow();
    }
}

impl<T: std::borrow::Borrow<Real>> std::iter::Sum<T> for Real {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Real {
        let mut sum = Real::zero();
        terms.for_each(|term| sum += term);
        sum
    }
}

impl Real {
    pub fn abs(&self) -> Self {
        if self.is_negative() {
            -self
        } else {
            self.clone()
        }
    }

    pub fn pow(&self, exponent: u32) -> Self {
        if let Some((numerator, denominator)) = self.as_fraction() {
            return Self {
                numerator: Numerator::Integer(numerator.pow(exponent)),
                denominator: denominator.pow(exponent),
            };
        }
        power(self, Self::one(), exponent)
    }
}
