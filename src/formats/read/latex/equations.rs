//! Equations beside a table, such as `\gamma = 1 - \frac{\sqrt2}{2}` or `r(z) = …`.

use super::math::{self, plain_math};
use crate::formats::read::scan::{Lines, is_identifier, offset};
use crate::formats::read::scope::Scope;

/// What ends a formula, or sets it apart from the next.
const BREAKS: [&str; 22] = [
    "$",
    ",",
    ";",
    "\\[",
    "\\]",
    "\\(",
    "\\)",
    "\\\\",
    "\\quad",
    "\\qquad",
    "\\text",
    "\\mbox",
    "\\textrm",
    "\\begin",
    "\\end",
    "\\label",
    "\\tag",
    "\\nonumber",
    "\\notag",
    "\\approx",
    "\\caption",
    "\\par",
];

/// The pieces of text between breaks.
fn formulas(text: &str) -> Vec<&str> {
    let (mut formulas, mut rest, mut start) = (Vec::new(), text, 0);
    while !rest.is_empty() {
        let at = offset(text, rest);
        // A group is looked into, since a caption may hold a formula.
        let token = if rest.starts_with('{') && !rest.starts_with("{,}") {
            &rest[..1]
        } else {
            math::token(&mut { rest })
        };
        rest = &rest[token.len()..];
        let is_decimal_comma = token == ","
            && text[..at].ends_with(|c: char| c.is_ascii_digit())
            && rest.starts_with(|c: char| c.is_ascii_digit());
        if BREAKS.contains(&token) && !is_decimal_comma {
            formulas.push(&text[start..at]);
            if ["\\begin", "\\end", "\\label", "\\tag"].contains(&token)
                || (token.starts_with("\\text") || token == "\\mbox") && !rest.starts_with("{$")
            {
                math::argument(&mut rest);
            } else if token == "\\\\" {
                math::optional_argument(&mut rest);
            }
            start = offset(text, rest);
        }
    }
    formulas.push(&text[start..]);
    formulas
}

fn name(left_side: &str) -> Option<String> {
    let plain = plain_math(&left_side.replace('&', ""))
        .ok()?
        .replace(' ', "");
    let name = plain
        .trim_end_matches(':')
        .trim_end_matches("(z)")
        .trim_end_matches("^T");
    is_identifier(name).then(|| if name == "R" { "r" } else { name }.to_owned())
}

pub(super) fn define_all(text: &str, lines: &Lines, scope: &mut Scope) {
    for formula in formulas(text) {
        let mut sides = formula.split('=');
        let (Some(name), Some(value)) = (sides.next().and_then(name), sides.next()) else {
            continue;
        };
        let value = value.split("\n\n").next().unwrap_or(value).replace('&', "");
        let line = lines.of_slice(formula);
        match plain_math(value.trim_end().trim_end_matches('.')) {
            Ok(value) if value.is_empty() => {}
            Ok(value) => scope.define(&name, &value, line),
            Err(error) => scope.forbid(&name, error.at_line(line)),
        }
    }
}

/// The name whose equation the text leaves open, as in `A = `.
pub(super) fn last_name(text: &str) -> Option<String> {
    name(formulas(text).last()?.split_once('=')?.0)
}
