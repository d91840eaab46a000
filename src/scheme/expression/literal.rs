//! A number as it is written, and whether its last digit is rounded.

use std::fmt;

use num_bigint::BigInt;

use crate::exact::Real;
use crate::scheme::limits::{self, past};
use crate::{Error, Result};

/// A decimal with this many significant digits counts as rounded.
const ROUNDED_DECIMAL: usize = 5;
/// So does a fraction of two integers with this many digits each.
const ROUNDED_FRACTION: usize = 10;

/// digits·10^exponent, without a sign.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Literal {
    /// The significant digits: trailing zeros stay, and zero has none.
    digits: String,
    exponent: i64,
}

impl Literal {
    /// From the digits before and after the point, and the text after the `e`.
    pub(super) fn new(whole: &str, fraction: &str, exponent: Option<&str>) -> Result<Self> {
        if whole.len() + fraction.len() > limits::DIGITS {
            return Err(past("the number of digits", limits::DIGITS).with_fix("round the number"));
        }
        let power = exponent.map_or(Ok(0), str::parse::<i64>).ok();
        let power = power.filter(|power| power.unsigned_abs() <= u64::from(limits::EXPONENT));
        let power = power.ok_or_else(exponent_too_large)?;
        // Programs write the integer 1932 as 1932.0.
        let fraction = if fraction == "0" && power == 0 {
            ""
        } else {
            fraction
        };
        let digits = [whole, fraction]
            .concat()
            .trim_start_matches('0')
            .to_owned();
        let exponent = if digits.is_empty() {
            0
        } else {
            power - fraction.len() as i64
        };
        // The limit must hold again when the number is written with one digit before its point.
        if (exponent + digits.len() as i64 - 1).unsigned_abs() > u64::from(limits::EXPONENT) {
            return Err(exponent_too_large());
        }
        Ok(Self { digits, exponent })
    }

    pub(super) fn integer(value: u32) -> Self {
        let digits = value.to_string().trim_start_matches('0').to_owned();
        Self {
            digits,
            exponent: 0,
        }
    }

    /// The nearest float.
    pub fn to_f64(&self) -> f64 {
        format!("0{}e{}", self.digits, self.exponent)
            .parse()
            .unwrap_or(f64::NAN)
    }

    pub(super) fn value(&self) -> Real {
        let digits = Real::from(self.digits.parse::<BigInt>().unwrap_or_default());
        match self.exponent {
            0 => digits,
            exponent => digits * Real::power_of_ten(exponent),
        }
    }

    pub(super) fn is_rounded(&self) -> bool {
        self.exponent != 0 && self.digits.len() >= ROUNDED_DECIMAL
    }

    pub(super) fn is_long_integer(&self) -> bool {
        self.exponent == 0 && self.digits.len() >= ROUNDED_FRACTION
    }

    /// Half a unit of the last digit, relative to the number.
    pub(super) fn relative_half_unit(&self) -> f64 {
        let digits = self.digits.parse().unwrap_or(f64::INFINITY);
        (0.5 / digits).max(f64::MIN_POSITIVE)
    }

    /// The mantissa, and the power of ten where plain digits would be long or misstate the rounding.
    pub fn notation(&self) -> (String, Option<i64>) {
        let (digits, count) = (&self.digits, self.digits.len() as i64);
        let point = count + self.exponent;
        let reads_as_integer = self.exponent == -1 && digits.ends_with('0');
        if digits.is_empty() {
            ("0".to_owned(), None)
        } else if self.exponent == 0 {
            (digits.clone(), None)
        } else if self.exponent > 0 || point < -8 || reads_as_integer {
            let (first, rest) = digits.split_at(1);
            let point_sign = if rest.is_empty() { "" } else { "." };
            (format!("{first}{point_sign}{rest}"), Some(point - 1))
        } else if point > 0 {
            let (whole, fraction) = digits.split_at(point as usize);
            (format!("{whole}.{fraction}"), None)
        } else {
            (format!("0.{}{digits}", "0".repeat(-point as usize)), None)
        }
    }
}

pub(super) fn exponent_too_large() -> Error {
    past("the exponent", limits::EXPONENT).with_fix("check the exponent, or write the value out")
}

impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.notation() {
            (mantissa, None) => f.write_str(&mantissa),
            (mantissa, Some(power)) => write!(f, "{mantissa}e{power}"),
        }
    }
}
