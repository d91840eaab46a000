//! `rkcheck paper`: recomputes the results of Yang, Yuan and Zhou.

use std::path::PathBuf;

use clap::Args;

use super::destination::is_dash;
use super::{Status, output};
use crate::report::paper;
use crate::{Error, Result};

#[derive(Args)]
#[command(after_help = "\
Example:
  rkcheck paper -o reports      then read reports/paper.md")]
pub(super) struct Arguments {
    /// The folder to write to. It is made if need be
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
}

pub(super) fn run(Arguments { output: folder }: Arguments) -> Result<Status> {
    if is_dash(&folder) {
        return Err(Error::new("several files cannot go to standard output")
            .with_fix("name a folder after -o"));
    }
    for path in paper::write(&folder)? {
        output::print(&format!("{}\n", path.display()))?;
    }
    Ok(Status::Done)
}
