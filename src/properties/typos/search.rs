//! Finding the edits that give a table its highest order.

use std::cmp::Reverse;

use super::edit::{Edit, Place, apply};
use crate::exact::Real;
use crate::properties::butcher::{Budget, Butcher};
use crate::properties::number::Number;
use crate::properties::order::{classical, trees::Conditions};
use crate::scheme::definition::Tableau;
use crate::scheme::table::{Coefficient, Table};

/// Candidates are told apart by their order up to this one, or up to the declared one.
const USUAL_CAP: usize = 8;

/// Of the edits of several rows together.
const MOST_COMBINATIONS: f64 = 1000.0;

/// Edits that belong together, and what they achieve.
pub(super) struct Repair {
    pub edits: Vec<Edit>,
    /// With b, and with the embedded weights.
    pub orders: (usize, usize),
}

pub(super) struct Search<'a, T> {
    tableau: &'a Tableau,
    /// Whether the embedded weights are given as their differences from b.
    pub has_differences: bool,
    cap: usize,
    budget: Budget,
    number: std::marker::PhantomData<T>,
}

/// What is left of `total` after all entries of `list` but the one at `index`.
pub(super) fn remainder(
    total: &Coefficient,
    list: &[Coefficient],
    index: Option<usize>,
) -> Coefficient {
    let others = || {
        list.iter()
            .enumerate()
            .filter(|(at, _)| Some(*at) != index)
            .map(|(_, it)| it)
    };
    Coefficient {
        value: &total.value - others().map(|it| &it.value).sum::<Real>(),
        radius: total.radius + others().map(|it| it.radius).sum::<f64>(),
    }
}

impl<'a, T: Number> Search<'a, T> {
    pub fn new(tableau: &'a Tableau, declared: usize) -> Self {
        let cap = USUAL_CAP.max(declared).min(2 * tableau.b.len());
        let embedded = tableau.b_embedded.iter().flatten();
        Self {
            tableau,
            has_differences: embedded.map(|it| it.value.to_f64()).sum::<f64>().abs() < 0.5,
            cap,
            budget: Budget::large(),
            number: std::marker::PhantomData,
        }
    }

    fn butcher(&mut self, table: &Table, edits: &[Edit]) -> Option<Butcher<T>> {
        let like: Vec<T> = table.b.iter().map(T::of).collect();
        self.budget
            .spend(20 * (table.stages() as u64).pow(2), &like)?;
        Some(Butcher::new(&apply(edits, table)))
    }

    /// `None` past the budget.
    pub fn orders(&mut self, table: &Table, edits: &[Edit]) -> Option<(usize, usize)> {
        let mut butcher = self.butcher(table, edits)?;
        let order = classical::order(&butcher, self.cap, &mut self.budget).order;
        let Some(embedded) = &apply(edits, table).b_embedded else {
            return Some((order, 0));
        };
        let weight = |(b, entry): (&T, &Coefficient)| match self.has_differences {
            true => b.minus(&T::of(entry)),
            false => T::of(entry),
        };
        butcher.b = butcher.b.iter().zip(embedded).map(weight).collect();
        Some((
            order,
            classical::order(&butcher, self.cap, &mut self.budget).order,
        ))
    }

    /// The highest orders win, and among those the fewest slips. The most plausible are tried first,
    /// in case the budget ends.
    fn best(&mut self, table: &Table, mut candidates: Vec<Vec<Edit>>) -> Option<Repair> {
        candidates.sort_by_cached_key(|edits| {
            edits.iter().map(|it| it.slips(self.tableau)).sum::<usize>()
        });
        let repairs = candidates.into_iter().map_while(|edits| {
            Some(Repair {
                orders: self.orders(table, &edits)?,
                edits,
            })
        });
        repairs.min_by_key(|repair| Reverse(repair.orders))
    }

