//! `rkcheck kappa`: encloses κ_α.

use clap::Args;

use super::options::SettingOptions;
use super::{Status, deadline, output};
use crate::Result;
use crate::report::kappa::KappaReport;

#[derive(Args)]
#[command(after_help = "\
Examples:
  rkcheck kappa 0.69 1 1.02
  rkcheck kappa 1 --digits 50")]
#[command(mut_arg("pick", |it| it.hide(true)))]
pub(super) struct Arguments {
    /// The rates α, as decimals or fractions
    #[arg(value_name = "ALPHA", required = true, allow_negative_numbers = true)]
    rates: Vec<String>,
    /// Enclose each value to within 10^-D
    #[arg(long, value_name = "D", default_value_t = 10)]
    digits: u32,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    setting: SettingOptions,
}

pub(super) fn run(arguments: Arguments) -> Result<Status> {
    let setting = arguments.setting.setting(arguments.json)?;
    deadline::start(setting.budget, arguments.json);
    let report = KappaReport::new(&arguments.rates, setting, arguments.digits)?;
    output::show(&report, arguments.json)?;
    Ok(Status::Done)
}
