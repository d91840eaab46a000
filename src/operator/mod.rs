//! A user's own operator: sparse matrices, their factors, and proofs about their spectrum.

mod definite;
mod files;
mod lu;
mod sparse;

pub(crate) use files::{MatrixFiles, Spectrum, UserOperator};
pub(crate) use lu::{SparseLu, Workspace};
pub(crate) use sparse::Sparse;
