//! `rkcheck factor`: encloses Φ(J).

use std::sync::Arc;

use clap::Args;
use serde_json::json;

use super::options::{SettingOptions, SliceOptions};
use super::{Status, deadline, output};
use crate::Result;
use crate::convergence::{Factor, Ratios};
use crate::report::check::{PATIENCE, left_out};
use crate::report::extra::Extra;
use crate::report::factors::{factor_json, factor_row, factor_table, joined};
use crate::report::heading::{heading, heading_json, typos, warning_lines};
use crate::report::typed::{LARGER, factor_warning};

#[derive(Args)]
#[command(after_help = "\
Examples:
  rkcheck factor lobatto3 -J 2,3,10,inf
  rkcheck factor sdirk2 -J 2..                 the best γ for all J ≥ 2
  rkcheck factor calahan -J 7 --digits 35
  rkcheck factor lobatto3 -J 50 --slices 128 --tolerance 1e-8")]
pub(super) struct Arguments {
    /// A file, - for standard input, a name from `rkcheck list`, or a family such as radau-iia:5
    scheme: String,
    /// 4, 2,3,10, 2..20 or inf; 2.. gives the supremum over all J ≥ 2
    #[arg(
        short = 'J',
        long,
        value_name = "RATIOS",
        allow_negative_numbers = true
    )]
    ratios: String,
    /// Enclose each factor to within 10^-D
    #[arg(long, value_name = "D", default_value_t = 10)]
    digits: u32,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    setting: SettingOptions,
    #[command(flatten)]
    slices: SliceOptions,
}

pub(super) fn run(arguments: Arguments) -> Result<Status> {
    let Ratios(selections) = arguments.ratios.parse()?;
    let (digits, as_json) = (arguments.digits, arguments.json);
    let slices = arguments.slices.value()?;
    let analysis = Arc::new(arguments.setting.analysis(&arguments.scheme, as_json)?);
    let render = |factor: Factor| {
        let shown = if as_json {
            (factor_json(&factor, digits), Vec::new())
        } else {
            (json!(null), factor_row(&factor))
        };
        (factor, shown)
    };
    let (factors, (objects, rows)): (Vec<_>, (Vec<_>, Vec<_>)) = analysis
        .factors(&selections, digits, render)?
        .into_iter()
        .unzip();
    deadline::cancel();
    let mut findings = Vec::from_iter(factor_warning(&factors, LARGER));
    let iterations = slices.and_then(|slices| {
        let bound = |it: &Factor| (it.selection, it.maximum.enclosure.upper().cloned());
        let (shared, bounds) = (
            analysis.clone(),
            factors.iter().map(bound).collect::<Vec<_>>(),
        );
        let extra = Extra::start(move || slices.iterations(&shared, bounds));
        let found = extra.within(PATIENCE * analysis.setting.budget);
        findings.extend(found.is_none().then(|| left_out("the iterations")));
        found
    });
    let shortfall = factors.iter().find_map(|it| it.maximum.shortfall.clone());
    if as_json {
        let head = heading_json(&analysis, &[typos(&analysis), findings].concat());
        let object = joined(head, json!({ "factors": objects }));
        output::print_json(iterations.iter().fold(object, |object, iterations| {
            joined(object, iterations.json())
        }))?;
    } else {
        let single = if shortfall.is_some() {
            " that is given as one number"
        } else {
            ""
        };
        let note =
            format!("Each factor{single} is proved to within 1e-{digits}, relative above 1.\n");
        let head = heading(&analysis) + &warning_lines(&findings);
        let blocks = [head, factor_table(rows), note]
            .into_iter()
            .chain(iterations.map(|it| it.text()));
        output::print(&blocks.collect::<Vec<_>>().join("\n"))?;
    }
    shortfall.map_or(Ok(Status::Done), |doubt| Err(doubt.into_error()))
}
