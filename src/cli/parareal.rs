//! `rkcheck parareal`: a real run, beside the proved factor.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::options::SettingOptions;
use super::problem_options::ProblemOptions;
use super::{Status, deadline, output};
use crate::parareal::{self, History, InitialGuess, Options, Progress, Ranks, Run};
use crate::report::figure::Format;
use crate::report::parareal::{RunReport, RunVerdict};
use crate::report::plots;
use crate::report::prediction::Prediction;
use crate::{Error, Result};

const EXAMPLES: &str = "\
Examples:
  rkcheck parareal lobatto3 --plot errors.svg
  rkcheck parareal calahan --problem allen-cahn -J 2 --csv errors.csv
  rkcheck parareal sdirk2 --coarse lobatto2 --tolerance 1e-8
  rkcheck parareal lobatto2 --u0 'x*(pi - x)' --source 'exp(-t)*step(x - 1)'
  rkcheck parareal gauss2 --matrix stiffness.mtx --mass mass.mtx -J 50";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The fine scheme: a file, `-` for standard input, a catalogue name or a family
    scheme: String,
    /// Fine steps in one slice
    #[arg(short = 'J', value_name = "J", default_value_t = 10)]
    ratio: usize,
    /// Fine steps in all [default: 3000; 1000 for heat-smooth and --matrix; 60 for allen-cahn; 600 for convection-periodic]
    #[arg(long, value_name = "N")]
    steps: Option<usize>,
    /// Slices, in place of --steps
    #[arg(long, value_name = "N", conflicts_with = "steps")]
    slices: Option<usize>,
    /// The states that the iteration starts from
    #[arg(long, value_enum, default_value = "constant")]
    initial_guess: InitialGuess,
    /// The most iterations [default: 10; 100 with --tolerance or --target-error]
    #[arg(long, value_name = "K")]
    iterations: Option<usize>,
    /// Stop once no state changes by more than this, in L²
    #[arg(long, value_name = "SIZE", allow_negative_numbers = true)]
    tolerance: Option<f64>,
    /// Stop once no state is further than this from the sequential solution
    #[arg(long, value_name = "SIZE", allow_negative_numbers = true)]
    target_error: Option<f64>,
    /// Threads of this process [default: all cores]
    #[arg(long, value_name = "T", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Write the table as CSV, to FILE or else in place of the text
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = "-")]
    csv: Option<PathBuf>,
    /// Draw the errors beside the predicted slope, as .svg or .png
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    problem: ProblemOptions,
    #[command(flatten)]
    setting: SettingOptions,
}

pub(super) fn run(arguments: Arguments) -> Result<Status> {
    let ranks = parareal::join_ranks()?;
    // All ranks tend to find the same fault in the input. One of them reports it.
    let prepared = arguments.prepare(&*ranks);
    deadline::cancel();
    if ranks
        .first_failure(prepared.is_err())
        .is_some_and(|rank| rank != ranks.rank())
    {
        return Ok(Status::Done);
    }
    let (run, prediction) = prepared?;
    let history = perform(&run, &*ranks)?;
    if ranks.rank() > 0 {
        return Ok(Status::Done);
    }

    let report = RunReport {
        run: &run,
        history: &history,
        prediction: &prediction,
        ranks: ranks.count(),
    };
    if let Some(path) = arguments.csv.as_ref().filter(|_| !arguments.prints_csv()) {
        output::write_file(path, report.csv().as_bytes(), &arguments.inputs())?;
    }
    if let Some(path) = &arguments.plot {
        let figure = Format::of(path)?.render(&plots::errors(&report))?;
        output::write_file(path, &figure, &arguments.inputs())?;
    }
    if arguments.json {
        output::print_json(report.json())?;
    } else {
        for warning in report.warnings() {
            output::print_aside(&format!("warning: {}", warning.message));
        }
        output::print(&if arguments.prints_csv() {
            report.csv()
        } else {
            report.text()
        })?;
    }
    Ok(match report.verdict() {
        RunVerdict::Contradicted => Status::Refuted,
        RunVerdict::Confirmed | RunVerdict::Measured => Status::Done,
    })
}

impl Arguments {
    fn prints_csv(&self) -> bool {
        self.csv
            .as_ref()
            .is_some_and(|path| path.as_os_str() == "-")
    }

    fn inputs(&self) -> Vec<&str> {
        let schemes = self.setting.inputs([&self.scheme]);
        schemes.into_iter().chain(self.problem.files()).collect()
    }

    fn prepare(&self, ranks: &dyn Ranks) -> Result<(Run, Prediction)> {
        if self.json && self.prints_csv() {
            return Err(
                Error::new("--json and --csv cannot both go to standard output")
                    .with_fix("name a file after --csv"),
            );
        }
        self.plot.as_deref().map(Format::of).transpose()?;
        let threads = rayon::ThreadPoolBuilder::new().num_threads(self.threads.unwrap_or(0).into());
        threads.build_global().map_err(|error| {
            Error::new(format!("cannot start the threads: {error}")).with_fix("use fewer --threads")
        })?;
        let setting = self.setting.setting(self.json)?;
        let scheme = self.setting.load(&self.scheme, self.json)?;
        let options = Options {
            ratio: self.ratio,
            steps: self
                .steps
                .or(self.slices.map(|slices| slices.saturating_mul(self.ratio))),
            coarse: setting.coarse.clone(),
            relaxation: setting.relaxation,
            initial_guess: self.initial_guess,
            iterations: self.iterations,
            tolerance: self.tolerance,
            target_error: self.target_error,
            ..self.problem.options()
        };
        // The time limit is for exact arithmetic. A large problem may take as long as it needs.
        deadline::cancel();
        let run = Run::prepare(scheme, options, ranks)?;
        deadline::start(setting.budget, self.json);
        run.derive_steps()?;
        let prediction = Prediction::of(&run, &setting)?;
        Ok((run, prediction))
    }
}

/// Shows a bar on a terminal, once the run has proved long.
fn perform(run: &Run, ranks: &dyn Ranks) -> Result<History> {
    let (bar, start) = (ProgressBar::no_length(), Instant::now());
    let style = ProgressStyle::with_template("{msg:10} {wide_bar} {pos}/{len}  {elapsed}");
    bar.set_style(style.expect("the template is valid"));
    let history = run.perform(ranks, &|Progress { phase, done, total }| {
        if ranks.rank() == 0 && start.elapsed() > Duration::from_millis(500) {
            bar.set_message(phase);
            bar.update(|state| {
                state.set_len(total as u64);
                state.set_pos(done as u64);
            });
        }
    });
    bar.finish_and_clear();
    if let (Err(error), 2..) = (&history, ranks.count()) {
        // The other ranks are waiting for this one, so the job cannot end in order.
        output::print_error(&error.clone().in_file(format!("rank {}", ranks.rank())));
        ranks.abort(2);
    }
    history
}
