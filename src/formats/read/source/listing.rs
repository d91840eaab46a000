//! Printed lists, rewritten as the assignments that they stand for. Lines keep their numbers.
//!
//! ```text
//! k  j  β[k,j]                     A
//! 1  0  0.5     → β[1,0] = 0.5     0  0    → A = [0 0
//!                                  1  0           1 0]
//! ```

use super::code::{is_letter, word};

enum Heading<'a> {
    None,
    /// The name, and how many indices stand before each value.
    Numbered(&'a str, usize),
    /// The name, until its first row has been written.
    Block(Option<&'a str>),
}

pub(super) fn as_assignments(text: &str) -> String {
    let (mut out, mut heading) = (String::with_capacity(text.len()), Heading::None);
    let mut lines = text.split('\n');
    // Inside brackets, rows of numbers are part of a list already.
    let mut depth = 0;
    let mut held = "";
    while let Some(line) = lines.next() {
        let fields: Vec<&str> = line.split_whitespace().collect();
        let is_row = depth == 0 && is_numbers(line);
        depth = (depth + line.matches('[').count()).saturating_sub(line.matches(']').count());
        match &mut heading {
            _ if fields.is_empty() => {}
            Heading::Numbered(name, count) if is_row && fields.len() > *count => {
                out += &format!(
                    "{name}[{}] = {};",
                    fields[..*count].join(","),
                    fields[*count..].join(" ")
                );
            }
            Heading::Block(name) if is_row => {
                if let Some(name) = name.take() {
                    out.extend([name, " = ["]);
                }
                out += line;
                held = "];";
            }
            _ => {
                out += std::mem::take(&mut held);
                heading = if depth == 0 {
                    Heading::of(line, &fields)
                } else {
                    Heading::None
                };
                // `b = 1/2 1/2` has its first row beside the name.
                let beside = line
                    .split_once(['=', ':'])
                    .filter(|it| is_numbers(it.1) && depth == 0 && word(it.0.trim()).1.is_empty());
                match beside.filter(|it| crate::formats::read::scan::words(it.1).len() > 1) {
                    Some((name, row)) => {
                        out.extend([name, " = [", row]);
                        (heading, held) = (Heading::Block(None), "];");
                    }
                    None if matches!(heading, Heading::None)
                        || lines
                            .clone()
                            .find(|it| !it.trim().is_empty())
                            .is_none_or(|it| !is_numbers(it)) =>
                    {
                        out += line
                    }
                    None => {}
                }
            }
        }
        out.push('\n');
    }
    out + held
}

impl<'a> Heading<'a> {
    fn of(line: &'a str, fields: &[&'a str]) -> Self {
        let (name, rest) = word(line.trim());
        let counters = fields
            .iter()
            .take_while(|it| "ijk".contains(**it) && it.len() == 1)
            .count();
        match fields.get(counters).map(|it| word(it)) {
            Some((name, index))
                if (1..=2).contains(&counters)
                    && !name.is_empty()
                    && (fields.len() == counters + 1 || index.starts_with(['[', '('])) =>
            {
                Self::Numbered(name, counters)
            }
            _ if name.starts_with(char::is_alphabetic) && ["", "=", ":"].contains(&rest.trim()) => {
                Self::Block(Some(name))
            }
            _ => Self::None,
        }
    }
}

/// Whether the line has numbers and nothing else.
fn is_numbers(line: &str) -> bool {
    let is_part = |c: char| c.is_ascii_digit() || " \t+-/.,eEdD".contains(c);
    line.chars().all(is_part)
        && line.contains(|c: char| c.is_ascii_digit())
        && !line
            .trim_start()
            .starts_with(|c: char| is_letter(c) && !c.is_ascii_digit())
}
