//! Writing to the terminal and to files.

use std::io::Write;
use std::path::Path;

use serde_json::Value;

use super::streams::write_stdout;
pub(super) use super::streams::{print_aside, print_error};
use crate::report::{Report, document};
use crate::{Error, Result};

/// Prints `text` as it is. Colours are dropped under `NO_COLOR` and in a pipe.
pub(super) fn print(text: &str) -> Result<()> {
    // The answer is known, and a pager may take its time.
    super::deadline::cancel();
    write_stdout(text)
}

/// Prints an object, with the keys `format` and `warnings` that every command has.
pub(super) fn print_json(object: Value) -> Result<()> {
    print(&format!("{:#}\n", document(object)))
}

pub(super) fn show(report: &impl Report, as_json: bool) -> Result<()> {
    match as_json {
        true => print_json(report.json()),
        false => print(&report.text()),
    }
}

/// Writes a file whole or not at all, and never over one of the command's `inputs`.
pub(super) fn write_file(path: &Path, contents: &[u8], inputs: &[&str]) -> Result<()> {
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let is_target = |input: &&str| Path::new(input).canonicalize().is_ok_and(|it| it == target);
    if inputs.iter().any(is_target) {
        return Err(Error::new("this file is an input of the command")
            .in_file(path.display())
            .with_fix("choose another name for the output"));
    }
    replace(&target, contents).map_err(|error| {
        Error::new(format!("cannot write it: {}", error.kind()))
            .in_file(path.display())
            .with_fix("name a file in a folder that exists and can be written")
    })
}

fn replace(target: &Path, contents: &[u8]) -> std::io::Result<()> {
    // A device or a pipe, such as /dev/stdout, must be written and not replaced.
    if target.metadata().is_ok_and(|found| !found.is_file()) {
        return std::fs::write(target, contents);
    }
    let folder = target.parent().filter(|it| !it.as_os_str().is_empty());
    let mut draft = tempfile::Builder::new().make_in(folder.unwrap_or(Path::new(".")), |path| {
        std::fs::File::create_new(path)
    })?;
    draft.write_all(contents)?;
    draft.as_file().sync_all()?;
    draft.persist(target)?;
    Ok(())
}
