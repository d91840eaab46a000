//! What the construction of a family settles, so that its rounded tableau need not be asked.

use super::order::MOST_ORDER_WITH_NORM;
use super::{Finding, Property, Value};
use crate::scheme::family::{Family, Kind};

/// No Runge–Kutta method of a higher order has a positive SSP coefficient (Kraaijevanger).
const MOST_SSP_ORDER: usize = 6;

/// `None` for what is to be computed.
pub(super) fn known(family: Family, property: Property) -> Option<Finding> {
    use Kind::*;
    let (kind, order) = (family.kind, family.order());
    let stage_order = match kind {
        Gauss | RadauIIA | LobattoIIIA => family.stages,
        RadauIA | LobattoIIIC => family.stages - 1,
        LobattoIIIB => family.stages - 2,
    };
    let count = |count, why: &str| Finding::new(Value::Count(count), why);
    let flag = |holds, why: &str| {
        if holds {
            Finding::holds()
        } else {
            Finding::fails(why)
        }
    };
    Some(match property {
        Property::Order | Property::AccuracyOrder => {
            count(order, "its quadrature has no higher order")
        }
        Property::StageOrder => count(stage_order, ""),
        Property::StrictOrder if stage_order < order => {
            count(stage_order + 1, "the stage order is too low")
        }
        Property::StrictOrder => count(order, ""),
        Property::P1 => flag(kind != LobattoIIIB, "the last p_i is constant"),
        // |D(iy)|² − |N(iy)|² is 0 or one even power, and the poles lie to the right (Ehle).
        Property::AStable => Finding::holds(),
        Property::AlgebraicallyStable => flag(
            !matches!(kind, LobattoIIIA | LobattoIIIB),
            "BA + AᵀB - bbᵀ has a negative diagonal entry",
        ),
        Property::StifflyAccurate => {
            // The one row of Radau IA is b, though its node is 0.
            let holds = matches!(kind, RadauIIA | LobattoIIIA | LobattoIIIC) || order == 1;
            flag(holds, "b is not the last row of A")
        }
        Property::SspCoefficient if order > MOST_SSP_ORDER => Finding::new(
            Value::Number(0.0),
            format!("as for every order above {MOST_SSP_ORDER}"),
        ),
        Property::ErrorNorm if order > MOST_ORDER_WITH_NORM => Finding::undecided(),
        _ => return None,
    })
}
