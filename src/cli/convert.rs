//! `rkcheck convert`: writes a scheme in another format.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use serde_json::json;

use super::destination::{Outputs, is_dash};
use super::{Status, output};
use crate::formats::write;
use crate::{Error, Result, Scheme};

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
    /// Report the written file as one JSON object
    #[arg(long, requires = "output")]
    json: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Toml,
    Json,
    #[value(alias = "latex")]
    Tex,
}

pub(super) fn run(arguments: Arguments) -> Result<Status> {
    let path = arguments.output.filter(|path| !is_dash(path));
    let file = Outputs::new([&arguments.scheme], false).add_if_given("-o", path.as_deref())?;
    let format = match (arguments.to, &file) {
        (Some(format), _) => format,
        (None, None) => Format::Toml,
        (None, Some(file)) => {
            let path = file.name_or("toml");
            let extension = path.extension().unwrap_or_default().to_string_lossy();
            Format::from_str(&extension, true).map_err(|_| {
                Error::new("its extension names no format that can be written")
                    .in_file(path.display())
                    .with_fix("end the name in .toml, .json or .tex, or add --to")
            })?
        }
    };
    let scheme = Scheme::load(&arguments.scheme)?;
    let text = match format {
        Format::Toml => write::toml(scheme.definition()),
        Format::Json => write::json(scheme.definition()),
        Format::Tex => write::latex(scheme.definition()),
    };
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
