//! A tableau in one kind of number, and the budget for computing with it.

use super::number::Number;
use crate::scheme::table::{Coefficient, Table};

#[derive(Clone)]
pub(crate) struct Butcher<T> {
    pub a: Vec<Vec<T>>,
    pub b: Vec<T>,
    pub row_sums: Vec<T>,
    /// The given c, or else the row sums.
    pub c: Vec<T>,
}

impl<T: Number> Butcher<T> {
    pub fn new(table: &Table) -> Self {
        let list = |row: &Vec<Coefficient>| row.iter().map(T::of).collect::<Vec<_>>();
        let a: Vec<Vec<T>> = table.a.iter().map(list).collect();
        let row_sums: Vec<T> = a.iter().map(|row| T::total(row)).collect();
        let c = table.c.as_ref().map_or_else(|| row_sums.clone(), list);
        Self {
            a,
            b: list(&table.b),
            row_sums,
            c,
        }
    }

    pub fn ones(&self) -> Vec<T> {
        vec![T::exactly(1); self.b.len()]
    }

    /// A·column.
    pub fn apply(&self, column: &[T]) -> Vec<T> {
        self.a.iter().map(|row| T::dot(row, column)).collect()
    }

    /// row·A.
    pub fn apply_to_row(&self, row: &[T]) -> Vec<T> {
        let mut sums = vec![T::exactly(0); row.len()];
        for (factor, entries) in row.iter().zip(&self.a).filter(|(it, _)| !it.is_absent()) {
            let terms = sums
                .iter_mut()
                .zip(entries)
                .filter(|(_, it)| !it.is_absent());
            terms.for_each(|(sum, entry)| sum.add_product(factor, entry));
        }
        sums
    }

    pub fn nonzeros(&self) -> u64 {
        self.a.iter().flatten().filter(|it| !it.is_absent()).count() as u64
    }
}

/// Work that is left, in the unit of [`Number::cost`]. It is counted and not timed, so a result
/// does not depend on the machine.
pub(crate) struct Budget(u64);

const LARGE: u64 = 30_000_000;

impl Budget {
    /// A few seconds.
    pub fn large() -> Self {
        Self(LARGE)
    }

    /// A few tenths of a second, for what is only nice to know.
    pub fn small() -> Self {
        Self(LARGE / 10)
    }

    /// Of a large budget.
    pub fn is_half_spent(&self) -> bool {
        self.0 < LARGE / 2
    }

    /// Pays for `operations` on numbers like these. `None` if the budget does not cover them.
    pub fn spend<T: Number>(&mut self, operations: u64, like: &[T]) -> Option<()> {
        crate::cancel::check();
        let each = like.iter().map(T::cost).max().unwrap_or(1);
        let left = self.0.checked_sub(operations.saturating_mul(each));
        self.0 = left.unwrap_or(0);
        left.map(drop)
    }
}
