//! Proofs about the eigenvalues of symmetric matrices, with every rounding error accounted for.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::cholesky::{SymbolicCholesky, factorize_symbolic_cholesky};
use faer::sparse::{SparseColMat, SymbolicSparseColMatRef};
use faer::{Par, Side};

use super::lu::{SparseLu, Workspace};
use super::sparse::{Sparse, assemble, too_large};
use crate::Result;

/// A proved bound on the eigenvalues of M⁻¹K, for a symmetric K and a positive definite M.
///
/// The power method proposes σ. Then σM − K ≻ 0 proves it.
pub(super) fn bound_spectrum(
    mass: &Sparse,
    factors: &SparseLu,
    stiffness: &Sparse,
) -> Result<Option<f64>> {
    let (mut x, mut next) = (scattered(mass.size()), vec![0.0; mass.size()]);
    x.iter_mut().for_each(|it| *it -= 1.0);
    let mut workspace = Workspace::default();
    for _ in 0..60 {
        stiffness.multiply(&x, 0.0, &mut next);
        factors.solve(&mut next, &[], &mut workspace);
        let size = next
            .iter()
            .fold(f64::MIN_POSITIVE, |size, it| it.abs().max(size));
        x.iter_mut()
            .zip(&next)
            .for_each(|(x, next)| *x = next / size);
    }
    let estimate = stiffness.quadratic_form(&x) / mass.quadratic_form(&x);
    for margin in [1.03, 1.2, 2.0, 16.0] {
        if is_positive_definite(&[(margin * estimate, mass), (-1.0, stiffness)])? {
            return Ok(Some(margin * estimate));
        }
    }
    Ok(None)
}

/// Numbers in [½, 3/2) without a pattern that a matrix is likely to share.
pub(super) fn scattered(size: usize) -> Vec<f64> {
    let number = |i: usize| 0.5 + (((i + 1) as f64).powf(1.5) * std::f64::consts::SQRT_2).fract();
    (0..size).map(number).collect()
}

/// True only if the symmetric matrix has no negative eigenvalue. False proves nothing.
pub(super) fn is_positive_semidefinite(matrix: &Sparse) -> Result<bool> {
    // Gershgorin's discs settle most discrete Laplacians at any size. Sums are rounded upwards.
    let mut excess = vec![0.0; matrix.size()];
    for (row, column, value) in matrix.entries() {
        let (a, b) = (
            excess[row],
            if row == column { -value } else { value.abs() },
        );
        let sum: f64 = a + b;
        let is_exact = sum - a == b && sum - b == a;
        excess[row] = if is_exact { sum } else { sum.next_up() };
    }
    Ok(excess.iter().all(|&it| it <= 0.0) || is_positive_definite(&[(1.0, matrix)])?)
}

/// True only if B = Σ weight·matrix, of at most two symmetric terms, is positive definite.
///
/// With u = 2⁻⁵³, a Cholesky factorisation that runs through in floating point gives
/// L·Lᵀ = C + E with |E| ≤ γ·|L|·|Lᵀ| and γ ≈ (n + 2)·u, in any order of summation. So
/// ‖E‖₂ ≤ γ·‖L‖²_F ≈ γ·trace C. Forming C from B moves each entry by at most 4u times the sizes of
/// its terms, and so the norm by at most 4u times their largest row sum. If C is B less twice
/// both amounts on the diagonal, then B ≻ L·Lᵀ ⪰ 0. The factor 2 also covers underflow.
pub(super) fn is_positive_definite(terms: &[(f64, &Sparse)]) -> Result<bool> {
    let size = terms[0].1.size();
    let weighted = || {
        let each = terms
            .iter()
            .map(|&(weight, it)| it.entries().map(move |(i, j, a)| (i, j, weight * a)));
        each.flatten()
    };
    // Scaling by powers of two is exact, and brings the diagonal near 1 on any graded mesh.
    let mut scales = vec![0.0; size];
    weighted()
        .filter(|(i, j, _)| i == j)
        .for_each(|(i, _, a)| scales[i] += a.abs());
    if !scales.iter().all(|it| (1e-200..1e200).contains(it)) {
        return Ok(false);
    }
    scales
        .iter_mut()
        .for_each(|it| *it = 2.0_f64.powi(-(it.log2() / 2.0) as i32));
    let scaled = || weighted().map(|(i, j, a)| (i, j, a * scales[i] * scales[j]));

    let (mut row_sums, mut trace) = (vec![0.0; size], 0.0);
    for (i, j, a) in scaled() {
        row_sums[i] += a.abs();
        trace += if i == j { a.abs() } else { 0.0 };
    }
    let largest_row = row_sums.into_iter().fold(0.0, f64::max);
    let margin = f64::EPSILON * ((size + 2) as f64 * trace + 4.0 * largest_row);
    let shifted = assemble(size, scaled().chain((0..size).map(|i| (i, i, -margin))))?;
    has_cholesky_factor(&shifted)
}

