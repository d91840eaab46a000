//! A stability function in LaTeX, exact to its last digit.

use super::quoted;
use crate::Scheme;
use crate::convergence::Reading;
use crate::exact::{Poly, Real};
use crate::formats::write::latex_math;

/// About as many signs as fit across a page.
const MOST_IN_LINE: usize = 60;

/// Ends a sentence with the scheme and its function. `letters` name that, and its two rows of coefficients.
pub(super) fn scheme_with_function(
    scheme: &Scheme,
    letters: [char; 3],
    reading: Reading,
) -> String {
    let [name, above, below] = letters;
    let parts = [scheme.r().numerator(), scheme.r().denominator()];
    let scale = Real::common_denominator(parts.iter().flat_map(|it| it.coefficients()));
    let parts = parts.map(|it| it.scaled(&scale));
    let [numerator, denominator] = parts.each_ref().map(polynomial);
    let mut text = format!(
        "the scheme {}, with the stability function\n",
        quoted(scheme.name())
    );
    if [&numerator, &denominator]
        .iter()
        .all(|it| signs(it) <= MOST_IN_LINE)
    {
        let formula = if denominator == "1" {
            numerator
        } else {
            format!("\\frac{{{numerator}}}{{{denominator}}}")
        };
        text += &format!("\\[\n  {name}(z) = {formula}.\n\\]\n");
    } else {
        let sum = |letter: char, part: &Poly| {
            format!("\\sum_{{k=0}}^{{{}}} {letter}_k z^k", part.degree())
        };
        let list = |letter: char, part: &Poly| {
            let entry = |power| {
                format!(
                    "${letter}_{{{power}}} = {}$",
                    breakable(&exact(&part.coefficient(power)))
                )
            };
            (0..=part.degree())
                .map(entry)
                .collect::<Vec<_>>()
                .join(",\n  ")
        };
        text += &format!(
            "\\[\n  {name}(z) = \\frac{{{}}}{{{}}},\n\\]\nwhere\n\\begin{{flushleft}}\\footnotesize\n  {};\n  {}.\n\\end{{flushleft}}\n",
            sum(above, &parts[0]),
            sum(below, &parts[1]),
            list(above, &parts[0]),
            list(below, &parts[1]),
        );
    }
    if reading == Reading::Typed {
        text += &format!("This ${name}$ is that of the coefficients as they are typed");
        text += if scheme.is_restored() {
            ", up to the noise of double precision.\n"
        } else {
            ".\n"
        };
    } else if scheme.is_restored() {
        text += &format!(
            "The scheme's coefficients are rounded. This ${name}$ has the identities restored that they meet\n\
             within their rounding, and the claim is about this ${name}$.\n"
        );
    }
    text
}

/// Term by term, since a coefficient may have more digits than an entry of a file can.
pub(super) fn exact(value: &Real) -> String {
    let text = value.to_string();
    let term = |term: &str| {
        let (digits, rest) = term.split_at(
            term.find(|it: char| !it.is_ascii_digit() && it != '-')
                .unwrap_or(term.len()),
        );
        match rest.strip_prefix('*') {
            _ if rest.is_empty() => digits.to_owned(),
            Some(rest) if !rest.contains('/') => format!("{digits}{}", latex_math(rest)),
            _ => latex_math(term),
        }
    };
    let mut depth = 0;
    let is_between_terms = |character: char| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        character == ' ' && depth == 0
    };
    let words = text.split(is_between_terms).map(|word| {
        if word == "+" {
            word.to_owned()
        } else {
            term(word)
        }
    });
    words.collect::<Vec<_>>().join(" ")
}

fn polynomial(polynomial: &Poly) -> String {
    let mut text = String::new();
    for (power, value) in polynomial
        .coefficients()
        .iter()
        .enumerate()
        .filter(|(_, it)| !it.is_zero())
    {
        text += match (text.is_empty(), value.is_negative()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        let size = exact(&value.abs());
        text += &match size.as_str() {
            "1" if power > 0 => String::new(),
            _ if size.contains(' ') => format!("\\bigl({size}\\bigr)"),
            _ => size,
        };
        text += &match power {
            0 => String::new(),
            1 => "z".to_owned(),
            _ => format!("z^{{{power}}}"),
        };
    }
    if text.is_empty() {
        "0".to_owned()
    } else {
        text
    }
}

/// Roughly its width, in digits. Each command counts as one sign.
fn signs(formula: &str) -> usize {
    formula
        .chars()
        .filter(|it| it.is_ascii_digit() || " +-z()\\".contains(*it))
        .count()
}

/// Lets a line end inside a long number.
fn breakable(formula: &str) -> String {
    let (mut text, mut run) = (String::new(), 0);
    for character in formula.chars() {
        run = if character.is_ascii_digit() {
            run + 1
        } else {
            0
        };
        if run > 1 && run % 30 == 1 {
            text += "\\allowbreak\n    ";
        }
        text.push(character);
    }
    text
}
