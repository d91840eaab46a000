//! Expressions and users' text in LaTeX, with no package needed.

use crate::scheme::expression::{Expression, Operator};

/// In the order of Unicode, from α and from Α. A capital that looks Latin has no command.
const GREEK: &str = r"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi o \pi \rho \varsigma \sigma \tau \upsilon \varphi \chi \psi \omega";
const GREEK_CAPITALS: &str = r"A B \Gamma \Delta E Z H \Theta I K \Lambda M N \Xi O \Pi P - \Sigma T \Upsilon \Phi X \Psi \Omega";
/// Each accent's command, its letters, and the same letters without it. The default font has no
/// ogonek, for which the cedilla stands.
const ACCENTS: [(&str, &str, &str); 10] = [
    (
        "'",
        "ĆćĹĺŃńŔŕŚśŹźΆάΈέΉήΊίΌόΎύΏώ",
        "CcLlNnRrSsZzΑαΕεΗηΙιΟοΥυΩω",
    ),
    ("v", "ČčĎďĚěĽľŇňŘřŠšŤťŽž", "CcDdEeLlNnRrSsTtZz"),
    ("u", "ĂăĔĕĞğĬĭŎŏŬŭ", "AaEeGgIıOoUu"),
    ("=", "ĀāĒēĪīŌōŪū", "AaEeIıOoUu"),
    ("^", "ĈĉĜĝĤĥĴĵŜŝŴŵŶŷ", "CcGgHhJjSsWwYy"),
    (".", "ĊċĖėĠġİŻż", "CcEeGgIZz"),
    (
        "c",
        "ĢģĶķĻļŅņŖŗŞşŢţȘșȚțĄąĘęĮįŲų",
        "GgKkLlNnRrSsTtSsTtAaEeIiUu",
    ),
    ("H", "ŐőŰű", "OoUu"),
    ("r", "Ůů", "Uu"),
    ("~", "ĨĩŨũ", "IıUu"),
];

/// A Greek or accented letter that is not in Latin-1.
fn letter(character: char) -> Option<String> {
    let greek = |list: &str, first: char| {
        let name = list.split(' ').nth(character as usize - first as usize)?;
        Some(format!("\\ensuremath{{{name}}}"))
    };
    match character {
        'α'..='ω' => greek(GREEK, 'α'),
        'Α'..='Ω' => greek(GREEK_CAPITALS, 'Α'),
        'µ' => letter('μ'),
        'ϑ' => Some(r"\ensuremath{\vartheta}".to_owned()),
        'ϕ' => Some(r"\ensuremath{\phi}".to_owned()),
        'ϵ' => Some(r"\ensuremath{\epsilon}".to_owned()),
        'Ł' | 'ł' | 'Œ' | 'œ' | 'ı' | 'Ÿ' => Some(character.to_string()),
        _ => ACCENTS.iter().find_map(|(accent, marked, plain)| {
            let (_, plain) = marked
                .chars()
                .zip(plain.chars())
                .find(|it| it.0 == character)?;
            Some(format!("\\{accent}{{{}}}", latex_text(&plain.to_string())))
        }),
    }
}

/// Text that stays text: nothing in it is a command, and pdfLaTeX has every character.
pub(crate) fn latex_text(text: &str) -> String {
    let escaped = |character: char| match character {
        '#' | '$' | '%' | '&' | '_' => format!("\\{character}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '{' => "\\textbraceleft{}".to_owned(),
        '}' => "\\textbraceright{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '<' => "\\textless{}".to_owned(),
        '>' => "\\textgreater{}".to_owned(),
        '|' => "\\textbar{}".to_owned(),
        '−' => "\\ensuremath{-}".to_owned(),
        '√' => "\\ensuremath{\\surd}".to_owned(),
        _ if character.is_control() || character.is_whitespace() => " ".to_owned(),
        ' '..='~' | '–' | '—' | '‘' | '’' | '“' | '”' => character.to_string(),
        'À'..='ÿ' if !"ÐÞðþ".contains(character) => character.to_string(),
        _ => letter(character).unwrap_or_else(|| format!("[U+{:04X}]", character as u32)),
    };
    text.chars().map(escaped).collect()
}

/// An entry or a function in the scheme format's syntax, for mathematics mode.
pub(crate) fn latex_math(text: &str) -> String {
    match Expression::parse(text) {
        Ok(expression) => math(&expression),
        Err(_) => format!("\\mbox{{{}}}", latex_text(text)),
    }
}

fn bracketed(expression: &Expression, is_needed: bool) -> String {
    if is_needed {
        format!("\\left({}\\right)", math(expression))
    } else {
        math(expression)
    }
}

fn math(expression: &Expression) -> String {
    match expression {
        Expression::Number(literal) => match literal.notation() {
            (mantissa, None) => mantissa,
            (mantissa, Some(power)) => format!("{mantissa} \\times 10^{{{power}}}"),
        },
        Expression::Name(name) if name == "pi" => "\\pi".to_owned(),
        Expression::Name(name) => latex_text(name),
        Expression::Negate(inner) => format!("-{}", bracketed(inner, inner.is_sum_or_negated())),
        Expression::Chain(first, rest) if expression.is_sum() => {
            rest.iter().fold(math(first), |sum, (operator, term)| {
                let sign = if *operator == Operator::Add { '+' } else { '-' };
                format!("{sum} {sign} {}", bracketed(term, term.is_sum_or_negated()))
            })
        }
        Expression::Chain(first, rest) => product(first, rest),
        Expression::Power(base, exponent) => {
            let is_bare = base.is_atom()
                && !matches!(**base, Expression::Call(..))
                && !math(base).contains(' ');
            format!("{}^{{{}}}", bracketed(base, !is_bare), math(exponent))
        }
        Expression::Call(name, arguments) => {
            let arguments = arguments.iter().map(math).collect::<Vec<_>>().join(", ");
            match name.as_str() {
                "sqrt" => format!("\\sqrt{{{arguments}}}"),
                "cos" | "sin" | "exp" => format!("\\{name}\\left({arguments}\\right)"),
                _ => format!("\\mathrm{{{}}}\\left({arguments}\\right)", latex_text(name)),
            }
        }
    }
}

/// Each divisor makes a fraction of the factors since the last one.
fn product(first: &Expression, rest: &[(Operator, Expression)]) -> String {
    let mut pieces = Vec::new();
    let mut factors = vec![first];
    for (operator, operand) in rest {
        if *operator == Operator::Multiply {
            factors.push(operand);
            continue;
        }
        let numerator = match std::mem::take(&mut factors)[..] {
            [] => "1".to_owned(),
            [only] => math(only),
            ref several => side_by_side(several),
        };
        pieces.push(format!("\\frac{{{numerator}}}{{{}}}", math(operand)));
    }
    pieces.extend((!factors.is_empty()).then(|| side_by_side(&factors)));
    pieces.join(" \\cdot ")
}

fn side_by_side(factors: &[&Expression]) -> String {
    let mut text = String::new();
    for factor in factors {
        let factor = bracketed(
            factor,
            matches!(factor, Expression::Chain(..) | Expression::Negate(_)),
        );
        // Without the dot, two numbers or two letters would run together.
        let needs_dot =
            factor.starts_with(|c: char| c.is_ascii_digit()) || text.ends_with(char::is_alphabetic);
        if !text.is_empty() && needs_dot {
            text += " \\cdot ";
        }
        text += &factor;
    }
    text
}
