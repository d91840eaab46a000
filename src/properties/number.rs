//! The kinds of number that conditions on a tableau are tested in: exact, with a radius, or plain.

use std::cmp::Ordering;

use rug::Float;

use crate::exact::Real;
use crate::scheme::table::Coefficient;

pub(crate) trait Number: Clone {
    /// An exact number ignores the radius.
    fn of(coefficient: &Coefficient) -> Self;
    fn to_coefficient(&self) -> Coefficient;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    /// The divisor must not be zero.
    fn over(&self, other: &Self) -> Self;
    fn add_product(&mut self, x: &Self, y: &Self);
    /// Whether it is zero within rounding.
    fn vanishes(&self) -> bool;
    /// Whether it is zero beyond doubt, so that products with it can be left out.
    fn is_absent(&self) -> bool;
    /// Without regard to rounding.
    fn sign(&self) -> Ordering;
    fn approximate(&self) -> f64;
    /// What an operation on it takes, in about a tenth of a microsecond.
    fn cost(&self) -> u64;
    /// A factor that makes arithmetic on the products of these numbers with it cheaper.
    fn common_scale(values: &[&Self]) -> Self;

    fn exactly(value: impl Into<Real>) -> Self {
        Self::of(&Coefficient::exact(value.into()))
    }

    fn dot(x: &[Self], y: &[Self]) -> Self {
        let mut sum = Self::exactly(0);
        for (x, y) in x
            .iter()
            .zip(y)
            .filter(|(x, y)| !x.is_absent() && !y.is_absent())
        {
            sum.add_product(x, y);
        }
        sum
    }

    fn total(terms: &[Self]) -> Self {
        terms
            .iter()
            .fold(Self::exactly(0), |sum, term| sum.plus(term))
    }

    /// Entry by entry.
    fn products(x: &[Self], y: &[Self]) -> Vec<Self> {
        x.iter().zip(y).map(|(x, y)| x.times(y)).collect()
    }
}

impl Number for Real {
    fn of(coefficient: &Coefficient) -> Self {
        coefficient.value.clone()
    }
    fn to_coefficient(&self) -> Coefficient {
        Coefficient::exact(self.clone())
    }
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
    fn minus(&self, other: &Self) -> Self {
        self - other
    }
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    fn over(&self, other: &Self) -> Self {
        self / other
    }
    fn add_product(&mut self, x: &Self, y: &Self) {
        *self += x * y;
    }
    fn vanishes(&self) -> bool {
        self.is_zero()
    }
    fn is_absent(&self) -> bool {
        self.as_fraction().is_some() && self.is_zero()
    }
    fn sign(&self) -> Ordering {
        Real::sign(self)
    }
    fn approximate(&self) -> f64 {
        self.to_f64()
    }
    fn cost(&self) -> u64 {
        let words = self.size().div_ceil(64);
        // A fraction needs greatest common divisors.
        let each = match self.as_fraction() {
            Some((_, denominator)) if denominator.bits() == 1 => {
                1 + words / 8 + words * words / 512
            }
            _ => 2 + 8 * words + words * words / 4,
        };
        each * self.dimension() + self.dimension().pow(2)
    }
    fn common_scale(values: &[&Self]) -> Self {
        Real::common_denominator(values.iter().copied())
    }
}

const BITS: u32 = 320;

/// Every number gets at least this relative radius, which dwarfs the error of `BITS`.
const LEAST_RADIUS: f64 = 1e-84;

/// A number, and how far the rounding of the coefficients it came from can have moved it.
#[derive(Clone, Debug)]
pub(crate) struct Ball {
    middle: Float,
    radius: f64,
}

impl Ball {
    fn size(&self) -> f64 {
        self.middle.to_f64().abs()
    }

    fn radius_of_product(&self, other: &Self) -> f64 {
        self.radius * (other.size() + other.radius) + self.size() * other.radius
    }
}

impl Number for Ball {
    fn of(coefficient: &Coefficient) -> Self {
        let middle = coefficient.value.to_float(BITS);
        let radius = coefficient.radius.max(LEAST_RADIUS * middle.to_f64().abs());
        Self { middle, radius }
    }
    fn to_coefficient(&self) -> Coefficient {
        let value = Real::from_float(&self.middle).unwrap_or_else(Real::zero);
        Coefficient {
            value,
            radius: self.radius,
        }
    }
    fn plus(&self, other: &Self) -> Self {
        let middle = Float::with_val(BITS, &self.middle + &other.middle);
        Self {
            middle,
            radius: self.radius + other.radius,
        }
    }
    fn minus(&self, other: &Self) -> Self {
        let middle = Float::with_val(BITS, &self.middle - &other.middle);
        Self {
            middle,
            radius: self.radius + other.radius,
        }
    }
    fn times(&self, other: &Self) -> Self {
        let middle = Float::with_val(BITS, &self.middle * &other.middle);
        Self {
            middle,
            radius: self.radius_of_product(other),
        }
    }
    fn over(&self, other: &Self) -> Self {
        let middle = Float::with_val(BITS, &self.middle / &other.middle);
        let radius = (self.radius + middle.to_f64().abs() * other.radius) / other.size();
        Self { middle, radius }
    }
    fn add_product(&mut self, x: &Self, y: &Self) {
        self.middle += &x.middle * &y.middle;
        self.radius += x.radius_of_product(y);
    }
    fn vanishes(&self) -> bool {
        self.middle.is_zero() || (self.radius.is_finite() && self.size() <= self.radius)
    }
    fn is_absent(&self) -> bool {
        self.middle.is_zero() && self.radius == 0.0
    }
    fn sign(&self) -> Ordering {
        self.middle.cmp0().unwrap_or(Ordering::Equal)
    }
    fn approximate(&self) -> f64 {
        self.middle.to_f64()
    }
    fn cost(&self) -> u64 {
        1
    }
    fn common_scale(_: &[&Self]) -> Self {
        Self::exactly(1)
    }
}

/// For proposals, and for tests whose tolerance is far above its errors.
impl Number for f64 {
    fn of(coefficient: &Coefficient) -> Self {
        coefficient.value.to_f64()
    }
    fn to_coefficient(&self) -> Coefficient {
        Coefficient::exact(Real::from_f64(*self).unwrap_or_else(Real::zero))
    }
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
    fn minus(&self, other: &Self) -> Self {
        self - other
    }
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    fn over(&self, other: &Self) -> Self {
        self / other
    }
    fn add_product(&mut self, x: &Self, y: &Self) {
        *self += x * y;
    }
    fn vanishes(&self) -> bool {
        *self == 0.0
    }
    fn is_absent(&self) -> bool {
        *self == 0.0
    }
    fn sign(&self) -> Ordering {
        self.partial_cmp(&0.0).unwrap_or(Ordering::Equal)
    }
    fn approximate(&self) -> f64 {
        *self
    }
    fn cost(&self) -> u64 {
        0
    }
    fn common_scale(_: &[&Self]) -> Self {
        1.0
    }
}
