//! `rkcheck factor`: encloses Φ(J).

use clap::Args;

use super::options::{SettingOptions, SliceOptions};
use super::{Status, deadline, output};
use crate::Result;
use crate::report::factor::FactorReport;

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
    let (ratios, slices) = (arguments.ratios.parse()?, arguments.slices.value()?);
    let analysis = arguments
        .setting
        .analysis(&arguments.scheme, arguments.json)?;
    let mut report = FactorReport::new(analysis, &ratios, arguments.digits)?;
    deadline::cancel();
    if let Some(slices) = slices {
        report.add_iterations(slices);
    }
    output::show(&report, arguments.json)?;
    report
        .shortfall()
        .map_or(Ok(Status::Done), |doubt| Err(doubt.clone().into_error()))
}
