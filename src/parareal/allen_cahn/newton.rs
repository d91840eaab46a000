//! The fine propagator: a fully implicit Runge–Kutta step, by Newton's method on all its stages.

use super::blocks::BlockLu;
use super::stages::{Ending, Stages};
use crate::Result;
use crate::parareal::grid::is_bounded;
use crate::parareal::propagator::Propagator;

const MOST_ITERATIONS: usize = 60;
/// A Jacobian is kept while each correction is at most this part of the one before.
const SLOWEST_RATE: f64 = 0.05;

#[derive(Clone)]
pub(crate) struct Newton<'a> {
    stages: &'a Stages<'a>,
    jacobian: BlockLu,
    /// These four go stage by stage: Z, u + Z, g(u + Z), and the source's share of g.
    increments: Vec<f64>,
    values: Vec<f64>,
    loads: Vec<f64>,
    forcing: Vec<f64>,
    /// These two go node by node.
    residual: Vec<f64>,
    correction: Vec<f64>,
    row: Vec<f64>,
}

impl Propagator for Newton<'_> {
    fn advance(&mut self, slice: usize, u: &mut [f64]) -> Result<()> {
        let grid = self.stages.grid;
        for step in (grid.first_step(slice)..).take(grid.steps_per_slice) {
            crate::cancel::check();
            self.evaluate_source(step)?;
            if !self.solve_stages(u) {
                return Err(self.stages.failure(step));
            }
            self.finish(u);
            if !is_bounded(u) {
                return Err(grid.blow_up(step));
            }
        }
        Ok(())
    }
}

impl<'a> Newton<'a> {
    pub fn new(stages: &'a Stages<'a>) -> Self {
        let nodes = stages.source.size();
        let zeros = || vec![0.0; nodes * stages.count()];
        Self {
            stages,
            jacobian: BlockLu::default(),
            increments: zeros(),
            values: zeros(),
            loads: zeros(),
            forcing: zeros(),
            residual: zeros(),
            correction: zeros(),
            row: vec![0.0; nodes],
        }
    }

    fn evaluate_source(&mut self, step: usize) -> Result<()> {
        let Stages {
            source,
            tableau,
            grid,
            ..
        } = self.stages;
        self.forcing.fill(0.0);
        let mut stages = self.forcing.chunks_mut(source.size()).zip(&tableau.c);
        stages.try_for_each(|(load, &node)| source.add_load(grid.time(step, node), load))
    }

    /// Iterates until Z is right to rounding. False where that fails.
    fn solve_stages(&mut self, u: &[f64]) -> bool {
        let (stages, size) = (self.stages, largest(u));
        let mut needs_jacobian = !stages.is_reaction_weak(size);
        let (mut has_jacobian, mut before) = (false, None::<f64>);
        self.increments.fill(0.0);
        for _ in 0..MOST_ITERATIONS {
            self.evaluate_loads(u);
            self.evaluate_residual();
            if needs_jacobian && !stages.factor_jacobian(&self.values, &mut self.jacobian) {
                return false;
            }
            has_jacobian |= needs_jacobian;
            let jacobian = if has_jacobian {
                &self.jacobian
            } else {
                &stages.diffusion
            };
            jacobian.solve(&mut self.residual, &mut self.correction);
            if !is_bounded(&self.correction) {
                return false;
            }
            for (i, stage) in self.increments.chunks_mut(u.len()).enumerate() {
                for (z, correction) in stage
                    .iter_mut()
                    .zip(self.correction.chunks_exact(stages.count()))
                {
                    *z += correction[i];
                }
            }

            let change = largest(&self.correction);
            let ulp = f64::EPSILON * size.max(largest(&self.increments));
            let rate = before.replace(change).map(|before| change / before);
            // While corrections shrink, the next is about rate·change. Then rounding stalls them.
            let is_done = |rate: f64| rate * change <= ulp || (rate > 0.5 && change < 1e5 * ulp);
            if change <= ulp || rate.is_some_and(is_done) {
                return true;
            }
            needs_jacobian = rate.is_some_and(|rate| rate > SLOWEST_RATE);
        }
        false
    }

    fn evaluate_loads(&mut self, u: &[f64]) {
        let stages = self
            .values
            .chunks_mut(u.len())
            .zip(self.increments.chunks(u.len()));
        for ((values, increments), loads) in stages.zip(self.loads.chunks_mut(u.len())) {
            for ((value, u), z) in values.iter_mut().zip(u).zip(increments) {
                *value = u + z;
            }
            self.stages.equation.load(values, 1.0, loads);
        }
        add_multiple(1.0, &self.forcing, &mut self.loads);
    }

    /// Δt·Σ a_ij·g_j − M·Z_i.
    fn evaluate_residual(&mut self) {
        let Stages {
            equation,
            tableau,
            grid,
            ..
        } = self.stages;
        let (nodes, s) = (self.row.len(), tableau.a.len());
        for (i, (z, weights)) in self.increments.chunks(nodes).zip(&tableau.a).enumerate() {
            let sixth = -equation.width / 6.0;
            for (entry, z) in self.row[1..].iter_mut().zip(z.windows(3)) {
                *entry = sixth * (z[0] + 4.0 * z[1] + z[2]);
            }
            self.row[0] = sixth * (2.0 * z[0] + z[1]);
            self.row[nodes - 1] = sixth * (2.0 * z[nodes - 1] + z[nodes - 2]);
            for (weight, load) in weights.iter().zip(self.loads.chunks(nodes)) {
                add_multiple(grid.step_size * weight, load, &mut self.row);
            }
            for (node, entry) in self.residual.chunks_exact_mut(s).zip(&self.row) {
                node[i] = *entry;
            }
        }
    }

    fn finish(&mut self, u: &mut [f64]) {
        let Stages {
            ending,
            tableau,
            grid,
            ..
        } = self.stages;
        match ending {
            Ending::Increments(weights) => {
                for (&weight, z) in weights.iter().zip(self.increments.chunks(u.len())) {
                    add_multiple(weight, z, u);
                }
            }
            Ending::Loads(mass) => {
                self.evaluate_loads(u);
                self.row.fill(0.0);
                for (&weight, load) in tableau.b.iter().zip(self.loads.chunks(u.len())) {
                    add_multiple(weight, load, &mut self.row);
                }
                mass.solve(&mut self.row, &mut self.correction);
                add_multiple(grid.step_size, &self.correction, u);
            }
        }
    }
}

fn add_multiple(a: f64, x: &[f64], y: &mut [f64]) {
    y.iter_mut().zip(x).for_each(|(y, x)| *y += a * x);
}

/// max |x_i|. Such numbers are ordered like their bits, and integers can be compared in SIMD.
fn largest(x: &[f64]) -> f64 {
    f64::from_bits(x.iter().map(|it| it.abs().to_bits()).fold(0, u64::max))
}
