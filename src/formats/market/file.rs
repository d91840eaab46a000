//! Reading a matrix or a vector from a file.

use std::io::Read;
use std::path::Path;

use encoding_rs::UTF_8;

use super::parse::{Market, header, parse};
use crate::{Error, Result, memory};

const MOST_BYTES: u64 = 1 << 31;

pub(crate) fn read_vector(path: &Path, size: usize) -> Result<Vec<f64>> {
    let Market {
        rows,
        columns,
        entries,
    } = read(path)?;
    if ![(size, 1), (1, size)].contains(&(rows, columns)) {
        let cause = format!(
            "this is a {rows} × {columns} matrix, and the operator needs a vector of {size}"
        );
        return Err(Error::new(cause).in_file(path.display()));
    }
    let mut vector = vec![0.0; size];
    entries
        .into_iter()
        .for_each(|(i, j, value)| vector[i + j] += value);
    Ok(vector)
}

pub(crate) fn read(path: &Path) -> Result<Market> {
    let unreadable =
        |error: std::io::Error| Error::new(format!("cannot read it: {}", error.kind()));
    let read = || {
        let mut file = std::fs::File::open(path).map_err(unreadable)?;
        let length = file.metadata().map_err(unreadable)?.len();
        let too_long = || Error::new("the file is too large: the limit is 2 GiB");
        if length > MOST_BYTES {
            return Err(too_long());
        }
        memory::require(12.0 * length as f64, 1, "use a coarser discretisation")?;
        // The start shows whether this is a matrix at all, and not a device that never ends.
        let mut bytes = Vec::new();
        file.by_ref()
            .take(1 << 16)
            .read_to_end(&mut bytes)
            .map_err(unreadable)?;
        if bytes.starts_with(&[0x1f, 0x8b]) {
            return Err(Error::new("the file is compressed").with_fix("unpack it first"));
        }
        header(&UTF_8.decode(&bytes).0)?;
        if file
            .take(MOST_BYTES)
            .read_to_end(&mut bytes)
            .map_err(unreadable)? as u64
            == MOST_BYTES
        {
            return Err(too_long());
        }
        parse(&UTF_8.decode(&bytes).0)
    };
    read().map_err(|error| error.in_file(path.display()))
}
