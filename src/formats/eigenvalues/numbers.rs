//! Text as rows of real or complex numbers, under the names of their columns.

use num_complex::Complex64;

use crate::scheme::expression::characters::{in_ascii_forms, quoted};
use crate::{Error, Result};

#[derive(Default)]
pub(super) struct Table {
    /// From the last line above the numbers, in lower case.
    pub names: Vec<String>,
    /// Each with its line.
    pub rows: Vec<(usize, Vec<Complex64>)>,
    /// Some number is written with an imaginary unit.
    pub has_unit: bool,
    /// The numbers stand in one pair of brackets, so that the ends of lines mean nothing.
    pub is_one_list: bool,
}

/// What a spreadsheet or a data frame writes for a missing number.
const MISSING: [&str; 9] = [
    "#n/a", "#num!", "#value!", "#div/0!", "#ref!", "#name?", "na", "n/a", "missing",
];

pub(super) fn not_finite(is_nan: bool) -> Error {
    Error::new(if is_nan {
        "this value is NaN, not a number"
    } else {
        "this value is infinite"
    })
    .with_fix(
        "the eigensolver has failed, or the mass matrix is singular: give only finite eigenvalues",
    )
}

pub(super) fn table(text: &str) -> Result<Table> {
    // A comma beside a quoted cell parts columns, so that one inside it can be a decimal mark.
    let text = in_ascii_forms(text)
        .replace("\",", "\";")
        .replace(",\"", ";\"");
    let mut lines = Vec::new();
    let mut heading = "";
    for (number, line) in (1..).zip(text.lines()) {
        let (data, comment) = without_comment(line);
        match assigned(data).trim() {
            data if lines.is_empty() && is_heading(data) => {
                // A row of units leaves the names as they are.
                heading = if is_units(data) { heading } else { data };
            }
            "" if lines.is_empty() && !comment.is_empty() => heading = comment,
            data if data
                .chars()
                .any(|it| !it.is_whitespace() && !",;\"".contains(it)) =>
            {
                lines.push((number, data))
            }
            _ => {}
        }
    }
    let names = heading
        .split([',', ';', '\t'])
        .map(|it| it.trim_matches([' ', '"']).to_lowercase());
    let mut names: Vec<String> = names.collect();
    if let [only] = &names[..] {
        names = only.split_whitespace().map(str::to_owned).collect();
    }
    let has_decimal_commas = has_decimal_commas(&lines, heading)?;
    let count = |mark| {
        lines
            .iter()
            .map(|(_, it)| it.matches(mark).count())
            .sum::<usize>()
    };
    let mut table = Table {
        names,
        is_one_list: count('[') == 1 && count(';') == 0,
        ..Table::default()
    };
    let is_bracketed = count('[') > 0;
    for (number, line) in lines {
        let line = if has_decimal_commas {
            line.replace(',', ".")
        } else {
            line.to_owned()
        };
        for row in line.split(|it| is_bracketed && (it == ';' || it == ']')) {
            let row = values(row, &mut table.has_unit).map_err(|error| error.at_line(number))?;
            table
                .rows
                .extend((!row.is_empty()).then_some((number, row)));
        }
    }
    Ok(table)
}

fn without_comment(line: &str) -> (&str, &str) {
    let is_missing = |rest: &str| MISSING.iter().any(|it| rest.to_lowercase().starts_with(it));
    match line.find(['#', '%']) {
        Some(start) if !is_missing(&line[start..]) => (&line[..start], &line[start + 1..]),
        _ => (line, ""),
    }
}

/// The list of `name = [`, `array([` or `ComplexF64[`.
fn assigned(line: &str) -> &str {
    let line = line.split(", dtype=").next().unwrap_or(line);
    let Some((before, after)) = line.split_once('[') else {
        return line;
    };
    let starts_list = after
        .trim_start()
        .chars()
        .next()
        .is_none_or(|it| it.is_ascii_digit() || "[(+-.".contains(it));
    if starts_list && before.trim_start().starts_with(char::is_alphabetic) {
        &line[before.len()..]
    } else {
        line
    }
}

/// Cells such as `[1/s]` or `(-)`.
fn is_units(line: &str) -> bool {
    let is_unit = |cell: &str| {
        let inner = cell
            .trim()
            .strip_prefix(['[', '('])
            .and_then(|it| it.strip_suffix([']', ')']));
        cell.trim() == "-"
            || inner.is_some_and(|it| {
                it == "-"
                    || !it
                        .replace("1/", "")
                        .contains(|it: char| it.is_ascii_digit())
                        && part(it).is_none()
            })
    };
    line.split([',', ';', '\t']).all(is_unit)
}

