//! The SSP coefficient: Kraaijevanger's radius of absolute monotonicity.
//!
//! With K = (A 0; bᵀ 0) and Q = (I + ρK)⁻¹, it is the largest ρ with I − Q ≥ 0 and Q·1 ≥ 0. The ρ
//! that qualify form an interval from 0, so two tests enclose its end.

use super::boundary::last_true;
use super::butcher::Budget;
use super::number::Number;
use super::{Finding, Value};
use crate::exact::{Real, Rounding};
use crate::scheme::table::{Coefficient, Table};

/// The end is enclosed between multiples of 2^-BITS times a power of two above it.
const BITS: i64 = 48;

/// The search gives up above 2 to this power.
const MOST_EXPONENT: i64 = 40;

/// Above the errors of `f64` in Q, so that a test does not stop where an entry only touches 0.
const SLACK_OF_FLOATS: f64 = 1e-15;

pub(super) fn ssp_coefficient(table: &Table) -> Finding {
    let table = table.without_noise();
    let used = table.used_stages();
    let stages = || (0..table.stages()).filter(|&stage| used[stage]);
    let row = |row: &Vec<Coefficient>| {
        stages()
            .map(|j| row[j].value.clone())
            .chain([Real::zero()])
            .collect::<Vec<_>>()
    };
    let k: Vec<Vec<Real>> = stages()
        .map(|i| &table.a[i])
        .chain([&table.b])
        .map(row)
        .collect();
    let name = |i: usize, j: usize| {
        let number = |index| stages().nth(index).map(|stage| stage + 1);
        let column = number(j).unwrap_or_default();
        number(i).map_or(format!("b[{column}]"), |row| format!("A[{row},{column}]"))
    };

    // The radius is positive just if K ≥ 0, and K² is zero wherever K is.
    let places = || (0..k.len()).flat_map(|i| (0..k.len()).map(move |j| (i, j)));
    let zero = |why: String| Finding::new(Value::Number(0.0), why);
    if let Some((i, j)) = places().find(|&(i, j)| k[i][j].is_negative()) {
        return zero(format!("{} is negative", name(i, j)));
    }
    let is_linked =
        |i: usize, j: usize| (0..k.len()).any(|m| !k[i][m].is_zero() && !k[m][j].is_zero());
    if let Some((i, j)) = places().find(|&(i, j)| k[i][j].is_zero() && is_linked(i, j)) {
        return zero(format!(
            "{} is 0, though that stage enters through another",
            name(i, j)
        ));
    }
    let row_radius = |row: &Vec<Coefficient>| row.iter().map(|it| it.radius).sum();
    let radius = table.rows().map(row_radius).fold(0.0, f64::max);
    let found = if radius > 0.0 {
        within_rounding(&k, radius)
    } else {
        exactly(&k)
    };
    found.unwrap_or_else(Finding::undecided)
}

/// The multiples of 2^(exponent − BITS) up to 2^exponent, which does not qualify.
struct Grid {
    exponent: i64,
}

impl Grid {
    /// `None` if every power of two up to the limit qualifies, or a test is undecided.
    fn new(mut qualifies: impl FnMut(&Real) -> Option<bool>) -> Option<Self> {
        let exponent = (0..=MOST_EXPONENT)
            .map_while(|it| Some((it, qualifies(&Real::dyadic(1, it))?)))
            .find(|it| !it.1)?
            .0;
        Some(Self { exponent })
    }

    fn point(&self, index: u64) -> Real {
        Real::dyadic(index, self.exponent - BITS)
    }

    fn last(&self, guess: u64, mut qualifies: impl FnMut(&Real) -> Option<bool>) -> Option<u64> {
        last_true(guess, 1 << BITS, |index| qualifies(&self.point(index)))
    }
}

fn converted<T: Number>(k: &[Vec<Real>]) -> Vec<Vec<T>> {
    k.iter()
        .map(|row| row.iter().cloned().map(T::exactly).collect())
        .collect()
}

/// `radius` bounds the rounding of a row of K.
fn within_rounding(k: &[Vec<Real>], radius: f64) -> Option<Finding> {
    let (k, budget) = (converted::<f64>(k), &mut Budget::large());
    // Where ρ qualifies ‖Q‖ ≤ 2, so rounding moves Q by at most 4ρ·radius.
    let slack = |rho: &Real| 4.0 * rho.to_f64().min(k.len() as f64) * radius.max(SLACK_OF_FLOATS);
    let value = if qualifies_in_the_limit(&k, slack(&Real::one()), budget)? {
        Value::Unbounded
    } else {
        let mut nearly = |rho: &Real| qualifies(&k, rho, slack(rho), budget);
        let grid = Grid::new(&mut nearly)?;
        let end = grid.point(grid.last(0, nearly)?);
        let sure = (-slack(&grid.point(1 << BITS)).log10()).max(1.0) as u32;
        Value::Number(end.rounded(sure, Rounding::Nearest).to_f64())
    };
    Some(Finding::new(value, "").within(Some(radius)))
}