    /// One edit for each of the rows, after which they sum to their c.
    pub fn mend_rows(
        &mut self,
        table: &Table,
        c: &[Coefficient],
        rows: &[usize],
    ) -> Option<Repair> {
        let each = MOST_COMBINATIONS.powf(1.0 / rows.len() as f64) as usize;
        let mut combinations = vec![Vec::new()];
        for &i in rows {
            let in_a = |j| Edit {
                place: Place::A(i, j),
                new: remainder(&c[i], &table.a[i], Some(j)),
            };
            let mut sum = remainder(&Coefficient::exact(Real::zero()), &table.a[i], None);
            sum.value = -sum.value;
            let mut edits = vec![Edit {
                place: Place::C(i),
                new: sum,
            }];
            edits.extend((0..table.stages()).map(in_a));
            edits.sort_by_cached_key(|it| it.slips(self.tableau));
            // Where b repeats the last row, it repeats its typo too.
            let is_b = i + 1 == table.stages()
                && table.a[i]
                    .iter()
                    .zip(&table.b)
                    .all(|(a, b)| a.value == b.value);
            let with_b = |edit: &Edit| match edit.place {
                Place::A(_, j) if is_b => vec![
                    edit.clone(),
                    Edit {
                        place: Place::B(j),
                        new: edit.new.clone(),
                    },
                ],
                _ => vec![edit.clone()],
            };
            let extended = |so_far: &Vec<Edit>| {
                let with = |edit: &Edit| [so_far.clone(), with_b(edit)].concat();
                edits.iter().take(each).map(with).collect::<Vec<_>>()
            };
            combinations = combinations.iter().flat_map(extended).collect();
        }
        self.best(table, combinations)
    }

    /// One edit of the weights at `place`, after which they have that sum.
    pub fn mend_sum(
        &mut self,
        table: &Table,
        weights: &[Coefficient],
        place: fn(usize) -> Place,
        sum: &Coefficient,
    ) -> Option<Repair> {
        let edit = |index| {
            vec![Edit {
                place: place(index),
                new: remainder(sum, weights, Some(index)),
            }]
        };
        self.best(table, (0..weights.len()).map(edit).collect())
    }

    /// The conditions of one order that fail, with their defects.
    pub fn failures(&mut self, table: &Table, order: usize) -> Option<Vec<(usize, T, String)>> {
        let mut conditions = Conditions::new(&self.butcher(table, &[])?, 0);
        let mut failures = Vec::new();
        for tree in conditions.of_order(order)? {
            let defect = conditions.defect(tree, &mut self.budget)?;
            if !defect.vanishes() {
                failures.push((tree, defect.clone(), conditions.failure(tree, &defect)));
            }
        }
        Some(failures)
    }

    /// One edit of A, or one exchange within a row or within b, for a table that fails at `order` ≥ 2.
    pub fn mend_order(&mut self, table: &Table, order: usize) -> Option<Repair> {
        let stages = table.stages();
        let failures = self.failures(table, order)?;
        let mut candidates = Vec::new();
        for (i, row) in table.rows().enumerate() {
            let place = |j| {
                if i < stages {
                    Place::A(i, j)
                } else {
                    Place::B(j)
                }
            };
            let used = if i < stages {
                row.iter()
                    .rposition(|it| !it.value.is_zero())
                    .map_or(0, |it| it + 1)
            } else {
                stages
            };
            for j in 1..used {
                let moved = |to: usize, from: usize| Edit {
                    place: place(to),
                    new: row[from].clone(),
                };
                candidates.push(vec![moved(j - 1, j), moved(j, j - 1)]);
            }
        }
        let places = (0..stages).flat_map(|i| (0..stages).map(move |j| (i, j)));
        let is_triangular = places
            .clone()
            .all(|(i, j)| j <= i || table.a[i][j].value.is_zero());
        for (i, j) in places.filter(|(i, j)| j <= i || !is_triangular) {
            // Half the budget is kept for trying the candidates.
            if self.budget.is_half_spent() {
                break;
            }
            candidates.extend(
                self.solve_for(table, i, j, order, &failures)
                    .map(|edit| vec![edit]),
            );
        }
        self.best(table, candidates)
    }

    /// The value of `A[i,j]` that mends the first failing condition it enters, if it enters linearly.
    /// In the lowest order that it affects, it does.
    fn solve_for(
        &mut self,
        table: &Table,
        i: usize,
        j: usize,
        order: usize,
        failures: &[(usize, T, String)],
    ) -> Option<Edit> {
        const MOST_CONDITIONS: usize = 4;
        let (place, old) = (Place::A(i, j), &table.a[i][j].value);
        let moved = Edit {
            place,
            new: Coefficient::exact(old + Real::one()),
        };
        let mut conditions = Conditions::new(&self.butcher(table, &[moved])?, 0);
        conditions.of_order(order)?;
        failures
            .iter()
            .take(MOST_CONDITIONS)
            .find_map(|(tree, defect, _)| {
                let slope = conditions.defect(*tree, &mut self.budget)?.minus(defect);
                let new = (!slope.vanishes())
                    .then(|| T::exactly(old.clone()).minus(&defect.over(&slope)))?;
                Some(Edit {
                    place,
                    new: new.to_coefficient(),
                })
            })
    }
}
