//! Choosing the reader: by the content where it is plain, and by the extension where it is not.

use std::path::Path;

use super::draft::Draft;
use super::keys::Key;
use super::{json, latex, script, table, toml};
use crate::scheme::expression::Dialect;
use crate::scheme::expression::characters::in_ascii_forms;
use crate::scheme::limits::{self, past};
use crate::{Error, Result};

pub(super) fn read(text: &str, file_name: &str) -> Result<Draft> {
    if text.trim().is_empty() {
        return Err(Error::new("the file is empty")
            .with_fix("give a tableau as A and b, or a stability function as r"));
    }
    if text
        .bytes()
        .filter(|byte| b"\n,;&|=".contains(byte))
        .count()
        > limits::SEPARATORS
    {
        return Err(past("the number of lines and entries", limits::SEPARATORS)
            .with_fix("keep only the scheme in the file"));
    }
    let extension = Path::new(file_name).extension().unwrap_or_default();
    let extension = extension.to_string_lossy().to_lowercase();
    let language = match extension.as_str() {
        "m" => Some(Dialect::Matlab),
        "py" => Some(Dialect::Python),
        "jl" => Some(Dialect::Julia),
        _ => None,
    };
    let has_arrays = in_ascii_forms(text).lines().any(sets_array);
    if json::is_json(&in_ascii_forms(text)) {
        json::read(text).or_else(|error| json::read(&in_ascii_forms(text)).map_err(|_| error))
    } else if let Some(dialect) = language.filter(|_| has_arrays) {
        script::read(text, dialect)
    } else if extension == "toml" {
        // If no other reader can do better, the author meant TOML.
        toml::read(text).or_else(|error| match is_foreign(text) {
            true => by_content(text, has_arrays).map_err(|_| error),
            false => Err(error),
        })
    } else if let Some(dialect) = language {
        script::read(text, dialect)
            .and_then(whole)
            .or_else(|error| by_content(text, has_arrays).map_err(|_| error))
    } else {
        by_content(text, has_arrays)
    }
}

fn whole(draft: Draft) -> Result<Draft> {
    if draft.a.is_none() && draft.r.is_none() {
        return Err(Error::new("the matrix A is missing")
            .with_fix("assign it as A = [...], and the weights as b = [...]"));
    }
    Ok(draft)
}

fn by_content(text: &str, has_arrays: bool) -> Result<Draft> {
    if text.contains('=') && toml::is_valid(text) {
        toml::read(text)
    } else if latex::is_latex(text) {
        latex::read(text)
    } else if has_arrays {
        // TOML with a slip has quoted entries, and is better served by TOML's messages.
        let is_toml = text.contains("[\"") && !is_foreign(text);
        if is_toml {
            toml::read(text)
        } else {
            script::read(text, dialect(text))
        }
    } else {
        table::read_text(text)
    }
}

/// Whether the text has marks that TOML, even with slips, has not.
fn is_foreign(text: &str) -> bool {
    let is_table = !text.contains('[') && !text.contains("= \"");
    !toml::is_valid(text)
        && (is_table
            || latex::is_latex(text)
            || text.contains("];")
            || text.contains("array(")
            || !text.contains(','))
}

/// Whether the line begins to give A, b or p as an array, as in `A = np.array([` or `A(2,1) = `.
fn sets_array(line: &str) -> bool {
    let mut sides = line.split(['=', ':']).peekable();
    while let (Some(target), Some(value)) = (sides.next(), sides.peek()) {
        let (name, index) = target
            .split_once(['(', '['])
            .filter(|_| target.trim_end().ends_with([')', ']']))
            .unwrap_or((target, ""));
        let name = name
            .trim_end_matches([' ', '"', '\''])
            .rsplit(|c: char| !c.is_alphanumeric())
            .next()
            .unwrap_or("");
        let is_array = value.contains('[')
            || value.contains("zeros")
            || index.starts_with(|c: char| c.is_ascii_digit());
        if is_array && matches!(Key::named(name), Some(Key::A | Key::B | Key::P)) {
            return true;
        }
    }
    false
}

fn dialect(text: &str) -> Dialect {
    let code = || {
        text.lines()
            .filter_map(|line| line.split(['#', '%']).next())
    };
    let has = |marks: &[&str]| code().any(|line| marks.iter().any(|mark| line.contains(mark)));
    if has(&["np.", "numpy", "import ", "array(", "**"]) {
        Dialect::Python
    } else if has(&["//", "using ", "const "]) {
        Dialect::Julia
    } else if has(&["...", "];", "]'"]) && !text.contains('#') || text.contains('%') {
        Dialect::Matlab
    } else {
        Dialect::Neutral
    }
}
