//! The user's operator: checked, without its Dirichlet unknowns, and with its spectrum bounded.

use super::boundary::Boundary;
use super::definite::{Line, Proof};
use super::ends::{Spectrum, of_symmetric};
use super::input::Input;
use super::pencil::Pencil;
use super::shifted::SparsePair;
use super::sparse::Sparse;
use crate::warning::Warning;
use crate::{Error, Result, memory};

/// Assembly in floating point leaves a symmetric matrix this far from symmetry at most.
const ASYMMETRY_OF_ROUNDING: f64 = 1e-13;

pub(crate) struct UserOperator {
    /// On the free unknowns, and proved symmetric and positive definite.
    pub mass: Sparse,
    /// On the free unknowns.
    pub stiffness: Sparse,
    /// Whether `stiffness` is, exactly.
    pub is_symmetric: bool,
    /// It is `Within` only for a symmetric K that is semidefinite, at least up to rounding.
    pub spectrum: Spectrum,
    pub boundary: Boundary,
    /// M with all unknowns of the input, where some are fixed.
    pub whole_mass: Option<Sparse>,
    pub warnings: Vec<Warning>,
    pencil: Pencil,
}

/// How an operator is set up.
#[derive(Clone, Copy)]
pub(crate) struct Setup<'a> {
    /// Takes every row as an equation, also where it looks like a Dirichlet condition.
    pub keeps_rows: bool,
    /// How many processes on this machine do the same.
    pub processes: usize,
    /// Hears the name of each stage as it starts.
    pub progress: &'a dyn Fn(&'static str),
}

impl Default for Setup<'_> {
    fn default() -> Self {
        Self {
            keeps_rows: false,
            processes: 1,
            progress: &|_| (),
        }
    }
}

impl UserOperator {
    /// Without a `mass`, M is the identity.
    pub fn new(stiffness: &Input, mass: Option<&Input>, setup: Setup<'_>) -> Result<Self> {
        let (k_name, m_name) = (stiffness, mass.unwrap_or(stiffness));
        (setup.progress)("reading");
        let stiffness = stiffness.square()?;
        let mass = mass.map_or_else(|| Sparse::identity(stiffness.size()), Input::square)?;
        if mass.size() != stiffness.size() {
            return Err(mismatch(mass.size(), stiffness.size()).in_file(m_name));
        }

        let boundary = match setup.keeps_rows {
            true => Boundary::none(&stiffness),
            false => Boundary::recognise(&mass, &stiffness),
        };
        if boundary.count() == boundary.size() {
            let cause = "every unknown is fixed by its row, so nothing is left to solve";
            return Err(Error::new(cause).in_file(m_name));
        }
        let mut warnings = Vec::from_iter(boundary.description().map(|rows| Warning {
            code: "dirichlet",
            message: format!(
                "{}: eliminated as Dirichlet conditions: {rows}; the result is for the other {} unknowns",
                printable(k_name),
                boundary.size() - boundary.count()
            ),
        }));
        let whole_mass = (boundary.count() > 0).then(|| mass.clone());
        let stiffness = symmetrised(boundary.reduce(stiffness)?, k_name, &mut warnings)?;
        let mass = symmetrised(boundary.reduce(mass)?, m_name, &mut warnings)?;
        check_sign(&stiffness).map_err(|error| error.in_file(k_name))?;
        check_mass(&mass, &boundary).map_err(|error| error.in_file(m_name))?;

        (setup.progress)("ordering");
        let pencil = Pencil::new(&mass, &stiffness)?;
        let numbers = pencil.symbolic.len_val() + 60 * mass.size();
        let fix = "the factors of this matrix are too large: use a coarser discretisation";
        memory::require(8.0 * numbers as f64, setup.processes, fix)
            .map_err(|error| error.in_file(k_name))?;
        (setup.progress)("proving");
        let of_mass = Proof::of(&pencil, Line::MASS)?;
        let of_mass = of_mass.ok_or_else(|| no_norm().in_file(m_name))?;
        let is_symmetric = stiffness.is_symmetric();
        let spectrum = match is_symmetric {
            true => of_symmetric((&mass, &stiffness), &pencil, of_mass)?,
            false => Spectrum::NotNormal,
        };
        Ok(Self {
            mass,
            stiffness,
            is_symmetric,
            spectrum,
            boundary,
            whole_mass,
            warnings,
            pencil,
        })
    }

