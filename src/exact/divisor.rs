//! Division of polynomials, their greatest common divisor, and square-free factors.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::{Poly, Real, packed};

impl Poly {
    /// Quotient and remainder. The divisor must not be zero.
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        let inverse = Real::one() / divisor.leading();
        let mut rest = self.coefficients().to_vec();
        let mut quotient = vec![Real::zero(); rest.len().saturating_sub(divisor.degree())];
        for (shift, digit) in quotient.iter_mut().enumerate().rev() {
            *digit = &rest[shift + divisor.degree()] * &inverse;
            for (k, c) in divisor.coefficients().iter().enumerate() {
                rest[shift + k] -= c * &*digit;
            }
        }
        (Self::new(quotient), Self::new(rest))
    }

    /// A positive multiple with integer coordinates and a rational leading coefficient, which keeps
    /// a remainder sequence short and free of fractions.
    pub(super) fn normalised(&self) -> Self {
        match self.leading() {
            leading if leading.as_fraction().is_some() => self.primitive(),
            leading => self.scaled(&(Real::one() / leading.abs())).primitive(),
        }
    }

    /// A positive multiple of the remainder, for normalised polynomials.
    pub(super) fn scaled_remainder(&self, divisor: &Self) -> Self {
        let steps = (self.degree() + 1).saturating_sub(divisor.degree());
        let scale = divisor.leading().abs().pow(steps as u32);
        self.scaled(&scale).div_rem(divisor).1.normalised()
    }

    /// A greatest common divisor, up to a constant factor.
    pub fn gcd(&self, other: &Self) -> Self {
        let (mut a, mut b) = (self.normalised(), other.normalised());
        match coprime_modulo_prime(&a, &b) {
            Some(true) => return Self::one(),
            Some(false) if let Some(common) = a.packed_gcd(&b) => return common,
            _ => {}
        }
        while !b.is_zero() {
            let remainder = a.scaled_remainder(&b);
            a = std::mem::replace(&mut b, remainder);
        }
        a
    }

    /// For primitive polynomials that are not zero. `None` where the guess fails.
    fn packed_gcd(&self, other: &Self) -> Option<Self> {
        let guess = packed::likely_gcd(self.coefficients(), other.coefficients())?;
        let guess = Self::new(guess).primitive();
        let divides = |poly: &Self| poly.div_rem(&guess).1.is_zero();
        (divides(self) && divides(other)).then_some(guess)
    }

    /// The polynomial with the same roots, each simple.
    pub fn square_free(&self) -> Self {
        if self.degree() < 2 {
            return self.primitive();
        }
        self.div_rem(&self.gcd(&self.derivative())).0.primitive()
    }

    /// The polynomial whose simple roots are the points where this one changes sign.
    pub fn odd_part(&self) -> Self {
        if self.degree() < 2 {
            return self.clone();
        }
        // gcd(p, p′) lowers each multiplicity by one, so its odd roots are p's even ones.
        let repeated = self.gcd(&self.derivative());
        self.div_rem(&repeated).0.div_rem(&repeated.odd_part()).0
    }
}

const PRIME: u128 = (1 << 61) - 1;

/// A common factor of integer polynomials survives modulo a prime that divides neither leading
/// coefficient. So coprime images prove the usual case, at a small part of the cost.
fn coprime_modulo_prime(a: &Poly, b: &Poly) -> Option<bool> {
    let image = |p: &Poly| {
        let residue = |c: &Real| c.as_fraction()?.0.mod_floor(&BigInt::from(PRIME)).to_u128();
        let residues = p
            .coefficients()
            .iter()
            .map(residue)
            .collect::<Option<Vec<_>>>()?;
        (*residues.last()? != 0).then_some(residues)
    };
    let (mut a, mut b) = (image(a)?, image(b)?);
    while let Some(&leading) = b.last() {
        while a.len() >= b.len() {
            let (top, shift) = (a[a.len() - 1], a.len() - b.len());
            for (k, c) in a.iter_mut().enumerate() {
                let cancelled = k.checked_sub(shift).map_or(0, |k| b[k] * (PRIME - top));
                *c = (*c * leading + cancelled) % PRIME;
            }
            while a.last() == Some(&0) {
                a.pop();
            }
        }
        std::mem::swap(&mut a, &mut b);
    }
    Some(a.len() == 1)
}
