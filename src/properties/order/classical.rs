//! The classical order, by Butcher's simplifying assumptions where they reach and by trees beyond.

use super::super::butcher::{Budget, Butcher};
use super::super::number::Number;
use super::trees::Conditions;
use super::{Limit, Orders, power_of};
use crate::exact::Real;

/// Runs `test` on c^(k−1), c^k and 1/k for k = 1, …, `cap`.
fn by_powers<T: Number>(
    c: &[T],
    cap: usize,
    mut test: impl FnMut(&mut Orders, &[T], &[T], &T) -> Result<(), Limit>,
) -> Orders {
    let mut lower = vec![T::exactly(1); c.len()];
    Orders::up_to(cap, |orders| {
        let upper = T::products(&lower, c);
        let inverse = T::exactly(Real::ratio(1, orders.order + 1));
        test(
            orders,
            &std::mem::replace(&mut lower, upper.clone()),
            &upper,
            &inverse,
        )
    })
}

/// B(p): bᵀc^(k−1) = 1/k for k ≤ p.
pub(crate) fn quadrature<T: Number>(butcher: &Butcher<T>, c: &[T], cap: usize) -> Orders {
    by_powers(c, cap, |orders, lower, _, inverse| {
        orders.require(&T::dot(&butcher.b, lower), inverse, |power| match power {
            0 => "Σb".to_owned(),
            _ => format!("bᵀ{}", power_of("c", power)),
        })
    })
}

/// C(η): A·c^(k−1) = c^k/k for k ≤ η.
fn rows<T: Number>(butcher: &Butcher<T>, c: &[T], cap: usize) -> Orders {
    by_powers(c, cap, |orders, lower, upper, inverse| {
        butcher
            .a
            .iter()
            .zip(upper)
            .zip(1..)
            .try_for_each(|((row, upper), number)| {
                orders.require(
                    &T::dot(row, lower),
                    &upper.times(inverse),
                    |power| match power {
                        0 => format!("the sum of row {number} of A"),
                        _ => format!("row {number} of A{}", power_of("c", power)),
                    },
                )
            })
    })
}

/// D(ζ): (b∘c^(k−1))ᵀA = b∘(1 − c^k)/k for k ≤ ζ.
pub(crate) fn columns<T: Number>(butcher: &Butcher<T>, c: &[T], cap: usize) -> Orders {
    by_powers(c, cap, |orders, lower, upper, inverse| {
        let sums = butcher.apply_to_row(&T::products(&butcher.b, lower));
        sums.iter()
            .zip(&butcher.b)
            .zip(upper)
            .try_for_each(|((sum, b), upper)| {
                orders.require(sum, &b.minus(&b.times(upper)).times(inverse), |_| {
                    String::new()
                })
            })
    })
}

/// The largest q ≤ `cap` with B(q) and C(q), for the given c.
pub(super) fn stage_order<T: Number>(butcher: &Butcher<T>, cap: usize) -> Orders {
    let quadrature = quadrature(butcher, &butcher.c, cap);
    let rows = rows(butcher, &butcher.c, quadrature.order);
    let residual = rows.residual.max(quadrature.residual);
    Orders {
        residual,
        ..if rows.order < quadrature.order {
            rows
        } else {
            quadrature
        }
    }
}

pub(crate) fn order<T: Number>(butcher: &Butcher<T>, cap: usize, budget: &mut Budget) -> Orders {
    let c = &butcher.row_sums;
    let quadrature = quadrature(butcher, c, cap);
    let most = quadrature.order;
    // B(p), C(η) and D(ζ) give order p if p ≤ η + ζ + 1 and p ≤ 2η + 2 (Butcher).
    let rows = rows(butcher, c, most.saturating_sub(1).min(c.len()));
    let wanted = most.min(2 * rows.order + 2).saturating_sub(rows.order + 1);
    let columns = columns(butcher, c, wanted);
    let mut orders = Orders {
        order: most.min(rows.order + columns.order + 1),
        residual: quadrature.residual.max(rows.residual).max(columns.residual),
        limit: quadrature.limit,
    };
    if orders.order == most {
        return orders;
    }
    let mut conditions = Conditions::new(butcher, rows.order);
    orders.raise(most, |orders| {
        for tree in conditions.of_order(orders.order + 1).ok_or(Limit::Budget)? {
            let defect = conditions.defect(tree, budget).ok_or(Limit::Budget)?;
            if !orders.accepts(&defect) {
                return Err(Limit::Fails(conditions.failure(tree, &defect)));
            }
        }
        Ok(())
    });
    orders
}

/// The 2-norm of (Φ(t) − 1/γ(t))/σ(t) over the trees of one order. `None` past the budget.
pub(super) fn error_norm<T: Number>(butcher: &Butcher<T>, order: usize) -> Option<f64> {
    let (mut conditions, mut budget) = (Conditions::new(butcher, 0), Budget::small());
    let trees = conditions.of_order(order)?;
    trees.into_iter().try_fold(0f64, |norm, tree| {
        let defect = conditions.defect(tree, &mut budget)?;
        Some(norm.hypot(defect.approximate() / conditions.symmetry(tree)))
    })
}
