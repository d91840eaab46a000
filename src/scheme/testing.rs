//! Schemes for the tests of this folder.

use proptest::prelude::*;

use super::Scheme;
use super::definition::{Entry, Form, Tableau};
use crate::exact::Real;

/// A name, or the text of a file.
pub(crate) fn scheme(spec: &str) -> Scheme {
    let found = if spec.contains('=') {
        Scheme::parse(spec)
    } else {
        Scheme::load(spec)
    };
    found.unwrap_or_else(|error| panic!("{error}\n{spec}"))
}

pub(crate) fn tableau(name: &str) -> Tableau {
    match &scheme(name).definition().form {
        Form::Tableau(tableau) => tableau.clone(),
        Form::Function(_) => panic!("{name} has no tableau"),
    }
}

fn list(texts: impl Iterator<Item = String>) -> String {
    format!("{:?}", texts.collect::<Vec<_>>())
}

pub(crate) fn toml(a: &[Vec<Real>], b: &[Real]) -> String {
    let row = |row: &[Real]| list(row.iter().map(Real::to_string));
    format!(
        "A = [{}]\nb = {}\n",
        a.iter().map(|it| row(it)).collect::<Vec<_>>().join(", "),
        row(b)
    )
}

/// A file with each entry of the tableau as `print` has it.
pub(crate) fn printed(tableau: &Tableau, print: impl Fn(&Entry) -> String) -> String {
    let row = |row: &Vec<Entry>| list(row.iter().map(&print));
    let a: Vec<String> = tableau.a.iter().map(row).collect();
    let c = tableau
        .c
        .as_ref()
        .map_or(String::new(), |c| format!("c = {}\n", row(c)));
    format!("A = [{}]\nb = {}\n{c}", a.join(", "), row(&tableau.b))
}

/// A and b, with many zeros and repeated values so that factors cancel, and weights that sum to 1.
pub(crate) fn random_tableau() -> impl Strategy<Value = (Vec<Vec<Real>>, Vec<Real>)> {
    let entry = || prop_oneof![Just(0), -2..6].prop_map(|it| Real::ratio(it, 4));
    (1..5usize).prop_flat_map(move |stages| {
        let row = |length| prop::collection::vec(entry(), length);
        (prop::collection::vec(row(stages), stages), row(stages - 1)).prop_map(|(a, mut b)| {
            b.push(Real::one() - b.iter().sum::<Real>());
            (a, b)
        })
    })
}
