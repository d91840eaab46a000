//! `rkcheck predict`: proves what a run on a given grid will do.

use clap::Args;

use super::options::SettingOptions;
use super::{Status, deadline, output, progress};
use crate::convergence::Ratios;
use crate::parareal::Progress;
use crate::report::Report;
use crate::report::predict::PredictReport;
use crate::report::predict::options::{CycleOptions, RunOptions};
use crate::{Analysis, Plan, Result};

#[derive(Args)]
#[command(mut_arg("slices", |slices| slices.required(true)), after_help = "\
Examples:
  rkcheck predict lobatto3 -J 10 --slices 64
  rkcheck predict backward-euler -J 2 --slices 256 --levels 6 --relaxation fcf
  rkcheck predict radau3 -J 10 --slices 64 --coarse sdirk2 --imaginary --spectrum-max 0.5
  rkcheck predict sdirk2 -J 10 --slices 64 --matrix K.mtx --mass M.mtx --final-time 2

Exit codes with --gamma: 0 certified, 1 refuted, 2 bad input, 3 undecided.")]
pub(super) struct Arguments {
    /// A file, - for standard input, a name from `rkcheck list`, or a family such as radau-iia:5
    scheme: String,
    /// Fine steps in one slice
    #[arg(
        short = 'J',
        long = "ratios",
        value_name = "J",
        allow_negative_numbers = true
    )]
    ratio: String,
    /// Prove or refute that the factor is at most this
    #[arg(long, value_name = "G", allow_negative_numbers = true)]
    gamma: Option<String>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    run: RunOptions,
    #[command(flatten)]
    cycle: CycleOptions,
    #[command(flatten)]
    setting: SettingOptions,
}

pub(super) fn run(arguments: Arguments) -> Result<Status> {
    let Arguments {
        gamma,
        run,
        cycle,
        setting,
        ..
    } = &arguments;
    let ratios = arguments.ratio.parse()?;
    let adjust = |plan| {
        gamma
            .as_deref()
            .into_iter()
            .try_fold(cycle.apply(plan)?, Plan::gamma)
    };
    let analysis = setting.analysis(&arguments.scheme, arguments.json)?;
    let mut report = prove(analysis, run, Some(&ratios), adjust, arguments.json)?;
    if !arguments.json {
        output::print(&report.result_text())?;
    }
    report.explain();
    match arguments.json {
        true => output::print_json(report.json())?,
        false => output::print(&report.explanation_text())?,
    }
    Ok(match report.prediction.outcome() {
        Some(outcome) => outcome.into(),
        None if report.is_open() => Status::Undecided,
        None => Status::Done,
    })
}

pub(super) fn prove(
    analysis: Analysis,
    run: &RunOptions,
    ratios: Option<&Ratios>,
    adjust: impl FnOnce(Plan) -> Result<Plan>,
    json: bool,
) -> Result<PredictReport> {
    // The searches count their own work. The limit is for exact arithmetic, and a large operator has none.
    match run.has_files() {
        true => deadline::cancel(),
        false => deadline::start(4 * analysis.setting.budget, json),
    }
    let report = progress::showing(true, |show| {
        show(Progress {
            phase: "proving",
            done: 0,
            total: 0,
        });
        run.prove(analysis, ratios, adjust)
    });
    deadline::cancel();
    report
}
