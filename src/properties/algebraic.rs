//! Algebraic stability and stiff accuracy.

use std::cmp::Ordering;

use super::butcher::{Budget, Butcher};
use super::number::{Ball, Number};
use super::{Finding, brief};
use crate::exact::Real;
use crate::scheme::table::{Coefficient, Table};

/// Whether b is the last row of A.
pub(super) fn stiff_accuracy(table: &Table) -> Finding {
    let last = table.stages();
    let mut residual = None;
    for ((a, b), column) in table.a[last - 1].iter().zip(&table.b).zip(1..) {
        let difference = Coefficient {
            value: &a.value - &b.value,
            radius: a.radius + b.radius,
        };
        if !difference.is_negligible() {
            let (a, b) = (brief(&a.value), brief(&b.value));
            return Finding::fails(format!("A[{last},{column}] = {a}, but b[{column}] = {b}"));
        }
        if !difference.value.is_zero() {
            residual = Some(difference.value.to_f64().abs().max(residual.unwrap_or(0.0)));
        }
    }
    Finding::holds().within(residual)
}

/// Whether b ≥ 0 and M = BA + AᵀB − bbᵀ is positive semidefinite, with B = diag(b).
pub(super) fn stability(table: &Table) -> Finding {
    if let Some(index) = table
        .b
        .iter()
        .position(|it| it.value.is_negative() && !it.is_negligible())
    {
        return Finding::fails(format!("b[{}] is negative", index + 1));
    }
    let indefinite = || Finding::fails("BA + AᵀB - bbᵀ has a negative eigenvalue");
    let literal = || {
        let weights = table.b.iter().all(|it| !it.value.is_negative());
        is_semidefinite(matrix::<Real>(table), 0.0).map(|holds| holds && weights)
    };
    if !table.is_rounded() {
        return literal().map_or_else(Finding::undecided, |holds| {
            if holds {
                Finding::holds()
            } else {
                indefinite()
            }
        });
    }
    // Rounding moves no eigenvalue by more than the largest row sum of the radii.
    let m = matrix::<Ball>(table);
    let radii = m.iter().map(|row| Ball::total(row).to_coefficient().radius);
    let tolerance = radii.fold(0.0, f64::max);
    let suffices = |shift: &f64| is_semidefinite(m.clone(), *shift) == Some(true);
    if !suffices(&tolerance) {
        return indefinite();
    }
    if literal() == Some(true) {
        return Finding::holds();
    }
    let shifts = std::iter::successors(Some(tolerance), |shift| Some(shift / 4.0));
    Finding::holds().within(shifts.take(16).take_while(suffices).last())
}

fn matrix<T: Number>(table: &Table) -> Vec<Vec<T>> {
    let Butcher::<T> { a, b, .. } = Butcher::new(table);
    let entry = |i: usize, j: usize| {
        b[i].times(&a[i][j].minus(&b[j]))
            .plus(&b[j].times(&a[j][i]))
    };
    (0..b.len())
        .map(|i| (0..b.len()).map(|j| entry(i, j)).collect())
        .collect()
}

/// Of M + shift·I, by symmetric elimination on the upper triangle. `None` past the budget.
fn is_semidefinite<T: Number>(mut m: Vec<Vec<T>>, shift: f64) -> Option<bool> {
    let shift = T::exactly(Real::from_f64(shift)?);
    let mut budget = Budget::large();
    for (index, row) in m.iter_mut().enumerate() {
        row[index] = row[index].plus(&shift);
    }
    for k in 0..m.len() {
        if (k..m.len()).any(|i| m[i][i].sign().is_lt()) {
            return Some(false);
        }
        let (done, rest) = m.split_at_mut(k + 1);
        let row = &done[k];
        budget.spend((rest.len() as u64).pow(2), &row[k..])?;
        for (i, other) in (k + 1..).zip(rest).filter(|(i, _)| row[*i].sign().is_ne()) {
            if row[k].sign() == Ordering::Equal {
                return Some(false);
            }
            let factor = T::exactly(0).minus(&row[i].over(&row[k]));
            let pairs = other[i..].iter_mut().zip(&row[i..]);
            pairs.for_each(|(entry, above)| entry.add_product(&factor, above));
        }
    }
    Some(true)
}
