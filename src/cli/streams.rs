//! Standard output and standard error.

use std::io::{ErrorKind, Write};

use crate::{Error, Result};

pub(super) fn write_stdout(text: &str) -> Result<()> {
    let mut stdout = anstream::stdout().lock();
    let written = stdout.write_all(text.as_bytes());
    match written.and_then(|()| stdout.flush()) {
        // A reader such as `head` may leave early, and the exit code must still be the verdict.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Error::new(format!(
            "cannot write to standard output: {error}"
        ))),
        _ => Ok(()),
    }
}

/// Prints a line on standard error. If that fails there is nowhere left to say so.
pub(super) fn print_aside(text: &str) {
    let _ = writeln!(anstream::stderr(), "{text}");
}

pub(super) fn print_error(error: &Error) {
    let label = if error.is_undecided() {
        "undecided"
    } else {
        "error"
    };
    print_aside(&format!("{label}: {error}"));
}
