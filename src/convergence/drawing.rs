//! What the plots need beyond a verdict. No verdict rests on any of it.

use rayon::prelude::*;

use super::frame::Frame;
use super::phi::Fine;
use super::{Analysis, Band, Maximum, Pair, Ratio, Setting};
use crate::exact::Real;
use crate::interval::{Double, Interval, Multi};

const DIGITS: u32 = 11;

/// α ↦ κ_α in one setting.
pub(crate) struct Kappa(Vec<Frame>);

impl Kappa {
    pub fn new(setting: &Setting) -> Self {
        let typed = setting.typed();
        Self(
            [setting]
                .into_iter()
                .chain(&typed)
                .map(Frame::new)
                .collect(),
        )
    }

    /// A lower bound within 10^-11, or NaN where that is out of reach.
    pub fn at(&self, alpha: &Real) -> f64 {
        let kappa = |it: &Frame| it.maximum(it.phi(Fine::Decay(alpha)), DIGITS, "κ");
        let maximum = self.0.iter().map(kappa).reduce(Maximum::larger);
        (maximum.and_then(|it| it.reached().ok())).map_or(f64::NAN, |it| it.enclosure.lo())
    }
}

impl Analysis {
    /// φ along the sector's edge, in the reading where it is larger. NaN stands for no value.
    pub(crate) fn precise_sample(&self, ratio: Ratio, moduli: &[f64]) -> Vec<f64> {
        let readings = self.pairs().map(|pair| pair.precise_sample(ratio, moduli));
        let larger = |a: Vec<f64>, b| a.into_iter().zip(b).map(|(a, b)| a.max(b)).collect();
        readings.reduce(larger).unwrap_or_default()
    }

    /// Whether φ is beyond `f64` at the end of a bounded spectrum. To enclose such a Φ is slow.
    pub(crate) fn overflows(&self, ratio: Ratio) -> bool {
        let outer = self.setting.spectrum_max.as_ref().map(Real::to_f64);
        outer.is_some_and(|outer| self.precise_sample(ratio, &[outer.next_down()])[0] > 1e300)
    }
}

impl Pair {
    /// As `sample`, with more bits where doubles cancel.
    fn precise_sample(&self, ratio: Ratio, moduli: &[f64]) -> Vec<f64> {
        const BITS: u32 = 384;
        let phi = self.frame.phi_between_ends(self.fine_step(ratio));
        let sample = |moduli: &[f64]| {
            let spectrum = &self.frame.spectrum;
            let (quick, careful) = (spectrum.pointwise(&phi, 53), spectrum.pointwise(&phi, BITS));
            let value = |modulus: &f64| match quick(Double::exactly(*modulus)) {
                Some(phi) if phi.is_finite() && phi.hi() - phi.lo() <= 1e-9 * phi.hi() => {
                    phi.middle()
                }
                _ => Real::from_f64(*modulus).map_or(f64::NAN, |modulus| {
                    let phi = careful(Multi::enclose(&modulus, BITS)).filter(Multi::is_finite);
                    phi.map_or(f64::INFINITY, |phi| phi.middle().to_f64())
                }),
            };
            moduli.iter().map(value).collect::<Vec<_>>()
        };
        moduli.par_chunks(64).flat_map_iter(sample).collect()
    }

    /// The band and x*, for a scheme whose proof fails at a later step.
    pub(crate) fn sandwich_alone(&self, gamma: &Real) -> Option<(Band, Real)> {
        let rate = self.rate.as_ref()?;
        let limit = (self.frame).maximum(self.frame.phi(Fine::Decay(rate)), DIGITS, "κ");
        let room = Some(gamma - limit.enclosure.upper()?).filter(Real::is_positive)?;
        let band = self.frame.widest_band(gamma, &room, rate)?;
        self.reach(&band).map(|reach| (band, reach))
    }
}
