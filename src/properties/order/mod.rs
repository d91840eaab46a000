//! The orders of a scheme.
//!
//! Each is the last n for which all conditions up to n hold. For a rounded scheme they are tested
//! within rounding first, and then exactly, to see whether the digits themselves satisfy them.

mod accuracy;
pub(crate) mod classical;
pub(crate) mod trees;

use self::accuracy::{Expansion, Series};
use super::butcher::{Budget, Butcher};
use super::number::{Ball, Number};
use super::{Finding, Property, Value, brief, decimal, float, power_of};
use crate::exact::Real;
use crate::scheme::Scheme;
use crate::scheme::definition::Form;
use crate::scheme::stability_function::leading_error;
use crate::scheme::table::Table;

/// The error norm needs every tree of the next order, and they nearly triple with each.
pub(super) const MOST_ORDER_WITH_NORM: usize = 10;

/// Why the order is not higher.
pub(crate) enum Limit {
    Fails(String),
    /// No higher order was asked about.
    Cap,
    Budget,
}

/// How far a sequence of conditions holds.
pub(crate) struct Orders {
    pub order: usize,
    /// The largest defect that was put down to rounding.
    pub residual: f64,
    pub limit: Limit,
}

impl Orders {
    /// `next` tests the conditions of the order after the one it is given.
    fn up_to(cap: usize, next: impl FnMut(&mut Self) -> Result<(), Limit>) -> Self {
        let mut orders = Self {
            order: 0,
            residual: 0.0,
            limit: Limit::Cap,
        };
        orders.raise(cap, next);
        orders
    }

    fn raise(&mut self, cap: usize, mut next: impl FnMut(&mut Self) -> Result<(), Limit>) {
        while self.order < cap {
            let residual = self.residual;
            if let Err(limit) = next(self) {
                (self.residual, self.limit) = (residual, limit);
                return;
            }
            self.order += 1;
        }
    }

    fn accepts<T: Number>(&mut self, defect: &T) -> bool {
        let holds = defect.vanishes();
        if holds && !defect.is_absent() {
            self.residual = self.residual.max(defect.approximate().abs());
        }
        holds
    }

    /// `name` gets the order so far.
    fn require<T: Number>(
        &mut self,
        value: &T,
        target: &T,
        name: impl FnOnce(usize) -> String,
    ) -> Result<(), Limit> {
        match self.accepts(&value.minus(target)) {
            true => Ok(()),
            false => Err(Limit::Fails(mismatch(&name(self.order), value, target))),
        }
    }
}

/// For example `bᵀc = 2/3, not 1/2`, with the difference where the digits would hide it.
pub(crate) fn mismatch<T: Number>(name: &str, value: &T, target: &T) -> String {
    let [shown, wanted] = [value, target].map(|it| brief(&it.to_coefficient().value));
    let difference = value.minus(target).approximate();
    if difference.abs() > 1e-4 * target.approximate().abs() {
        return format!("{name} = {shown}, not {wanted}");
    }
    format!(
        "{name} is {} away from {wanted}",
        float(difference.abs(), 2)
    )
}

/// The order that `bound` allows, by a test within rounding if one is given and by an exact one.
fn judge(
    bound: &Finding,
    rounded: Option<impl FnOnce(usize) -> Orders>,
    exact: impl FnOnce(usize) -> Orders,
) -> Finding {
    let Some(cap) = bound.count() else {
        return bound.clone();
    };
    let (orders, residual) = match rounded.map(|test| test(cap)) {
        Some(orders) => {
            let residual = (exact(orders.order).order < orders.order).then_some(orders.residual);
            (orders, residual)
        }
        None => (exact(cap), None),
    };
    let finding = match orders.limit {
        Limit::Fails(why) => Finding::new(Value::Count(orders.order), why),
        Limit::Cap => Finding::new(bound.value, &bound.why),
        Limit::Budget => Finding::new(
            Value::AtLeast(orders.order),
            "the next order is too much work for the budget",
        ),
    };
    finding.within(residual)
}

