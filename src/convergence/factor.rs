//! Φ(J) for one ratio: its enclosure, and whether it is at most γ.

use std::sync::LazyLock;

use super::frame::Frame;
use super::phi::{Fine, Phi};
use super::region::{Function, Point};
use super::singular::{CoarseFault, Singular};
use super::{Doubt, Pair, Ratio, Selection, Witness};
use crate::exact::Real;
use crate::interval::{Double, Enclosure, Goal, Interval};
use crate::{Error, Result};

const MOST_DIGITS: u32 = 5000;

/// Below this many ratios, starting threads costs more than it saves.
pub(super) const PARALLEL_FROM: usize = 32;

static UNIT_RATE: LazyLock<Real> = LazyLock::new(Real::one);

/// A supremum, with a point where the function is within the enclosure's width of it.
#[derive(Clone, Debug)]
pub(crate) struct Maximum {
    pub enclosure: Enclosure,
    pub at: Option<Point>,
    /// Set where the enclosure is wider than was asked. It is proved all the same.
    pub shortfall: Option<Doubt>,
}

impl Maximum {
    pub(super) fn infinite(at: Option<Point>) -> Self {
        Self {
            enclosure: Enclosure::infinite(),
            at,
            shortfall: None,
        }
    }

    pub(super) fn unknown(doubt: Doubt) -> Self {
        Self {
            enclosure: Enclosure::not_negative(),
            at: None,
            shortfall: Some(doubt),
        }
    }

    pub fn reached(self) -> Result<Self> {
        self.shortfall
            .clone()
            .map_or(Ok(self), |doubt| Err(doubt.into_error()))
    }

    pub(super) fn larger(self, other: Self) -> Self {
        let enclosure = self.enclosure.larger(&other.enclosure);
        let [high, low] = match other.enclosure.starts_above(&self.enclosure) {
            true => [other, self],
            false => [self, other],
        };
        Self {
            shortfall: (high.shortfall.or(low.shortfall)).filter(|_| !enclosure.is_infinite()),
            at: high.at,
            enclosure,
        }
    }
}

/// The supremum of φ over a selection of ratios, which `ratio` attains to within the enclosure.
#[derive(Clone, Debug)]
pub(crate) struct Factor {
    pub selection: Selection,
    pub ratio: Ratio,
    pub maximum: Maximum,
    /// The restored and the typed factor, where there are two. `maximum` is the larger.
    pub readings: Option<Box<[Enclosure; 2]>>,
}

impl Factor {
    pub(super) fn of_both(restored: Self, typed: Self) -> Self {
        let [first, second] = [&restored, &typed].map(|it| it.maximum.enclosure.clone());
        Self {
            selection: restored.selection,
            ratio: if second.starts_above(&first) {
                typed.ratio
            } else {
                restored.ratio
            },
            maximum: restored.maximum.larger(typed.maximum),
            readings: Some(Box::new([first, second])),
        }
    }

    /// Whether the two readings are proved to differ by more than 10⁻³, relative above 1.
    pub fn depends_on_reading(&self) -> bool {
        let exceeds = |a: &Enclosure, b: &Enclosure| {
            let margin = |hi: &Real| hi + hi.max(&Real::one()) * Real::ratio(1, 1000);
            b.upper().is_some_and(|hi| a.is_above(&margin(hi)))
        };
        (self.readings.as_deref()).is_some_and(|[a, b]| exceeds(a, b) || exceeds(b, a))
    }
}

pub(super) enum Decision {
    Holds,
    Fails(Witness),
    Open(Doubt),
}

pub(super) fn checked_digits(digits: u32) -> Result<u32> {
    if (1..=MOST_DIGITS).contains(&digits) {
        return Ok(digits);
    }
    Err(Error::new(format!(
        "{digits} is outside the limits of 1 and {MOST_DIGITS}"
    ))
    .at_entry("--digits")
    .with_fix("ask for a number of digits in that range"))
}

impl Frame {
    pub fn maximum(
        &self,
        function: std::result::Result<impl Function, Singular>,
        digits: u32,
        name: &str,
    ) -> Maximum {
        let function = match function {
            Ok(function) => function,
            Err(Singular::Near(point)) => return Maximum::infinite(Some(*point)),
            Err(Singular::Unknown) => return Maximum::unknown(Doubt::pole_on_edge()),
            Err(Singular::Indeterminate) => return Maximum::unknown(Doubt::indeterminate()),
        };
        // The rest of the allowed width is for rounding the bounds to decimals.
        let width = Real::ratio(9, num_bigint::BigInt::from(10).pow(digits + 1));
        let found = self
            .spectrum
            .supremum(&function, Goal::Width(&width), self.full_effort());
        let enclosure = found.enclosure.larger(&Enclosure::zero()).shown_to(digits);
        let reason = || format!("{name} is {}", enclosure.to_range());
        let shortfall = match enclosure.upper() {
            _ if enclosure.is_infinite() => None,
            Some(_) if found.reached_goal => None,
            Some(_) => Some(Doubt::out_of_budget(reason())),
            None => Some(Doubt::new(
                format!("{}, and no upper bound was proved", reason()),
                "take a smaller spectrum",
            )),
        };
        Maximum {
            enclosure,
            at: found.at,
            shortfall,
        }
    }
}

