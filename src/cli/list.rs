//! `rkcheck list`: the catalogue, with each scheme's threshold.

use clap::Args;

use super::options::{GammaOption, SettingOptions};
use super::{Status, deadline, output};
use crate::Result;
use crate::report::catalogue::CatalogueReport;

#[derive(Args)]
#[command(after_help = "\
Examples:
  rkcheck list
  rkcheck list --gamma 1/3 --spectrum-max 1000")]
#[command(mut_arg("pick", |it| it.hide(true)))]
pub(super) struct Arguments {
    #[command(flatten)]
    gamma: GammaOption,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    setting: SettingOptions,
}

pub(super) fn run(arguments: Arguments) -> Result<Status> {
    let gamma = arguments.gamma.value()?;
    let setting = arguments.setting.setting(arguments.json)?;
    deadline::start(setting.budget, arguments.json);
    let report = CatalogueReport::new(&gamma, setting, arguments.setting.exact)?;
    output::show(&report, arguments.json)?;
    Ok(Status::Done)
}
