//! A scheme as LaTeX to paste into a paper. Comments carry what is not typeset.

use super::{aligned, description, latex_math, latex_text};
use crate::exact::Real;
use crate::scheme::definition::{Definition, Entry, Form, FunctionForm, Tableau};
use crate::scheme::expression;

pub(crate) fn latex(definition: &Definition) -> String {
    let comments = description(definition).into_iter();
    let mut text: String = comments
        .map(|(key, value)| format!("% {key} = {value}\n"))
        .collect();
    if let Some(name) = &definition.name {
        text += &format!("\\noindent\\mbox{{{}}}\n", latex_text(name));
    }
    match &definition.form {
        Form::Tableau(tableau) => {
            text + "\\[\n\\renewcommand{\\arraystretch}{1.4}\n" + &array(tableau) + "\\]\n"
        }
        Form::Function(form) => text + &formulas(form),
    }
}

/// The tableau as an `array`, for mathematics mode.
fn array(tableau: &Tableau) -> String {
    let row = |node: String, entries: &[Entry]| {
        let entries = entries.iter().map(|entry| latex_math(&entry.text));
        [node].into_iter().chain(entries).collect()
    };
    let stages = nodes(tableau)
        .into_iter()
        .zip(&tableau.a)
        .map(|(node, entries)| row(node, entries));
    let weights = [&tableau.b].into_iter().chain(&tableau.b_embedded);
    let rows = aligned(
        stages
            .chain(weights.map(|b| row(String::new(), b)))
            .collect(),
    );
    let mut lines: Vec<String> = rows
        .iter()
        .map(|row| format!("  {} \\\\\n", row.join(" & ")))
        .collect();
    lines.insert(tableau.a.len(), "  \\hline\n".to_owned());
    format!(
        "\\begin{{array}}{{c|{}}}\n{}\\end{{array}}\n",
        "c".repeat(tableau.a.len()),
        lines.concat()
    )
}

/// Where c is left to be the row sums, they are written only if they are exact. A sum of rounded
/// entries would claim digits that it does not have.
fn nodes(tableau: &Tableau) -> Vec<String> {
    if let Some(c) = &tableau.c {
        return c.iter().map(|entry| latex_math(&entry.text)).collect();
    }
    let sum = |row: &Vec<Entry>| {
        let sum = expression::number(
            &row.iter()
                .map(|entry| &entry.value)
                .sum::<Real>()
                .to_string(),
        )
        .ok()?;
        row.iter()
            .chain([&sum])
            .all(|entry| entry.rounding == 0.0)
            .then(|| latex_math(&sum.text))
    };
    let sums: Option<Vec<String>> = tableau.a.iter().map(sum).collect();
    sums.unwrap_or_else(|| {
        (1..=tableau.a.len())
            .map(|i| format!("c_{{{i}}}"))
            .collect()
    })
}

fn formulas(form: &FunctionForm) -> String {
    let mut text = format!("\\[ r(z) = {} \\]\n", latex_math(&form.r.text));
    for ((p, c), i) in form.p.iter().zip(&form.c).zip(1..) {
        let (p, c) = (latex_math(&p.text), latex_math(&c.text));
        text += &format!("\\[ c_{{{i}}} = {c}, \\qquad p_{{{i}}}(z) = {p} \\]\n");
    }
    text
}