fn has_cholesky_factor(matrix: &SparseColMat<usize, f64>) -> Result<bool> {
    let symbolic = analyse(matrix.symbolic())?;
    let needed = symbolic.factorize_numeric_llt_scratch::<f64>(Par::Seq, Default::default());
    let mut buffer = MemBuffer::try_new(needed).map_err(too_large)?;
    let mut factor = vec![0.0; symbolic.len_val()];
    let (no_regularisation, stack) = (Default::default(), MemStack::new(&mut buffer));
    let (matrix, defaults) = (matrix.as_ref(), Default::default());
    let outcome = symbolic.factorize_numeric_llt(
        &mut factor,
        matrix,
        Side::Lower,
        no_regularisation,
        Par::Seq,
        stack,
        defaults,
    );
    Ok(outcome.is_ok() && factor.iter().all(|it| it.is_finite()))
}

/// The number of entries in the Cholesky factor of a matrix with the pattern of all `matrices`.
pub(super) fn fill(matrices: [&Sparse; 2]) -> Result<usize> {
    let entries = matrices.into_iter().flat_map(Sparse::entries);
    let pattern = assemble(
        matrices[0].size(),
        entries.map(|(i, j, _)| (i.max(j), i.min(j), 1.0)),
    )?;
    Ok(analyse(pattern.symbolic())?.len_val())
}

fn analyse(pattern: SymbolicSparseColMatRef<'_, usize>) -> Result<SymbolicCholesky<usize>> {
    factorize_symbolic_cholesky(pattern, Side::Lower, Default::default(), Default::default())
        .map_err(too_large)
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use proptest::prelude::*;

    use super::*;

    fn toeplitz(size: usize, diagonal: f64, side: f64) -> Sparse {
        let sides = (1..size).flat_map(|i| [(i, i - 1, side), (i - 1, i, side)]);
        Sparse::from_entries(size, sides.chain((0..size).map(|i| (i, i, diagonal)))).unwrap()
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(30))]

        #[test]
        fn the_bound_is_just_above_the_known_largest_eigenvalue(size in 1..200_usize, side in 0.0..1.5) {
            let (mass, stiffness) = (toeplitz(size, 4.0, side), toeplitz(size, 2.0, -1.0));
            let factors = SparseLu::shifted(&mass, &stiffness, 0.0.into()).unwrap().unwrap();
            let bound = bound_spectrum(&mass, &factors, &stiffness).unwrap().unwrap();
            let cosine = (PI / (size + 1) as f64).cos();
            let largest = (2.0 + 2.0 * cosine) / (4.0 - 2.0 * side * cosine);
            prop_assert!(largest <= bound && bound <= 1.21 * largest);
        }

        #[test]
        fn a_slightly_negative_eigenvalue_is_never_missed(size in 2..200_usize) {
            let singular_at = 2.0 * (PI / (size + 1) as f64).cos();
            let is_proved = |shift| is_positive_semidefinite(&toeplitz(size, singular_at + shift, -1.0)).unwrap();
            prop_assert!(!is_proved(-1e-15));
            prop_assert!(is_proved(1e-9));
        }
    }
}
