//! Writing a scheme so that reading it gives the same scheme: each entry keeps its own digits.

mod keyed;
mod latex;
#[cfg(test)]
mod tests;
mod typeset;

pub(crate) use keyed::{json, toml};
pub(crate) use latex::latex;
pub(crate) use typeset::{latex_math, latex_text};

/// A string on one line, in the quotes that TOML and JSON share.
fn quoted(text: &str) -> String {
    let escaped = |character: char| match character {
        '"' | '\\' => format!("\\{character}"),
        '\u{2028}' | '\u{2029}' => format!("\\u{:04x}", character as u32),
        _ if character.is_control() => format!("\\u{:04x}", character as u32),
        _ => character.to_string(),
    };
    format!("\"{}\"", text.chars().map(escaped).collect::<String>())
}

/// The keys that describe a scheme, with their values as TOML and JSON write them.
fn description(definition: &crate::scheme::definition::Definition) -> Vec<(&'static str, String)> {
    let keys = [
        ("name", definition.name.as_deref().map(quoted)),
        ("source", definition.source.as_deref().map(quoted)),
        ("order", definition.order.map(|order| order.to_string())),
    ];
    keys.into_iter()
        .filter_map(|(key, value)| Some((key, value?)))
        .collect()
}

/// Pads the cells so that their columns line up, unless that makes the lines too long to read.
fn aligned(mut rows: Vec<Vec<String>>) -> Vec<Vec<String>> {
    const LONGEST_LINE: usize = 120;
    let width = |j: usize| rows.iter().map(|row| row[j].len()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    if widths.iter().sum::<usize>() <= LONGEST_LINE {
        for (cell, width) in rows.iter_mut().flat_map(|row| row.iter_mut().zip(&widths)) {
            *cell = format!("{cell:width$}");
        }
    }
    rows
}
