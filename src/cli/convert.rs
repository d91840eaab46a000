//! `rkcheck convert`: writes a scheme in another format.

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::destination::{Outputs, is_dash};
use super::options::PickOption;
use super::{Status, output};
use crate::report::convert::Format;
use crate::{Result, Scheme};

#[derive(Args)]
#[command(after_help = "\
Examples:
  rkcheck convert table.tex -o scheme.toml
  rkcheck convert lobatto4 -o lobatto4.tex
  rkcheck convert radau-iia:5 --to json")]
pub(super) struct Arguments {
    /// A file, - for standard input, a name from `rkcheck list`, or a family such as radau-iia:5
    scheme: String,
    /// The file to write: .toml, .json or .tex [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The format, where no extension gives it [default: toml]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    to: Option<Format>,
    #[command(flatten)]
    pick: PickOption,
    /// Report the written file as one JSON object
    #[arg(long, requires = "output")]
    json: bool,
}

pub(super) fn run(arguments: Arguments) -> Result<Status> {
    let path = arguments.output.filter(|path| !is_dash(path));
    let file = Outputs::new([&arguments.scheme], false).add_if_given("-o", path.as_deref())?;
    let format = Format::choose(arguments.to, file.as_ref())?;
    let scheme = Scheme::load_with(&arguments.scheme, false, arguments.pick.pick.as_deref())?;
    let text = format.write(&scheme);
    match &file {
        Some(file) => file.write(text.as_bytes())?,
        None => output::print(&text)?,
    }
    let warnings = scheme.warnings();
    if let Some(path) = path.filter(|_| arguments.json) {
        output::print_json(json!({ "file": path.to_string_lossy(), "warnings": warnings }))?;
    } else {
        warnings
            .iter()
            .for_each(|warning| output::print_aside(&format!("warning: {}", warning.message)));
    }
    Ok(Status::Done)
}
