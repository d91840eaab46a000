//! Which of a script's variables are the parts of the scheme.

use super::Script;
use super::array::Array;
use crate::formats::read::draft::Draft;
use crate::formats::read::keys::Key;
use crate::formats::read::list::{Cell, List, check_staircase};
use crate::scheme::expression::characters::quoted;
use crate::{Error, Result};

impl Script {
    /// The array that the script gives for a key. A capital A and small other letters come first.
    fn find(&mut self, key: Key) -> Option<Result<Array>> {
        let is_usual = |name: &&String| (key == Key::A) == name.starts_with(char::is_uppercase);
        let named = self
            .names
            .iter()
            .filter(|name| Key::named(name) == Some(key) && self.arrays.contains_key(*name));
        let name = named
            .clone()
            .find(is_usual)
            .or(named.clone().next())?
            .clone();
        self.arrays.remove(&name)
    }

    fn scalar(&mut self, key: Key) -> Option<Result<(String, usize)>> {
        let name = self
            .names
            .iter()
            .find(|name| Key::named(name) == Some(key) && self.scope.has(name))?;
        self.scope.definition(name)
    }

    /// The array for a key, or the single number of a one-stage scheme, or a call that is not understood.
    fn part(&mut self, key: Key, allows_scalar: bool) -> Result<Option<Array>> {
        if let Some(array) = self.find(key) {
            return array.map(Some);
        }
        let Some((text, line)) = self.scalar(key).filter(|_| allows_scalar).transpose()? else {
            return Ok(None);
        };
        let cell = self.scope.cell(&text, line);
        if cell.approximate().is_nan() {
            return Err(Error::new(format!(
                "{} is not understood, and scripts are never run",
                quoted(&text)
            ))
            .at_line(line)
            .with_fix("write the array out in brackets"));
        }
        Ok(Some(Array::single(cell)))
    }

    pub(super) fn draft(mut self) -> Result<Draft> {
        let mut draft = Draft::default();
        for key in [Key::Name, Key::Source, Key::Order] {
            // A script may mean something else by these names, and then they say nothing.
            if let Some(Ok((text, _))) = self.scalar(key) {
                draft.describe(key, text.trim_matches(['(', ')'])).ok();
            }
        }
        let Some(a) = self.part(Key::A, true)? else {
            draft.r = self
                .scalar(Key::R)
                .transpose()?
                .map(|(text, line)| self.scope.cell(&text, line));
            draft.p = self
                .part(Key::P, false)?
                .map(Array::into_vector)
                .transpose()?;
            draft.c = self
                .part(Key::C, false)?
                .map(Array::into_vector)
                .transpose()?;
            return Ok(draft);
        };
        if a.is_spaced {
            check_staircase(&a.rows)?;
        }
        let stages = a.rows.len();
        draft.a = Some(List {
            items: a.rows,
            line: a.line,
        });
        // A printed vector may be wrapped over lines.
        let vector = |array: Array| {
            if array.cells().count() == stages {
                Ok(array.flattened())
            } else {
                array.into_vector()
            }
        };
        // Julia's tableaux call the weights α.
        let b = self
            .part(Key::B, true)?
            .map(Ok)
            .or_else(|| self.arrays.remove("α"))
            .transpose()?;
        let embedded = self
            .find(Key::Embedded)
            .or_else(|| self.arrays.remove("αEEst"))
            .transpose()?;
        // Under the same names some libraries keep the difference of the weights, which sums to 0.
        let is_weights =
            |list: &List| !matches!(list.items.iter().map(Cell::approximate).sum(), -0.01..0.01);
        draft.b_embedded = embedded.map(vector).transpose()?.filter(is_weights);
        match b {
            Some(mut pair)
                if pair.rows.len() == 2
                    && pair.rows.iter().all(|row| row.items.len() == stages)
                    && stages > 1 =>
            {
                (draft.b_embedded, draft.b) = (pair.rows.pop(), pair.rows.pop());
            }
            b => draft.b = b.map(vector).transpose()?,
        }
        draft.c = self
            .part(Key::C, false)?
            .filter(|c| !c.is_row_sums)
            .map(vector)
            .transpose()?;
        Ok(draft)
    }
}
