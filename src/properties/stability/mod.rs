//! The properties that depend on the size of r: (P1), (P3), and linear stability.

mod angle;
mod poles;
mod ray;

use self::ray::Reach;
use super::{Finding, Property, Value, brief, float};
use crate::exact::{Poly, RationalFunction, Real};
use crate::scheme::Scheme;
use crate::scheme::rounding::Spread;
use crate::scheme::table::Table;

/// Decides a property for the scheme's r. It is exact if the literal r has the same value, with
/// nothing put down to rounding.
fn judge(
    scheme: &Scheme,
    decide: impl Fn(&RationalFunction, Option<&Spread>) -> Option<Finding>,
) -> Finding {
    let Some(finding) = decide(scheme.r(), scheme.spread()) else {
        return Finding::undecided();
    };
    let differs = |literal| decide(literal, None).is_none_or(|it| it.value != finding.value);
    let restoration = scheme.restoration().filter(|it| differs(&it.literal));
    finding.within(restoration.map(|it| it.largest_change))
}

fn limit_in_words(limit: &Option<Real>) -> String {
    match limit {
        None => "r is unbounded".to_owned(),
        // Seven digits must not pass for exactly 1.
        Some(limit) if !limit.abs().is_one() && (limit.to_f64().abs() - 1.0).abs() < 1e-6 => {
            let (sign, excess) = (
                if limit.abs() > Real::one() { '+' } else { '-' },
                limit.abs() - Real::one(),
            );
            format!("|r(-∞)| = 1 {sign} {}", super::decimal(&excess.abs(), 2))
        }
        Some(limit) => format!("r(-∞) = {}", brief(limit)),
    }
}

pub(super) fn at_infinity(scheme: &Scheme) -> Finding {
    judge(scheme, |r, _| {
        Some(match r.at_infinity() {
            None => Finding::new(Value::Unbounded, "the numerator has the higher degree"),
            Some(limit) => {
                let (exact, number) = (brief(&limit), limit.to_f64());
                let is_news = exact.contains(['/', '(']);
                Finding::new(
                    Value::Number(number),
                    if is_news { exact } else { String::new() },
                )
            }
        })
    })
}

/// |r(−∞)| < 1.
pub(super) fn p3(scheme: &Scheme) -> Finding {
    judge(scheme, |r, _| {
        Some(match r.at_infinity() {
            Some(limit) if limit.abs() < Real::one() => Finding::holds(),
            limit => Finding::fails(limit_in_words(&limit)),
        })
    })
}

/// |r(−λ)| < 1 for λ > 0, and each p_i is bounded there and has a numerator of lower degree.
pub(super) fn p1(scheme: &Scheme) -> Finding {
    let of_r = judge(scheme, |r, _| {
        Some(match ray::along_negative_axis(r, None, true)?.end {
            f64::INFINITY => Finding::holds(),
            0.0 => Finding::fails("|r(-λ)| ≥ 1 for small λ"),
            end => Finding::fails(format!("|r(-λ)| reaches 1 at λ = {}", float(end, 7))),
        })
    });
    // If A is invertible and nothing cancels in r, the p_i are proper and have only r's poles.
    let used = |table: &Table| {
        table
            .without_noise()
            .used_stages()
            .into_iter()
            .filter(|it| *it)
            .count()
    };
    if !of_r.is_true()
        || scheme
            .table()
            .is_some_and(|it| used(it) == scheme.r().denominator().degree())
    {
        return of_r;
    }
    let Ok(sources) = scheme.sources() else {
        return Finding::undecided();
    };
    let mut cleared: Vec<&Poly> = vec![scheme.r().denominator()];
    for (source, number) in sources
        .iter()
        .zip(1..)
        .filter(|(it, _)| !it.p.numerator().is_zero())
    {
        let denominator = source.p.denominator();
        if source.p.numerator().degree() >= denominator.degree() {
            return Finding::fails(format!("p_{number}(-λ) does not tend to 0"));
        }
        if !cleared.contains(&denominator) {
            match ray::first_root(denominator.reflected()) {
                None => return Finding::undecided(),
                Some(f64::INFINITY) => cleared.push(denominator),
                Some(pole) => {
                    return Finding::fails(format!(
                        "p_{number}(-λ) has a pole at λ = {}",
                        float(pole, 7)
                    ));
                }
            }
        }
    }
    let why = if sources.is_empty() {
        "for r; no p_i are given"
    } else {
        ""
    };
    let dropped = sources.iter().filter_map(|it| it.dropped).reduce(f64::max);
    Finding::new(Value::Flag(true), why)
        .within(of_r.residual)
        .within(dropped)
}

