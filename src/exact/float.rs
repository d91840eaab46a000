//! Conversion between [`Real`] and multi-precision floats.

use rug::Float;

use super::Real;
use super::integer::{from_integer, to_integer};

impl Real {
    /// An approximation that is good to the last two of its `bits`, and the same on every platform.
    pub fn to_float(&self, bits: u32) -> Float {
        let (near, _) = self.bounds(bits.into());
        Float::with_val(bits, to_integer(near.numer())) / to_integer(near.denom())
    }

    /// The exact value of a finite float.
    pub fn from_float(value: &Float) -> Option<Self> {
        if value.is_zero() {
            return Some(Self::zero());
        }
        let (mantissa, exponent) = value.to_integer_exp()?;
        Some(Self::dyadic(from_integer(&mantissa), exponent.into()))
    }
}
