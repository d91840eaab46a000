//! φ at points of the sector's edge, for plots and for blame.

use rayon::prelude::*;

use crate::convergence::Pair;
use crate::convergence::mode::Phi;
use crate::exact::Real;
use crate::interval::{Double, Interval, Multi};
use crate::{Analysis, Ratio};

/// In the reading where it is larger. NaN stands for no value.
pub(crate) fn precise_sample(analysis: &Analysis, ratio: Ratio, moduli: &[f64]) -> Vec<f64> {
    let readings = analysis
        .pairs()
        .map(|pair| precise_sample_of(pair, ratio, moduli));
    let larger = |a: Vec<f64>, b| a.into_iter().zip(b).map(|(a, b)| a.max(b)).collect();
    readings.reduce(larger).unwrap_or_default()
}

/// Whether φ is beyond `f64` at the end of a bounded spectrum. To enclose such a Φ is slow.
pub(crate) fn overflows(analysis: &Analysis, ratio: Ratio) -> bool {
    let outer = analysis.setting.spectrum_max.as_ref().map(Real::to_f64);
    outer.is_some_and(|outer| precise_sample(analysis, ratio, &[outer.next_down()])[0] > 1e300)
}

/// In doubles alone.
pub(super) fn sample(pair: &Pair, ratio: Ratio, moduli: &[f64]) -> Vec<f64> {
    let phi = Phi::between_ends(&pair.frame, pair.fine_step(ratio));
    let at = pair.frame.spectrum.pointwise(&phi, 53);
    let value = |modulus: &f64| at(Double::exactly(*modulus)).filter(Double::is_finite);
    moduli
        .iter()
        .map(|it| value(it).map_or(f64::INFINITY, |phi| phi.middle()))
        .collect()
}

/// As `sample`, with more bits where doubles cancel.
fn precise_sample_of(pair: &Pair, ratio: Ratio, moduli: &[f64]) -> Vec<f64> {
    const BITS: u32 = 384;
    let phi = Phi::between_ends(&pair.frame, pair.fine_step(ratio));
    let sample = |moduli: &[f64]| {
        let spectrum = &pair.frame.spectrum;
        let (quick, careful) = (spectrum.pointwise(&phi, 53), spectrum.pointwise(&phi, BITS));
        let value = |modulus: &f64| match quick(Double::exactly(*modulus)) {
            Some(phi) if phi.is_finite() && phi.hi() - phi.lo() <= 1e-9 * phi.hi() => phi.middle(),
            _ => Real::from_f64(*modulus).map_or(f64::NAN, |modulus| {
                let phi = careful(Multi::enclose(&modulus, BITS)).filter(Multi::is_finite);
                phi.map_or(f64::INFINITY, |phi| phi.middle().to_f64())
            }),
        };
        moduli.iter().map(value).collect::<Vec<_>>()
    };
    moduli.par_chunks(64).flat_map_iter(sample).collect()
}