impl Pair {
    pub(super) fn fine_step(&self, ratio: Ratio) -> Fine<'_> {
        match ratio {
            Ratio::Steps(steps) => Fine::Steps(&self.fine, steps),
            Ratio::Infinite => Fine::Decay(&UNIT_RATE),
        }
    }

    /// `Err` with a pole of r(−x) in the sector, up to `radius`.
    pub(super) fn free_of_poles(
        &self,
        radius: impl FnOnce() -> Option<Real>,
    ) -> std::result::Result<(), Singular> {
        let up_to = |radius| {
            self.fine
                .free_of_poles(&self.frame.spectrum.between(Real::zero(), radius))
        };
        match self.fine_pole.get_or_init(|| up_to(None).err()) {
            None => Ok(()),
            Some(pole) => radius().map_or(Err(pole.clone()), |radius| up_to(Some(radius))),
        }
    }

    pub(super) fn phi(&self, ratio: Ratio) -> std::result::Result<Phi<'_>, Singular> {
        if !matches!(self.frame.coarse_fault, Some(CoarseFault::Exceeds(_))) {
            self.steps_free_of_poles(ratio)?;
        }
        self.frame.phi(self.fine_step(ratio))
    }

    /// `Err` with a pole of F in the spectrum.
    pub(super) fn steps_free_of_poles(&self, ratio: Ratio) -> std::result::Result<(), Singular> {
        if let Ratio::Steps(steps) = ratio {
            let steps = Real::from(steps);
            let poles = self.free_of_poles(|| {
                self.frame
                    .spectrum
                    .outer
                    .as_ref()
                    .map(|outer| outer / &steps)
            });
            poles.map_err(|singular| match singular {
                Singular::Near(x) => Singular::near(Point {
                    modulus: x.modulus.map(|x| x * steps),
                    ..*x
                }),
                other => other,
            })?;
        }
        Ok(())
    }

    pub(crate) fn maximum(&self, ratio: Ratio, digits: u32) -> Maximum {
        let name = format!("Φ({ratio})");
        match self.phi(ratio) {
            Err(Singular::Indeterminate) => self.maximum_of_fractions(ratio, digits, &name),
            phi => self.frame.maximum(phi, digits, &name),
        }
    }

    pub(super) fn factor(&self, selection: Selection, digits: u32, working: u32) -> Result<Factor> {
        let digits = checked_digits(digits)?;
        let (ratio, mut maximum) = match selection {
            Selection::One(ratio) => (ratio, self.maximum(ratio.checked()?, working)),
            Selection::From(start) => self.best_gamma(start, digits)?,
        };
        maximum.enclosure = maximum.enclosure.shown_to(digits);
        Ok(Factor {
            selection,
            ratio,
            maximum,
            readings: None,
        })
    }

    pub(super) fn decide(&self, ratio: Ratio, gamma: &Real) -> Decision {
        self.decide_for(self.phi(ratio), self.fine_step(ratio), ratio, gamma)
    }

    /// `phi` belongs to `fine`, which a witness calls `ratio`.
    pub(super) fn decide_for(
        &self,
        phi: std::result::Result<Phi, Singular>,
        fine: Fine,
        ratio: Ratio,
        gamma: &Real,
    ) -> Decision {
        let exactly = |doubt| {
            self.decide_exactly(ratio, gamma)
                .unwrap_or(Decision::Open(doubt))
        };
        let suspect = match phi {
            Err(Singular::Near(point)) => Some(*point),
            Err(Singular::Unknown) => return Decision::Open(Doubt::pole_on_edge()),
            Err(Singular::Indeterminate) => return exactly(Doubt::indeterminate()),
            Ok(phi) => {
                let found = self.frame.spectrum.supremum(
                    &phi,
                    Goal::Compare(gamma),
                    self.frame.full_effort(),
                );
                if found.enclosure.is_at_most(gamma) {
                    return Decision::Holds;
                }
                if !found.enclosure.is_above(gamma) {
                    let range = found.enclosure.to_range();
                    return exactly(Doubt::new(
                        format!("Φ({ratio}) could not be told apart from γ: it is {range}"),
                        "change γ or the spectrum a little",
                    ));
                }
                found.at
            }
        };
        self.refute_near(suspect, fine, ratio, gamma)
    }

    /// φ at a modulus on the sector's edge, for drawing. It proves nothing.
    pub(crate) fn sample(&self, ratio: Ratio, moduli: &[f64]) -> Vec<f64> {
        let phi = self.frame.phi_between_ends(self.fine_step(ratio));
        let at = self.frame.spectrum.pointwise(&phi, 53);
        let value = |modulus: &f64| at(Double::exactly(*modulus)).filter(Double::is_finite);
        moduli
            .iter()
            .map(|modulus| value(modulus).map_or(f64::INFINITY, |phi| phi.middle()))
            .collect()
    }
}
