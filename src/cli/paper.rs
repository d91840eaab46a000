//! `rkcheck paper`: recomputes the results of Yang, Yuan and Zhou.

use std::path::{Path, PathBuf};

use clap::Args;

use super::destination::{Outputs, is_dash};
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
    std::fs::create_dir_all(&folder).map_err(|error| {
        Error::new(format!("cannot make this folder: {}", error.kind()))
            .in_file(folder.display())
            .with_fix("name a folder that can be written")
    })?;
    let check = |name: &str| Outputs::new(None::<&Path>, false).add("-o", &folder.join(name));
    // The page stands for the folder before the work. No file is replaced unless all can be.
    check("paper.md")?;
    let files = paper::files()?;
    let places = files.iter().map(|(name, _)| check(name));
    for (place, (name, contents)) in places.collect::<Result<Vec<_>>>()?.iter().zip(&files) {
        place.write(contents.as_bytes())?;
        output::print(&format!("{}\n", folder.join(name).display()))?;
    }
    Ok(Status::Done)
}
