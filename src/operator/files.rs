//! Reading an operator from files, refusing one that cannot run, and bounding its spectrum.

use std::path::{Path, PathBuf};

use num_complex::Complex64;

use super::definite::{
    bound_spectrum, fill, is_positive_definite, is_positive_semidefinite, scattered,
};
use super::lu::{SparseLu, Workspace};
use super::sparse::Sparse;
use crate::formats::market::{Market, not_square, read, read_vector};
use crate::memory;
use crate::warning::Warning;
use crate::{Error, Result};

/// Assembly in floating point leaves a symmetric matrix this far from symmetry at most.
const ASYMMETRY_OF_ROUNDING: f64 = 1e-13;

/// Matrix Market files for M u′ + K u = M f.
#[derive(Clone, Debug)]
pub(crate) struct MatrixFiles {
    pub stiffness: PathBuf,
    /// By default the identity.
    pub mass: Option<PathBuf>,
    pub initial: Option<PathBuf>,
}

/// What is proved about the eigenvalues λ of M⁻¹K.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Spectrum {
    /// The operator is normal in the norm of M, |λ| ≤ `radius` and |arg λ| ≤ `degrees`.
    Within { radius: f64, degrees: f64 },
    /// Why no analysis of eigenvalues applies.
    Unknown(&'static str),
}

pub(crate) struct UserOperator {
    pub mass: Sparse,
    pub stiffness: Sparse,
    pub initial: Option<Vec<f64>>,
    pub spectrum: Spectrum,
    pub warnings: Vec<Warning>,
}

impl UserOperator {
    /// The run will hold factors for so many `poles`.
    pub fn read(files: &MatrixFiles, poles: usize) -> Result<Self> {
        let mut warnings = Vec::new();
        let (stiffness, is_symmetric) = read_square(&files.stiffness, &mut warnings)?;
        let in_stiffness = |error: Error| error.in_file(files.stiffness.display());
        let size = stiffness.size();
        let mass_path = files.mass.as_deref().unwrap_or(&files.stiffness);
        let in_mass = |error: Error| error.in_file(mass_path.display());
        let (mass, is_mass_symmetric) = match &files.mass {
            Some(path) => read_square(path, &mut warnings)?,
            None => (Sparse::identity(size)?, true),
        };
        if mass.size() != size {
            return Err(in_mass(mismatch(mass.size(), size)));
        }
        let initial = files
            .initial
            .as_deref()
            .map(|path| read_vector(path, size))
            .transpose()?;

        // With pivoting, L and U have up to some six times the entries of a Cholesky factor.
        let bytes = 6.0 * 12.0 * fill([&mass, &stiffness])? as f64 * (poles + 2) as f64;
        memory::require(
            bytes,
            1,
            "the factors of this matrix are too large: use a coarser discretisation",
        )
        .map_err(in_stiffness)?;

        regular_factors(&stiffness).map_err(|error| {
            in_stiffness(error.with_fix(
                "impose a boundary condition, or add a small multiple of the mass matrix",
            ))
        })?;
        if (0..size).all(|i| stiffness.at(i, i) < 0.0) {
            return Err(in_stiffness(
                Error::new("the diagonal is negative, so solutions grow")
                    .with_fix("the equation is M u' + K u = M f: for u' = A u, give K = -A"),
            ));
        }
        let factors = regular_factors(&mass).map_err(in_mass)?;
        if files.mass.is_some() && !(is_mass_symmetric && is_positive_definite(&[(1.0, &mass)])?) {
            return Err(in_mass(Error::new("the mass matrix must be symmetric and positive definite, because it defines the norm")
                .with_fix("check that --mass and --matrix are not swapped")));
        }
        let spectrum = if !is_symmetric {
            Spectrum::Unknown(
                "the matrix is not symmetric, and for a non-normal operator eigenvalues alone prove nothing",
            )
        } else if !is_positive_semidefinite(&stiffness)? {
            Spectrum::Unknown(
                "the matrix could not be proved positive definite, and the theory needs λ > 0",
            )
        } else {
            match bound_spectrum(&mass, &factors, &stiffness)? {
                Some(radius) => Spectrum::Within {
                    radius,
                    degrees: 0.0,
                },
                None => Spectrum::Unknown("no bound on the spectrum could be proved"),
            }
        };
        Ok(Self {
            mass,
            stiffness,
            initial,
            spectrum,
            warnings,
        })
    }
}

/// Fails where rounding alone could make the matrix singular.
fn regular_factors(matrix: &Sparse) -> Result<SparseLu> {
    let singular = || Error::new("the matrix is singular, exactly or to rounding");
    let factors = SparseLu::shifted(matrix, matrix, Complex64::ZERO)?.ok_or_else(singular)?;
    // This estimates ‖|A⁻¹|·|A|‖ from below, which scaled rows, such as penalty terms, do not change.
    let mut x = scattered(matrix.size());
    x.iter_mut()
        .zip(matrix.row_sizes())
        .for_each(|(x, size)| *x *= size);
    factors.solve(&mut x, &[], &mut Workspace::default());
    x.iter()
        .all(|it| it.abs() < 1e14)
        .then_some(factors)
        .ok_or_else(singular)
}

/// Also says whether the matrix is symmetric.
fn read_square(path: &Path, warnings: &mut Vec<Warning>) -> Result<(Sparse, bool)> {
    let Market {
        rows,
        columns,
        entries,
    } = read(path)?;
    if rows != columns {
        return Err(not_square(rows, columns).in_file(path.display()));
    }
    let matrix = Sparse::from_entries(rows, entries.into_iter())?;
    let sizes = matrix.row_sizes();
    if let Some(row) = sizes.iter().position(|&size| size == 0.0) {
        return Err(
            Error::new(format!("the matrix is singular: row {} is zero", row + 1))
                .in_file(path.display())
                .with_fix("remove that unknown"),
        );
    }
    let gap = |(i, j, value): (usize, usize, f64)| {
        (value - matrix.at(j, i)).abs() / sizes[i].min(sizes[j])
    };
    let asymmetry = matrix.entries().map(gap).fold(0.0, f64::max);
    if asymmetry == 0.0 || asymmetry > ASYMMETRY_OF_ROUNDING {
        return Ok((matrix, asymmetry == 0.0));
    }
    warnings.push(Warning {
        code: "symmetrised",
        message: format!(
            "{} is symmetric only to {asymmetry:.0e}; the run uses its symmetric part",
            path.display().to_string().escape_debug()
        ),
    });
    let halves = matrix
        .entries()
        .flat_map(|(i, j, value)| [(i, j, value / 2.0), (j, i, value / 2.0)]);
    Ok((Sparse::from_entries(rows, halves)?, true))
}

fn mismatch(mass: usize, stiffness: usize) -> Error {
    Error::new(format!(
        "the mass matrix has {mass} rows, and --matrix has {stiffness}"
    ))
    .with_fix("export both with the same boundary unknowns removed")
}
