//! `rkcheck plot`: one figure, and the numbers behind it.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::options::{GammaOption, RatiosOption, SettingOptions};
use super::{Status, deadline, output};
use crate::report::figure::{Figure, Label};
use crate::report::plots::{self, Subject};
use crate::report::typed::verdict_warning;
use crate::{Analysis, Error, Result};

/// A plot of panels gives each scheme its own, so it holds fewer than a plot of lines.
const MOST_LINES: usize = 64;
const MOST_PANELS: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Kind {
    /// κ_α for α from 0 to 2, and the rates that γ allows. It takes no scheme
    Kappa,
    /// Φ(J) against J, with γ, κ_1 and J_*
    Factor,
    /// φ(s) for several J, with the maximisers
    Curve,
    /// r(-x) between its two exponentials, with x* and ρ
    Sandwich,
    /// The stability region, with poles and zeros
    Region,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  rkcheck plot kappa -o kappa.svg
  rkcheck plot factor calahan sdirk2 lobatto3 -o factors.png --csv factors.csv
  rkcheck plot curve gauss2 -J 2,10,inf --spectrum-max 1000 -o modes.svg
  rkcheck plot sandwich lobatto3 --gamma 0.3 -o proof.svg
  rkcheck plot region rk4 -o region.svg --title ''")]
pub(super) struct Arguments {
    /// What to draw
    #[arg(value_enum, ignore_case = true)]
    kind: Kind,
    /// Files, - for standard input, names from `rkcheck list`, or families such as radau-iia:5
    #[arg(value_name = "SCHEME")]
    schemes: Vec<String>,
    /// The file to write: .svg, .png or .csv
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
}

/// The form of a figure that a file's name asks for.
#[derive(Clone, Copy)]
pub(super) enum Format {
    Svg,
    Png,
    Csv,
}

impl Format {
    pub fn of(path: &Path) -> Result<Self> {
        match extension(path).as_str() {
            "svg" => Ok(Self::Svg),
            "png" => Ok(Self::Png),
            "csv" => Ok(Self::Csv),
            _ => Err(Error::new("the name does not tell which format to write")
                .in_file(path.display())
                .with_fix("end it in .svg or .png, or in .csv for the numbers")),
        }
    }

    pub fn render(self, figure: &Figure) -> Result<Vec<u8>> {
        match self {
            Self::Svg => figure.svg().map(String::into_bytes),
            Self::Png => figure.png(),
            Self::Csv => Ok(figure.csv().into_bytes()),
        }
    }
}

pub(super) fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}

pub(super) fn run(arguments: Arguments) -> Result<Status> {
    arguments.check()?;
    let format = arguments.output.as_deref().map(Format::of).transpose()?;
    let mut figure = arguments.figure()?;
    deadline::cancel();
    if let Some(title) = &arguments.title {
        (figure.title, figure.notes) = (Label::verbatim(title), Vec::new());
    }
    let inputs = arguments.setting.inputs(&arguments.schemes);
    if let Some((path, format)) = arguments.output.as_ref().zip(format) {
        output::write_file(path, &format.render(&figure)?, &inputs)?;
    }
    match &arguments.csv {
        Some(path) if path.as_os_str() == "-" => output::print(&figure.csv())?,
        Some(path) => output::write_file(path, figure.csv().as_bytes(), &inputs)?,
        None => {}
    }
    Ok(Status::Done)
}

impl Arguments {
    fn check(&self) -> Result<()> {
        let refuse = |cause: &str, fix: &str| Err(Error::new(cause).with_fix(fix));
        // A scheme that follows a bare --csv would be taken for the file to write.
        let is_no_table = |path: &&PathBuf| {
            !["csv", "txt", "dat"].contains(&extension(path).as_str()) && path.as_os_str() != "-"
        };
        if let Some(path) = self.csv.as_ref().filter(is_no_table) {
            let cause = format!(
                "--csv would write to {}",
                path.display().to_string().escape_debug()
            );
            return refuse(
                &cause,
                "name a file that ends in .csv, or put a bare --csv last for standard output",
            );
        }
        let most = if self.kind == Kind::Factor {
            MOST_LINES
        } else {
            MOST_PANELS
        };
        match (self.kind, self.schemes.len()) {
            (Kind::Kappa, 1..) => refuse(
                "κ_α does not depend on the fine scheme",
                "leave the scheme out, or name a coarse one with --coarse",
            ),
            (Kind::Kappa | Kind::Sandwich, _) if self.ratios.value()?.is_some() => {
                refuse("this plot holds for every ratio", "leave -J out")
            }
            (Kind::Kappa, _) => Ok(()),
            (_, 0) => refuse(
                "this plot needs a scheme",
                "name one after the kind, as in `rkcheck plot factor lobatto3 -o factor.svg`",
            ),
            (_, count) if count > most => refuse(
                &format!("{count} schemes are more than this plot's limit of {most}"),
                "draw them in several plots",
            ),
            _ => Ok(()),
        }
    }

    fn figure(&self) -> Result<Figure> {
        let gamma = self.gamma.value()?;
        let ratios = self.ratios.value()?;
        let setting = self.setting.setting(false)?;
        deadline::start(setting.budget, false);
        let mut subjects = Vec::new();
        for spec in &self.schemes {
            subjects.push(Subject::new(
                Analysis::new(&self.setting.load(spec, false)?, &setting),
                &gamma,
            ));
        }
        for scheme in subjects
            .iter()
            .map(|it| &it.analysis.scheme)
            .chain(&setting.coarse)
        {
            for warning in scheme.warnings() {
                output::print_aside(&format!(
                    "warning: {}: {}",
                    Label::verbatim(scheme.name()).text,
                    warning.message
                ));
            }
        }
        for Subject { analysis, verdict } in &subjects {
            if let Some(warning) = verdict_warning(verdict, None) {
                let name = Label::verbatim(analysis.scheme.name()).text;
                output::print_aside(&format!("warning: {name}: {}", warning.message));
            }
        }
        match self.kind {
            Kind::Kappa => Ok(plots::kappa(&setting, &gamma)),
            Kind::Factor => plots::factor(&subjects, ratios.as_ref()),
            Kind::Curve => plots::curve(&subjects, ratios.as_ref()),
            Kind::Sandwich => Ok(plots::sandwich(&subjects)),
            Kind::Region => plots::region(&subjects, ratios.as_ref()),
        }
    }
}
