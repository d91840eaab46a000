//! The search: a weighted least-squares start, then Nelder–Mead on the largest sampled φ.

use argmin::core::{CostFunction, Executor, State};
use argmin::solver::neldermead::NelderMead;
use faer::Mat;
use faer::linalg::solvers::SolveLstsq;
use num_complex::Complex64;

use super::candidate::{Candidate, coefficients};
use super::samples::Samples;
use crate::convergence::mode::horner;

/// The results of two starts, the better first.
pub(super) fn candidates(samples: &Samples, degree: usize) -> [Candidate; 2] {
    let (fitted, safe) = rayon::join(
        || polish(samples, lawson(samples, degree)),
        || polish(samples, Candidate::safe(degree)),
    );
    if samples.worst(&fitted) <= samples.worst(&safe) {
        [fitted, safe]
    } else {
        [safe, fitted]
    }
}

/// φ = |FQ − P|/(|Q| − |P|) is linear in the parameters once its denominator is frozen. Lawson's
/// iteration moves weight to the largest residuals, which turns least squares into minimax.
fn lawson(samples: &Samples, degree: usize) -> Candidate {
    let rows: Vec<(Complex64, Complex64, f64)> = samples
        .points
        .iter()
        .flat_map(|at| at.fine.iter().map(|(f, weight)| (at.s, *f, *weight)))
        .collect();
    let mut emphasis = vec![1.0; rows.len()];
    let (mut current, mut best) = (Candidate::safe(degree), Candidate::safe(degree));
    for round in 0..200 {
        crate::cancel::check();
        let [p, q] = coefficients(&current.0, 1.0);
        let mut scales = Vec::with_capacity(rows.len());
        for ((s, f, weight), emphasis) in rows.iter().zip(&mut emphasis) {
            let (p, q) = (horner(&p, *s), horner(&q, *s));
            let scale =
                weight / (q.norm() - p.norm()).max(0.01 * q.norm() * s.norm().clamp(1e-12, 1.0));
            // The first rounds only let the frozen denominator settle.
            if round >= 10 {
                *emphasis *= scale * (f * q - p).norm();
            }
            scales.push(scale);
        }
        let total: f64 = emphasis.iter().sum();
        emphasis
            .iter_mut()
            .for_each(|emphasis| *emphasis = *emphasis / total + 1e-12);
        let part = |row: usize, z: Complex64| {
            emphasis[row / 2].sqrt()
                * scales[row / 2]
                * if row.is_multiple_of(2) { z.re } else { z.im }
        };
        let matrix = Mat::from_fn(2 * rows.len(), current.0.len(), |row, column| {
            let (s, f, _) = rows[row / 2];
            part(
                row,
                match column {
                    0 => (f - 1.0) * s,
                    _ if column < degree => f * s.powu(column as u32 + 1),
                    _ => -s.powu((column - degree) as u32 + 2),
                },
            )
        });
        let target = Mat::from_fn(2 * rows.len(), 1, |row, _| {
            part(row, 1.0 - rows[row / 2].0 - rows[row / 2].1)
        });
        current = Candidate(
            matrix
                .qr()
                .solve_lstsq(&target)
                .col(0)
                .iter()
                .copied()
                .collect(),
        );
        if !current.0.iter().all(|value| value.is_finite()) {
            break;
        }
        if samples.worst(&current) < samples.worst(&best) {
            best = current.clone();
        }
    }
    best
}

impl CostFunction for &Samples {
    type Param = Vec<f64>;
    type Output = f64;

    fn cost(&self, parameters: &Vec<f64>) -> Result<f64, argmin::core::Error> {
        Ok(self.worst(&Candidate(parameters.clone())))
    }
}

/// Nelder–Mead stalls on the ridges of a maximum, so it restarts with simplices of several sizes.
fn polish(samples: &Samples, mut best: Candidate) -> Candidate {
    for size in [
        0.3, 0.03, -0.1, -0.01, 0.003, 0.05, -0.001, -0.02, 1e-4, 0.005,
    ] {
        let vertex = |k: usize| {
            let mut moved = best.0.clone();
            moved[k] += size
                * moved[k]
                    .abs()
                    .max(0.01 * best.0[best.degree() - 1].abs())
                    .max(1e-12);
            moved
        };
        let simplex = (0..best.0.len())
            .map(vertex)
            .chain([best.0.clone()])
            .collect();
        let run = Executor::new(samples, NelderMead::new(simplex))
            .configure(|state| state.max_iters(600))
            .run();
        if let Some(found) = run
            .ok()
            .and_then(|result| result.state().get_best_param().cloned())
        {
            best = Candidate(found);
        }
    }
    best
}
