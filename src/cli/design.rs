//! `rkcheck design`: finds a coarse propagator, and proves its factor.

use std::path::{Path, PathBuf};

use clap::Args;

use super::destination::Outputs;
use super::options::SettingOptions;
use super::{Status, deadline, output};
use crate::formats::write;
use crate::report::design::DesignReport;
use crate::report::predict::options::RunOptions;
use crate::{Error, Result};

#[derive(Args)]
#[command(mut_arg("coarse_pick", |pick| pick.hide(true)))]
#[command(mut_arg("coarse", |coarse| coarse.hide(true)), after_help = "\
Examples:
  rkcheck design lobatto3 -J 16.. --degree 2 -o coarse.toml
  rkcheck design lobatto3 -J 20 --slices 64 --matrix K.mtx --mass M.mtx -o coarse.toml
  rkcheck parareal lobatto3 -J 20 --coarse coarse.toml")]
pub(super) struct Arguments {
    /// The fine scheme
    scheme: String,
    /// The ratios that the coarse step must serve: 4, 2,3,10, 2..20, 2.. or inf
    #[arg(short = 'J', long, value_name = "RATIOS")]
    ratios: String,
    /// The degree of the coarse step's denominator, from 1 to 6
    #[arg(long, value_name = "D", default_value_t = 2)]
    degree: usize,
    /// The scheme file to write, or - for standard output
    #[arg(short, long, value_name = "FILE.toml")]
    output: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    setting: SettingOptions,
    #[command(flatten)]
    run: RunOptions,
}

pub(super) fn run(arguments: Arguments) -> Result<Status> {
    if arguments.setting.coarse.is_some() {
        return Err(Error::new("the coarse step is what this command finds")
            .at_entry("--coarse")
            .with_fix("leave the option out"));
    }
    let inputs = arguments.run.files().chain([Path::new(&arguments.scheme)]);
    let file = Outputs::new(inputs, arguments.json).add("-o", &arguments.output)?;
    DesignReport::check_name(&file.name_or("toml"))?;
    let ratios = arguments.ratios.parse()?;
    let analysis = arguments
        .setting
        .analysis(&arguments.scheme, arguments.json)?;
    if arguments.run.has_files() {
        deadline::cancel();
    }
    let plan = arguments.run.plan(Some(&ratios), Ok)?;
    let mut report = DesignReport::new(&analysis, ratios, arguments.degree, plan)?;
    let text = write::toml(report.design.coarse.definition());
    deadline::cancel();
    file.write(text.as_bytes())?;
    report.file = Some(arguments.output.display().to_string());
    output::show(&report, arguments.json)?;
    Ok(Status::Done)
}
