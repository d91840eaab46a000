//! `rkcheck info`: a scheme as it was read, its functions and its properties.

use clap::Args;

use super::options::{Budget, PickOption, load_in_time};
use super::{Status, output};
use crate::Result;
use crate::report::info;

#[derive(Args)]
#[command(after_help = "\
Examples:
  rkcheck info lobatto3
  rkcheck info radau-iia:5 --json
  rkcheck info table.tex               also looks for typos
  rkcheck info table.txt --exact       as if no digit were rounded
  rkcheck info tables.c --pick ark324  one method of many

The exit code is 1 if the file declares an order that the scheme does not have.")]
pub(super) struct Arguments {
    /// A file, - for standard input, a name from `rkcheck list`, or a family such as radau-iia:5
    scheme: String,
    /// Take long decimals literally, and not as rounded
    #[arg(long)]
    exact: bool,
    #[command(flatten)]
    pick: PickOption,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    budget: Budget,
}

pub(super) fn run(arguments: Arguments) -> Result<Status> {
    let Arguments {
        scheme,
        exact,
        pick,
        json,
        budget,
    } = arguments;
    let scheme = load_in_time(&scheme, exact, pick.pick.as_deref(), budget, json)?;
    if json {
        output::print_json(info::json(&scheme)?)?;
    } else {
        output::print(&info::text(&scheme)?)?;
    }
    Ok(match scheme.has_declared_order() {
        Some(true) => Status::Done,
        Some(false) => Status::Refuted,
        None => Status::Undecided,
    })
}