    /// The matrices for time steps, which keep the order of elimination that the proofs found.
    pub fn into_pair(self) -> SparsePair {
        let is_semidefinite = self.is_symmetric && matches!(self.spectrum, Spectrum::Within { .. });
        let pencil = is_semidefinite.then_some(self.pencil);
        SparsePair::with_pencil(self.mass, self.stiffness, pencil)
    }
}

/// The symmetric part, where only rounding keeps the matrix from it.
fn symmetrised(matrix: Sparse, name: &Input, warnings: &mut Vec<Warning>) -> Result<Sparse> {
    let sizes = matrix.row_sizes();
    let gap = |(i, j, value): (usize, usize, f64)| {
        (value - matrix.at(j, i)).abs() / sizes[i].min(sizes[j])
    };
    let asymmetry = matrix.entries().map(gap).fold(0.0, f64::max);
    if asymmetry == 0.0 || asymmetry > ASYMMETRY_OF_ROUNDING {
        return Ok(matrix);
    }
    warnings.push(Warning {
        code: "symmetrised",
        message: format!(
            "{} is symmetric only to {asymmetry:.0e}; the result is for its symmetric part",
            printable(name)
        ),
    });
    let halves = matrix
        .entries()
        .flat_map(|(i, j, value)| [(i, j, value / 2.0), (j, i, value / 2.0)]);
    Sparse::from_entries(matrix.size(), halves)
}

/// Rows that hold only their diagonal have no vote, unless all do: they may be boundary rows.
fn check_sign(stiffness: &Sparse) -> Result<()> {
    let sizes = stiffness.row_sizes();
    let rows = || (0..stiffness.size()).map(|i| (stiffness.at(i, i), sizes[i]));
    let is_coupled = |&(diagonal, size): &(f64, f64)| diagonal.abs() < size;
    let is_diagonal = !rows().any(|row| is_coupled(&row));
    let mut voters = rows().filter(|row| row.1 > 0.0 && (is_diagonal || is_coupled(row)));
    match voters.next() {
        None => Err(Error::new("the matrix is zero").with_fix("export it with its values")),
        Some(first) if first.0 < 0.0 && voters.all(|row| row.0 < 0.0) => Err(Error::new(
            "the matrix has the wrong sign: its diagonal is negative, so solutions grow",
        )
        .with_fix(
            "the equation is M u' + K u = b: for u' = A u, negate the matrix and give K = -A",
        )),
        Some(_) => Ok(()),
    }
}

fn check_mass(mass: &Sparse, boundary: &Boundary) -> Result<()> {
    let mut rows = boundary.free().zip(mass.row_sizes());
    if let Some((row, _)) = rows.find(|&(_, size)| size == 0.0) {
        let cause = format!(
            "the mass matrix is singular: row {} is zero, and is no Dirichlet condition",
            row + 1
        );
        return Err(Error::new(cause)
            .with_fix("eliminate that algebraic equation, or make it an identity row of K"));
    }
    mass.is_symmetric().then_some(()).ok_or_else(no_norm)
}

fn no_norm() -> Error {
    Error::new(
        "the mass matrix must be symmetric and positive definite, because it defines the norm",
    )
    .with_fix("check that --mass and --matrix are not swapped")
}

fn mismatch(mass: usize, stiffness: usize) -> Error {
    Error::new(format!(
        "the mass matrix has {mass} rows, and --matrix has {stiffness}"
    ))
    .with_fix("export both with the same boundary unknowns")
}

fn printable(name: &Input) -> String {
    name.to_string().escape_debug().to_string()
}
