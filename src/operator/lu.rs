//! Sparse LU factors from faer, with solves that allocate nothing.

use faer::dyn_stack::{MemBuffer, MemStack, StackReq};
use faer::sparse::linalg::LuError;
use faer::sparse::linalg::lu::{LuRef, NumericLu, SymbolicLu, factorize_symbolic_lu};
use faer::traits::ComplexField;
use faer::{Conj, MatMut, Par};
use num_complex::Complex64;

use super::sparse::{Entry, Sparse, assemble, too_large};
use crate::Result;

pub(crate) enum SparseLu {
    Real(Lu<f64>),
    Complex(Lu<Complex64>),
}

/// One thread's scratch space. It grows on first use, and a clone starts empty.
#[derive(Default)]
pub(crate) struct Workspace {
    stack: Option<(StackReq, MemBuffer)>,
    complex: Vec<Complex64>,
}

impl Clone for Workspace {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl SparseLu {
    /// Factors M + shift·K; `None` where that is singular.
    pub fn shifted(mass: &Sparse, stiffness: &Sparse, shift: Complex64) -> Result<Option<Self>> {
        let entries = || {
            let of_stiffness = stiffness.entries().filter(|_| shift != Complex64::ZERO);
            let of_stiffness = of_stiffness.map(|(i, j, value)| (i, j, shift * value));
            mass.entries()
                .map(|(i, j, value)| (i, j, value.into()))
                .chain(of_stiffness)
        };
        let lu = match shift.im {
            0.0 => Lu::new(mass.size(), entries().map(|(i, j, it)| (i, j, it.re)))?.map(Self::Real),
            _ => Lu::new(mass.size(), entries())?.map(Self::Complex),
        };
        // A pivot that is zero by value shows only in a solve.
        Ok(lu.filter(|lu| {
            let (mut re, im) = (mass.row_sizes(), vec![0.0; mass.size()]);
            lu.solve(&mut re, &im, &mut Workspace::default());
            re.iter().all(|it| it.is_finite())
        }))
    }

    /// Leaves the real part of the solution in `re`. A real matrix does not read `im`.
    pub fn solve(&self, re: &mut [f64], im: &[f64], workspace: &mut Workspace) {
        let Workspace { stack, complex } = workspace;
        match self {
            Self::Real(lu) => lu.solve(re, stack),
            Self::Complex(lu) => {
                complex.clear();
                complex.extend(re.iter().zip(im).map(|(&re, &im)| Complex64::new(re, im)));
                lu.solve(complex, stack);
                re.iter_mut().zip(complex).for_each(|(re, x)| *re = x.re);
            }
        }
    }
}

pub(crate) struct Lu<T> {
    symbolic: SymbolicLu<usize>,
    numeric: NumericLu<usize, T>,
}

impl<T: ComplexField> Lu<T> {
    fn new(size: usize, entries: impl Iterator<Item = Entry<T>>) -> Result<Option<Self>> {
        let matrix = assemble(size, entries)?;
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

    fn solve(&self, x: &mut [T], stack: &mut Option<(StackReq, MemBuffer)>) {
        let own = self.symbolic.solve_in_place_scratch::<T>(1, Par::Seq);
        let needed = stack.as_ref().map_or(own, |(held, _)| held.or(own));
        stack.take_if(|(held, _)| *held != needed);
        let (_, buffer) = stack.get_or_insert_with(|| (needed, MemBuffer::new(needed)));
        let rows = x.len();
        LuRef::new_unchecked(&self.symbolic, &self.numeric).solve_in_place_with_conj(
            Conj::No,
            MatMut::from_column_major_slice_mut(x, rows, 1),
            Par::Seq,
            MemStack::new(buffer),
        );
    }
}
