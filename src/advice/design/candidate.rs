//! The parameters of a consistent rational G.

use std::ops::Sub;

/// q₁ … q_d and p₂ … p_d of G = (1 + (q₁ − 1)s + p₂s² + …)/(1 + q₁s + q₂s² + …).
/// The shared q₁ makes G consistent, also after rounding.
#[derive(Clone)]
pub(super) struct Candidate(pub Vec<f64>);

impl Candidate {
    pub fn degree(&self) -> usize {
        self.0.len().div_ceil(2)
    }

    /// d steps of backward Euler, which are stable in every sector.
    pub fn safe(degree: usize) -> Self {
        let binomials = (1..=degree).scan(1.0, |c, k| {
            *c *= (degree + 1 - k) as f64 / (k * degree) as f64;
            Some(*c)
        });
        Self(
            binomials
                .chain(std::iter::repeat_n(0.0, degree - 1))
                .collect(),
        )
    }
}

/// Numerator and denominator, in ascending powers of s.
pub(super) fn coefficients<T: Clone + Sub<Output = T>>(parameters: &[T], one: T) -> [Vec<T>; 2] {
    let (q, p) = parameters.split_at(parameters.len().div_ceil(2));
    [
        [&[one.clone(), q[0].clone() - one.clone()], p].concat(),
        [&[one], q].concat(),
    ]
}
