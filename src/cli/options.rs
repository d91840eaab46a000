//! The options that several commands share.

use clap::Args;

use super::deadline;
use crate::convergence::{Ratios, parse_gamma, parse_tolerance};
use crate::exact::Real;
use crate::report::iterations::Slices;
pub(super) use crate::report::setting::RelaxationName;
use crate::{Analysis, Result, Scheme, Setting};

#[derive(Args, Clone, Copy)]
pub(super) struct Budget {
    /// Allow this many times the usual work, and 15 s each, before the answer is "undecided"
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    pub budget: u32,
}

#[derive(Args, Clone)]
pub(super) struct PickOption {
    /// What to read from the scheme's file: a method's name or number, implicit or explicit, or roles such as A=At,b=bt
    #[arg(long, value_name = "WHICH")]
    pub pick: Option<String>,
}

#[derive(Args)]
pub(super) struct GammaOption {
    /// The bound on the convergence factor: a decimal or a fraction in (0, 1)
    #[arg(long, value_name = "G", default_value = "0.31")]
    #[arg(allow_negative_numbers = true)]
    gamma: String,
}

impl GammaOption {
    pub fn value(&self) -> Result<Real> {
        parse_gamma(&self.gamma)
    }
}

#[derive(Args)]
pub(super) struct RatiosOption {
    /// Take these ratios, and not the threshold: 4, 2,3,10, 2..20, 2.. or inf
    #[arg(
        short = 'J',
        long,
        value_name = "RATIOS",
        allow_negative_numbers = true
    )]
    ratios: Option<String>,
}

impl RatiosOption {
    pub fn value(&self) -> Result<Option<Ratios>> {
        self.ratios.as_deref().map(str::parse).transpose()
    }
}

#[derive(Args, Clone)]
#[command(next_help_heading = "The iteration and its spectrum")]
pub(super) struct SettingOptions {
    /// The coarse propagator [default: backward Euler]
    #[arg(long, value_name = "SCHEME")]
    pub coarse: Option<String>,
    /// As --pick, for the file of the coarse propagator
    #[arg(long, value_name = "WHICH", requires = "coarse")]
    pub coarse_pick: Option<String>,
    /// How the fine propagator is applied
    #[arg(long, value_enum, default_value = "f", ignore_case = true)]
    pub relaxation: RelaxationName,
    /// Cover only ΔT·|λ| ≤ S
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    pub spectrum_max: Option<String>,
    /// Cover complex λ with |arg λ| up to this angle
    #[arg(long, value_name = "DEGREES", allow_negative_numbers = true)]
    pub sector: Option<String>,
    /// Take long decimals literally, and not as rounded
    #[arg(long)]
    pub exact: bool,
    #[command(flatten)]
    pub pick: PickOption,
    #[command(flatten)]
    pub budget: Budget,
}

impl SettingOptions {
    /// Loads a scheme, and starts the time limit for the work on it.
    pub fn load(&self, spec: &str, json: bool) -> Result<Scheme> {
        let pick = self.pick.pick.as_deref();
        load_in_time(spec, self.exact, pick, self.budget, json)
    }

    pub fn setting(&self, json: bool) -> Result<Setting> {
        let mut setting = Setting::default()
            .relaxation(self.relaxation.into())
            .budget(self.budget.budget);
        if let Some(bound) = &self.spectrum_max {
            setting = setting.spectrum_max(bound)?;
        }
        if let Some(degrees) = &self.sector {
            setting = setting.sector(degrees)?;
        }
        if let Some(coarse) = &self.coarse {
            setting = setting.coarse(load_in_time(
                coarse,
                self.exact,
                self.coarse_pick.as_deref(),
                self.budget,
                json,
            )?);
        }
        Ok(setting)
    }

    pub fn analysis(&self, spec: &str, json: bool) -> Result<Analysis> {
        let setting = self.setting(json)?;
        Ok(Analysis::new(&self.load(spec, json)?, &setting))
    }

    /// The files that an output must not replace.
    pub fn inputs<'a>(&'a self, schemes: impl IntoIterator<Item = &'a String>) -> Vec<&'a str> {
        schemes
            .into_iter()
            .chain(&self.coarse)
            .map(String::as_str)
            .collect()
    }
}

pub(super) fn load_in_time(
    spec: &str,
    exact: bool,
    pick: Option<&str>,
    budget: Budget,
    json: bool,
) -> Result<Scheme> {
    // Time that someone takes to type a scheme does not count.
    if spec == "-" && std::io::IsTerminal::is_terminal(&std::io::stdin()) {
        deadline::cancel();
    } else {
        deadline::start(budget.budget, json);
    }
    let scheme = Scheme::load_with(spec, exact, pick)?;
    deadline::start(budget.budget, json);
    Ok(scheme)
}

#[derive(Args)]
#[command(next_help_heading = "Iterations on a number of slices")]
pub(super) struct SliceOptions {
    /// Also give the iterations that N time slices need, and the speed-up that allows
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=1_000_000))]
    slices: Option<u64>,
    /// The part of the first error that may remain [default: 1e-6]
    #[arg(
        long,
        value_name = "T",
        requires = "slices",
        allow_negative_numbers = true
    )]
    tolerance: Option<String>,
}

impl SliceOptions {
    pub fn value(&self) -> Result<Option<Slices>> {
        let tolerance = parse_tolerance(self.tolerance.as_deref())?;
        Ok(self.slices.map(|count| Slices { count, tolerance }))
    }
}
