//! Arrays that state their own shape: NumPy's binary files, and Matrix Market.

use num_complex::Complex64;

use super::numbers::values;
use crate::{Error, Result};

pub(super) const NUMPY: &[u8] = b"\x93NUMPY";

/// A vector, or two columns with the real and the imaginary parts.
fn of_array(
    entries: Vec<Complex64>,
    [rows, columns]: [usize; 2],
    is_by_columns: bool,
) -> Result<Vec<Complex64>> {
    if rows.checked_mul(columns) != Some(entries.len()) {
        let cause = format!(
            "it has {} values, and its header says {rows} × {columns}",
            entries.len()
        );
        return Err(Error::new(cause).with_fix("save it again"));
    }
    let at = |row: usize, column: usize| {
        entries[if is_by_columns {
            column * rows + row
        } else {
            2 * row + column
        }]
        .re
    };
    match (rows, columns) {
        (..=1, _) | (_, ..=1) => Ok(entries),
        (3.., 2) if entries.iter().all(|it| it.im == 0.0) => Ok((0..rows)
            .map(|row| Complex64::new(at(row, 0), at(row, 1)))
            .collect()),
        _ => Err(no_vector(rows, columns)),
    }
}

fn no_vector(rows: usize, columns: usize) -> Error {
    Error::new(format!(
        "this is a {rows} × {columns} matrix, and no list of eigenvalues"
    ))
    .with_fix("save the eigenvalues as a vector, or give an operator with --matrix")
}

pub(super) fn numpy(bytes: &[u8]) -> Result<Vec<Complex64>> {
    let parsed = || {
        let start = if *bytes.get(6)? == 1 { 10 } else { 12 };
        let length = bytes
            .get(8..start)?
            .iter()
            .rfold(0, |sum, byte| 256 * sum + usize::from(*byte));
        let (header, data) = bytes.get(start..)?.split_at_checked(length)?;
        let header = std::str::from_utf8(header).ok()?;
        let after = |key: &str| Some(header.split_once(key)?.1.trim_start());
        let kind = after("'descr':")?.split('\'').nth(1)?;
        let parts: Vec<f64> = match kind {
            "<f8" | "<c16" => data
                .as_chunks()
                .0
                .iter()
                .map(|it| f64::from_le_bytes(*it))
                .collect(),
            "<f4" | "<c8" => data
                .as_chunks()
                .0
                .iter()
                .map(|it| f32::from_le_bytes(*it).into())
                .collect(),
            "<i8" => data
                .as_chunks()
                .0
                .iter()
                .map(|it| i64::from_le_bytes(*it) as f64)
                .collect(),
            _ => return None,
        };
        let entries = match kind.contains('c') {
            true => parts
                .as_chunks()
                .0
                .iter()
                .map(|[re, im]| Complex64::new(*re, *im))
                .collect(),
            false => parts.into_iter().map(Complex64::from).collect(),
        };
        let lengths = after("'shape':")?
            .strip_prefix('(')?
            .split_once(')')?
            .0
            .split(',')
            .map(str::trim);
        let lengths: Option<Vec<usize>> = lengths
            .filter(|it| !it.is_empty())
            .map(|it| it.parse().ok())
            .collect();
        let shape = match lengths?[..] {
            [rows] => [rows, 1],
            [rows, columns] => [rows, columns],
            _ => return None,
        };
        Some(of_array(
            entries,
            shape,
            after("'fortran_order':")?.starts_with("True"),
        ))
    };
    parsed().unwrap_or_else(|| {
        Err(
            Error::new("this NumPy file holds no vector of real or complex numbers")
                .with_fix("save it with numpy.savetxt"),
        )
    })
}

pub(super) fn matrix_market(text: &str) -> Result<Vec<Complex64>> {
    let banner = text
        .trim_start()
        .lines()
        .next()
        .unwrap_or_default()
        .to_lowercase();
    let (places, parts) = (
        2 * usize::from(banner.contains("coordinate")),
        1 + usize::from(banner.contains("complex")),
    );
    let lines = (1..)
        .zip(text.lines())
        .filter(|(_, it)| !it.trim().is_empty() && !it.trim_start().starts_with('%'));
    let mut rows = Vec::new();
    for (line, text) in lines {
        let row = values(text, &mut false).map_err(|error| error.at_line(line))?;
        let wanted = if rows.is_empty() {
            2 + places / 2
        } else {
            places + parts
        };
        if row.len() != wanted {
            let cause = format!(
                "this line has {} numbers, and the header calls for {wanted}",
                row.len()
            );
            return Err(Error::new(cause)
                .at_line(line)
                .with_fix("save it again, as a Matrix Market vector"));
        }
        rows.push(row.iter().map(|it| it.re).collect::<Vec<f64>>());
    }
    let Some((sizes, rows)) = rows.split_first() else {
        return Ok(Vec::new());
    };
    let shape = [sizes[0] as usize, sizes[1] as usize];
    let entries = rows
        .iter()
        .map(|row| Complex64::new(row[places], row.get(places + 1).copied().unwrap_or(0.0)));
    if places == 0 {
        return of_array(entries.collect(), shape, true);
    }
    // A sparse vector or diagonal leaves its zeros out. A place that comes twice would be a sum.
    let is_vector = shape.contains(&1);
    let mut used: Vec<usize> = rows.iter().map(|row| row[0].max(row[1]) as usize).collect();
    used.sort_unstable();
    used.dedup();
    if used.len() < rows.len() || !is_vector && rows.iter().any(|row| row[0] != row[1]) {
        return Err(no_vector(shape[0], shape[1]));
    }
    let mut list = of_array(entries.collect(), [sizes[2] as usize, 1], true)?;
    list.extend((list.len() < shape[0].max(shape[1])).then_some(Complex64::ZERO));
    Ok(list)
}
