//! `rkcheck design`: finds a coarse propagator, and proves its factor.

use std::path::PathBuf;

use clap::Args;
use serde_json::{Value, json};

use super::options::SettingOptions;
use super::{Status, output};
use crate::convergence::Ratios;
use crate::report::check::DIGITS;
use crate::report::factors::{enclosure_json, factor_json, factor_row, factor_table, joined};
use crate::report::heading::{heading, heading_json, typos, warning_lines};
use crate::report::typed::{LARGER, factor_warning};
use crate::scheme::write;
use crate::{Analysis, Error, Result};

#[derive(Args)]
#[command(mut_arg("coarse", |coarse| coarse.hide(true)), after_help = "\
Examples:
  rkcheck design lobatto3 -J 16.. --degree 2 -o coarse.toml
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
    /// The scheme file to write
    #[arg(short, long, value_name = "FILE.toml")]
    output: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    setting: SettingOptions,
}

pub(super) fn run(arguments: Arguments) -> Result<Status> {
    if arguments.setting.coarse.is_some() {
        return Err(Error::new("the coarse step is what this command finds")
            .at_entry("--coarse")
            .with_fix("leave the option out"));
    }
    if !arguments
        .output
        .extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
    {
        return Err(Error::new("the design is written as TOML")
            .in_file(arguments.output.display())
            .with_fix("end the name in .toml"));
    }
    let ratios: Ratios = arguments.ratios.parse()?;
    let analysis = arguments
        .setting
        .analysis(&arguments.scheme, arguments.json)?;
    let design = crate::advice::design(&analysis, &ratios, arguments.degree)?;
    output::write_file(
        &arguments.output,
        write::toml(design.coarse.definition()).as_bytes(),
        &[&arguments.scheme],
    )?;
    let designed = Analysis::new(
        &analysis.scheme,
        &analysis.setting.clone().coarse(design.coarse.clone()),
    );
    let worst = design.worst().map(|factor| &factor.maximum.enclosure);
    let findings = Vec::from_iter(factor_warning(&design.factors, LARGER));
    if arguments.json {
        let factors: Value = design
            .factors
            .iter()
            .map(|factor| factor_json(factor, DIGITS))
            .collect();
        let result = json!({ "factors": factors, "worst": worst.map(enclosure_json), "file": arguments.output.to_string_lossy() });
        output::print_json(joined(
            heading_json(&designed, &[typos(&designed), findings].concat()),
            result,
        ))?;
    } else {
        let table = factor_table(design.factors.iter().map(factor_row).collect());
        let bound = worst.map_or(String::new(), |worst| worst.decimals().1);
        let file = arguments.output.display();
        output::print(&format!(
            "{}\n{table}\nproved: Φ(J) ≤ {bound} for J = {ratios}\nwrote {file}; use it with --coarse {file}\n",
            heading(&designed) + &warning_lines(&findings)
        ))?;
    }
    Ok(Status::Done)
}
