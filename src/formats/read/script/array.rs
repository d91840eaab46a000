//! The value of an array in a script.

use crate::formats::read::list::{Cell, List};
use crate::scheme::expression::Expression;
use crate::{Error, Result};

/// A matrix. A vector is one row, or one column.
#[derive(Clone)]
pub(super) struct Array {
    pub rows: Vec<List>,
    pub line: usize,
    /// Whether spaces separate the entries of a row.
    pub is_spaced: bool,
    /// Whether it is `sum(A, 2)`, which is the default for c. It has no entries then.
    pub is_row_sums: bool,
}

impl Array {
    pub fn new(rows: Vec<List>, line: usize) -> Self {
        Self {
            rows,
            line,
            is_spaced: false,
            is_row_sums: false,
        }
    }

    pub fn single(cell: Cell) -> Self {
        let line = cell.line;
        Self::new(
            vec![List {
                items: vec![cell],
                line,
            }],
            line,
        )
    }

    pub fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.rows.iter().flat_map(|row| &row.items)
    }

    pub fn is_zero(&self) -> bool {
        self.cells().all(|cell| cell.approximate() == 0.0)
    }

    pub fn is_vector(&self) -> bool {
        self.rows.len() <= 1 || self.rows.iter().all(|row| row.items.len() == 1)
    }

    pub fn into_vector(self) -> Result<List> {
        if !self.is_vector() {
            return Err(Error::new("this is a matrix, where a vector is due")
                .at_line(self.line)
                .with_fix("give one entry for each stage, in one row or one column"));
        }
        Ok(self.flattened())
    }

    pub fn flattened(self) -> List {
        List {
            items: self.rows.into_iter().flat_map(|row| row.items).collect(),
            line: self.line,
        }
    }

    pub fn transposed(self) -> Result<Self> {
        let width = self.rows.first().map_or(0, |row| row.items.len());
        if let Some(row) = self.rows.iter().find(|row| row.items.len() != width) {
            return Err(Error::new("rows of different lengths cannot be transposed")
                .at_line(row.line)
                .with_fix("write the zeros"));
        }
        let column = |j: usize| List {
            items: self.rows.iter().map(|row| row.items[j].clone()).collect(),
            line: self.line,
        };
        Ok(Self {
            rows: (0..width).map(column).collect(),
            ..self
        })
    }
}

pub(super) fn terms(cell: &Cell) -> usize {
    fn count(expression: &Expression) -> usize {
        1 + expression.children().map(count).sum::<usize>()
    }
    cell.expression.as_ref().map_or(1, count)
}
