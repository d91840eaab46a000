//! Exact real numbers: rationals, and whatever square roots and cos(pπ/q) generate.

use std::borrow::Cow;
use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::field::Field;
use super::integer::{common_divisor, gcd, lcm};

/// An exact real algebraic number. Integers are the fast path: they need no gcd.
///
/// Numbers from different fields can be combined, but each such operation builds the common field
/// anew, without a limit on its degree. [`Real::unify`] does that once, within the limit.
#[derive(Clone)]
pub(crate) struct Real {
    pub(super) numerator: Numerator,
    /// Positive, and coprime to the numerator.
    pub(super) denominator: BigInt,
}

#[derive(Clone)]
pub(super) enum Numerator {
    Integer(BigInt),
    /// All the field's coordinates. One after the first is nonzero.
    Algebraic(Arc<Field>, Vec<BigInt>),
}

impl Real {
    pub fn zero() -> Self {
        0.into()
    }

    pub fn one() -> Self {
        1.into()
    }

    /// The denominator must not be zero.
    pub fn ratio(numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> Self {
        let (mut numerator, mut denominator) = (numerator.into(), denominator.into());
        assert!(
            !denominator.is_zero(),
            "a ratio needs a nonzero denominator"
        );
        if !denominator.is_one() {
            let divisor = gcd(&numerator, &denominator) * denominator.signum();
            if !divisor.is_one() {
                numerator /= &divisor;
                denominator /= &divisor;
            }
        }
        let numerator = Numerator::Integer(numerator);
        Self {
            numerator,
            denominator,
        }
    }

    /// mantissa·2^exponent.
    pub fn dyadic(mantissa: impl Into<BigInt>, exponent: i64) -> Self {
        let mantissa = mantissa.into();
        let spare = mantissa
            .trailing_zeros()
            .map_or(-exponent, |zeros| zeros as i64);
        let shift = exponent.max(-spare);
        Self {
            numerator: Numerator::Integer(if shift < 0 {
                mantissa >> -shift
            } else {
                mantissa << shift
            }),
            denominator: BigInt::one() << (shift - exponent),
        }
    }

    /// The exact value of a finite float.
    pub fn from_f64(value: f64) -> Option<Self> {
        let (mantissa, exponent, sign) = num_traits::Float::integer_decode(value);
        let mantissa = BigInt::from(mantissa) * sign;
        value
            .is_finite()
            .then(|| Self::dyadic(mantissa, exponent.into()))
    }

    /// Missing coordinates are zero. The denominator must be positive.
    pub(super) fn in_field(
        field: &Arc<Field>,
        mut coordinates: Vec<BigInt>,
        mut denominator: BigInt,
    ) -> Self {
        if coordinates[1..].iter().all(Zero::is_zero) {
            return Self::ratio(coordinates.swap_remove(0), denominator);
        }
        let divisor = common_divisor([&denominator].into_iter().chain(&coordinates));
        if !divisor.is_one() {
            coordinates.iter_mut().for_each(|c| *c /= &divisor);
            denominator /= divisor;
        }
        coordinates.resize(field.dimension(), BigInt::zero());
        let numerator = Numerator::Algebraic(field.clone(), coordinates);
        Self {
            numerator,
            denominator,
        }
    }

    pub(super) fn field(&self) -> Option<&Arc<Field>> {
        match &self.numerator {
            Numerator::Integer(_) => None,
            Numerator::Algebraic(field, _) => Some(field),
        }
    }

    pub(super) fn coordinates(&self) -> &[BigInt] {
        match &self.numerator {
            Numerator::Integer(integer) => std::slice::from_ref(integer),
            Numerator::Algebraic(_, coordinates) => coordinates,
        }
    }

    /// The first `dimension` coordinates, with zeros appended as needed.
    pub(super) fn padded(&self, dimension: usize) -> Cow<'_, [BigInt]> {
        match self.coordinates() {
            enough if enough.len() >= dimension => Cow::Borrowed(&enough[..dimension]),
            short => {
                let mut coordinates = short.to_vec();
                coordinates.resize(dimension, BigInt::zero());
                Cow::Owned(coordinates)
            }
        }
    }

    /// Numerator and denominator in lowest terms, if the number is rational.
    pub fn as_fraction(&self) -> Option<(&BigInt, &BigInt)> {
        match &self.numerator {
            Numerator::Integer(integer) => Some((integer, &self.denominator)),
            Numerator::Algebraic(..) => None,
        }
    }

    pub fn as_rational(&self) -> Option<BigRational> {
        let (numerator, denominator) = self.as_fraction()?;
        Some(BigRational::new_raw(numerator.clone(), denominator.clone()))
    }

    /// The least positive integer whose products with all `values` have no denominator.
    pub fn common_denominator<'a>(values: impl IntoIterator<Item = &'a Self>) -> Self {
        let denominators = values.into_iter().map(|value| &value.denominator);
        denominators
            .fold(BigInt::one(), |multiple, next| lcm(&multiple, next))
            .into()
    }

    /// The length in bits of the longest integer that the number is made of.
    pub fn size(&self) -> u64 {
        let integers = self.coordinates().iter().map(BigInt::bits);
        integers.fold(self.denominator.bits(), u64::max)
    }

    /// (a, b, d) with self = a + b√d, for the last root √d that the number uses.
    pub(super) fn split_at_last_root(&self) -> Option<(Self, Self, Self)> {
        let field = self.field()?;
        let last = self.coordinates().iter().rposition(|c| !c.is_zero())?;
        let root = field.radicands.iter().rposition(|d| d.len() <= last)?;
        Some(self.split_at_root(field, root))
    }

    /// As above, for a number that uses no root after the one with this index.
    pub(super) fn split_at_root(&self, field: &Arc<Field>, root: usize) -> (Self, Self, Self) {
        let radicand = &field.radicands[root];
        let coordinates = self.padded(2 * radicand.len());
        let (a, b) = coordinates.split_at(radicand.len());
        let part = |half: &[BigInt]| Self::in_field(field, half.to_vec(), self.denominator.clone());
        (
            part(a),
            part(b),
            Self::in_field(field, radicand.clone(), BigInt::one()),
        )
    }
}

impl From<BigInt> for Real {
    fn from(integer: BigInt) -> Self {
        Self {
            numerator: Numerator::Integer(integer),
            denominator: BigInt::one(),
        }
    }
}

impl From<BigRational> for Real {
    fn from(rational: BigRational) -> Self {
        let (numerator, denominator) = rational.into_raw();
        Self::ratio(numerator, denominator)
    }
}

macro_rules! from_integer {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Real {
            fn from(integer: $integer) -> Self {
                BigInt::from(integer).into()
            }
        }
    )*};
}
from_integer!(i32, i64, u32, u64, usize);
