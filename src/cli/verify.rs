//! `rkcheck verify`: checks a certificate.

use clap::Args;

use super::options::Budget;
use super::{Status, deadline, output};
use crate::Result;
use crate::report::verification;

#[derive(Args)]
#[command(after_help = "\
Example:
  rkcheck calahan --certificate proof.json && rkcheck verify proof.json

Exit codes: 0 valid (a proof or a refutation), 1 invalid, 2 not a certificate.")]
pub(super) struct Arguments {
    /// A file written by --certificate, or - for standard input
    file: String,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    budget: Budget,
}

pub(super) fn run(arguments: Arguments) -> Result<Status> {
    let verified = verification::read(&arguments.file)
        .and_then(|text| {
            // The checker's limits on work allow more than the usual time.
            deadline::start(10 * arguments.budget.budget, arguments.json);
            crate::verify(&text)
        })
        .map_err(|error| error.in_file(&arguments.file))?;
    if arguments.json {
        output::print_json(verification::json(&verified))?;
    } else {
        output::print(&verification::text(&verified))?;
    }
    Ok(if verified.failure().is_none() {
        Status::Done
    } else {
        Status::Refuted
    })
}