/// The q with r(z) = e^z + O(z^(q+1)).
pub(super) fn linear(scheme: &Scheme) -> Finding {
    let (power, constant) = leading_error(scheme.r());
    let why = match power {
        0 => format!("r(0) = {}, not 1", brief(&(constant + Real::one()))),
        _ => {
            let constant = if constant.as_fraction().is_some() {
                brief(&constant)
            } else {
                decimal(&constant, 7)
            };
            format!("r(z) - e^z = {constant}·{} + …", power_of("z", power))
        }
    };
    let literal = scheme.restoration().map(|it| &it.literal);
    let residual = literal
        .filter(|it| leading_error(it).0 != power)
        .map(|literal| {
            let (mut given, mut restored) = (
                Series::<Ball>::new(literal, 0.0),
                Series::<Ball>::new(scheme.r(), 0.0),
            );
            let defects =
                (0..power).map(|k| given.at(k).minus(&restored.at(k)).approximate().abs());
            defects.fold(0.0, f64::max)
        });
    Finding::new(Value::Count(power.saturating_sub(1)), why).within(residual)
}

/// By rooted trees. The tall ones are the conditions on r, so its order is an upper bound.
pub(super) fn classical(scheme: &Scheme, table: &Table) -> Finding {
    fn test<T: Number>(table: &Table) -> impl FnOnce(usize) -> Orders {
        |cap| classical::order(&Butcher::<T>::new(table), cap, &mut Budget::large())
    }
    let bound = scheme.property(Property::LinearOrder);
    judge(
        bound,
        table.is_rounded().then(|| test::<Ball>(table)),
        test::<Real>(table),
    )
}

pub(super) fn of_stages(table: &Table) -> Finding {
    fn test<T: Number>(table: &Table) -> impl FnOnce(usize) -> Orders {
        |cap| classical::stage_order(&Butcher::<T>::new(table), cap)
    }
    let bound = Finding::new(Value::Count(table.stages()), "it has too few stages");
    judge(
        &bound,
        table.is_rounded().then(|| test::<Ball>(table)),
        test::<Real>(table),
    )
}

pub(super) fn accuracy(scheme: &Scheme) -> Finding {
    of_expansion(
        scheme,
        Property::LinearOrder,
        Expansion::accuracy,
        Expansion::accuracy,
    )
}

pub(super) fn strict_accuracy(scheme: &Scheme) -> Finding {
    of_expansion(
        scheme,
        Property::AccuracyOrder,
        Expansion::strict_accuracy,
        Expansion::strict_accuracy,
    )
}

fn of_expansion(
    scheme: &Scheme,
    bound: Property,
    rounded: fn(Expansion<Ball>, usize) -> Orders,
    exact: fn(Expansion<Real>, usize) -> Orders,
) -> Finding {
    fn expansion<T: Number>(scheme: &Scheme) -> Expansion<T> {
        match (scheme.table(), &scheme.definition().form) {
            (Some(table), _) => Expansion::of_tableau(Butcher::new(table)),
            (None, Form::Function(form)) => Expansion::of_functions(form),
            (None, Form::Tableau(_)) => unreachable!("every tableau has a table"),
        }
    }
    let is_rounded = match &scheme.definition().form {
        Form::Function(form) if form.p.is_empty() => {
            return Finding::new(Value::Undefined, "needs the p_i");
        }
        Form::Function(form) => {
            let roundings = form.p.iter().chain([&form.r]).map(|it| it.rounding);
            !scheme.is_literal()
                && roundings
                    .chain(form.c.iter().map(|it| it.rounding))
                    .any(|it| it > 0.0)
        }
        Form::Tableau(_) => scheme.table().is_some_and(Table::is_rounded),
    };
    let bound = scheme.property(bound);
    let rounded = is_rounded.then_some(|cap| rounded(expansion(scheme), cap));
    // The definition includes the bound's conditions, so it rests on whatever they rest on.
    judge(bound, rounded, |cap| exact(expansion(scheme), cap)).within(bound.residual)
}

/// The principal error norm.
pub(super) fn error_norm(scheme: &Scheme, table: &Table) -> Finding {
    let order = scheme.property(Property::Order);
    let Value::Count(count @ ..=MOST_ORDER_WITH_NORM) = order.value else {
        return Finding::undecided();
    };
    classical::error_norm(&Butcher::<Ball>::new(table), count + 1).map_or_else(
        Finding::undecided,
        |norm| {
            Finding::new(
                Value::Number(norm),
                format!("over the trees of order {}", count + 1),
            )
            .within(order.residual)
        },
    )
}
