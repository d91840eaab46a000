//! All complex roots of a polynomial in `f64`, for the solver and for plots. Nothing here proves.

use num_complex::Complex64;
use rug::Float;

use super::{Poly, Wide};

/// A root is settled once it is known to this many bits.
const SETTLED_BITS: i32 = 70;
const MOST_BITS: u32 = 8192;
const MOST_SWEEPS: usize = 500;

impl Poly {
    /// The distinct roots with their multiplicities, by ascending real and then imaginary part.
    ///
    /// Multiplicities are exact, and each root is within an ulp of its modulus. A real root has
    /// an imaginary part of exactly 0. None for the zero polynomial.
    pub fn approximate_roots(&self) -> Vec<(Complex64, usize)> {
        let mut roots = Vec::new();
        match self.order_at_zero() {
            None => return roots,
            Some(0) => {}
            Some(order) => roots.push((Complex64::ZERO, order)),
        }
        // `rest` has each root of multiplicity m ≥ k with multiplicity m − k + 1.
        let mut rest = self.without_root_at_zero();
        let mut at_least = rest.square_free();
        for multiplicity in 1.. {
            if at_least.degree() == 0 {
                break;
            }
            rest = rest.div_rem(&at_least).0;
            let more = at_least.gcd(&rest);
            let exactly = at_least.div_rem(&more).0;
            roots.extend(
                simple_roots(&exactly)
                    .into_iter()
                    .map(|root| (root, multiplicity)),
            );
            at_least = more;
        }
        roots.sort_by(|(a, _), (b, _)| a.re.total_cmp(&b.re).then(a.im.total_cmp(&b.im)));
        roots
    }
}

/// Aberth's iteration, at a precision that doubles until every root is settled.
fn simple_roots(poly: &Poly) -> Vec<Complex64> {
    let mut bits = 128 + 64 * (poly.degree() as u32 / 16);
    let mut roots = starting_points(poly, bits);
    while !Evaluator::new(poly, bits).refine(&mut roots) && bits < MOST_BITS {
        bits *= 2;
        for root in &mut roots {
            root.re.set_prec(bits);
            root.im.set_prec(bits);
        }
    }
    let tiny = 2.0_f64.powi(4 - SETTLED_BITS);
    let cleaned = |root: &Wide| {
        let root = root.to_complex();
        let part = |it: f64| {
            if it.abs() < tiny * root.norm() {
                0.0
            } else {
                it
            }
        };
        Complex64::new(part(root.re), part(root.im))
    };
    roots.iter().map(cleaned).collect()
}

/// Each edge of the upper convex hull of (k, log|a_k|) gives the size of as many roots as it is wide.
fn starting_points(poly: &Poly, bits: u32) -> Vec<Wide> {
    let logs: Vec<f64> = (Wide::coefficients(poly, 64).iter())
        .map(|coefficient| coefficient.norm().ln().to_f64())
        .collect();
    let mut points = Vec::new();
    while points.len() < poly.degree() {
        let from = points.len();
        let slope = |to: usize| (logs[to] - logs[from]) / (to - from) as f64;
        let steeper = |best, to| if slope(to) >= slope(best) { to } else { best };
        let to = (from + 2..logs.len()).fold(from + 1, steeper);
        // Steps of the golden angle spread the points, and are not symmetric about the real axis.
        let point = |k: usize| Complex64::from_polar((-slope(to)).exp(), 0.7 + 2.4 * k as f64);
        points.extend((from..to).map(|k| Wide::new(point(k), bits)));
    }
    points
}

struct Evaluator {
    poly: Vec<Wide>,
    derivative: Vec<Wide>,
    moduli: Vec<Float>,
    bits: u32,
}

impl Evaluator {
    fn new(poly: &Poly, bits: u32) -> Self {
        let coefficients = Wide::coefficients(poly, bits);
        Self {
            moduli: coefficients.iter().map(Wide::norm).collect(),
            poly: coefficients,
            derivative: Wide::coefficients(&poly.derivative(), bits),
            bits,
        }
    }

