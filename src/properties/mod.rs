//! The properties of a scheme. Each is decided when it is first asked for.
//!
//! `order` and `stability` hold those that bear these names. `docs/properties.md` defines them all.

mod algebraic;
mod boundary;
pub(crate) mod butcher;
mod family;
mod finding;
mod monotonicity;
pub(crate) mod number;
pub(crate) mod order;
mod stability;
#[cfg(test)]
mod tests;
mod typos;

pub(crate) use finding::{Finding, Property, Value, brief, decimal, float, power_of};

use std::sync::OnceLock;

use crate::Scheme;
use crate::scheme::table::Table;
use crate::warning::Warning;

#[derive(Default)]
struct Found {
    findings: [OnceLock<Finding>; Property::ALL.len()],
    warnings: OnceLock<Vec<Warning>>,
}

impl Scheme {
    /// What the reader has to say, and likely typos.
    pub(crate) fn warnings(&self) -> &[Warning] {
        self.notes::<Found>().warnings.get_or_init(|| {
            let read = self
                .family()
                .is_none()
                .then(|| self.definition().warnings.clone());
            [read.unwrap_or_default(), typos::find(self)].concat()
        })
    }

    pub(crate) fn property(&self, property: Property) -> &Finding {
        self.notes::<Found>().findings[property as usize].get_or_init(|| {
            let known = self.family().and_then(|it| family::known(it, property));
            known.unwrap_or_else(|| decide(self, property))
        })
    }

    /// The order that a file's `order` is held against: the classical one for a tableau, and for a
    /// function the most that its parts can show.
    pub(crate) fn best_order(&self) -> &Finding {
        let defined = [Property::Order, Property::AccuracyOrder].into_iter();
        let mut defined = defined
            .map(|it| self.property(it))
            .filter(|it| it.value != Value::Undefined);
        defined
            .next()
            .unwrap_or_else(|| self.property(Property::LinearOrder))
    }
}

fn decide(scheme: &Scheme, property: Property) -> Finding {
    let of_table = |decide: &dyn Fn(&Table) -> Finding| {
        scheme
            .table()
            .map_or_else(|| Finding::new(Value::Undefined, "needs a tableau"), decide)
    };
    match property {
        Property::P1 => stability::p1(scheme),
        Property::AccuracyOrder => order::accuracy(scheme),
        Property::P3 => stability::p3(scheme),
        Property::StrictOrder => order::strict_accuracy(scheme),
        Property::Order => of_table(&|table| order::classical(scheme, table)),
        Property::LinearOrder => order::linear(scheme),
        Property::StageOrder => of_table(&order::of_stages),
        Property::ErrorNorm => of_table(&|table| order::error_norm(scheme, table)),
        Property::RInfinity => stability::at_infinity(scheme),
        Property::AStable => stability::a_stable(scheme),
        Property::LStable => stability::l_stable(scheme),
        Property::AAlpha => stability::a_alpha(scheme),
        Property::RealInterval => stability::real_interval(scheme),
        Property::ImaginaryInterval => stability::imaginary_interval(scheme),
        Property::AlgebraicallyStable => of_table(&algebraic::stability),
        Property::StifflyAccurate => of_table(&algebraic::stiff_accuracy),
        Property::SspCoefficient => of_table(&monotonicity::ssp_coefficient),
    }
}
