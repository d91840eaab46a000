//! The whole argument: rule out the obstacles, cover all large ratios at once, and descend.

use rayon::prelude::*;

use super::factor::{Decision, PARALLEL_FROM};
use super::phi::Fine;
use super::ratios::MOST_RATIO;
use super::singular::{CoarseFault, Singular};
use super::{Conclusion, Doubt, Obstacle, Pair, Ratio, Ratios, Uniform, Witness};
use crate::exact::Real;

/// The most ratios that are decided one by one, at the usual budget.
pub(super) const MOST_DECIDED: u64 = 200_000;

/// Why no one argument covers all large ratios.
pub(super) enum Stop {
    Obstacle(Obstacle),
    Undecided(Doubt),
}

fn undecided(reason: &str, fix: &'static str) -> Stop {
    Stop::Undecided(Doubt::new(reason, fix))
}

impl Pair {
    /// With no ratios, the question is the threshold.
    pub(crate) fn conclude(&self, gamma: &Real, ratios: Option<&Ratios>) -> Conclusion {
        let conclusion = match ratios {
            None => self.threshold(gamma),
            Some(ratios) => self.for_ratios(gamma, ratios),
        };
        conclusion.unwrap_or_else(Conclusion::Undecided)
    }

    /// Step 4. Φ is not monotone, so every ratio below J₀ is decided until the first failure.
    fn threshold(&self, gamma: &Real) -> Result<Conclusion, Doubt> {
        match self.uniform(gamma) {
            Ok(uniform) => {
                let witness = self.first_failure((2..uniform.from).rev(), gamma)?;
                Ok(Conclusion::Certified {
                    uniform: Some(Box::new(uniform)),
                    witness,
                })
            }
            Err(Stop::Obstacle(obstacle)) => Ok(self.no_threshold(obstacle, 2, gamma)),
            Err(Stop::Undecided(reason)) => Err(reason),
        }
    }

    fn for_ratios(&self, gamma: &Real, ratios: &Ratios) -> Result<Conclusion, Doubt> {
        let refuted = |witness| {
            Ok(Conclusion::Refuted {
                obstacle: None,
                witness: Some(witness),
            })
        };
        if let Some(witness) = self.first_failing(&ratios.singles().collect::<Vec<_>>(), gamma)? {
            return refuted(witness);
        }
        let Some(start) = ratios.open_from() else {
            return Ok(Conclusion::Certified {
                uniform: None,
                witness: None,
            });
        };
        match self.uniform(gamma) {
            Ok(uniform) => match self.first_failure(start..uniform.from, gamma)? {
                Some(witness) => refuted(witness),
                None => Ok(Conclusion::Certified {
                    uniform: Some(Box::new(uniform)),
                    witness: None,
                }),
            },
            Err(Stop::Obstacle(obstacle)) => Ok(self.no_threshold(obstacle, start, gamma)),
            Err(Stop::Undecided(reason)) => {
                self.some_failure(start, gamma).map_or(Err(reason), refuted)
            }
        }
    }

    fn no_threshold(&self, obstacle: Obstacle, start: u64, gamma: &Real) -> Conclusion {
        Conclusion::Refuted {
            witness: self.some_failure(start, gamma),
            obstacle: Some(obstacle),
        }
    }

    /// Steps 1 to 3.
    pub(super) fn uniform(&self, gamma: &Real) -> Result<Uniform, Stop> {
        let rate = self.exact_obstacles()?;
        let room = self.room_below(gamma, rate)?;
        let coarse_limit = self
            .frame
            .coarse
            .at_infinity
            .as_ref()
            .filter(|_| self.frame.spectrum.outer.is_none());
        if coarse_limit.is_some_and(|limit| limit.abs().is_one()) {
            return Err(undecided(
                "the tail bound needs |G(∞)| < 1",
                "give --spectrum-max, or single ratios with -J",
            ));
        }
        if self.frame.spectrum.is_half_plane() {
            return Err(undecided(
                "no bound on all large ratios reaches the imaginary axis",
                "narrow --sector, or give single ratios with -J",
            ));
        }
        // A little of the room is kept, so that no constant of the proof ends in a tie.
        let level = gamma - &room / Real::from(64);
        let out_of_budget = |reason| Stop::Undecided(Doubt::out_of_budget(reason));
        let band = (self.frame.widest_band(&level, &room, rate)).ok_or(out_of_budget(
            "no band around e^(-s) was proved to stay below γ",
        ))?;
        let reach = (self.reach(&band)).ok_or(out_of_budget(
            "r(-x) was not proved to stay near e^(-x) on any interval",
        ))?;
        self.close_tail(gamma, band, reach)
            .map_err(|point| match point {
                Some(point) => Stop::Obstacle(Obstacle::Unstable(point)),
                None => undecided(
                    "the tail bound was not proved for any ratio up to 10^15",
                    "take a smaller spectrum, or give single ratios with -J",
                ),
            })
    }

