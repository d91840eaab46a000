//! `rkcheck verify`: checks a certificate.

use std::io::Read;

use clap::Args;

use super::options::Budget;
use super::{Status, deadline, output};
use crate::certificate::MOST_BYTES;
use crate::formats::decode::decode;
use crate::report::verification;
use crate::{Error, Result};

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

fn read(file: &str) -> std::io::Result<Vec<u8>> {
    let source: Box<dyn Read> = if file == "-" {
        Box::new(std::io::stdin())
    } else {
        Box::new(std::fs::File::open(file)?)
    };
    let mut bytes = Vec::new();
    source.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(super) fn run(arguments: Arguments) -> Result<Status> {
    let verified = read(&arguments.file)
        .map_err(|error| {
            Error::new(format!("cannot read the certificate: {}", error.kind()))
                .with_fix("check the path")
        })
        .and_then(|bytes| {
            // The checker's limits on work allow more than the usual time.
            deadline::start(10 * arguments.budget.budget, arguments.json);
            crate::verify(&decode(&bytes)?)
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
