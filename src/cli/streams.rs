//! Standard output and standard error.

use std::io::{self, ErrorKind, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use crate::{Error, Result};

static IS_DIVERTED: AtomicBool = AtomicBool::new(false);

/// From now on text goes to standard error, because standard output carries a file.
pub(super) fn divert_text() {
    IS_DIVERTED.store(true, Ordering::Relaxed);
}

pub(super) fn write_stdout(text: &str) -> Result<()> {
    let written = match IS_DIVERTED.load(Ordering::Relaxed) {
        true => write_all(anstream::stderr().lock(), text.as_bytes()),
        false => write_all(anstream::stdout().lock(), text.as_bytes()),
    };
    written.map_err(|error| Error::new(format!("cannot write to standard output: {error}")))
}

pub(super) fn write_all(mut stream: impl Write, bytes: &[u8]) -> io::Result<()> {
    match stream.write_all(bytes).and_then(|()| stream.flush()) {
        // A reader such as `head` may leave early, and the exit code must still be the verdict.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written,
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
