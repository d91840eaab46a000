//! The properties, and the answer for one.

use crate::exact::{Real, Rounding};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Property {
    P1,
    AccuracyOrder,
    P3,
    StrictOrder,
    Order,
    LinearOrder,
    StageOrder,
    ErrorNorm,
    RInfinity,
    AStable,
    LStable,
    AAlpha,
    RealInterval,
    ImaginaryInterval,
    AlgebraicallyStable,
    StifflyAccurate,
    SspCoefficient,
}

impl Property {
    pub const ALL: [Self; 17] = [
        Self::P1,
        Self::AccuracyOrder,
        Self::P3,
        Self::StrictOrder,
        Self::Order,
        Self::LinearOrder,
        Self::StageOrder,
        Self::ErrorNorm,
        Self::RInfinity,
        Self::AStable,
        Self::LStable,
        Self::AAlpha,
        Self::RealInterval,
        Self::ImaginaryInterval,
        Self::AlgebraicallyStable,
        Self::StifflyAccurate,
        Self::SspCoefficient,
    ];
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Value {
    Flag(bool),
    Count(usize),
    /// The budget ended before the next order was decided.
    AtLeast(usize),
    Number(f64),
    Unbounded,
    Undecided,
    /// The property is one of a tableau, or of the p_i, and the scheme has none.
    Undefined,
}

#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub value: Value,
    /// How far the digits miss it, where the value is right only within their rounding.
    pub residual: Option<f64>,
    /// What fails, or else a remark. It may be empty.
    pub why: String,
}

impl Finding {
    pub(super) fn new(value: Value, why: impl Into<String>) -> Self {
        Self {
            value,
            residual: None,
            why: why.into(),
        }
    }

    pub(super) fn holds() -> Self {
        Self::new(Value::Flag(true), "")
    }

    pub(super) fn fails(why: impl Into<String>) -> Self {
        Self::new(Value::Flag(false), why)
    }

    pub(super) fn undecided() -> Self {
        Self::new(Value::Undecided, "too much work for the budget")
    }

    /// Marks it as right only within rounding, if there is a residual.
    pub(super) fn within(mut self, residual: Option<f64>) -> Self {
        self.residual = self.residual.into_iter().chain(residual).reduce(f64::max);
        self
    }

    pub fn is_true(&self) -> bool {
        self.value == Value::Flag(true)
    }

    /// An order, or the lower bound that is known for it.
    pub fn count(&self) -> Option<usize> {
        match self.value {
            Value::Count(count) | Value::AtLeast(count) => Some(count),
            _ => None,
        }
    }
}

/// Exact where that is short, and otherwise to seven digits.
pub(crate) fn brief(value: &Real) -> String {
    const MOST_CHARACTERS: usize = 20;
    let exact = (value.size() < 64).then(|| {
        let (fraction, plain) = (value.to_string(), value.to_plain());
        if plain.len() + 2 < fraction.len() {
            plain
        } else {
            fraction
        }
    });
    exact
        .filter(|it| it.len() <= MOST_CHARACTERS)
        .unwrap_or_else(|| decimal(value, 7))
}

/// To so many significant digits, without trailing zeros.
pub(crate) fn decimal(value: &Real, digits: u32) -> String {
    let value = value.rounded(digits, Rounding::Nearest);
    match value.decimal_exponent() {
        -4..=8 => value.to_plain(),
        exponent => format!(
            "{}e{exponent}",
            (value * Real::power_of_ten(-exponent)).to_plain()
        ),
    }
}

/// As [`decimal`], for a float.
pub(crate) fn float(value: f64, digits: u32) -> String {
    Real::from_f64(value).map_or_else(|| value.to_string(), |it| decimal(&it, digits))
}

/// For example `z²`; nothing for the exponent 0.
pub(crate) fn power_of(name: &str, exponent: usize) -> String {
    let raised = |digit: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10)? as usize);
    match exponent {
        0 => String::new(),
        1 => name.to_owned(),
        _ => name
            .chars()
            .chain(exponent.to_string().chars().filter_map(raised))
            .collect(),
    }
}
