//! What stands between an array's brackets.

use super::array::Array;
use super::{Script, bare_name, source};
use crate::formats::read::list::{List, check_stages};
use crate::formats::read::scan::{last_bracket, outermost, split, words};
use crate::scheme::expression::Dialect;
use crate::scheme::expression::characters::quoted;
use crate::{Error, Result};

impl Script {
    pub(super) fn literal(&mut self, inner: &str, depth: usize) -> Result<Array> {
        let line = self.lines.of_slice(inner);
        let dialect = self.scope.dialect;
        let has_commas = outermost(inner).any(|(_, c)| c == ',');
        let has_semicolons = outermost(inner).any(|(_, c)| c == ';');
        // Outside MATLAB, a list with commas goes on over line ends.
        let is_list = has_commas && !has_semicolons && dialect != Dialect::Matlab;
        let breaks: &[char] =
            if is_list || dialect == Dialect::Python && !inner.trim_start().starts_with('[') {
                &[';']
            } else {
                &[';', '\n']
            };
        let mut array = Array::new(Vec::new(), line);
        for row in split(inner, breaks)
            .into_iter()
            .filter(|row| !row.is_empty())
        {
            let mut entries = Vec::new();
            let pieces = split(row, &[',']);
            for (i, piece) in pieces.iter().enumerate() {
                let spaced = words(piece);
                match (spaced.len(), dialect) {
                    (0, _) if i + 1 == pieces.len() => {}
                    (0 | 1, _) => entries.push(*piece),
                    (_, Dialect::Python | Dialect::Julia)
                        if is_list || (self.is_in_list && dialect == Dialect::Python) =>
                    {
                        entries.push(*piece)
                    }
                    (_, Dialect::Neutral) if is_list => {
                        return Err(Error::new(format!("{} is ambiguous: it may be one entry or several", quoted(piece)))
                            .at_line(self.lines.of_slice(piece))
                            .with_fix("put commas between all entries, and spaces on both sides of a minus or on neither"));
                    }
                    _ => {
                        array.is_spaced = true;
                        entries.extend(spaced);
                    }
                }
            }
            check_stages(entries.len().max(array.rows.len()), line)?;
            let outer = std::mem::replace(&mut self.is_in_list, is_list);
            let pushed = self.push_row(&mut array, row, &entries, is_list, depth);
            self.is_in_list = outer;
            pushed?;
        }
        Ok(array)
    }

    /// Arrays in a list are rows. Side by side without commas, they join into one row.
    fn push_row(
        &mut self,
        array: &mut Array,
        row: &str,
        entries: &[&str],
        is_list: bool,
        depth: usize,
    ) -> Result<()> {
        let mut joined = List {
            items: Vec::new(),
            line: self.lines.of_slice(row),
        };
        let mut rows = Vec::new();
        for entry in entries {
            let Some(inner) = self.array(entry, depth + 1).transpose()? else {
                let line = self.lines.of_slice(entry);
                joined
                    .items
                    .push(self.scope.cell(&source::without_quotes(entry), line));
                continue;
            };
            array.is_spaced |= inner.is_spaced;
            let is_element = inner.cells().count() == 1
                && last_bracket(entry).is_some_and(|(head, ..)| {
                    self.arrays
                        .contains_key(bare_name(head.split('[').next().unwrap_or(head)))
                });
            if inner.is_row_sums {
                return Err(self.not_understood(entry));
            } else if is_element {
                joined.items.extend(inner.into_vector()?.items);
            } else if is_list || self.scope.dialect == Dialect::Python {
                rows.push(inner.into_vector()?);
            } else if self.scope.dialect == Dialect::Neutral
                && entry.starts_with('[')
                && entries.len() == 1
                && !entry.contains(';')
            {
                // NumPy wraps a long row when it prints.
                rows.push(inner.flattened());
            } else if entries.len() == 1 {
                rows.extend(inner.rows);
            } else if inner.rows.len() == 1 && self.scope.dialect == Dialect::Matlab {
                joined.items.extend(inner.into_vector()?.items);
            } else {
                return Err(self.not_understood(row));
            }
        }
        match (rows.is_empty(), joined.items.is_empty()) {
            (true, _) => array.rows.push(joined),
            (false, true) => array.rows.extend(rows),
            (false, false) => return Err(self.not_understood(row)),
        }
        Ok(())
    }
}
