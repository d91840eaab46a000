//! Sparse LU factors from faer, with partial pivoting.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::SparseColMat;
use faer::sparse::linalg::lu::{LuRef, NumericLu, SymbolicLu, factorize_symbolic_lu};
use faer::sparse::linalg::{LuError, qr};
use faer::traits::ComplexField;
use faer::{Conj, MatMut, Par};

use super::sparse::too_large;
use super::workspace::Stack;
use crate::Result;

pub(crate) struct Lu<T> {
    symbolic: SymbolicLu<usize>,
    numeric: NumericLu<usize, T>,
}

impl<T: ComplexField> Lu<T> {
    /// `None` where the pattern alone makes the matrix singular.
    pub(super) fn new(matrix: &SparseColMat<usize, T>) -> Result<Option<Self>> {
        let symbolic =
            factorize_symbolic_lu(matrix.symbolic(), Default::default()).map_err(too_large)?;
        let needed = symbolic.factorize_numeric_lu_scratch::<T>(Par::Seq, Default::default());
        let mut buffer = MemBuffer::try_new(needed).map_err(too_large)?;
        let (mut numeric, stack) = (NumericLu::new(), MemStack::new(&mut buffer));
        match symbolic.factorize_numeric_lu(
            &mut numeric,
            matrix.as_ref(),
            Par::Seq,
            stack,
            Default::default(),
        ) {
            Ok(_) => Ok(Some(Self { symbolic, numeric })),
            Err(LuError::SymbolicSingular { .. }) => Ok(None),
            Err(LuError::Generic(error)) => Err(too_large(error)),
        }
    }

    pub(super) fn solve(&self, x: &mut [T], stack: &mut Stack) {
        let (rows, needed) = (
            x.len(),
            self.symbolic.solve_in_place_scratch::<T>(1, Par::Seq),
        );
        let x = MatMut::from_column_major_slice_mut(x, rows, 1);
        let factors = LuRef::new_unchecked(&self.symbolic, &self.numeric);
        factors.solve_in_place_with_conj(Conj::No, x, Par::Seq, stack.with_room(needed));
    }
}

/// Whatever rows are chosen as pivots, L fits into the pattern of the Householder vectors of a QR
/// factorisation with the same order of columns, and U into that of R.
pub(super) fn entries_at_most(matrix: &SparseColMat<usize, f64>) -> Result<f64> {
    let symbolic = qr::factorize_symbolic_qr(matrix.symbolic(), Default::default());
    Ok(symbolic.map_err(too_large)?.len_val() as f64)
}