    /// With no obstacle, the c with F → e^(−cs).
    pub(super) fn exact_obstacles(&self) -> Result<&Real, Stop> {
        let (r, one) = (&self.fine, Real::one());
        let unknown_pole = Stop::Undecided(Doubt::pole_on_edge());
        let rate = (self.rate.as_ref()).ok_or(Stop::Obstacle(Obstacle::Inconsistent))?;
        match &self.frame.coarse_fault {
            Some(CoarseFault::Exceeds(Singular::Near(point))) => {
                return Err(Stop::Obstacle(Obstacle::Coarse(point.clone())));
            }
            Some(CoarseFault::Exceeds(_)) => return Err(unknown_pole),
            Some(CoarseFault::Touches(_)) => {
                return Err(match self.frame.phi(Fine::Decay(rate)) {
                    Err(Singular::Near(point)) => Stop::Obstacle(Obstacle::CoarseTouches(point)),
                    _ => Stop::Undecided(Doubt::indeterminate()),
                });
            }
            None if self.frame.spectrum.outer.is_some() => return Ok(rate),
            None => {}
        }
        // Where |r(−x)| ≥ 1, so is |F| at s = J·x. Then |F − G| ≥ 1 − |G|, and φ ≥ 1 for every J.
        if r.at_infinity
            .as_ref()
            .is_none_or(|limit| limit.abs() >= one)
        {
            let keeps_size =
                |limit: &Option<Real>| limit.as_ref().is_some_and(|it| it.abs() == one);
            let is_shared =
                keeps_size(&r.at_infinity) && keeps_size(&self.frame.coarse.at_infinity);
            return Err(Stop::Obstacle(if is_shared {
                Obstacle::UndampedOnBothLevels
            } else {
                Obstacle::Undamped(r.at_infinity.clone())
            }));
        }
        match r
            .unstable_point(None)
            .map_or_else(|| self.free_of_poles(|| None), |x| Err(Singular::near(x)))
        {
            Ok(()) => Ok(rate),
            Err(Singular::Near(x)) => Err(Stop::Obstacle(Obstacle::Unstable(x))),
            Err(_) => Err(unknown_pole),
        }
    }

    /// Most of γ − κ_rate. Where that is negative, every large J fails, since F tends to e^(−rate·s).
    fn room_below(&self, gamma: &Real, rate: &Real) -> Result<Real, Stop> {
        let fine = Fine::Decay(rate);
        for digits in [4, 10, 20, 40, 80] {
            let limit = self.frame.maximum(self.frame.phi(fine), digits, "Φ(∞)");
            let decision = match limit.enclosure.upper().map(|hi| gamma - hi) {
                _ if limit.enclosure.is_above(gamma) => {
                    self.refute_near(limit.at, fine, Ratio::Infinite, gamma)
                }
                Some(room) if room > Real::power_of_ten(1 - i64::from(digits)) => return Ok(room),
                _ if limit.shortfall.is_none() => continue,
                _ => self.decide_for(self.frame.phi(fine), fine, Ratio::Infinite, gamma),
            };
            return Err(match decision {
                Decision::Fails(witness) => Stop::Obstacle(Obstacle::Limit {
                    rate: rate.clone(),
                    witness: Box::new(witness),
                }),
                Decision::Open(doubt) => Stop::Undecided(doubt),
                Decision::Holds => Stop::Undecided(Doubt::out_of_budget(
                    "Φ(∞) was not enclosed tightly enough to leave room below γ",
                )),
            });
        }
        Err(undecided(
            "γ is within 1e-79 of Φ(∞), which leaves no room for a bound on all large ratios",
            "change γ a little",
        ))
    }

    /// The first of these ratios with Φ(J) > γ.
    pub(super) fn first_failure(
        &self,
        steps: impl Iterator<Item = u64>,
        gamma: &Real,
    ) -> Result<Option<Witness>, Doubt> {
        let (mut ratios, most) = (steps.map(Ratio::Steps), MOST_DECIDED * self.frame.budget);
        let (mut decided, mut batch) = (0, PARALLEL_FROM - 1);
        loop {
            let next: Vec<Ratio> = ratios.by_ref().take(batch).collect();
            if next.is_empty() {
                return Ok(None);
            }
            if decided >= most {
                return Err(Doubt::out_of_budget(format!(
                    "more than {most} ratios would have to be decided one by one"
                )));
            }
            if let Some(witness) = self.first_failing(&next, gamma)? {
                return Ok(Some(witness));
            }
            (decided, batch) = (decided + next.len() as u64, (2 * batch).min(1024));
        }
    }

    fn first_failing(&self, ratios: &[Ratio], gamma: &Real) -> Result<Option<Witness>, Doubt> {
        let trouble = |ratio: &Ratio| match self.decide(*ratio, gamma) {
            Decision::Holds => None,
            Decision::Fails(witness) => Some(Ok(witness)),
            Decision::Open(doubt) => Some(Err(doubt)),
        };
        if ratios.len() < PARALLEL_FROM {
            ratios.iter().find_map(trouble).transpose()
        } else {
            ratios.par_iter().find_map_first(trouble).transpose()
        }
    }

    /// A failing ratio from `start` on: the first, if it is among the first hundred.
    fn some_failure(&self, start: u64, gamma: &Real) -> Option<Witness> {
        let doubling = std::iter::successors(Some(start + 100), |steps| Some(2 * steps));
        let steps = (start..start + 100)
            .chain(doubling)
            .take_while(|steps| *steps <= MOST_RATIO);
        self.first_failure(steps, gamma).ok().flatten()
    }
}
