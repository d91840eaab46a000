//! Dirichlet unknowns, as finite-element codes leave them in a matrix, and their elimination.

use super::sparse::{Entry, Sparse};
use crate::Result;

/// A penalty is this many times the rest of its row, and any ordinary diagonal entry.
const PENALTY: f64 = 1e8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    /// K_ii·u_i = b_i.
    Identity,
    /// The same, up to terms that the diagonal dwarfs.
    Penalty,
    /// u_i′ = 0.
    Held,
}

#[derive(Clone, Debug)]
struct Fixed {
    row: usize,
    kind: Kind,
    diagonal: f64,
}

/// How the unknowns of the input split into free and fixed ones.
#[derive(Clone, Debug)]
pub(crate) struct Boundary {
    /// For each unknown of the input, its number among the free ones.
    numbers: Vec<Option<usize>>,
    fixed: Vec<Fixed>,
    /// The entries of K in a free row and a fixed column, numbered as in the input.
    coupling: Vec<Entry>,
}

/// What stands beside the diagonal.
struct Sides {
    in_row: Vec<f64>,
    in_column: Vec<f64>,
}

impl Sides {
    fn of(matrix: &Sparse) -> Self {
        let [mut in_row, mut in_column] = [(); 2].map(|()| vec![0.0; matrix.size()]);
        for (i, j, value) in matrix.entries().filter(|(i, j, _)| i != j) {
            in_row[i] += value.abs();
            in_column[j] += value.abs();
        }
        Self { in_row, in_column }
    }
}

impl Boundary {
    pub(super) fn recognise(mass: &Sparse, stiffness: &Sparse) -> Self {
        let (k, m, size) = (Sides::of(stiffness), Sides::of(mass), mass.size());
        let diagonal = |i: usize| stiffness.at(i, i).abs();
        // In a diagonal or triangular K, a row with one entry is an equation like any other.
        let is_mesh = (stiffness.entries()).any(|(i, j, _)| i != j && stiffness.at(j, i) != 0.0);
        let ordinary = (0..size).filter(|&i| diagonal(i) < PENALTY * k.in_row[i]);
        let ordinary = ordinary.map(diagonal).fold(0.0, f64::max);
        let kind = |i: usize| {
            let is_alone = k.in_row[i] == 0.0;
            let has_no_mass = m.in_row[i] == 0.0 && mass.at(i, i) == 0.0;
            // Assembly would have coupled it in K too.
            let is_coupled_in_mass = m.in_row[i] + m.in_column[i] > 0.0;
            if diagonal(i) == 0.0 {
                let is_held = is_alone && k.in_column[i] > 0.0 && m.in_row[i] == 0.0;
                (is_held && is_mesh).then_some(Kind::Held)
            } else if ordinary > 0.0 && diagonal(i) >= PENALTY * ordinary.max(k.in_row[i]) {
                Some(Kind::Penalty)
            } else {
                let is_marked = is_mesh && (diagonal(i) == 1.0 || is_coupled_in_mass);
                (is_alone && (has_no_mass || is_marked)).then_some(Kind::Identity)
            }
        };
        let fixed = (0..size).filter_map(|row| {
            let diagonal = stiffness.at(row, row);
            kind(row).map(|kind| Fixed {
                row,
                kind,
                diagonal,
            })
        });
        Self::with_fixed(stiffness, fixed.collect())
    }

    /// Every unknown is free.
    pub(super) fn none(stiffness: &Sparse) -> Self {
        Self::with_fixed(stiffness, Vec::new())
    }

    fn with_fixed(stiffness: &Sparse, fixed: Vec<Fixed>) -> Self {
        let mut numbers = vec![Some(0); stiffness.size()];
        fixed.iter().for_each(|it| numbers[it.row] = None);
        (numbers.iter_mut().flatten().zip(0..)).for_each(|(slot, number)| *slot = number);
        let couples = |&(i, j, _): &Entry| numbers[i].is_some() && numbers[j].is_none();
        Self {
            coupling: stiffness.entries().filter(couples).collect(),
            numbers,
            fixed,
        }
    }

    /// The unknowns of the input.
    pub fn size(&self) -> usize {
        self.numbers.len()
    }

    /// How many of them are fixed.
    pub fn count(&self) -> usize {
        self.fixed.len()
    }

    /// The rows of the input that are free.
    pub fn free(&self) -> impl Iterator<Item = usize> {
        (0..self.size()).filter(|&i| self.numbers[i].is_some())
    }

    /// The free rows and columns.
    pub(super) fn reduce(&self, matrix: Sparse) -> Result<Sparse> {
        if self.fixed.is_empty() {
            return Ok(matrix);
        }
        let renumbered = |(i, j, value): Entry| Some((self.numbers[i]?, self.numbers[j]?, value));
        let entries = matrix.entries().filter_map(renumbered);
        Sparse::from_entries(self.size() - self.count(), entries)
    }

    /// The free entries of a vector of the input.
    pub fn restrict(&self, vector: &[f64]) -> Vec<f64> {
        self.free().map(|i| vector[i]).collect()
    }

    /// Writes the values of the `free` unknowns into a vector of the input.
    pub fn insert(&self, free: &[f64], vector: &mut [f64]) {
        (self.free().zip(free)).for_each(|(i, value)| vector[i] = *value);
    }

    /// Gives the fixed unknowns of `state` the values that their rows prescribe, and moves their
    /// columns of K over to the `load`.
    pub fn impose(&self, state: &mut [f64], load: &mut [f64]) {
        for it in self.fixed.iter().filter(|it| it.kind != Kind::Held) {
            // Adding 0 turns −0 into 0.
            state[it.row] = load[it.row] / it.diagonal + 0.0;
        }
        for &(i, j, value) in &self.coupling {
            load[i] -= value * state[j];
        }
    }

    /// A row that says u_i′ = 0 in the matrices, and has a load.
    pub fn first_moving(&self, load: &[f64]) -> Option<usize> {
        let held = self.fixed.iter().filter(|it| it.kind == Kind::Held);
        held.map(|it| it.row).find(|&row| load[row] != 0.0)
    }

    /// As in "rows 1 and 13 (identity rows)"; `None` where nothing is fixed.
    pub(super) fn description(&self) -> Option<String> {
        let kinds = [
            (Kind::Identity, "only a diagonal entry in K"),
            (Kind::Penalty, "a penalty"),
            (Kind::Held, "zero in K"),
        ];
        let described = kinds.into_iter().filter_map(|(kind, words)| {
            let rows = self.fixed.iter().filter(|it| it.kind == kind);
            let rows: Vec<usize> = rows.map(|it| it.row + 1).collect();
            let rows = match rows[..] {
                [] => return None,
                [a] => format!("row {a}"),
                [a, b] => format!("rows {a} and {b}"),
                [a, b, c] => format!("rows {a}, {b} and {c}"),
                [a, b, ..] => format!("rows {a}, {b} and {} more", rows.len() - 2),
            };
            Some(format!("{rows} ({words})"))
        });
        described.reduce(|all, next| format!("{all}, and {next}"))
    }
}
