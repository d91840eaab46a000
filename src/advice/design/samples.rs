//! The fine propagator on a grid along the spectrum's boundary, in floating point.

use num_complex::Complex64;

use super::candidate::{Candidate, coefficients};
use crate::convergence::mode::horner;
use crate::convergence::{Analysis, Pair, Ratio, Ratios};
use crate::exact::Real;
use crate::{Error, Relaxation, Result};

/// The search sees this many of the ratios. The proof covers them all.
const MOST_RATIOS: usize = 12;

pub(super) struct Sample {
    pub s: Complex64,
    /// For each ratio, F and its weight: |F| with FCF relaxation, and else 1.
    pub fine: Vec<(Complex64, f64)>,
}

pub(super) struct Samples(pub Vec<Sample>);

/// The smallest ratios, which differ the most, and the largest.
fn representatives(ratios: &Ratios) -> Vec<Ratio> {
    let open = ratios.open_from().into_iter().flat_map(|start| {
        (start..start + 8)
            .chain([2 * start + 16])
            .map(Ratio::Steps)
            .chain([Ratio::Infinite])
    });
    let mut all: Vec<Ratio> = ratios.singles().chain(open).collect();
    all.sort();
    all.dedup();
    if all.len() > MOST_RATIOS {
        all.drain(MOST_RATIOS - 1..all.len() - 1);
    }
    all
}

/// Dense in the decades where e^(−s) falls, and sparse out to the end of the spectrum.
fn boundary(outer: Option<f64>, angle: f64) -> Vec<Complex64> {
    let end = outer.unwrap_or(1e12);
    let start = 1e-4 * end.min(1.0);
    let stride = |s: f64| {
        if (1e2..1e6).contains(&(s / start)) {
            1.025
        } else {
            1.3
        }
    };
    let moduli = std::iter::successors(Some(start), |s| Some(s * stride(*s)))
        .take_while(|s| *s < end)
        .chain([end]);
    let arc = (0..32)
        .filter(|_| outer.is_some() && angle > 0.0)
        .map(|k| Complex64::from_polar(end, angle * f64::from(k) / 32.0));
    moduli
        .map(|modulus| Complex64::from_polar(modulus, angle))
        .chain(arc)
        .collect()
}

impl Samples {
    pub fn new(analysis: &Analysis, ratios: &Ratios) -> Result<Self> {
        let setting = &analysis.setting;
        let fine = |(pair, ratio): (&Pair, Ratio), s: Complex64| match ratio {
            Ratio::Infinite => (-s).exp(),
            Ratio::Steps(steps) => pair.fine.floats.after_steps(steps, s),
        };
        let ratios = representatives(ratios);
        let cases: Vec<(&Pair, Ratio)> = (analysis.pairs())
            .flat_map(|pair| ratios.iter().map(move |ratio| (pair, *ratio)))
            .collect();
        let mut samples = Vec::new();
        for s in boundary(
            setting.spectrum_max.as_ref().map(Real::to_f64),
            setting.sector.to_f64().to_radians(),
        ) {
            let values = cases.iter().map(|case| fine(*case, s));
            if let Some((_, (pair, ratio))) = values
                .clone()
                .zip(&cases)
                .find(|(f, _)| f.is_nan() || f.norm() > 1.0 + 1e-6)
            {
                let (whose, fix) = match pair.scheme.r() == analysis.scheme.r() {
                    true => ("the fine scheme itself", "choose larger ratios"),
                    false => ("as typed, the fine scheme", "give more of its digits"),
                };
                let place = format!("near s = {:.3e} for J = {ratio}", s.norm());
                return Err(Error::new(format!(
                    "{whose} is unstable {place}, and no coarse step mends that"
                ))
                .with_fix(format!("bound the spectrum with --spectrum-max, or {fix}")));
            }
            let weight = |f: Complex64| {
                if setting.relaxation == Relaxation::Fcf {
                    f.norm()
                } else {
                    1.0
                }
            };
            samples.push(Sample {
                s,
                fine: values.map(|f| (f, weight(f))).collect(),
            });
        }
        Ok(Self(samples))
    }

    /// The largest sampled φ. An unstable candidate gets a large value that falls towards stability.
    pub fn worst(&self, candidate: &Candidate) -> f64 {
        let [p, q] = coefficients(&candidate.0, 1.0);
        let at = |sample: &Sample| {
            let g = horner(&p, sample.s) / horner(&q, sample.s);
            let gap = 1.0 - g.norm_sqr().sqrt();
            let squared = sample
                .fine
                .iter()
                .map(|(f, weight)| (f - g).norm_sqr() * weight * weight);
            if gap > 0.0 {
                (squared.fold(0.0, f64::max).sqrt() / gap).min(1e6)
            } else {
                1e6 + (-gap).min(1e6)
            }
        };
        self.0.iter().map(at).fold(0.0, f64::max)
    }
}
