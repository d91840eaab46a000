//! The user's K and M, as a polygon that holds their numerical range.

use num_complex::Complex64;

use crate::Result;
use crate::convergence::run::{Hull, Iteration, SupportLine};
use crate::exact::Real;
use crate::operator::{Input, NumericalRange, Setup, Sparse, UserOperator};
use crate::warning::Warning;

#[derive(Debug)]
pub(crate) struct Operator {
    pub mass: Sparse,
    pub stiffness: Sparse,
    pub warnings: Vec<Warning>,
}

impl Operator {
    /// Dirichlet unknowns are eliminated, unless it `keeps_rows`.
    pub fn read(stiffness: &Input, mass: Option<&Input>, keeps_rows: bool) -> Result<Self> {
        let setup = Setup {
            keeps_rows,
            ..Setup::default()
        };
        let UserOperator {
            mass,
            stiffness,
            warnings,
            ..
        } = UserOperator::new(stiffness, mass, setup)?;
        Ok(Self {
            mass,
            stiffness,
            warnings,
        })
    }

    /// True only if M⁻¹K is normal in the norm of M: where K is symmetric, or skew-symmetric.
    pub(super) fn is_normal(&self) -> bool {
        let k = &self.stiffness;
        k.is_symmetric() || k.entries().all(|(i, j, value)| k.at(j, i) == -value)
    }

    /// In s = `scale`·λ, and within a relative `gap` of the range itself for each of the `iterations`.
    pub(super) fn hull(&self, scale: &Real, iterations: &[Iteration], gap: f64) -> Result<Hull> {
        let mut range = NumericalRange::new(&self.mass, &self.stiffness)?;
        let mut support = |direction: Complex64| {
            let line = range.support(direction)?;
            Ok(line.map(|it| SupportLine {
                bound: it.bound,
                touch: it.touch,
            }))
        };
        let is_symmetric = self.stiffness.is_symmetric();
        let mut hull = Hull::new(&mut support, scale, is_symmetric)?;
        for iteration in iterations.iter().filter(|_| !is_symmetric) {
            hull.refine(&mut support, *iteration, gap)?;
        }
        Ok(hull)
    }
}
