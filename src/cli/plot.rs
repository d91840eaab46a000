//! `rkcheck plot`: one figure, and the numbers behind it.

use std::path::{Path, PathBuf};

use clap::Args;

use super::destination::Outputs;
use super::options::{GammaOption, RatiosOption, SettingOptions};
use super::{Status, deadline, output, predict};
use crate::report::figure::{Figure, Format, extension};
use crate::report::heading::typos;
use crate::report::plots::{self, Kind, Subject};
use crate::report::predict::options::{CycleOptions, RunOptions};
use crate::{Analysis, Error, Result};

#[derive(Args)]
#[command(after_help = "\
Examples:
  rkcheck plot kappa -o kappa.svg
  rkcheck plot factor calahan sdirk2 lobatto3 -o factors.png --csv factors.csv
  rkcheck plot curve gauss2 -J 2,10,inf --spectrum-max 1000 -o modes.svg
  rkcheck plot sandwich lobatto3 --gamma 0.3 -o proof.svg
  rkcheck plot region rk4 -o region.svg --title ''
  rkcheck plot map lobatto3 -J 10 --slices 32 --eigenvalues spectrum.csv -o map.svg")]
pub(super) struct Arguments {
    /// What to draw
    #[arg(value_enum, ignore_case = true)]
    kind: Kind,
    /// Files, - for standard input, names from `rkcheck list`, or families such as radau-iia:5
    #[arg(value_name = "SCHEME")]
    schemes: Vec<String>,
    /// The file to write: .svg, .png or .csv, or - for SVG on standard output
    #[arg(short, long, value_name = "FILE", required_unless_present = "csv")]
    output: Option<PathBuf>,
    /// Write the numbers behind the plot, to FILE or else to standard output
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = "-")]
    csv: Option<PathBuf>,
    #[command(flatten)]
    gamma: GammaOption,
    #[command(flatten)]
    ratios: RatiosOption,
    /// Your own title, in place of all lines above the plot; '' leaves them to a caption
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    title: Option<String>,
    #[command(flatten)]
    setting: SettingOptions,
    #[command(flatten)]
    run: RunOptions,
    #[command(flatten)]
    cycle: CycleOptions,
}

pub(super) fn run(arguments: Arguments) -> Result<Status> {
    let schemes = arguments.setting.inputs(&arguments.schemes).into_iter();
    let mut outputs = Outputs::new(schemes.map(Path::new).chain(arguments.run.files()), false);
    let picture = outputs.add_if_given("-o", arguments.output.as_deref())?;
    let table = outputs.add_if_given("--csv", arguments.csv.as_deref())?;
    arguments.check(table.as_ref().map(|it| it.name_or("csv")))?;
    let format = picture.as_ref().map(|it| Format::of(&it.name_or("svg")));
    let format = format.transpose()?;
    let mut figure = arguments.figure()?;
    deadline::cancel();
    if let Some(title) = &arguments.title {
        figure.retitle(title);
    }
    if let Some((file, format)) = picture.zip(format) {
        file.write(&format.render(&figure)?)?;
    }
    if let Some(file) = table {
        file.write(figure.csv().as_bytes())?;
    }
    Ok(Status::Done)
}

impl Arguments {
    fn check(&self, table: Option<PathBuf>) -> Result<()> {
        // A scheme that follows a bare --csv would be taken for the file to write.
        let is_no_table =
            |path: &&PathBuf| !["csv", "txt", "dat"].contains(&extension(path).as_str());
        if let Some(path) = table.as_ref().filter(is_no_table) {
            let cause = format!(
                "--csv would write to {}",
                path.display().to_string().escape_debug()
            );
            let fix = "name a file that ends in .csv, or put a bare --csv last for standard output";
            return Err(Error::new(cause).with_fix(fix));
        }
        self.run.check_for(self.kind)?;
        self.kind
            .check(self.schemes.len(), self.ratios.value()?.as_ref())
    }

    fn figure(&self) -> Result<Figure> {
        let gamma = self.gamma.value()?;
        let ratios = self.ratios.value()?;
        if self.kind == Kind::Map {
            let analysis = self.setting.analysis(&self.schemes[0], false)?;
            let report = predict::prove(
                analysis,
                &self.run,
                ratios.as_ref(),
                |it| self.cycle.apply(it),
                false,
            )?;
            for warning in typos(&report.analysis).iter().chain(&report.findings) {
                output::print_aside(&format!("warning: {}", warning.message));
            }
            return Ok(plots::map(&report));
        }
        let setting = self.setting.setting(false)?;
        deadline::start(setting.budget, false);
        let mut subjects = Vec::new();
        for spec in &self.schemes {
            subjects.push(Subject::new(
                Analysis::new(&self.setting.load(spec, false)?, &setting),
                &gamma,
            ));
        }
        for warning in plots::warnings(&subjects, &setting) {
            output::print_aside(&format!("warning: {}", warning.message));
        }
        self.kind.draw(&subjects, &setting, &gamma, ratios.as_ref())
    }
}
