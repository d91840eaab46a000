//! The command line: the only place that prints or exits.

mod check;
mod convert;
mod deadline;
mod design;
mod factor;
mod info;
mod kappa;
mod list;
mod manual;
mod options;
mod output;
mod paper;
mod parareal;
mod plot;
mod predict;
mod problem_options;
mod progress;
mod report;
mod streams;
mod verify;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::report::destination;
use crate::{Outcome, Result};

/// How a command ended. Bad input is an `Err` instead, and exits 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Done,
    Undecided,
    Refuted,
}

impl From<Outcome> for Status {
    fn from(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Certified => Self::Done,
            Outcome::Refuted => Self::Refuted,
            Outcome::Undecided => Self::Undecided,
        }
    }
}

#[derive(Parser)]
#[command(name = "rkcheck", version, about, after_help = check::EXAMPLES)]
#[command(args_conflicts_with_subcommands = true, subcommand_negates_reqs = true)]
#[command(arg_required_else_help = true)]
struct CommandLine {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    check: check::Arguments,
}

#[derive(Subcommand)]
enum Command {
    /// Prove or refute a convergence factor for every large J (the default command)
    #[command(after_help = check::EXAMPLES)]
    Check(check::Arguments),
    /// Enclose the convergence factor Φ(J)
    Factor(factor::Arguments),
    /// Prove what a run on a given grid will do, with any number of levels and your own operator
    Predict(Box<predict::Arguments>),
    /// Enclose κ_α, the factor for a fine step e^(-αs)
    Kappa(kappa::Arguments),
    /// Show r(z), the p_i and the properties of a scheme, and look for typos
    Info(info::Arguments),
    /// Run parareal, and set its errors beside the proved factor
    Parareal(Box<parareal::Arguments>),
    /// Draw a figure, as SVG or PNG
    Plot(Box<plot::Arguments>),
    /// Write the verdict, the proof, the figures and a run as one web page
    Report(report::Arguments),
    /// Recompute the results of the paper by Yang, Yuan and Zhou
    Paper(paper::Arguments),
    /// Check a certificate
    Verify(verify::Arguments),
    /// Find a better coarse step, and prove its factor
    Design(design::Arguments),
    /// Show the built-in schemes, with their thresholds
    List(list::Arguments),
    /// Write a scheme as TOML, JSON or LaTeX
    Convert(convert::Arguments),
    /// Print a shell's completion script
    Completions(manual::CompletionArguments),
    /// Print the man page
    Man(manual::ManArguments),
}

fn dispatch(command: Command) -> Result<Status> {
    match command {
        Command::Check(arguments) => check::run(arguments),
        Command::Factor(arguments) => factor::run(arguments),
        Command::Predict(arguments) => predict::run(*arguments),
        Command::Kappa(arguments) => kappa::run(arguments),
        Command::Info(arguments) => info::run(arguments),
        Command::Parareal(arguments) => parareal::run(*arguments),
        Command::List(arguments) => list::run(arguments),
        Command::Plot(arguments) => plot::run(*arguments),
        Command::Report(arguments) => report::run(arguments),
        Command::Paper(arguments) => paper::run(arguments),
        Command::Verify(arguments) => verify::run(arguments),
        Command::Design(arguments) => design::run(arguments),
        Command::Convert(arguments) => convert::run(arguments),
        Command::Completions(arguments) => manual::completions(arguments),
        Command::Man(arguments) => manual::man(arguments),
    }
}

/// Runs the command that the process's arguments name.
pub fn run() -> ExitCode {
    run_with(std::env::args_os()).into()
}

/// Returns the exit code.
pub(crate) fn run_with(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let CommandLine { command, check } = CommandLine::parse_from(arguments);
    match dispatch(command.unwrap_or(Command::Check(check))) {
        Ok(Status::Done) => 0,
        Ok(Status::Refuted) => 1,
        Ok(Status::Undecided) => 3,
        Err(error) => {
            output::print_error(&error);
            if error.is_undecided() { 3 } else { 2 }
        }
    }
}
