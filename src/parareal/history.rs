//! What a run measured, and how that compares with a bound on the convergence factor.

/// Norms over all slices after one iteration. Each slice is measured in L².
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Iterate {
    /// max ‖U − u‖, against the sequential fine solution u.
    pub error: f64,
    /// (Σ ‖U − u‖²)^½: the norm that Φ(J) contracts at every iteration.
    pub total_error: f64,
    /// The largest change of a state; `None` for the initial guess.
    pub update: Option<f64>,
}

/// Wall-clock times.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Seconds {
    pub sequential: f64,
    /// The mean of one sweep; `None` where there was none.
    pub fine_sweep: Option<f64>,
    /// The initial guess and all iterations, without the comparison with u.
    pub parareal: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct History {
    /// For k = 0, …, K.
    pub iterates: Vec<Iterate>,
    /// A generous estimate of the total error that rounding alone can cause.
    pub noise: f64,
    pub seconds: Seconds,
    /// The last iterate at the final time, on the free unknowns.
    pub end: Vec<f64>,
}

impl History {
    pub(crate) fn errors(&self) -> Vec<f64> {
        self.iterates.iter().map(|it| it.error).collect()
    }

    /// The total error of iterate k over that of k − 1, while it is above rounding noise.
    pub(crate) fn ratio(&self, k: usize) -> Option<f64> {
        let before = self.iterates[k.checked_sub(1)?].total_error;
        let after = self.iterates[k].total_error;
        (before.min(after) > self.noise).then(|| after / before)
    }

    /// The largest ratio; 0 where the first iteration leaves nothing but noise.
    pub(crate) fn observed_factor(&self) -> Option<f64> {
        let ratios = (0..self.iterates.len()).filter_map(|k| self.ratio(k));
        let had_work = self.iterates.len() > 1 && self.iterates[0].total_error > self.noise;
        ratios.reduce(f64::max).or(had_work.then_some(0.0))
    }

    /// The first k that leaves more than constant·factorᵏ of the first error, by more than rounding noise.
    pub(crate) fn first_to_exceed_power(&self, constant: f64, factor: f64) -> Option<usize> {
        // The noise of each iteration is carried on by the later ones.
        let mut carried = self.iterates[0].total_error + self.noise;
        (1..self.iterates.len()).find(|&k| {
            carried = factor * carried + self.noise;
            self.iterates[k].total_error > constant * carried
        })
    }

    /// The first iteration that contracts less than `factor` says, by more than rounding noise.
    pub(crate) fn first_to_exceed(&self, factor: f64) -> Option<usize> {
        let total = |k: usize| self.iterates[k].total_error;
        (1..self.iterates.len())
            .find(|&k| total(k) > factor * total(k - 1) + (1.0 + factor) * self.noise)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn history(totals: &[f64]) -> History {
        let iterate = |&total_error: &f64| Iterate {
            error: total_error,
            total_error,
            update: None,
        };
        History {
            iterates: totals.iter().map(iterate).collect(),
            noise: 1e-12,
            end: Vec::new(),
            seconds: Seconds {
                sequential: 0.0,
                fine_sweep: None,
                parareal: 0.0,
            },
        }
    }

    #[test]
    fn a_slow_iteration_exceeds_the_bound() {
        let run = history(&[1.0, 0.25, 0.125, 0.01]);
        assert_eq!(run.observed_factor(), Some(0.5));
        assert_eq!(run.first_to_exceed(0.49), Some(2));
        assert_eq!(run.first_to_exceed(0.5), None);
        assert_eq!(run.first_to_exceed_power(2.0, 0.26), None);
        assert_eq!(run.first_to_exceed_power(2.0, 0.24), Some(2));
    }

    #[test]
    fn noise_is_no_evidence() {
        let run = history(&[1.0, 0.25, 1e-15, 3e-15, 0.0, 0.0]);
        assert_eq!(run.observed_factor(), Some(0.25));
        assert_eq!(run.first_to_exceed(0.3), None);
        assert_eq!(history(&[1e-11, 1e-13]).observed_factor(), Some(0.0));
        assert_eq!(history(&[0.0, 0.0]).observed_factor(), None);
    }
}
