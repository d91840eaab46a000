//! Rooted trees, and their order conditions Φ(t) = 1/γ(t).

use std::ops::Range;

use num_bigint::BigInt;

use super::super::butcher::{Budget, Butcher};
use super::super::number::Number;
use crate::exact::Real;

/// Above this order a density may not fit its integer.
const MOST_ORDER: usize = 30;

/// No further order is begun after one with so many trees.
const MOST_TREES: usize = 100_000;

/// A vector that is kept costs this many operations an entry, which bounds the memory too.
const COST_OF_KEEPING: u64 = 8;

/// The tree `rest`, with the tree `last` as one more child of its root. No other child comes after
/// `last` in the list of trees, so each tree arises once. The first tree is the single node.
struct Tree {
    order: usize,
    rest: usize,
    last: usize,
    /// How many children are equal to `last`.
    copies: u32,
    density: u128,
    symmetry: f64,
}

/// The order conditions of one tableau, whose c is taken to be the row sums.
pub(crate) struct Conditions<T> {
    /// A and b times `scale`.
    scaled: Butcher<T>,
    scale: T,
    nonzeros: u64,
    /// Children of an order from 2 to this are left out: under C(η) they repeat other conditions.
    eta: usize,
    trees: Vec<Tree>,
    /// The trees of order n end at `ends[n]`.
    ends: Vec<usize>,
    /// For each tree its stage weights, and A times those, once they were needed.
    weights: Vec<Option<Vec<T>>>,
    integrals: Vec<Option<Vec<T>>>,
}

impl<T: Number> Conditions<T> {
    /// The tableau must satisfy C(`eta`).
    pub fn new(butcher: &Butcher<T>, eta: usize) -> Self {
        let mut scaled = butcher.clone();
        let scale = T::common_scale(
            &butcher
                .a
                .iter()
                .flatten()
                .chain(&butcher.b)
                .collect::<Vec<_>>(),
        );
        let entries = scaled.a.iter_mut().flatten().chain(&mut scaled.b);
        entries
            .filter(|it| !it.is_absent())
            .for_each(|it| *it = it.times(&scale));
        Self {
            nonzeros: scaled.nonzeros(),
            weights: vec![Some(scaled.ones())],
            integrals: vec![None],
            scaled,
            scale,
            eta,
            trees: vec![Tree {
                order: 1,
                rest: 0,
                last: 0,
                copies: 0,
                density: 1,
                symmetry: 1.0,
            }],
            ends: vec![0, 1],
        }
    }

    fn level(&self, order: usize) -> Range<usize> {
        self.ends[order - 1]..self.ends[order]
    }

    /// The trees with `order` ≥ 1 nodes; `None` if they are too many.
    pub fn of_order(&mut self, order: usize) -> Option<Range<usize>> {
        for next in self.ends.len()..=order {
            if next > MOST_ORDER || self.level(next - 1).len() > MOST_TREES {
                return None;
            }
            for last in (0..1).chain(self.ends[self.eta.clamp(1, next - 1)]..self.ends[next - 1]) {
                for rest in self.level(next - self.trees[last].order) {
                    let (stem, child) = (&self.trees[rest], &self.trees[last]);
                    if stem.last <= last {
                        let copies = if stem.last == last {
                            stem.copies + 1
                        } else {
                            1
                        };
                        let density =
                            stem.density / stem.order as u128 * child.density * next as u128;
                        let symmetry = stem.symmetry * child.symmetry * f64::from(copies);
                        self.trees.push(Tree {
                            order: next,
                            rest,
                            last,
                            copies,
                            density,
                            symmetry,
                        });
                    }
                }
            }
            self.ends.push(self.trees.len());
        }
        self.weights.resize(self.trees.len(), None);
        self.integrals.resize(self.trees.len(), None);
        Some(self.level(order))
    }

