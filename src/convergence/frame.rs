//! The coarse side of an analysis: G, the relaxation and the spectrum. κ_α needs no more.

use super::factor::{Maximum, checked_digits};
use super::phi::{Fine, Phi};
use super::quotient::Quotient;
use super::region::Region;
use super::singular::{CoarseFault, Ends, Singular, coarse_fault};
use super::{Setting, parse_rational};
use crate::exact::{Poly, RationalFunction, Real};
use crate::interval::{Double, Effort, Interval};
use crate::{Relaxation, Result};

pub(super) struct Frame {
    pub coarse: Quotient,
    pub relaxation: Relaxation,
    pub spectrum: Region,
    pub budget: u64,
    /// Set where |G| < 1 is found to fail on the spectrum.
    pub coarse_fault: Option<CoarseFault>,
}

impl Frame {
    pub fn new(setting: &Setting) -> Self {
        let coarse = match &setting.coarse {
            Some(scheme) => Quotient::new(scheme.r()),
            None => Quotient::new(&RationalFunction::new(Poly::one(), Poly::one() - Poly::x())),
        };
        let spectrum = Region {
            inner: Real::zero(),
            outer: setting.spectrum_max.clone(),
            degrees: setting.sector.clone(),
        };
        Self {
            coarse_fault: coarse_fault(&coarse, &spectrum),
            coarse,
            relaxation: setting.relaxation,
            spectrum,
            budget: setting.budget.into(),
        }
    }

    /// For a question that must be answered.
    pub fn full_effort(&self) -> Effort {
        Effort {
            boxes: 4000 * self.budget,
            bits: 512 * self.budget.min(32) as u32,
        }
    }

    /// For trying a constant, where giving up only makes the next try more modest.
    pub fn trial_effort(&self) -> Effort {
        Effort {
            boxes: 400 * self.budget,
            bits: 256 * self.budget.min(32) as u32,
        }
    }

    /// φ for this F, unless exact arithmetic finds that it is unbounded.
    pub fn phi<'a>(&'a self, fine: Fine<'a>) -> std::result::Result<Phi<'a>, Singular> {
        Ok(Phi {
            ends: self.ends(fine)?,
            ..self.phi_between_ends(fine)
        })
    }

    /// φ for use away from s = 0 and s = ∞, or where it is no 0/0 there.
    pub fn phi_between_ends<'a>(&'a self, fine: Fine<'a>) -> Phi<'a> {
        Phi {
            frame: self,
            fine,
            ends: Ends::default(),
            series_terms: None,
        }
    }

    /// Whether φ ≤ `level` on the whole spectrum is proved with little work.
    pub fn allows(&self, fine: Fine, level: &Real) -> bool {
        self.phi(fine).is_ok_and(|phi| {
            self.spectrum
                .proves_at_most(&phi, level, self.trial_effort())
        })
    }
}

/// κ_α, the supremum of φ for F = e^(−αs), in any setting.
pub(crate) fn kappa_maximum(
    alpha: &str,
    setting: &Setting,
    digits: u32,
) -> Result<(Real, Maximum)> {
    let allowed = |alpha: &Real| !alpha.is_negative() && *alpha <= 1_000_000.into();
    let alpha = parse_rational(
        alpha,
        "alpha",
        allowed,
        "give a rate from 0 to 1000000; the paper uses 0 to 2",
    )?;
    let digits = checked_digits(digits)?;
    let in_setting = |setting: &Setting| {
        let frame = Frame::new(setting);
        frame.maximum(frame.phi(Fine::Decay(&alpha)), digits, "κ")
    };
    let typed = setting.typed().map(|typed| in_setting(&typed));
    let maximum = typed.into_iter().fold(in_setting(setting), Maximum::larger);
    Ok((alpha, maximum.reached()?))
}

/// The paper's Lemma 3.1: κ_α ≤ max(e^(α−2), 1 − α) for α in [0, 2].
pub(crate) fn kappa_bound(alpha: &Real) -> Option<f64> {
    let exponential = Double::enclose(&(alpha - Real::from(2)), 53).exp();
    (*alpha <= 2.into()).then(|| exponential.middle().max((Real::one() - alpha).to_f64()))
}
