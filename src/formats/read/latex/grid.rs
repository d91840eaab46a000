//! The rows and cells of one LaTeX table.

use super::math::{self, plain_math};
use crate::formats::read::keys::Key;
use crate::formats::read::scan::Lines;
use crate::formats::read::table::Row;
use crate::scheme::limits;
use crate::{Error, Result};

pub(super) fn rows(body: &str, columns: &str, lines: &Lines) -> Result<Vec<Row>> {
    let bar = bar(columns);
    let mut rows = Vec::new();
    let mut has_rule = false;
    let pieces = body
        .split("\\\\")
        .flat_map(|it| it.split("\\tabularnewline"))
        .flat_map(|it| it.split("\\cr"));
    for (i, mut text) in pieces.enumerate() {
        if i > 0 {
            text = text.strip_prefix('*').unwrap_or(text);
            math::optional_argument(&mut text);
        }
        has_rule |= skip_rules(&mut text);
        let mut row = Row::new(Vec::new(), lines.of_slice(text));
        for cell in text.split('&') {
            push_cell(&mut row.cells, cell).map_err(|error| error.at_line(lines.of_slice(cell)))?;
        }
        if text.contains('&') || !row.cells[0].is_empty() {
            let is_title = text.contains("\\multicolumn") && !text.contains('&');
            row.bar = bar.filter(|_| !is_title);
            row.has_rule_above = std::mem::take(&mut has_rule);
            rows.push(row);
        }
    }
    Ok(rows)
}

fn push_cell(cells: &mut Vec<String>, text: &str) -> Result<()> {
    let Some(mut rest) = text.trim_start().strip_prefix("\\multicolumn") else {
        cells.push(plain_math(text)?);
        return Ok(());
    };
    let span = math::argument(&mut rest)
        .trim()
        .parse()
        .unwrap_or(1)
        .clamp(1, limits::STAGES);
    math::argument(&mut rest);
    cells.push(plain_math(rest)?);
    if cells.len() <= limits::STAGES {
        cells.resize(cells.len() + span - 1, String::new());
    }
    Ok(())
}

/// Whether a rule was among what it skipped.
fn skip_rules(text: &mut &str) -> bool {
    let mut has_rule = false;
    loop {
        let mut rest = text.trim_start();
        let (is_rule, arguments) = match math::token(&mut rest) {
            "\\hline" | "\\midrule" | "\\toprule" | "\\bottomrule" | "\\hdashline" => (true, 0),
            "\\cline" | "\\cmidrule" | "\\hhline" | "\\Xhline" => (true, 1),
            "\\noalign" | "\\rowcolor" => (false, 1),
            "\\addlinespace" => (false, 0),
            _ => return has_rule,
        };
        math::optional_argument(&mut rest);
        if arguments == 1 {
            // The trim of \cmidrule(lr){2-4}.
            rest = ["(l)", "(r)", "(lr)"]
                .iter()
                .find_map(|trim| rest.strip_prefix(trim))
                .unwrap_or(rest);
            math::argument(&mut rest);
        }
        has_rule |= is_rule;
        *text = rest;
    }
}

/// How many columns stand before the one inner bar, if that sets off the first or the last.
fn bar(columns: &str) -> Option<usize> {
    let mut marks = String::new();
    let mut rest = columns;
    let marks_of = |text: &str| text.chars().filter_map(mark).collect::<String>();
    while !rest.is_empty() && marks.len() <= 4 * limits::STAGES {
        match math::token(&mut rest) {
            "*" => {
                let times = math::argument(&mut rest).trim().parse::<usize>().ok()?;
                let mut repeated = math::argument(&mut rest);
                let tokens = std::iter::from_fn(|| {
                    (!repeated.is_empty()).then(|| math::token(&mut repeated))
                });
                marks += &tokens
                    .filter(|it| it.len() == 1)
                    .take(8)
                    .map(marks_of)
                    .collect::<String>()
                    .repeat(times.min(2 * limits::STAGES));
            }
            "[" => rest = rest.split_once(']')?.1,
            token if token.len() == 1 => marks += &marks_of(token),
            _ => {}
        }
    }
    match marks
        .split('|')
        .filter(|group| !group.is_empty())
        .collect::<Vec<_>>()[..]
    {
        [left, right] if left.len() == 1 || right.len() == 1 => Some(left.len()),
        _ => None,
    }
}

fn mark(character: char) -> Option<char> {
    match character {
        '|' | ':' => Some('|'),
        _ => character.is_ascii_alphabetic().then_some('c'),
    }
}

/// The rows of `A = \begin{pmatrix}…`, under their label. `before` and `after` surround the matrix.
pub(super) fn labelled(
    mut rows: Vec<Row>,
    key: Key,
    before: &str,
    after: &str,
    line: usize,
) -> Result<Vec<Row>> {
    let factor = before
        .rsplit('=')
        .next()
        .unwrap_or("")
        .replace("\\left", "");
    let factor = plain_math(factor.trim_end().trim_end_matches(['(', '[']))?;
    let after = after
        .trim_start()
        .trim_start_matches("\\right")
        .trim_start_matches([')', ']', ' ']);
    if after.starts_with(['/', '+', '-'])
        || after.starts_with("\\cdot")
        || (key == Key::A && after.starts_with('^'))
    {
        return Err(Error::new("an operation follows this matrix")
            .at_line(line)
            .with_fix("write its entries out"));
    }
    for row in &mut rows {
        row.bar = None;
        for cell in &mut row.cells {
            *cell = match (cell.as_str(), factor.trim_end_matches('*')) {
                ("", _) => "0".to_owned(),
                (entry, "") => entry.to_owned(),
                (entry, "-") => format!("-({entry})"),
                (entry, factor) if factor.len() < 200 => format!("{factor}*({entry})"),
                _ => {
                    return Err(Error::new("a long formula stands before this matrix")
                        .at_line(line)
                        .with_fix("write its entries out"));
                }
            };
        }
    }
    let label = match key {
        Key::A => "A =",
        Key::B => "b =",
        Key::C => "c =",
        Key::Embedded => "d =",
        _ => return Ok(Vec::new()),
    };
    rows.insert(0, Row::new(vec![label.to_owned()], line));
    Ok(rows)
}
