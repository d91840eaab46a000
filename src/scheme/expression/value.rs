//! A value met while evaluating, and how large it may be.

use crate::Result;
use crate::exact::{Poly, RationalFunction, Real};
use crate::scheme::limits::{self, past};

#[derive(Clone)]
pub(super) enum Value {
    Number(Real),
    Function(RationalFunction),
}

impl Value {
    pub fn into_function(self) -> RationalFunction {
        match self {
            Self::Number(number) => Poly::constant(number).into(),
            Self::Function(function) => function,
        }
    }

    pub fn numbers(&self) -> impl Iterator<Item = &Real> {
        let (first, second): (&[Real], &[Real]) = match self {
            Self::Number(number) => (std::slice::from_ref(number), &[]),
            Self::Function(f) => (f.numerator().coefficients(), f.denominator().coefficients()),
        };
        first.iter().chain(second)
    }

    /// In machine words.
    pub fn weight(&self) -> u64 {
        self.numbers()
            .map(|x| x.dimension() * (x.size() / 64 + 1))
            .sum()
    }

    pub fn dimension(&self) -> u64 {
        self.numbers().map(Real::dimension).max().unwrap_or(1)
    }

    pub fn checked(self) -> Result<Self> {
        // 10^n has fewer than 10n/3 bits.
        if self
            .numbers()
            .any(|x| x.size() > limits::VALUE_DIGITS * 10 / 3)
        {
            return Err(
                past("the number of digits of a value", limits::VALUE_DIGITS)
                    .with_fix("simplify the entry"),
            );
        }
        if matches!(&self, Self::Function(f) if f.degree() > limits::DEGREE) {
            return Err(past("the degree in z", limits::DEGREE).with_fix("check the exponents"));
        }
        Ok(self)
    }
}

pub(super) fn negated(value: Value) -> Value {
    match value {
        Value::Number(number) => Value::Number(-number),
        Value::Function(function) => Value::Function(-&function),
    }
}
