//! Reading a scheme: bytes → text → a reader's draft → a checked [`Definition`].

mod detect;
mod draft;
mod json;
mod keyed;
pub(super) mod keys;
mod latex;
mod list;
mod scan;
mod scope;
mod script;
mod table;
#[cfg(test)]
mod tests;
mod toml;

use super::decode;
use crate::Result;
use crate::scheme::definition::Definition;

/// Reads a file's contents. Its name hints at the format, and stands in messages.
pub(crate) fn parse(bytes: &[u8], file_name: &str) -> Result<Definition> {
    let read = || detect::read(&decode::decode(bytes)?, file_name)?.finish();
    read().map_err(|error| error.in_file(file_name))
}
