//! Parts of an array, to read as in `b = A(end, :)` or to set as in `A[1, 0] = 1/2`.

use std::ops::Range;

use super::array::{Array, terms};
use super::{Script, source};
use crate::Result;
use crate::formats::read::list::{Cell, List};
use crate::formats::read::scan::split;
use crate::scheme::expression::Dialect;
use crate::scheme::limits;

impl Script {
    pub(super) fn whole_number(&mut self, text: &str) -> Option<usize> {
        let value = self.scope.cell(text, 0).approximate();
        (value >= 0.0 && value.fract() == 0.0).then_some(value as usize)
    }

    /// One index or slice, counted from 0.
    fn range(&mut self, text: &str, length: usize, counts_from_one: bool) -> Option<Range<usize>> {
        let mut position = |text: &str| match text.strip_prefix('-') {
            Some(back) if !counts_from_one => length.checked_sub(self.whole_number(back)?),
            _ => self.whole_number(&text.replace("end", &length.to_string())),
        };
        let range = match (&split(text, &[':'])[..], counts_from_one) {
            (["", ""], _) => 0..length,
            ([index], true) => position(index)?.checked_sub(1)?..position(index)?,
            ([index], false) => position(index)?..position(index)?.checked_add(1)?,
            ([first, last], true) => position(first)?.checked_sub(1)?..position(last)?,
            ([start, end], false) => {
                let mut bound = |text: &str, default| {
                    if text.is_empty() {
                        Some(default)
                    } else {
                        position(text)
                    }
                };
                bound(start, 0)?..bound(end, length)?
            }
            _ => return None,
        };
        (range.start <= range.end && range.end <= limits::STAGES).then_some(range)
    }

    /// The rows and columns that `(2, :)`, `[1, 0]` or `[1][0]` name.
    fn block(&mut self, array: &Array, index: &str) -> Option<(Range<usize>, Range<usize>)> {
        let index = index.trim().replace("][", ",");
        let inner = index.strip_prefix(['(', '['])?.strip_suffix([')', ']'])?;
        let counts_from_one = match self.scope.dialect {
            Dialect::Python => false,
            Dialect::Neutral if index.starts_with('[') && !inner.contains("end") => {
                inner.contains("-1").then_some(false)?
            }
            _ => true,
        };
        let height = array.rows.len();
        let width = array
            .rows
            .iter()
            .map(|row| row.items.len())
            .max()
            .unwrap_or(0);
        let mut range = |text, length| self.range(text, length, counts_from_one);
        match split(inner, &[','])[..] {
            [rows, columns] => Some((range(rows, height)?, range(columns, width)?)),
            [columns] if height <= 1 => Some((0..1, range(columns, width)?)),
            [rows] if width == 1 || !counts_from_one => Some((range(rows, height)?, 0..width)),
            _ => None,
        }
    }

    pub(super) fn part_of(&mut self, array: Array, index: &str) -> Result<Array> {
        let part = self.block(&array, index).and_then(|(rows, columns)| {
            let cut = |row: &List| {
                Some(List {
                    items: row.items.get(columns.clone())?.to_vec(),
                    line: row.line,
                })
            };
            array.rows.get(rows)?.iter().map(cut).collect()
        });
        Ok(Array::new(
            part.ok_or_else(|| self.not_understood(index))?,
            self.lines.of_slice(index),
        ))
    }

    /// The array grows as needed, as in MATLAB.
    pub(super) fn with_part_set(&mut self, name: &str, index: &str, value: &str) -> Result<Array> {
        let line = self.lines.of_slice(index);
        let cells = match self.array(value, 0) {
            Some(part) => part?.into_vector()?.items,
            None => vec![self.scope.cell(&source::without_quotes(value), line)],
        };
        let mut array = self
            .arrays
            .remove(name)
            .unwrap_or_else(|| Ok(Array::new(Vec::new(), line)))?;
        let block = self
            .block(&array, index)
            .filter(|(rows, columns)| [1, rows.len() * columns.len()].contains(&cells.len()));
        let (rows, columns) = block
            .filter(|(rows, columns)| rows.len().min(columns.len()) == 1 && !array.is_row_sums)
            .ok_or_else(|| self.not_understood(index))?;
        self.scope.spend(
            array.rows.len()
                + rows.len() * columns.len() * cells.iter().map(terms).max().unwrap_or(0),
        )?;
        let mut cells = cells.iter().cycle();
        let width = array
            .rows
            .iter()
            .map(|row| row.items.len())
            .fold(columns.end, usize::max);
        array.rows.resize(
            array.rows.len().max(rows.end),
            List {
                items: Vec::new(),
                line,
            },
        );
        array
            .rows
            .iter_mut()
            .for_each(|row| row.items.resize(width, Cell::zero(line)));
        for row in &mut array.rows[rows] {
            row.items[columns.clone()]
                .iter_mut()
                .zip(&mut cells)
                .for_each(|(place, cell)| *place = cell.clone());
        }
        Ok(array)
    }
}