    /// The stage weights of a tree, from those of its two parts, which are kept.
    fn stage_weights(&mut self, tree: usize, budget: &mut Budget) -> Option<Vec<T>> {
        if let Some(known) = &self.weights[tree] {
            return Some(known.clone());
        }
        let Tree { rest, last, .. } = self.trees[tree];
        let stages = self.scaled.b.len() as u64;
        if self.weights[rest].is_none() {
            let weights = self.stage_weights(rest, budget)?;
            budget.spend(COST_OF_KEEPING * stages, &weights)?;
            self.weights[rest] = Some(weights);
        }
        if self.integrals[last].is_none() {
            let weights = self.stage_weights(last, budget)?;
            budget.spend(COST_OF_KEEPING * stages + self.nonzeros, &weights)?;
            self.integrals[last] = Some(self.scaled.apply(&weights));
        }
        Some(T::products(
            self.weights[rest].as_ref()?,
            self.integrals[last].as_ref()?,
        ))
    }

    /// Φ(t) − 1/γ(t); `None` past the budget.
    pub fn defect(&mut self, tree: usize, budget: &mut Budget) -> Option<T> {
        let weights = self.stage_weights(tree, budget)?;
        budget.spend(4 * weights.len() as u64, &weights)?;
        let power =
            (1..self.trees[tree].order).fold(self.scale.clone(), |it, _| it.times(&self.scale));
        let density = T::exactly(BigInt::from(self.trees[tree].density));
        let whole = T::dot(&self.scaled.b, &weights)
            .times(&density)
            .minus(&power);
        Some(whole.over(&power.times(&density)))
    }

    pub fn symmetry(&self, tree: usize) -> f64 {
        self.trees[tree].symmetry
    }

    /// For example `bᵀ(c∘Ac) = 1/6, not 1/8`.
    pub fn failure(&self, tree: usize, defect: &T) -> String {
        let name = match self.factors(tree).as_slice() {
            [] => "Σb".to_owned(),
            [only] => format!("bᵀ{only}"),
            several => format!("bᵀ({})", several.join("∘")),
        };
        let target = Real::ratio(1, self.trees[tree].density);
        super::mismatch(
            &name,
            &defect.plus(&T::exactly(target.clone())),
            &T::exactly(target),
        )
    }

    /// The vectors whose entrywise product are the tree's stage weights.
    fn factors(&self, tree: usize) -> Vec<String> {
        if tree == 0 {
            return Vec::new();
        }
        let Tree { last, copies, .. } = self.trees[tree];
        let factor = match self.factors(last).as_slice() {
            [] => "c".to_owned(),
            [only] => format!("A{only}"),
            several => format!("A({})", several.join("∘")),
        };
        let mut factors = self.factors((0..copies).fold(tree, |it, _| self.trees[it].rest));
        let base = if copies > 1 && last > 0 {
            format!("({factor})")
        } else {
            factor
        };
        factors.push(super::power_of(&base, copies as usize));
        factors
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn conditions() -> Conditions<Real> {
        let one = vec![Real::one()];
        Conditions::new(
            &Butcher {
                a: vec![one.clone()],
                b: one.clone(),
                row_sums: one.clone(),
                c: one,
            },
            0,
        )
    }

    #[test]
    fn the_numbers_of_trees_are_cayleys() {
        let mut conditions = conditions();
        let counts: Vec<usize> = (1..=10)
            .map(|n| conditions.of_order(n).unwrap().len())
            .collect();
        assert_eq!(counts, [1, 1, 2, 4, 9, 20, 48, 115, 286, 719]);
    }

    /// n!/σ counts the labellings of a tree, and n!/(σγ) the increasing ones.
    #[test]
    fn densities_and_symmetries_count_the_labellings() {
        let mut conditions = conditions();
        let level = conditions.of_order(8).unwrap();
        let trees = || conditions.trees[level.clone()].iter();
        assert_eq!(
            trees().map(|it| 40320.0 / it.symmetry).sum::<f64>(),
            8f64.powi(7)
        );
        assert_eq!(
            trees()
                .map(|it| 40320.0 / it.symmetry / it.density as f64)
                .sum::<f64>(),
            5040.0
        );
    }
}
