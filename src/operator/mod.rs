//! A user's own operator: sparse matrices, their factors, and proofs about their spectrum.
//!
//! `user` checks the matrices, after `boundary` has taken out the Dirichlet unknowns. Every proof
//! is one call to `definite`: `ends` asks it for the ends of a real spectrum, and `range` for a
//! line beside the numerical range. `shifted` factors for time steps, and proves nothing.

mod boundary;
mod cholesky;
mod definite;
mod ends;
mod input;
mod lanczos;
mod lu;
mod ordering;
mod pencil;
mod range;
mod shifted;
mod sparse;
#[cfg(test)]
mod tests;
mod user;
mod workspace;

pub(crate) use boundary::Boundary;
pub(crate) use ends::Spectrum;
pub(crate) use input::{Input, Inputs};
pub(crate) use range::NumericalRange;
pub(crate) use shifted::{ShiftedFactors, SparsePair};
pub(crate) use sparse::Sparse;
pub(crate) use user::{Setup, UserOperator};
pub(crate) use workspace::Workspace;
