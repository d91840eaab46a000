//! A vector as plain numbers, in one column or one row.

use super::parse::{Market, lines, value};
use crate::{Error, Result};

pub(super) fn parse(text: &str) -> Result<Market> {
    let rows = lines(text).map(|(number, line)| (number, line, fields(line)));
    let mut rows = rows.filter(|row| !row.2.is_empty()).peekable();
    let mut headings = 0;
    while let Some((.., fields)) = rows.next_if(|row| is_heading(&row.2)) {
        headings = fields.len();
    }
    // pandas and R count the rows, from 0 or 1. Without two headings, `0,5` may as well be a half.
    let first_label = rows.peek().and_then(|(_, line, fields)| {
        let is_pair = headings == 2 && (fields.len() == 2 || line.ends_with([',', ';']));
        ["0", "1"].iter().position(|&it| is_pair && it == fields[0])
    });
    let mut values = Vec::new();
    while let Some((number, _, fields)) = rows.next() {
        let is_only_row = values.is_empty() && rows.peek().is_none();
        let words = match (first_label.map(|it| it + values.len()), &fields[..]) {
            (Some(count), [label, _]) if label.parse() == Ok(count) => &fields[1..],
            (Some(count), _) => {
                let cause = format!("expected the row's number, {count}, and one value");
                return Err(Error::new(cause).at_line(number));
            }
            (None, [_, _, ..]) if !is_only_row => {
                let found = fields.len();
                let cause = format!("expected one number on the line, and found {found}");
                let fix = "give one column or one row, with a point as the decimal mark";
                return Err(Error::new(cause).at_line(number).with_fix(fix));
            }
            (None, all) => all,
        };
        for word in words {
            values.push(value(word).map_err(|error| error.at_line(number))?);
        }
    }
    if values.is_empty() {
        return Err(Error::new("this file holds no numbers")
            .with_fix("give a Matrix Market vector, or one number on each line"));
    }
    let entries = values.iter().enumerate().map(|(i, &value)| (i, 0, value));
    Market::new(values.len(), 1, entries.collect())
}

/// Without comments, quotes and brackets. An empty field counts where another follows.
fn fields(line: &str) -> Vec<&str> {
    let is_comment = line.starts_with(['#', '%']);
    let line = if is_comment { "" } else { line };
    let line = line.split(" #").next().unwrap_or_default();
    let is_wrapping = |c: char| c.is_whitespace() || "\"'[]\u{1a}".contains(c);
    let line = line.trim_end_matches(|c| is_wrapping(c) || c == ',' || c == ';');
    let is_quoted = line.starts_with('"') && line.matches('"').count() == 1;
    match [';', ',', '\t'].into_iter().find(|&it| line.contains(it)) {
        _ if is_quoted => vec![line.trim_matches(is_wrapping)],
        Some(separator) => line
            .split(separator)
            .map(|it| it.trim_matches(is_wrapping))
            .collect(),
        None => line
            .split(is_wrapping)
            .filter(|it| !it.is_empty())
            .collect(),
    }
}

/// `nan` and `inf` are faults in the data, and no headings. pandas leaves its first heading empty.
fn is_heading(fields: &[&str]) -> bool {
    let is_word = |it: &str| it.starts_with(char::is_alphabetic) && it.parse::<f64>().is_err();
    matches!(fields, ["", _]) || is_word(fields[0])
}
