//! From a scheme and options to the history of a run.

use std::sync::OnceLock;

use super::allen_cahn::{Equation, Newton, SemiImplicit, Stages};
use super::experiment::{Experiment, Progress};
use super::grid::{Level, TimeGrid};
use super::history::History;
use super::linear::{LinearStep, Rule, Stepper};
use super::options::Options;
use super::problem::{Problem, System};
use super::ranks::{Alone, Ranks};
use crate::memory;
use crate::operator::{Spectrum, UserOperator};
use crate::scheme::definition::Form;
use crate::scheme::{FloatTableau, Scheme};
use crate::warning::Warning;
use crate::{Error, Result};

/// Runs parareal in this process, with `scheme` as the fine propagator.
pub(crate) fn run(scheme: &Scheme, options: &Options) -> Result<History> {
    Run::prepare(scheme.clone(), options.clone(), &Alone)?.perform(&Alone, &|_| ())
}

/// A run whose input has been checked, and whose problem is assembled.
pub(crate) struct Run {
    pub scheme: Scheme,
    pub options: Options,
    /// About the problem. The schemes have their own.
    pub warnings: Vec<Warning>,
    pub(super) system: System,
    /// The fine and the coarse one, with the digits as typed.
    steps: OnceLock<Result<(Fine, Rule)>>,
}

pub(super) enum Fine {
    Linear(Rule),
    AllenCahn(Equation, FloatTableau),
}

impl Run {
    /// This talks to no other rank.
    pub fn prepare(scheme: Scheme, options: Options, ranks: &dyn Ranks) -> Result<Self> {
        options.check()?;
        if options.slices() < ranks.count() {
            let cause = format!(
                "{} ranks cannot share {} slices",
                ranks.count(),
                options.slices()
            );
            return Err(Error::new(cause).with_fix("use fewer ranks, more --steps or a smaller -J"));
        }
        let degree = |scheme: &Scheme| scheme.as_typed().r().degree();
        let poles = degree(&scheme) + options.coarse.as_ref().map_or(1, degree);
        let require_memory = |unknowns: usize| {
            let vectors = vectors_held(
                &scheme,
                &options,
                poles,
                ranks.share(options.slices()).len(),
            );
            let fix = "use fewer --cells, or fewer slices: fewer --steps or a larger -J";
            memory::require(
                8.0 * unknowns as f64 * vectors,
                ranks.on_this_machine(),
                fix,
            )
        };
        let (system, warnings) = if let Some(files) = &options.matrices {
            let mut user = UserOperator::read(files, poles)?;
            require_memory(user.mass.size())?;
            let warnings = std::mem::take(&mut user.warnings);
            (System::from_files(user, &options)?, warnings)
        } else {
            require_memory(options.problem.mesh(options.cells()).unknowns())?;
            (System::built_in(&options)?, Vec::new())
        };
        Ok(Self {
            scheme,
            options,
            warnings,
            system,
            steps: OnceLock::new(),
        })
    }

    /// Does the exact arithmetic on the schemes now, which [`Run::perform`] would start with.
    pub fn derive_steps(&self) -> Result<()> {
        self.steps().map(drop)
    }

    pub(super) fn steps(&self) -> Result<&(Fine, Rule)> {
        let Self {
            scheme,
            options,
            system,
            ..
        } = self;
        let derive = || {
            let (scheme, coarse) = (
                scheme.as_typed(),
                options.coarse.as_ref().map(Scheme::as_typed),
            );
            let fine = match system.allen_cahn {
                Some(equation) => Fine::AllenCahn(equation, tableau(scheme)?),
                None => Fine::Linear(Rule::fine(scheme, system)?),
            };
            Ok((fine, Rule::coarse(coarse, system)?))
        };
        self.steps
            .get_or_init(derive)
            .as_ref()
            .map_err(Error::clone)
    }

    pub fn spectrum(&self) -> Spectrum {
        self.system.spectrum
    }

    pub fn unknowns(&self) -> usize {
        self.system.initial.len()
    }

    /// The equation and its data, in words.
    pub fn description(&self) -> &str {
        &self.system.description
    }

    /// All ranks must call this together.
    pub fn perform(&self, ranks: &dyn Ranks, progress: &dyn Fn(Progress)) -> Result<History> {
        let Self {
            options, system, ..
        } = self;
        let experiment = Experiment {
            system,
            options,
            ranks,
            progress,
        };
        let step_size = options.slice_length();
        let level = system
            .allen_cahn
            .map_or(Level::Coarse, |_| Level::SemiImplicit);
        let coarse_grid = TimeGrid {
            level,
            step_size,
            steps_per_slice: 1,
        };
        let (fine, coarse) = self.steps()?;
        let coarse = LinearStep::new(system, coarse, coarse_grid)?;
        match fine {
            Fine::Linear(rule) => {
                let fine = LinearStep::new(system, rule, self.fine_grid())?;
                experiment.run(Stepper::new(&fine), Stepper::new(&coarse))
            }
            Fine::AllenCahn(equation, tableau) => {
                let stages = Stages::new(&system.source, *equation, tableau, self.fine_grid())?;
                experiment.run(Newton::new(&stages), SemiImplicit::new(*equation, &coarse))
            }
        }
    }

    pub(super) fn fine_grid(&self) -> TimeGrid {
        let step_size = self.options.final_time() / self.options.steps() as f64;
        TimeGrid {
            level: Level::Fine,
            step_size,
            steps_per_slice: self.options.ratio,
        }
    }
}

fn tableau(scheme: &Scheme) -> Result<FloatTableau> {
    scheme.float_tableau().ok_or_else(|| {
        Error::new("allen-cahn is nonlinear, and r(z) does not say how to step it")
            .with_fix("give the fine scheme as a tableau, with A and b")
    })
}

/// About how many vectors of the unknowns one rank holds. Only the first term grows with the run.
fn vectors_held(scheme: &Scheme, options: &Options, poles: usize, slices: usize) -> f64 {
    let stages = match &scheme.definition().form {
        Form::Tableau(tableau) => tableau.b.len(),
        Form::Function(function) => function.c.len(),
    };
    let (stages, poles, slices) = (stages as f64, poles as f64, slices as f64);
    let threads = (rayon::current_num_threads() as f64).min(slices);
    let (shared, per_thread) = match options.problem {
        Problem::AllenCahn => (3.0 * stages * stages, (3.0 * stages + 12.0) * stages + 10.0),
        Problem::ConvectionPeriodic => (100.0 * poles, 10.0 + stages),
        _ => (9.0 * poles, 2.0 * 8.0 * (5.0 + stages)),
    };
    4.0 * slices + 30.0 + shared + threads * per_thread
}
