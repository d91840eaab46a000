//! A real number field ℚ(θ)(√d₁)…(√d_k), where θ = 2cos(π/n) or is absent.
//!
//! An element's coordinates refer to the products θ^i·√d_a·√d_b…, ordered so that the upper half
//! of the coordinates is the multiple of the last root. θ and every d are algebraic integers, so
//! products of integer coordinates are integers.

use std::sync::OnceLock;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::cosine::Cosine;
use super::integer::Bounds;

/// The precision at which the basis is kept. It settles nearly every sign.
pub(super) const CACHED_BITS: u64 = 128;

#[derive(Debug, Default)]
pub(super) struct Field {
    pub cosine: Option<Cosine>,
    /// Each is positive, and given by its coordinates in the field before it.
    pub radicands: Vec<Vec<BigInt>>,
    cached_basis: OnceLock<Vec<Bounds>>,
}

impl Field {
    pub fn new(cosine: Option<Cosine>, radicands: Vec<Vec<BigInt>>) -> Self {
        Self {
            cosine,
            radicands,
            cached_basis: OnceLock::new(),
        }
    }

    /// The number of coordinates of the subfield with the first `roots` square roots.
    pub fn dimension_with(&self, roots: usize) -> usize {
        self.cosine.as_ref().map_or(1, Cosine::degree) << roots
    }

    pub fn dimension(&self) -> usize {
        self.dimension_with(self.radicands.len())
    }

    /// Whether coordinates in `other` become coordinates here by appending zeros.
    pub fn extends(&self, other: &Self) -> bool {
        self.cosine == other.cosine && self.radicands.starts_with(&other.radicands)
    }

    /// The search for a square root in ℚ(θ) can miss one. The basis is then dependent, and nonzero
    /// coordinates can stand for zero.
    pub fn may_be_dependent(&self) -> bool {
        self.cosine.is_some() && !self.radicands.is_empty()
    }

    /// The product of two elements of one subfield.
    pub fn multiply(&self, x: &[BigInt], y: &[BigInt]) -> Vec<BigInt> {
        if x.iter().all(Zero::is_zero) || y.iter().all(Zero::is_zero) {
            return vec![BigInt::zero(); x.len()];
        }
        let half = x.len() / 2;
        let Some(radicand) = self.radicands.iter().find(|d| 2 * d.len() == x.len()) else {
            return match &self.cosine {
                Some(cosine) => cosine.multiply(x, y),
                None => vec![&x[0] * &y[0]],
            };
        };
        // (a + b√d)(p + q√d) = ap + bqd + (aq + bp)√d
        let ((a, b), (p, q)) = (x.split_at(half), y.split_at(half));
        let bqd = self.multiply(&self.multiply(b, q), radicand);
        let first = [self.multiply(a, p), self.multiply(a, q)]
            .into_iter()
            .flatten();
        let second = bqd.into_iter().chain(self.multiply(b, p));
        first.zip(second).map(|(u, v)| u + v).collect()
    }

    pub fn bounds(&self, coordinates: &[BigInt], bits: u64) -> Bounds {
        if bits == CACHED_BITS {
            combine(
                coordinates,
                self.cached_basis.get_or_init(|| self.basis(bits)),
            )
        } else {
            combine(coordinates, &self.basis(bits))
        }
    }

    fn basis(&self, bits: u64) -> Vec<Bounds> {
        // Every factor is positive, so lower bounds multiply to lower bounds.
        let times = |x: &Bounds, y: &Bounds| ((&x.0 * &y.0) >> bits, ((&x.1 * &y.1) >> bits) + 1);
        let one = BigInt::from(1) << bits;
        let mut basis = vec![(one.clone(), one)];
        if let Some(cosine) = &self.cosine {
            let theta = cosine.bounds(bits);
            for power in 1..cosine.degree() {
                basis.push(times(&basis[power - 1], &theta));
            }
        }
        for radicand in &self.radicands {
            let (lo, hi) = combine(radicand, &basis);
            let sqrt = |x: BigInt| (x.max(BigInt::zero()) << bits).sqrt();
            let root = (sqrt(lo), sqrt(hi) + 1);
            let upper_half: Vec<Bounds> = basis.iter().map(|x| times(x, &root)).collect();
            basis.extend(upper_half);
        }
        basis
    }
}

fn combine(coordinates: &[BigInt], basis: &[Bounds]) -> Bounds {
    let (mut lo, mut hi) = Bounds::default();
    for (coordinate, (below, above)) in coordinates.iter().zip(basis) {
        let flips = coordinate.is_negative();
        lo += coordinate * if flips { above } else { below };
        hi += coordinate * if flips { below } else { above };
    }
    (lo, hi)
}
