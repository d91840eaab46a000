//! A vector as plain numbers, in one column or one row.

use super::parse::{Market, lines, value};
use crate::{Error, Result};

pub(super) fn parse(text: &str) -> Result<Market> {
    let rows = lines(text).map(|(number, line)| (number, fields(line)));
    let mut rows = rows.filter(|(_, fields)| !fields.is_empty()).peekable();
    let mut headings = 0;
    while let Some((_, fields)) = rows.next_if(|(_, fields)| is_heading(fields)) {
        headings = fields.len();
    }
    let (mut values, mut first_label) = (Vec::new(), None);
    while let Some((number, fields)) = rows.next() {
        let is_only_row = values.is_empty() && rows.peek().is_none();
        // pandas and R number the rows. Without two headings, `0,5` may as well be a half.
        let mut counts_on = |label: &str| {
            let start = label.parse::<usize>().ok()?.checked_sub(values.len())?;
            Some(start <= 1 && *first_label.get_or_insert(start) == start)
        };
        let words = match fields[..] {
            [label, _] if headings == 2 && counts_on(label) == Some(true) => &fields[1..],
            [_, _, ..] if !is_only_row => {
                let cause = format!(
                    "expected one number on the line, and found {}",
                    fields.len()
                );
                let fix = "give one column or one row, with a point as the decimal mark";
                return Err(Error::new(cause).at_line(number).with_fix(fix));
            }
            _ => &fields[..],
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
