//! 1/x in a number field.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::Zero;

use super::field::Field;
use super::{Poly, Real, radical};

impl Real {
    /// `None` for zero.
    pub fn recip(&self) -> Option<Self> {
        let Some(field) = self.field() else {
            let (numerator, denominator) = self.as_fraction()?;
            return (!numerator.is_zero())
                .then(|| Self::ratio(denominator.clone(), numerator.clone()));
        };
        let Some((a, b, radicand)) = self.split_at_last_root() else {
            return Some(self.recip_in_cosine_field(field));
        };
        let norm = &a * &a - &b * &b * radicand;
        match norm.recip() {
            // 1/(a + b√d) = (a − b√d)/(a² − b²d)
            Some(inverse) => Some((&a + &a - self) * inverse),
            // Only in a dependent basis: b√d = ±a, so the number is 2a or 0.
            None if self.is_zero() => None,
            None => (&a + &a).recip(),
        }
    }

    /// Euclid's algorithm on the minimal polynomial, which is irreducible.
    fn recip_in_cosine_field(&self, field: &Arc<Field>) -> Self {
        let polynomial =
            |list: &[BigInt]| Poly::new(list.iter().cloned().map(Self::from).collect());
        let minimal = field
            .cosine
            .as_ref()
            .map_or(&[][..], |cosine| &cosine.minimal);
        let mut before = (polynomial(minimal), Poly::zero());
        let mut now = (
            polynomial(self.coordinates()),
            Poly::constant(self.denominator.clone().into()),
        );
        while now.0.degree() > 0 {
            let (quotient, remainder) = before.0.div_rem(&now.0);
            let next = (remainder, &before.1 - quotient * &now.1);
            before = std::mem::replace(&mut now, next);
        }
        now.1.at(&radical::theta(field)) / now.0.leading()
    }
}
