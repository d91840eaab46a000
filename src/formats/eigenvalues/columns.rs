//! Which numbers of a table are real parts, which are imaginary parts, and which only count the rows.

use num_complex::Complex64;

use super::numbers::Table;
use crate::{Error, Result};

const NAME_THEM: &str =
    "give one eigenvalue on each line, or a first line that names the columns `real` and `imag`";

pub(super) fn eigenvalues(table: Table) -> Result<Vec<Complex64>> {
    let Table {
        names,
        rows,
        has_unit,
        is_one_list,
    } = &table;
    let all = || rows.iter().flat_map(|(_, row)| row).copied().collect();
    let Some((line, first)) = rows.first().filter(|_| !is_one_list) else {
        return Ok(all());
    };
    let width = first.len();
    if let Some((line, row)) = rows.iter().find(|(_, row)| row.len() != width) {
        let cause = format!(
            "this line has {} numbers, and the first has {width}",
            row.len()
        );
        return Err(Error::new(cause).at_line(*line).with_fix(NAME_THEM));
    }
    let columns = |re: usize, im: Option<usize>| {
        let value = |row: &Vec<Complex64>| row[re] + im.map_or(0.0, |im| row[im].re) * Complex64::I;
        Ok(rows.iter().map(|(_, row)| value(row)).collect())
    };
    // A data frame may give its index no name.
    let unnamed = width
        .checked_sub(names.len())
        .filter(|it| *it <= 1 && !names.is_empty());
    let named = |spellings: &[&str]| {
        let is_spelt = |name: &String| {
            name.split(|it: char| !it.is_ascii_alphabetic())
                .any(|it| spellings.contains(&it))
        };
        Some(unnamed? + names.iter().position(is_spelt)?)
    };
    let (re, im) = (named(&["re", "real"]), named(&["im", "imag", "imaginary"]));
    let counts_from = |start: usize| {
        (start..)
            .zip(rows)
            .all(|(count, (_, row))| row[0] == (count as f64).into())
    };
    let counts = rows.len() > 1 && width > 1 && (counts_from(0) || counts_from(1));
    let refuse = |cause: &str| Err(Error::new(cause).at_line(*line).with_fix(NAME_THEM));
    match (width, re, im) {
        (_, Some(re), Some(im)) if re != im && !has_unit => columns(re, Some(im)),
        _ if named(&["abs", "modulus", "magnitude", "arg", "angle", "phase"]).is_some()
            && width > 1 =>
        {
            refuse("the columns are a modulus and an angle")
        }
        (1, None, Some(0)) if !has_unit => refuse("the only column is an imaginary part"),
        (1, ..) if names.len() == 2 && names[1].starts_with("im") && !has_unit => {
            refuse("the column of imaginary parts is empty")
        }
        (1, ..) => columns(0, None),
        (2, _, None) if counts && (*has_unit || unnamed.is_some()) => columns(1, None),
        _ if *has_unit && !counts || rows.len() == 1 && width > 2 => Ok(all()),
        (2, _, None) if counts => {
            refuse("the first column may count the rows, or be the real parts")
        }
        (2, _, None) if rows.len() == 1 => {
            refuse("these may be two real eigenvalues, or the parts of one")
        }
        (2, ..) => columns(0, Some(1)),
        (3, ..) if counts && !has_unit => columns(1, Some(2)),
        _ => refuse(&format!(
            "these are {width} columns, and no list of eigenvalues"
        )),
    }
}
