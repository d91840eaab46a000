//! Splitting an expression into numbers, names and signs, however they are spelt.

use super::{Dialect, Literal};
use crate::scheme::expression::characters::{in_ascii_forms, quoted, superscript, vulgar_fraction};
use crate::scheme::limits::{self, past};
use crate::{Error, Result};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Number(Literal),
    Name(String),
    /// One of `+ - * / ^ , √` or a bracket.
    Sign(char),
    /// Julia's `//`.
    Over,
}

pub(super) fn tokens(text: &str, dialect: Dialect) -> Result<Vec<Token>> {
    let text = in_ascii_forms(text);
    let mut rest = text.trim_start();
    let mut tokens = Vec::new();
    while let Some(first) = rest.chars().next() {
        let starts_number = rest
            .strip_prefix('.')
            .unwrap_or(rest)
            .starts_with(|c: char| c.is_ascii_digit());
        if starts_number {
            tokens.push(Token::Number(number(&mut rest, dialect)?));
        } else if first.is_alphabetic() || first == '_' {
            tokens.push(Token::Name(name(&mut rest)));
        } else if superscript(first).is_some() {
            let raised = take(&mut rest, |c| superscript(c).is_some());
            let exponent: String = raised.chars().filter_map(superscript).collect();
            tokens.extend(self::tokens(&format!("^({exponent})"), dialect)?);
        } else if let Some(fraction) = vulgar_fraction(first) {
            if matches!(tokens.last(), Some(Token::Number(_))) {
                return Err(Error::new(
                    "a number before a fraction can be added to it or multiply it",
                )
                .with_fix("put + or * between them"));
            }
            tokens.extend(self::tokens(&format!("({fraction})"), dialect)?);
            rest = &rest[first.len_utf8()..];
        } else {
            tokens.push(sign(&mut rest, first)?);
        }
        if tokens.len() > 2 * limits::TERMS {
            return Err(past("the number of terms in one entry", limits::TERMS)
                .with_fix("simplify the entry"));
        }
        rest = rest.trim_start();
    }
    Ok(tokens)
}

fn take<'a>(rest: &mut &'a str, wanted: impl Fn(char) -> bool) -> &'a str {
    let (taken, after) = rest.split_at(rest.find(|c| !wanted(c)).unwrap_or(rest.len()));
    *rest = after;
    taken
}

fn sign(rest: &mut &str, first: char) -> Result<Token> {
    let spellings = [
        ("**", Token::Sign('^')),
        (".^", Token::Sign('^')),
        (".*", Token::Sign('*')),
        (".//", Token::Over),
        ("./", Token::Sign('/')),
        ("//", Token::Over),
    ];
    if let Some((spelling, token)) = spellings.into_iter().find(|(it, _)| rest.starts_with(it)) {
        *rest = &rest[spelling.len()..];
        return Ok(token);
    }
    if "+-*/^,√()[]{}".contains(first) {
        *rest = &rest[first.len_utf8()..];
        return Ok(Token::Sign(first));
    }
    Err(match first {
        '\\' => Error::new(format!("{} is not understood", quoted(rest)))
            .with_fix("use \\frac, \\sqrt, \\cos and numbers, with macros written out"),
        '±' | '∓' => {
            Error::new(format!("{first} stands for two values")).with_fix("choose + or -")
        }
        _ => Error::new(format!(
            "{} has no meaning in a number",
            quoted(&first.to_string())
        ))
        .with_fix("use digits, + - * / ^, brackets, sqrt and cos"),
    })
}

/// Digits, with the underscores that programs allow between them.
fn digits(rest: &mut &str) -> String {
    let mut digits = take(rest, |c| c.is_ascii_digit()).to_owned();
    while let Some(after) = rest.strip_prefix('_')
        && after.starts_with(|c: char| c.is_ascii_digit())
    {
        *rest = after;
        digits += take(rest, |c| c.is_ascii_digit());
    }
    digits
}

fn number(rest: &mut &str, dialect: Dialect) -> Result<Literal> {
    let whole = digits(rest);
    let has_point = rest.starts_with('.');
    let mut fraction = String::new();
    if has_point {
        *rest = &rest[1..];
        fraction = digits(rest);
    }
    // Fortran's 1.5d-3 and 1d0 are numbers, but 2d-1 is a product with the constant d.
    let fortran = dialect != Dialect::Julia && (has_point || rest.get(1..2) == Some("0"));
    let markers: &[char] = match (fortran, dialect) {
        (true, _) => &['e', 'E', 'd', 'D'],
        (_, Dialect::Julia) => &['e', 'E', 'f'],
        _ => &['e', 'E'],
    };
    let exponent = rest.strip_prefix(markers).and_then(|signed| {
        let mut after = signed.strip_prefix(['+', '-']).unwrap_or(signed);
        let has_digits = !take(&mut after, |c| c.is_ascii_digit()).is_empty();
        has_digits.then(|| (&signed[..signed.len() - after.len()], after))
    });
    *rest = exponent.map_or(*rest, |(_, after)| after);
    Literal::new(&whole, &fraction, exponent.map(|(exponent, _)| exponent))
}

fn name(rest: &mut &str) -> String {
    // Accents and subscripts belong to a name, as in b̂ and a₂₁.
    let is_letter = |c: char| {
        c.is_alphabetic()
            || c.is_ascii_digit()
            || matches!(c, '_' | '\u{300}'..='\u{36f}' | '₀'..='₉')
    };
    let mut name = take(rest, is_letter);
    while let Some(after) = rest.strip_prefix('.')
        && after.starts_with(char::is_alphabetic)
    {
        *rest = after;
        name = take(rest, is_letter);
    }
    let is_pi = name == "π" || name.eq_ignore_ascii_case("pi");
    if is_pi { "pi" } else { name }.to_owned()
}