    /// Moves each root until it is settled or lost in rounding, and says whether all are settled.
    fn refine(&self, roots: &mut [Wide]) -> bool {
        let mut moving: Vec<usize> = (0..roots.len()).collect();
        let mut all_settled = true;
        for _ in 0..MOST_SWEEPS {
            crate::cancel::check();
            moving.retain(|&i| {
                let root = &roots[i];
                let (value, slope) = (root.evaluate(&self.poly), root.evaluate(&self.derivative));
                let noise = self.rounding_error(root);
                // Some root lies within n·|p/p′| of any point.
                let radius = (value.norm() + &noise) / slope.norm() * roots.len() as u32;
                if radius < root.norm() >> SETTLED_BITS {
                    return false;
                }
                if value.norm() <= noise {
                    all_settled = false;
                    return false;
                }
                let others = roots.iter().enumerate().filter(|(j, _)| *j != i);
                let repulsion: Complex64 =
                    others.map(|(_, it)| (root - it).to_complex().finv()).sum();
                let step = ((&slope / &value).to_complex() - repulsion).finv();
                if step.is_finite() {
                    roots[i] = root - &Wide::new(step, self.bits);
                }
                step.is_finite()
            });
        }
        all_settled
    }

    /// Horner's rule errs by a few n ulps of Σ|a_k||z|^k.
    fn rounding_error(&self, z: &Wide) -> Float {
        let size = z.norm();
        let sum = (self.moduli.iter()).rfold(Float::new(53), |sum, modulus| sum * &size + modulus);
        (sum * (4 * self.moduli.len() as u32)) >> self.bits
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::Real;

    fn poly(coefficients: &[i64]) -> Poly {
        Poly::new(coefficients.iter().map(|&it| Real::ratio(it, 1)).collect())
    }

    #[test]
    fn multiplicities_are_exact() {
        let product = &(&poly(&[-3, 1]).pow(4) * &poly(&[5, -2, 1]).pow(2)) * &poly(&[0, 1, 2]);
        let root = Complex64::new;
        let expected = [
            (-0.5, 0.0, 1),
            (0.0, 0.0, 1),
            (1.0, -2.0, 2),
            (1.0, 2.0, 2),
            (3.0, 0.0, 4),
        ];
        assert_eq!(
            product.approximate_roots(),
            expected.map(|(re, im, m)| (root(re, im), m))
        );
        assert_eq!(poly(&[7]).approximate_roots(), []);
        assert_eq!(Poly::zero().approximate_roots(), []);
    }

    #[test]
    fn wilkinsons_polynomial_is_solved_to_the_last_bit() {
        let product = (1..=40).fold(Poly::one(), |product, k| &product * &poly(&[-k, 1]));
        let expected: Vec<_> = (1..=40)
            .map(|k| (Complex64::from(f64::from(k)), 1))
            .collect();
        assert_eq!(product.approximate_roots(), expected);
    }

    #[test]
    fn a_tight_cluster_is_resolved() {
        // (x − 1)⁴ = 2⁻¹⁶⁰ at 1 ± 2⁻⁴⁰ and 1 ± 2⁻⁴⁰i.
        let cluster = &poly(&[-1, 1]).pow(4) - &Poly::constant(Real::dyadic(1, -160));
        let d = 2.0_f64.powi(-40);
        let expected = [(1.0 - d, 0.0), (1.0, -d), (1.0, d), (1.0 + d, 0.0)];
        let found = cluster.approximate_roots();
        assert_eq!(found.len(), 4);
        for ((root, _), (re, im)) in found.into_iter().zip(expected) {
            assert!((root - Complex64::new(re, im)).norm() < 1e-20, "{root}");
        }
    }

    #[test]
    fn the_poles_of_a_pade_approximant_of_degree_50_reproduce_its_coefficients() {
        // The denominator of the diagonal approximant: 1 − z/2 + …, with sum of roots n(n + 1).
        let n = 50;
        let mut coefficients = vec![Real::one()];
        for k in 0..n {
            let next = &coefficients[k as usize] * &Real::ratio(k - n, (2 * n - k) * (k + 1));
            coefficients.push(next);
        }
        let roots = Poly::new(coefficients).approximate_roots();
        let sum = |power: i32| roots.iter().map(|(z, _)| z.powi(power)).sum::<Complex64>();
        assert_eq!(roots.len(), 50);
        assert!((sum(-1) - 0.5).norm() < 1e-15);
        assert!((sum(1) - 2550.0).norm() < 2e-12);
        assert!(sum(-3).norm() < 1e-19, "ln r(z) = z has no cubic term");
    }
}