fn exactly(k: &[Vec<Real>]) -> Option<Finding> {
    let (floats, budget) = (converted::<f64>(k), &mut Budget::large());
    if qualifies_in_the_limit(k, 0.0, budget)? {
        return Some(Finding::new(Value::Unbounded, ""));
    }
    let mut grid = Grid::new(|rho| qualifies(&floats, rho, SLACK_OF_FLOATS, budget))
        .unwrap_or(Grid { exponent: 0 });
    while qualifies(k, &grid.point(1 << BITS), 0.0, budget)? {
        grid.exponent = (grid.exponent < MOST_EXPONENT).then_some(grid.exponent + 1)?;
    }
    let guess = grid.last(0, |rho| qualifies(&floats, rho, SLACK_OF_FLOATS, budget))?;
    let mut holds = |rho: &Real| qualifies(k, rho, 0.0, budget);
    // The end is often a short number, which is far cheaper to test than its neighbours.
    let short = grid.point(guess).rounded(11, Rounding::Nearest);
    let end = if short.size() < 20 && holds(&short)? && !holds(&(&short + grid.point(1)))? {
        short
    } else {
        grid.point(grid.last(guess, holds)?)
    };
    Some(Finding::new(Value::Number(end.to_f64()), ""))
}

fn is_negative<T: Number>(value: &T, slack: f64) -> bool {
    value.sign().is_lt() && (slack == 0.0 || value.approximate() < -slack)
}

/// Whether row `index` of a matrix is at most 0 off the diagonal and has a sum of at least 0.
fn is_dominant<T: Number>(row: &[T], index: usize, slack: f64) -> bool {
    let zero = T::exactly(0);
    let mut others = row[..index].iter().chain(&row[index + 1..]);
    others.all(|it| !is_negative(&zero.minus(it), slack)) && !is_negative(&T::total(row), slack)
}

fn qualifies<T: Number>(k: &[Vec<T>], rho: &Real, slack: f64, budget: &mut Budget) -> Option<bool> {
    let (rho, one) = (T::exactly(rho.clone()), T::exactly(1));
    let mut matrix: Vec<Vec<T>> = k
        .iter()
        .map(|row| row.iter().map(|it| it.times(&rho)).collect())
        .collect();
    for (index, row) in matrix.iter_mut().enumerate() {
        row[index] = row[index].plus(&one);
    }
    let is_good = |row: &[T], index: usize| {
        is_dominant(row, index, slack) && !is_negative(&one.minus(&row[index]), slack)
    };
    has_good_inverse(matrix, is_good, budget)
}

/// Every ρ qualifies if W = A⁻¹ is at most 0 off the diagonal, W·1 ≥ 0, bᵀW ≥ 0 and bᵀW·1 ≤ 1.
/// Those are the rows of the inverse of (A 0; bᵀ 1).
fn qualifies_in_the_limit<T: Number>(
    k: &[Vec<T>],
    slack: f64,
    budget: &mut Budget,
) -> Option<bool> {
    let mut matrix = k.to_vec();
    matrix[k.len() - 1][k.len() - 1] = T::exactly(1);
    has_good_inverse(matrix, |row, index| is_dominant(row, index, slack), budget)
}

/// Gauss–Jordan elimination in place. A good inverse is an M-matrix, so every pivot on the way to
/// it is positive. `None` past the budget.
fn has_good_inverse<T: Number>(
    mut matrix: Vec<Vec<T>>,
    is_good: impl Fn(&[T], usize) -> bool,
    budget: &mut Budget,
) -> Option<bool> {
    let (zero, size) = (T::exactly(0), matrix.len());
    for k in 0..size {
        let mut row = std::mem::take(&mut matrix[k]);
        let pivot = std::mem::replace(&mut row[k], T::exactly(1));
        if pivot.sign().is_le() {
            return Some(false);
        }
        row.iter_mut()
            .filter(|it| !it.is_absent())
            .for_each(|it| *it = it.over(&pivot));
        // A row of a triangular matrix is final at once.
        if row[k + 1..].iter().all(T::is_absent) && !is_good(&row, k) {
            return Some(false);
        }
        let nonzeros = row.iter().filter(|it| !it.is_absent()).count() as u64;
        for other in matrix
            .iter_mut()
            .filter(|it| it.get(k).is_some_and(|it| !it.is_absent()))
        {
            budget.spend(nonzeros, &row)?;
            let factor = zero.minus(&std::mem::replace(&mut other[k], zero.clone()));
            let pairs = other.iter_mut().zip(&row).filter(|(_, it)| !it.is_absent());
            pairs.for_each(|(entry, source)| entry.add_product(&factor, source));
        }
        matrix[k] = row;
    }
    Some(
        matrix
            .iter()
            .zip(0..)
            .all(|(row, index)| is_good(row, index)),
    )
}