/// |r| ≤ 1 on the left half-plane: on its boundary, and no pole inside.
pub(super) fn a_stable(scheme: &Scheme) -> Finding {
    judge(scheme, |r, spread| {
        let limit = r.at_infinity();
        if limit.as_ref().is_none_or(|it| it.abs() > Real::one()) {
            return Some(Finding::fails(limit_in_words(&limit)));
        }
        let reach = ray::along_imaginary_axis(r, spread)?;
        Some(match reach.end {
            f64::INFINITY if poles::has_left_pole(r.denominator())? => {
                Finding::fails("r has a pole in the left half-plane")
            }
            f64::INFINITY => Finding::holds().within(reach.excess),
            0.0 => Finding::fails("|r(iy)| > 1 for small y"),
            end => Finding::fails(format!("|r(iy)| > 1 just past y = {}", float(end, 7))),
        })
    })
}

/// A-stable, and r(−∞) = 0.
pub(super) fn l_stable(scheme: &Scheme) -> Finding {
    let vanishes = judge(scheme, |r, _| {
        Some(match r.at_infinity() {
            Some(limit) if limit.is_zero() => Finding::holds(),
            limit => Finding::fails(limit_in_words(&limit)),
        })
    });
    if !vanishes.is_true() {
        return vanishes;
    }
    let a_stable = scheme.property(Property::AStable);
    match a_stable.value {
        Value::Flag(false) => Finding::fails("not A-stable").within(a_stable.residual),
        _ => a_stable.clone().within(vanishes.residual),
    }
}

fn interval(
    scheme: &Scheme,
    along: impl Fn(&RationalFunction, Option<&Spread>) -> Option<Reach>,
) -> Finding {
    let a_stable = scheme.property(Property::AStable);
    if a_stable.is_true() && a_stable.residual.is_none() {
        return Finding::new(Value::Unbounded, "");
    }
    judge(scheme, |r, spread| {
        let reach = along(r, spread)?;
        let value = if reach.is_unbounded() {
            Value::Unbounded
        } else {
            Value::Number(reach.end)
        };
        Some(Finding::new(value, "").within(reach.excess))
    })
}

/// The largest x with |r| ≤ 1 from 0 to −x.
pub(super) fn real_interval(scheme: &Scheme) -> Finding {
    interval(scheme, |r, spread| {
        ray::along_negative_axis(r, spread, false)
    })
}

/// The largest y with |r| ≤ 1 from −iy to iy.
pub(super) fn imaginary_interval(scheme: &Scheme) -> Finding {
    interval(scheme, ray::along_imaginary_axis)
}

/// The largest α ≤ 90° with |r| ≤ 1 wherever |arg(−z)| ≤ α.
pub(super) fn a_alpha(scheme: &Scheme) -> Finding {
    let a_stable = scheme.property(Property::AStable);
    if a_stable.is_true() {
        return Finding::new(Value::Number(90.0), "").within(a_stable.residual);
    }
    let real = scheme.property(Property::RealInterval);
    match real.value {
        Value::Number(_) => {
            Finding::new(Value::Number(0.0), "not stable on the whole negative axis")
                .within(real.residual)
        }
        Value::Unbounded if a_stable.value != Value::Undecided => {
            let may_have_left_poles = poles::has_left_pole(scheme.r().denominator()) != Some(false);
            angle::largest(scheme.r(), may_have_left_poles).map_or_else(
                Finding::undecided,
                |degrees| {
                    Finding::new(Value::Number(degrees), "")
                        .within(scheme.restoration().map(|it| it.largest_change))
                },
            )
        }
        _ => Finding::undecided(),
    }
}
