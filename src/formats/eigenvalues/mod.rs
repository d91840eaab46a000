//! A list of eigenvalues, as NumPy, MATLAB, Julia, a spreadsheet or Matrix Market saves it.

mod columns;
mod numbers;
mod saved;
#[cfg(test)]
mod tests;

use std::io::Read;
use std::path::Path;

use num_complex::Complex64;

use super::decode;
use crate::{Error, Result};

const MOST_BYTES: u64 = 64 << 20;
const MOST_EIGENVALUES: usize = 1_000_000;

pub(crate) fn read(path: &Path) -> Result<Vec<Complex64>> {
    let mut bytes = Vec::new();
    let file =
        std::fs::File::open(path).and_then(|it| it.take(MOST_BYTES + 1).read_to_end(&mut bytes));
    let unreadable = |error: std::io::Error| {
        Error::new(format!("cannot read it: {}", error.kind()))
            .with_fix("name a file of eigenvalues")
    };
    file.map_err(unreadable)
        .and_then(|_| parse(&bytes))
        .map_err(|error| error.in_file(path.display()))
}

fn parse(bytes: &[u8]) -> Result<Vec<Complex64>> {
    if bytes.len() as u64 > MOST_BYTES {
        return Err(too_many(format_args!("{} MiB", MOST_BYTES >> 20)));
    }
    if bytes.starts_with(saved::NUMPY) {
        return checked(saved::numpy(bytes)?);
    }
    let text = decode::text(bytes)?;
    checked(
        match text
            .trim_start()
            .get(..14)
            .is_some_and(|it| it.eq_ignore_ascii_case("%%MatrixMarket"))
        {
            true => saved::matrix_market(&text)?,
            false => columns::eigenvalues(numbers::table(&text)?)?,
        },
    )
}

fn too_many(limit: impl std::fmt::Display) -> Error {
    Error::new(format!("the list is too long: the limit is {limit}"))
        .with_fix("give the operator with --matrix")
}

/// Refuses a list that no run of u′ + Au = 0 has.
pub(crate) fn checked(list: Vec<Complex64>) -> Result<Vec<Complex64>> {
    if list.is_empty() {
        return Err(Error::new("there is no eigenvalue in it")
            .with_fix("give one on each line, such as 0.4-9i"));
    }
    if list.len() > MOST_EIGENVALUES {
        return Err(too_many(format_args!("{MOST_EIGENVALUES} eigenvalues")));
    }
    if let Some(index) = list.iter().position(|it| !it.is_finite()) {
        return Err(
            numbers::not_finite(list[index].is_nan()).at_entry(format!("eigenvalue {}", index + 1))
        );
    }
    // An eigensolver leaves a wave's eigenvalues a little to either side of the imaginary axis.
    let noise = 1e-10 * list.iter().map(|it| it.norm()).fold(0.0, f64::max);
    if list.iter().all(|it| it.re <= noise) && list.iter().any(|it| it.re < -noise) {
        return Err(Error::new(
            "all eigenvalues lie in the left half-plane, so they have the wrong sign",
        )
        .with_fix("the equation is u' + Au = 0: for u' = Lu, negate the eigenvalues of L"));
    }
    Ok(list)
}
