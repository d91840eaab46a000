//! From what is written to the r that proofs run on.

use super::definition::FunctionForm;
use super::rounding::{self, Neighbours, Restoration, Spread};
use super::stability_function::Resolvent;
use super::table::Table;
use crate::exact::RationalFunction;
use crate::{Error, Result};

#[derive(Debug)]
pub(crate) struct Derivation {
    pub r: RationalFunction,
    /// How far rounding can move r, where it can.
    pub spread: Option<Spread>,
    pub restoration: Option<Restoration>,
    /// Of a table that was read, without its noise.
    pub resolvent: Option<Resolvent>,
}

impl Derivation {
    pub fn exact(r: RationalFunction) -> Self {
        Self {
            r,
            spread: None,
            restoration: None,
            resolvent: None,
        }
    }

    pub fn of_table(table: &Table) -> Result<Self> {
        let clean = table.without_noise();
        let resolvent = Resolvent::new(&clean)?;
        let r = resolvent.r();
        let mut derivation = if table.is_rounded() {
            let mut entries = table.rows().flatten();
            let has_noise = entries.any(|it| it.is_negligible() && !it.value.is_zero());
            let literal = if has_noise {
                Resolvent::new(table)?.r()
            } else {
                r.clone()
            };
            let spread = Neighbours::new(&clean)?.spread(&r, &resolvent.cancelled(&r));
            Self::restored(&r, spread, literal)
        } else {
            Self::exact(r)
        };
        derivation.resolvent = Some(resolvent);
        Ok(derivation)
    }

    pub fn of_function(form: &FunctionForm, literal: bool) -> Result<Self> {
        refuse_pole_at_zero(form)?;
        let r = &form.r.value;
        let is_rounded = !literal && form.r.rounding > 0.0;
        Ok(
            match is_rounded.then(|| rounding::of_function(&form.r)).flatten() {
                Some(spread) => Self::restored(r, spread, r.clone()),
                None => Self::exact(r.clone()),
            },
        )
    }

    /// The r of the digits as typed, where that is not `self.r`. Only noise of doubles is taken out.
    /// `table` is the one that `self` was derived from.
    pub fn as_typed(&self, table: Option<&Table>) -> Option<Self> {
        let literal = &self.restoration.as_ref()?.literal;
        let zeros = |table: &Table| {
            let entries = table.rows().flatten();
            entries.filter(|it| it.is_negligible()).count()
        };
        let typed = match table.map(|table| (table.as_typed(), zeros(table))) {
            // An entry such as 0.00001 may stand for 0, but it is not typed as 0.
            Some((typed, before)) if zeros(&typed) != before => {
                Self::of_table(&typed).unwrap_or_else(|_| Self::exact(literal.clone()))
            }
            _ => {
                let noise = self.spread.as_ref()?.of_noise()?;
                let start = self
                    .resolvent
                    .as_ref()
                    .map_or(literal.clone(), Resolvent::r);
                if noise.explains(&start, &self.r) {
                    return None;
                }
                Self {
                    resolvent: self.resolvent.clone(),
                    ..Self::restored(&start, noise, literal.clone())
                }
            }
        };
        (typed.r != self.r).then_some(typed)
    }

    fn restored(start: &RationalFunction, spread: Spread, literal: RationalFunction) -> Self {
        let r = rounding::restore(start, &spread);
        Self {
            restoration: Restoration::new(literal, &r),
            spread: Some(spread),
            r,
            resolvent: None,
        }
    }
}

fn refuse_pole_at_zero(form: &FunctionForm) -> Result<()> {
    let mut functions = std::iter::once(&form.r).chain(&form.p);
    match functions.position(|it| it.value.denominator().coefficient(0).is_zero()) {
        None => Ok(()),
        Some(index) => Err(Error::new("it has a pole at z = 0")
            .at_entry(if index == 0 {
                "r".to_owned()
            } else {
                format!("p[{index}]")
            })
            .with_fix("a step of length 0 must be finite: check the denominator")),
    }
}
