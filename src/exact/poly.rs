//! Polynomials with exact real coefficients.

use std::ops::{Add, Mul, Neg, Sub};

use super::Real;
use super::integer::common_divisor;
use super::operators::{by_value, power};

/// Coefficients ascend, and the last is not zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Poly(Vec<Real>);

impl Poly {
    pub fn new(mut coefficients: Vec<Real>) -> Self {
        while coefficients.last().is_some_and(Real::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    pub fn zero() -> Self {
        Self(Vec::new())
    }

    pub fn one() -> Self {
        Self::constant(Real::one())
    }

    pub fn constant(value: Real) -> Self {
        Self::new(vec![value])
    }

    pub fn x() -> Self {
        Self(vec![Real::zero(), Real::one()])
    }

    pub fn coefficients(&self) -> &[Real] {
        &self.0
    }

    pub fn coefficient(&self, power: usize) -> Real {
        self.0.get(power).cloned().unwrap_or_else(Real::zero)
    }

    pub fn leading(&self) -> Real {
        self.coefficient(self.degree())
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// 0 for the zero polynomial too.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// The multiplicity of the root at 0; `None` for the zero polynomial.
    pub fn order_at_zero(&self) -> Option<usize> {
        self.0.iter().position(|c| !c.is_zero())
    }

    /// p(x)/x^k, for the largest k that leaves a polynomial.
    pub fn without_root_at_zero(&self) -> Self {
        Self(self.0[self.order_at_zero().unwrap_or(0)..].to_vec())
    }

    /// The terms below x^terms.
    pub fn truncated(&self, terms: usize) -> Self {
        Self::new(self.0.iter().take(terms).cloned().collect())
    }

    pub fn at(&self, x: &Real) -> Real {
        // With x = n/d, Σ c_k·n^k·d^(degree − k) needs no gcd where the c_k are integers.
        let denominator = Real::common_denominator([x]);
        let numerator = x * &denominator;
        let (mut sum, mut scale) = (self.leading(), Real::one());
        for coefficient in self.0.iter().rev().skip(1) {
            scale = scale * &denominator;
            sum = sum * &numerator + coefficient * &scale;
        }
        sum / scale
    }

    pub fn derivative(&self) -> Self {
        let terms = self.0.iter().enumerate().skip(1);
        Self(terms.map(|(k, c)| c * Real::from(k)).collect())
    }

    /// factor·p(x).
    pub fn scaled(&self, factor: &Real) -> Self {
        if factor.is_one() {
            return self.clone();
        }
        Self::new(self.0.iter().map(|c| c * factor).collect())
    }

    /// p(factor·x).
    pub fn stretched(&self, factor: &Real) -> Self {
        let powers = std::iter::successors(Some(Real::one()), |power| Some(power * factor));
        Self::new(
            self.0
                .iter()
                .zip(powers)
                .map(|(c, power)| c * power)
                .collect(),
        )
    }

    /// p(−x).
    pub fn reflected(&self) -> Self {
        let terms = self.0.iter().enumerate();
        Self(
            terms
                .map(|(k, c)| if k % 2 == 1 { -c } else { c.clone() })
                .collect(),
        )
    }

    /// x^degree·p(1/x), for a degree that is at least p's.
    pub fn reversed(&self, degree: usize) -> Self {
        Self::new((0..=degree).rev().map(|k| self.coefficient(k)).collect())
    }

    /// p(x + 1).
    pub fn shifted_by_one(&self) -> Self {
        let mut c = self.0.clone();
        for done in 0..self.degree() {
            for k in (done..self.degree()).rev() {
                let (below, above) = c.split_at_mut(k + 1);
                below[k] += &above[0];
            }
        }
        Self(c)
    }

    pub fn pow(&self, exponent: u32) -> Self {
        power(self, Self::one(), exponent)
    }

    /// The positive multiple whose coefficients are made of coprime integers. It has p's signs.
    pub fn primitive(&self) -> Self {
        let whole = self.scaled(&Real::common_denominator(&self.0));
        match common_divisor(whole.0.iter().flat_map(Real::coordinates)) {
            divisor if whole.is_zero() || divisor == 1.into() => whole,
            divisor => whole.scaled(&Real::ratio(1, divisor)),
        }
    }
}

by_value!(Poly: Add add, Sub sub, Mul mul);

impl Add for &Poly {
    type Output = Poly;
    fn add(self, other: &Poly) -> Poly {
        let (long, short) = if self.0.len() >= other.0.len() {
            (self, other)
        } else {
            (other, self)
        };
        let mut sum = long.0.clone();
        sum.iter_mut().zip(&short.0).for_each(|(a, b)| *a += b);
        Poly::new(sum)
    }
}

impl Sub for &Poly {
    type Output = Poly;
    fn sub(self, other: &Poly) -> Poly {
        self + -other
    }
}

impl Neg for &Poly {
    type Output = Poly;
    fn neg(self) -> Poly {
        Poly(self.0.iter().map(Neg::neg).collect())
    }
}

impl Neg for Poly {
    type Output = Poly;
    fn neg(self) -> Poly {
        -&self
    }
}

impl Mul for &Poly {
    type Output = Poly;
    fn mul(self, other: &Poly) -> Poly {
        // Clearing denominators first leaves one gcd per coefficient, and not one per term.
        let scales = [self, other].map(|p| Real::common_denominator(&p.0));
        let (first, second) = (self.scaled(&scales[0]), other.scaled(&scales[1]));
        let unit = Real::one() / (&scales[0] * &scales[1]);
        if let Some(product) = super::packed::product(&first.0, &second.0) {
            return Poly::new(product).scaled(&unit);
        }
        let mut product = vec![Real::zero(); self.0.len() + other.0.len()];
        for (i, a) in first.0.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            for (j, b) in second.0.iter().enumerate() {
                product[i + j] += a * b;
            }
        }
        Poly::new(product).scaled(&unit)
    }
}