/// A line that starts with a word, or with the empty name of a data frame's index.
fn is_heading(line: &str) -> bool {
    let first = line
        .split([' ', '\t', ',', ';', '"', '('])
        .find(|it| !it.is_empty());
    let is_word = |word: &str| {
        let letters = word.chars().filter(|it| it.is_alphabetic()).count();
        (word.starts_with(char::is_alphabetic) || letters > 4)
            && !signed_words(word).iter().all(|it| part(it).is_some())
            && !MISSING.contains(&word.to_lowercase().as_str())
    };
    // A row with a spoilt first cell must not pass for a heading.
    let has_number = line
        .split([',', ';', '\t'])
        .skip(1)
        .any(|it| part(it.trim_matches([' ', '"'])).is_some());
    first.is_some_and(is_word) && !has_number
        || is_units(line)
        || [",0", ";0", ",0,1", ";0;1"].contains(&line)
}

/// Whether `0,4` is one number. Two columns of whole numbers look the same, unless something else parts columns.
fn has_decimal_commas(lines: &[(usize, &str)], heading: &str) -> Result<bool> {
    let words = || {
        lines
            .iter()
            .flat_map(|(_, line)| line.split([' ', '\t', ';', '"']))
    };
    let is_decimal = |word: &str| {
        let parts = word
            .split_once(',')
            .filter(|(_, after)| !after.contains(','));
        parts.is_some_and(|(before, after)| {
            before.ends_with(|it: char| it.is_ascii_digit())
                && after.starts_with(|it: char| it.is_ascii_digit())
        })
    };
    let with_comma = || words().filter(|it| it.contains(','));
    let is_bare = !words().any(|it| it.contains(['.', '[', '(']));
    let Some(example) = with_comma()
        .next()
        .filter(|_| is_bare && with_comma().all(is_decimal))
    else {
        return Ok(false);
    };
    let is_alone = |(_, line): &(usize, &str)| {
        line.contains(',') && !line.contains([' ', '\t', ';', '"', 'i'])
    };
    if !lines.iter().all(is_alone) || !heading.is_empty() {
        let has_semicolons = heading.contains(';') || lines.iter().any(|(_, it)| it.contains(';'));
        return Ok(has_semicolons || !heading.contains(','));
    }
    Err(Error::new(format!(
        "{} may be one number with a decimal comma, or a real and an imaginary part",
        quoted(example)
    ))
    .at_line(lines[0].0)
    .with_fix("add a first line that names the columns: `real`, or `real,imag`"))
}

/// A number, and whether it has the imaginary unit.
fn part(word: &str) -> Option<(f64, bool)> {
    let word = word.to_lowercase();
    let bare = ["*im", "*i", "im", "i", "j"]
        .iter()
        .find_map(|unit| word.strip_suffix(unit));
    let digits = match bare.unwrap_or(&word) {
        sign @ ("+" | "-") if bare.is_some() => format!("{sign}1"),
        digits => digits.replace('d', "e").replace("*^", "e"),
    };
    Some((digits.parse().ok()?, bare.is_some()))
}

/// The numbers of one row. An imaginary part with a sign belongs to the real number before it.
pub(super) fn values(row: &str, has_unit: &mut bool) -> Result<Vec<Complex64>> {
    let mut values: Vec<Complex64> = Vec::new();
    for cell in row.split(|it| ",;\t[](){}\"'".contains(it)) {
        let mut is_open = false;
        for word in signed_words(cell) {
            let Some((value, is_imaginary)) = part(&word) else {
                return Err(unreadable(&word));
            };
            if !value.is_finite() {
                return Err(not_finite(value.is_nan()));
            }
            *has_unit |= is_imaginary;
            match values.last_mut() {
                Some(last) if is_imaginary && is_open && word.starts_with(['+', '-']) => {
                    last.im = value
                }
                _ if is_imaginary => values.push(Complex64::new(0.0, value)),
                _ => values.push(value.into()),
            }
            is_open = !is_imaginary;
        }
    }
    Ok(values)
}

/// `0.4 - 9i` and `0.4-9i` both give `0.4` and `-9i`.
fn signed_words(cell: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    for character in cell.chars() {
        let last = words.len() - 1;
        let is_sign = |word: &str| ["", "+", "-"].contains(&word);
        match character {
            ' ' if is_sign(&words[last]) => {}
            ' ' => words.push(String::new()),
            // NumPy and SciPy have written `+-9j`.
            '-' if words[last] == "+" => words[last] = "-".to_owned(),
            '+' | '-'
                if !is_sign(&words[last]) && !words[last].ends_with(['e', 'E', 'd', 'D', '^']) =>
            {
                words.push(character.into());
            }
            _ => words[last].push(character),
        }
    }
    words.retain(|it| !it.is_empty());
    words
}

fn unreadable(word: &str) -> Error {
    let (cause, fix) = match word {
        "..." | "…" | "⋮" => (
            "this printout leaves values out".to_owned(),
            "save the whole list, with numpy.savetxt or writedlm",
        ),
        "*" => (
            "this display scales its values by a common factor".to_owned(),
            "save the list with writematrix",
        ),
        _ if MISSING.contains(&word.to_lowercase().as_str()) => return not_finite(true),
        _ => (
            format!("{} is not a number", quoted(word)),
            "give numbers such as 2.5, 1e-3 or 0.4-9i",
        ),
    };
    Error::new(cause).with_fix(fix)
}
