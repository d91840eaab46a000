//! Tableaux that are laid out in rows and columns: plain text, CSV and LaTeX all become a [`Sheet`].

mod align;
mod bars;
mod cell;
mod columns;
mod labelled;
mod layout;
mod margins;
mod notes;
mod reading;
mod several;
mod text;

use std::ops::Range;

pub(super) use cell::read as read_cell;
pub(super) use several::read_several;
pub(super) use text::read_text;

use super::draft::Draft;
use super::keys::Key;
use super::list::List;
use super::scope::Scope;
use crate::Result;
use crate::scheme::expression::Expression;
use crate::scheme::expression::characters::quoted;
use crate::scheme::limits;
use crate::warning::Warning;

#[derive(Clone, Default)]
pub(super) struct Row {
    /// A blank cell is empty.
    pub cells: Vec<String>,
    pub line: usize,
    /// How many cells stand before the bar that sets c apart.
    pub bar: Option<usize>,
    pub has_rule_above: bool,
    /// Where each cell stands in its line, if only spaces separate them.
    pub spans: Option<Vec<Range<usize>>>,
}

pub(super) struct Sheet {
    pub rows: Vec<Row>,
    pub scope: Scope,
    /// What was found outside the rows.
    pub draft: Draft,
}

impl Row {
    pub fn new(cells: Vec<String>, line: usize) -> Self {
        Self {
            cells,
            line,
            ..Self::default()
        }
    }

    fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells
            .iter()
            .map(String::as_str)
            .filter(|cell| !cell.is_empty())
    }

    fn is_blank(&self) -> bool {
        self.filled().next().is_none()
    }

    /// The key that the row starts with, as in `b = 1/2 1/2`.
    fn label(&self) -> Option<Key> {
        Key::named(self.filled().next()?)
    }
}

impl Sheet {
    pub fn new(rows: Vec<Row>) -> Self {
        Self {
            rows,
            scope: Scope::default(),
            draft: Draft::default(),
        }
    }

    /// Whether any row holds numbers, and not only symbols or words.
    pub fn has_data(&self) -> bool {
        self.rows.iter().any(|row| cell::is_data(row, &self.scope))
    }

    /// Says so, if a line that is skipped has the shape of weights: a name, and then numbers.
    fn note_skipped<'a>(
        &mut self,
        name: &str,
        entries: impl Iterator<Item = &'a str>,
        line: usize,
    ) {
        let entries: Vec<&str> = entries.take(limits::STAGES).collect();
        let is_number =
            |it: &&str| Expression::parse(it).is_ok_and(|it| it.approximate().is_finite());
        if entries.len() > 1
            && entries.iter().all(is_number)
            && entries.iter().any(|it| it.contains(['.', '/']))
            && self.draft.warnings.len() < limits::LISTED
        {
            let message = format!(
                "not read, and so not checked: {} (line {line}). Embedded weights are labelled b_embedded",
                quoted(name)
            );
            self.draft.warnings.push(Warning {
                code: "other-tableau",
                message,
            });
        }
    }

    pub fn read(&mut self) -> Result<Draft> {
        if labelled::is_labelled(self) {
            labelled::read(self)?;
        } else {
            layout::read(self)?;
        }
        Ok(std::mem::take(&mut self.draft))
    }
}

/// Blank cells are zeros.
fn list(cells: &[String], line: usize, scope: &mut Scope) -> List {
    let items = cells
        .iter()
        .map(|text| cell::read(text, line, scope))
        .collect();
    List { items, line }
}

fn without_trailing_blanks(cells: &[String]) -> &[String] {
    &cells[..cells
        .iter()
        .rposition(|cell| !cell.is_empty())
        .map_or(0, |last| last + 1)]
}
