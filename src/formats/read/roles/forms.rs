//! Other forms of a Runge–Kutta method, turned into its tableau.

use super::shapes::{Doubt, Shape, is_lower};
use crate::formats::read::found::Rows;
use crate::formats::read::number::Number;
use crate::scheme::expression::Operator::{Add, Multiply};

/// Each of the s + 1 rows gives one stage, and the last the step.
fn of_stages(mut rows: Rows, other: usize) -> Shape {
    let stages = rows.len() - 1;
    let line = rows.iter().flatten().next().map_or(0, Number::line);
    rows.iter_mut()
        .for_each(|row| row.resize(stages, Number::unset(line)));
    Shape {
        weights: rows.split_off(stages),
        uses: vec![other],
        is_derived: true,
        ..Shape::new(rows, Doubt::Strong)
    }
}

/// `row += factor·other`
fn add_multiple(row: &mut Vec<Number>, factor: &Number, other: &[Number]) {
    row.resize(row.len().max(other.len()), Number::unset(factor.line()));
    for (entry, term) in row.iter_mut().zip(other) {
        let term = if factor.value() == 1.0 && factor.terms() == 1 {
            term.clone()
        } else {
            factor.then_tidily(Multiply, term)
        };
        *entry = entry.then_tidily(Add, &term);
    }
}

/// Shu and Osher: uᵢ = Σ αᵢⱼuⱼ + Δt Σ βᵢⱼf(uⱼ), so row i of the tableau is βᵢ + Σ αᵢⱼ·(row j).
pub(super) fn shu_osher(alpha: &Rows, beta: &Rows, other: usize) -> Option<Shape> {
    // The first row, of zeros, may be left out.
    let first = if is_lower(alpha, 0) {
        Vec::new()
    } else {
        vec![Vec::new()]
    };
    let (alpha, mut rows) = ([&first[..], alpha].concat(), [&first[..], beta].concat());
    let fits = rows.len() == alpha.len()
        && rows.len() > 1
        && rows.iter().all(|it| it.len() <= alpha.len());
    (fits
        && is_lower(&alpha, 0)
        && rows
            .iter()
            .all(|it| it.get(alpha.len() - 1).is_none_or(|it| it.value() == 0.0)))
    .then_some(())?;
    for (i, factors) in alpha.iter().enumerate() {
        let (done, rest) = rows.split_at_mut(i);
        for (factor, row) in factors.iter().zip(done).filter(|it| it.0.value() != 0.0) {
            add_multiple(&mut rest[0], factor, row);
        }
    }
    Some(of_stages(rows, other))
}

/// The forms in two registers that the vectors A and B may stand for.
pub(super) fn low_storage(a: &[Number], b: &[Number], other: usize) -> Vec<Shape> {
    let (stages, line) = (b.len(), b.first().map_or(0, Number::line));
    // The first of A is 0, and may be left out.
    let a = match a {
        _ if a.len() + 1 == stages => a,
        [zero, rest @ ..] if a.len() == stages && zero.value() == 0.0 => rest,
        _ => return Vec::new(),
    };
    // Williamson: q ← Aᵢq + Δt·f(u), and then u ← u + Bᵢq.
    let entry = |i: usize, j: usize| {
        let step = |inner: Number, k: usize| b[k].then(Add, &a[k].then(Multiply, &inner));
        (j..i - 1).rev().fold(b[i - 1].clone(), step)
    };
    let williamson = (0..=stages).map(|i| (0..i).map(|j| entry(i, j)).collect());
    // Van der Houwen: A is the subdiagonal, and below that stand the weights, or zeros.
    let banded = |below: &[Number]| {
        let row = |i: usize| [&below[..i - 1], &a[i - 1..i]].concat();
        let rows = [Vec::new()].into_iter().chain((1..stages).map(row));
        rows.chain([b.to_vec()]).collect()
    };
    let forms = [
        williamson.collect(),
        banded(b),
        banded(&vec![Number::unset(line); stages]),
    ];
    forms
        .into_iter()
        .map(|rows| of_stages(rows, other))
        .collect()
}
