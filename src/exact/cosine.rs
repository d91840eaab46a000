//! The field of θ = 2cos(π/n).

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{FromPrimitive, ToPrimitive, Zero};

use super::integer::Bounds;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Cosine {
    pub n: u32,
    /// θ's minimal polynomial, ascending and monic.
    pub minimal: Vec<BigInt>,
}

/// The k for which 2cos(kπ/n) is a conjugate of θ.
pub(super) fn conjugates(n: u32) -> impl Iterator<Item = u32> {
    (1..n).filter(move |k| k.gcd(&(2 * n)) == 1)
}

/// The polynomials D₀, D₁, … with D_k(2cos t) = 2cos(kt), ascending.
pub(super) fn multiple_angles() -> impl Iterator<Item = Vec<BigInt>> {
    let start = (vec![BigInt::from(2)], vec![BigInt::zero(), 1.into()]);
    std::iter::successors(Some(start), |(before, now)| {
        let mut next = [&[BigInt::zero()], &now[..]].concat();
        next.iter_mut().zip(before).for_each(|(a, b)| *a -= b);
        Some((now.clone(), next))
    })
    .map(|(polynomial, _)| polynomial)
}

/// Divides by a monic polynomial in place: the remainder stays, and the quotient is returned.
fn divide(dividend: &mut Vec<BigInt>, divisor: &[BigInt]) -> Vec<BigInt> {
    let degree = divisor.len() - 1;
    for top in (degree..dividend.len()).rev() {
        let (lower, upper) = dividend.split_at_mut(top);
        for (entry, coefficient) in lower[top - degree..].iter_mut().zip(divisor) {
            *entry -= &upper[0] * coefficient;
        }
    }
    dividend.split_off(degree)
}

fn cyclotomic(order: usize) -> Vec<BigInt> {
    let mut whole = vec![BigInt::zero(); order + 1];
    (whole[0], whole[order]) = ((-1).into(), 1.into());
    (1..order)
        .filter(|divisor| order.is_multiple_of(*divisor))
        .fold(whole, |mut rest, divisor| {
            divide(&mut rest, &cyclotomic(divisor))
        })
}

impl Cosine {
    /// Needs n ≥ 4, where θ is irrational.
    pub fn new(n: u32) -> Self {
        // With θ = ζ + 1/ζ, the palindrome Φ_2n(ζ)/ζ^d is c_d + Σ c_(d+k)·D_k(θ).
        let palindrome = cyclotomic(2 * n as usize);
        let upper = &palindrome[palindrome.len() / 2..];
        let mut minimal = vec![BigInt::zero(); upper.len()];
        minimal[0] += &upper[0];
        for (d, c) in multiple_angles().zip(upper).skip(1) {
            minimal.iter_mut().zip(d).for_each(|(sum, d)| *sum += d * c);
        }
        Self { n, minimal }
    }

    pub fn degree(&self) -> usize {
        self.minimal.len() - 1
    }

    pub fn multiply(&self, x: &[BigInt], y: &[BigInt]) -> Vec<BigInt> {
        let degree = self.degree();
        let mut product = vec![BigInt::zero(); 2 * degree - 1];
        for (i, a) in x.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            for (j, b) in y.iter().enumerate() {
                product[i + j] += a * b;
            }
        }
        divide(&mut product, &self.minimal);
        product
    }

    /// θ is the largest of the d real roots of its polynomial m. For x > θ, m′/m = Σ 1/(x − root)
    /// gives m/m′ ≤ x − θ ≤ d·m/m′: Newton's method stays above θ, and its step bounds the error.
    pub fn bounds(&self, bits: u64) -> Bounds {
        let mut x = BigInt::from(2) << bits;
        loop {
            let (mut value, mut slope) = Bounds::default();
            for (k, coefficient) in (0..).zip(self.minimal.iter().rev()) {
                slope = slope * &x + &value;
                value = value * &x + (coefficient << (k * bits));
            }
            let step = value / slope;
            if step.is_zero() {
                return (&x - self.degree(), x);
            }
            x -= step;
        }
    }

    /// Looks for a square root of an algebraic integer, by trying each choice of signs for the
    /// roots of its conjugates. Floating point proposes the coordinates, and squaring checks them.
    pub fn square_root(&self, x: &[BigInt]) -> Option<Vec<BigInt>> {
        const MOST_SIGNS: usize = 16;
        let degree = self.degree();
        if degree > MOST_SIGNS {
            return None;
        }
        let floats = |list: &[BigInt]| list.iter().map(|c| c.to_f64()).collect::<Option<Vec<_>>>();
        let (minimal, square) = (floats(&self.minimal)?, floats(x)?);
        let at = |p: &[f64], t: f64| p.iter().rev().fold(0.0, |sum, c| sum * t + c);
        let mut terms = Vec::new();
        for k in conjugates(self.n) {
            let node = 2.0 * (std::f64::consts::PI * f64::from(k) / f64::from(self.n)).cos();
            let lagrange: Vec<f64> = (1..=degree).map(|i| at(&minimal[i..], node)).collect();
            let weight = at(&square, node).sqrt() / at(&lagrange, node);
            terms.push(lagrange.iter().map(|c| c * weight).collect::<Vec<_>>());
        }
        (0..1u32 << (degree - 1)).find_map(|signs| {
            let coordinate = |i: usize| {
                let signed = |k: usize| {
                    if signs >> k & 1 == 1 {
                        -terms[k][i]
                    } else {
                        terms[k][i]
                    }
                };
                let sum: f64 = (0..degree).map(signed).sum();
                BigInt::from_f64(sum.round()).filter(|_| (sum - sum.round()).abs() < 0.01)
            };
            let root = (0..degree).map(coordinate).collect::<Option<Vec<_>>>()?;
            (self.multiply(&root, &root) == x).then_some(root)
        })
    }
}
