//! One fine and one coarse stability function on a spectrum. Each proof is about a pair.

use std::sync::OnceLock;

use super::Setting;
use super::frame::Frame;
use super::quotient::Quotient;
use super::singular::Singular;
use crate::Scheme;
use crate::exact::Real;

/// The two ways to read rounded coefficients. A claim must hold for both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reading {
    /// The method that the digits stand for. An exact scheme has no other reading.
    Restored,
    /// The digits that a run steps with.
    Typed,
}

pub(crate) struct Pair {
    pub scheme: Scheme,
    pub setting: Setting,
    pub(super) frame: Frame,
    pub(super) fine: Quotient,
    /// A pole of r(−x) in the sector, at any distance.
    pub(super) fine_pole: OnceLock<Option<Singular>>,
    /// F tends to e^(−rate·s) as J grows. `None` for an inconsistent scheme.
    pub(super) rate: Option<Real>,
}

impl Pair {
    /// Takes both schemes as [`Scheme::r`] has them.
    pub fn new(scheme: &Scheme, setting: &Setting) -> Self {
        let fine = Quotient::new(scheme.r());
        Self {
            scheme: scheme.clone(),
            setting: setting.clone(),
            frame: Frame::new(setting),
            fine_pole: OnceLock::new(),
            rate: fine.rate().filter(Real::is_one),
            fine,
        }
    }

    /// The same schemes as typed, where that is another pair.
    pub fn typed(&self) -> Option<Self> {
        let setting = self.setting.typed();
        if self.scheme.typed().is_none() && setting.is_none() {
            return None;
        }
        let mut typed = Self::new(
            self.scheme.as_typed(),
            setting.as_ref().unwrap_or(&self.setting),
        );
        // Rounded weights do not sum to 1. That is waived where the method is consistent.
        typed.rate = self.rate.as_ref().and(typed.fine.rate());
        Some(typed)
    }
}
