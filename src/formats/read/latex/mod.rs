//! LaTeX: an `array` or `tabular`, matrices named A and b, or formulas for r, p and c.

mod equations;
mod grid;
mod math;

pub(super) use math::{GREEK, plain_math};

use super::draft::Draft;
use super::keys::Key;
use super::list::List;
use super::scan::{Lines, offset};
use super::scope::Scope;
use super::table::{Row, Sheet};
use crate::scheme::expression::Dialect;
use crate::{Error, Result};

/// Environments with rows and columns, and how many arguments they take. The last is the columns.
const GRIDS: [(&str, usize); 16] = [
    ("array", 1),
    ("tabular", 1),
    ("longtable", 1),
    ("tblr", 1),
    ("NiceArray", 1),
    ("NiceTabular", 1),
    ("tabular*", 2),
    ("tabularx", 2),
    ("matrix", 0),
    ("pmatrix", 0),
    ("bmatrix", 0),
    ("Bmatrix", 0),
    ("smallmatrix", 0),
    ("pmatrix*", 0),
    ("bmatrix*", 0),
    ("matrix*", 0),
];

struct Environment<'a> {
    /// From `\begin` to the end of `\end{…}`.
    whole: &'a str,
    columns: &'a str,
    body: &'a str,
}

pub(super) fn is_latex(text: &str) -> bool {
    let has_row = text
        .lines()
        .any(|line| line.contains('&') && line.contains("\\\\"));
    let has_formula = text.contains("r(z)") && text.contains(['\\', '$']) && !text.contains('|');
    text.contains("\\begin{") || text.contains("\\begin {") || has_row || has_formula
}

pub(super) fn read(original: &str) -> Result<Draft> {
    let mut draft = Draft::default();
    let text = &without_comments(original, &mut draft)?;
    let lines = Lines::of(text);
    let mut environments = environments(text, &lines)?;
    let mut scope = Scope::new(Dialect::Latex);
    let mut start = 0;
    let mut names = Vec::new();
    for environment in &environments {
        let before = &text[start..offset(text, environment.whole)];
        equations::define_all(before, &lines, &mut scope);
        names.push(equations::last_name(before).and_then(|name| Key::named(&name)));
        start = offset(text, environment.whole) + environment.whole.len();
    }
    equations::define_all(&text[start..], &lines, &mut scope);
    if environments.is_empty() && !scope.has("r") {
        environments.push(Environment {
            whole: text,
            columns: "",
            body: text,
        });
        names.push(None);
    }
    let mut sheet = Sheet {
        rows: Vec::new(),
        scope,
        draft,
    };
    let is_named = names.contains(&Some(Key::A)) && names.contains(&Some(Key::B));
    let mut found = Vec::new();
    for (environment, name) in environments.iter().zip(names) {
        sheet.rows = grid::rows(environment.body, environment.columns, &lines)?;
        // A table of symbols such as c | A often stands beside the real one.
        if sheet.has_data() && (!is_named || name.is_some()) {
            let after = &text[offset(text, environment.whole) + environment.whole.len()..];
            let before = &text[..offset(text, environment.whole)];
            let line = lines.of_slice(environment.whole);
            let mut rows = std::mem::take(&mut sheet.rows);
            if let Some(key) = name.filter(|_| is_named) {
                rows = grid::labelled(rows, key, before, after, line)?;
            }
            found.push((line, rows));
        }
    }
    if let ([(first, _), (second, _), ..], false) = (&found[..], is_named) {
        return Err(Error::new(format!(
            "the file is ambiguous: it has {} tables of numbers, the first at line {first}",
            found.len()
        ))
        .at_line(*second)
        .with_fix("keep one tableau to a file"));
    }
    if found.is_empty() && sheet.scope.has("r") {
        return Ok(function_form(sheet));
    }
    sheet.rows = found
        .into_iter()
        .flat_map(|(_, rows)| rows)
        .collect::<Vec<Row>>();
    sheet.read()
}

/// From the formulas for `r(z)`, `p_i(z)` and `c_i`.
fn function_form(
    Sheet {
        mut scope,
        mut draft,
        ..
    }: Sheet,
) -> Draft {
    let mut cell = |name: &str| {
        let line = scope.definition(name)?.map_or(1, |(_, line)| line);
        Some(scope.cell(name, line))
    };
    draft.r = cell("r");
    let mut list = |letter: &str| {
        let items: Vec<_> = (1..)
            .map_while(|i| cell(&format!("{letter}_{i}")))
            .collect();
        Some(List {
            line: items.first()?.line,
            items,
        })
    };
    (draft.p, draft.c) = (list("p"), list("c"));
    draft
}

/// A comment such as `% order = 4` or `% name = "…"` describes the scheme.
fn without_comments(text: &str, draft: &mut Draft) -> Result<String> {
    let mut code = String::new();
    for (text, line) in text.lines().zip(1..) {
        let mut escaped = false;
        let start = text.find(|c| {
            let starts = c == '%' && !escaped;
            escaped = c == '\\' && !escaped;
            starts
        });
        let (kept, comment) = text.split_at(start.unwrap_or(text.len()));
        code.extend([kept, "\n"]);
        let Some((name, value)) = comment
            .trim_start_matches('%')
            .split_once('=')
            .filter(|_| kept.trim().is_empty())
        else {
            continue;
        };
        let described = match (Key::named(name), serde_json::from_str(value)) {
            (Some(key), Ok(serde_json::Value::String(text))) if key != Key::Order => {
                draft.describe(key, &text)
            }
            (Some(Key::Order), Ok(serde_json::Value::Number(_))) => {
                draft.describe(Key::Order, value)
            }
            _ => Ok(()),
        };
        described.map_err(|error| error.at_line(line))?;
    }
    Ok(code)
}

fn environments<'a>(text: &'a str, lines: &Lines) -> Result<Vec<Environment<'a>>> {
    let mut found = Vec::new();
    let mut rest = text;
    while let Some(at) = rest.find("\\begin") {
        let whole = &rest[at..];
        rest = &whole["\\begin".len()..];
        let Some((name, mut body)) = rest
            .trim_start()
            .strip_prefix('{')
            .and_then(|it| it.split_at_checked(it.bytes().take(20).position(|b| b == b'}')?))
        else {
            continue;
        };
        let Some((_, arguments)) = GRIDS.iter().find(|(known, _)| *known == name) else {
            continue;
        };
        body = &body[1..];
        let mut columns = "";
        math::optional_argument(&mut body);
        for _ in 0..*arguments {
            columns = math::argument(&mut body);
        }
        let closing = format!("\\end{{{name}}}");
        let line = lines.of_slice(whole);
        let end = body.find(&closing).ok_or_else(|| {
            Error::new(format!("{closing} is missing"))
                .at_line(line)
                .with_fix("copy the whole table")
        })?;
        if body[..end].contains("\\begin") {
            return Err(Error::new("this table holds another environment")
                .at_line(line)
                .with_fix("write the tableau as one array, with an entry in each cell"));
        }
        rest = &body[end + closing.len()..];
        found.push(Environment {
            whole: &whole[..whole.len() - rest.len()],
            columns,
            body: &body[..end],
        });
    }
    Ok(found)
}
