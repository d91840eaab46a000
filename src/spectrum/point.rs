//! One value of s.

use crate::exact::{Real, Rounding};

/// s = modulus·e^(i·degrees). No modulus stands for ∞.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Point {
    pub modulus: Option<Real>,
    pub degrees: Real,
}

impl Point {
    /// To four digits, with the angle if there is one.
    pub fn to_short(&self) -> String {
        let short = |value: &Real| value.rounded(4, Rounding::Nearest).to_compact();
        let modulus = self.modulus.as_ref().map_or("∞".to_owned(), short);
        if self.degrees.is_zero() {
            modulus
        } else {
            format!("{modulus}∠{}°", short(&self.degrees))
        }
    }
}
