//! The scheme format itself.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::draft::Draft;
use super::keyed::{self, Node, OtherKeys, Value};
use super::scan::{Lines, words};
use crate::scheme::expression::characters::in_ascii_forms;
use crate::{Error, Result};

pub(super) fn is_valid(text: &str) -> bool {
    DeTable::parse(text).is_ok()
}

pub(super) fn read(original: &str) -> Result<Draft> {
    let (text, repaired);
    let table = match DeTable::parse(original) {
        Ok(table) => {
            text = original;
            Ok(table)
        }
        Err(_) => {
            repaired = with_quotes(original);
            text = &repaired;
            DeTable::parse(text)
        }
    };
    let lines = Lines::of(text);
    let table = table.map_err(|error| {
        Error::new(format!("this is not valid TOML: {}", error.message()))
            .at_line(lines.at(error.span().map_or(0, |span| span.start)))
            .with_fix("put commas between entries and quotes around expressions, as in b = [\"1/2\", \"1/2\"]")
    })?;
    let value = fields(table.get_ref(), &lines);
    keyed::read(&Node { value, line: 1 }, OtherKeys::Refuse)
}

fn fields(table: &DeTable<'_>, lines: &Lines) -> Value {
    let field = |(key, value): (&Spanned<_>, _)| (format!("{}", key.get_ref()), node(value, lines));
    Value::Table(table.iter().map(field).collect())
}

/// The parser limits the depth.
fn node(value: &Spanned<DeValue<'_>>, lines: &Lines) -> Node {
    let line = lines.at(value.span().start);
    let value = match value.get_ref() {
        DeValue::String(text) => Value::Text(text.to_string()),
        DeValue::Integer(integer) if integer.radix() == 10 => {
            Value::Text(integer.as_str().to_owned())
        }
        DeValue::Integer(_) => Value::Other("a number in another base"),
        DeValue::Float(digits) => Value::Text(digits.as_str().to_owned()),
        DeValue::Boolean(_) => Value::Other("true or false"),
        DeValue::Datetime(_) => Value::Other("a date"),
        DeValue::Array(items) => Value::List(items.iter().map(|item| node(item, lines)).collect()),
        DeValue::Table(table) => fields(table, lines),
    };
    Node { value, line }
}

/// Mends what people type and TOML forbids: values without quotes, and a word processor's quotes
/// and spaces. Lines keep their numbers.
fn with_quotes(text: &str) -> String {
    let text = in_ascii_forms(text);
    let (mut mended, mut rest) = (String::new(), text.as_str());
    let (mut depth, mut in_value) = (0usize, false);
    while let Some(first) = rest.chars().next() {
        let until = |ends: &[char]| rest.find(ends).unwrap_or(rest.len());
        let mut length = first.len_utf8();
        match first {
            '#' => length = until(&['\n']),
            '"' | '\'' => length = string_length(rest, first),
            '=' => in_value = true,
            '\n' => in_value &= depth > 0,
            '[' => depth += 1,
            ']' => depth = depth.saturating_sub(1),
            ',' | ' ' | '\t' => {}
            _ if in_value => {
                length = until(if depth > 0 {
                    &['\n', '#', ',', ']']
                } else {
                    &['\n', '#']
                });
                let bare = rest[..length].trim_end();
                // In a list, `1 -2` may be one entry or two.
                if (depth == 0 || words(bare).len() == 1) && !bare.contains(['"', '\\', ';']) {
                    mended += &format!("\"{bare}\"");
                    rest = &rest[length..];
                    continue;
                }
            }
            _ => {}
        }
        mended += &rest[..length];
        rest = &rest[length..];
    }
    mended
}

fn string_length(text: &str, quote: char) -> usize {
    let triple = quote.to_string().repeat(3);
    if let Some(inside) = text.strip_prefix(&triple) {
        return inside.find(&triple).map_or(text.len(), |end| end + 6);
    }
    let mut escaped = false;
    let end = text[1..].find(|c| {
        let ends = c == '\n' || (c == quote && !escaped);
        escaped = c == '\\' && quote == '"' && !escaped;
        ends
    });
    end.map_or(text.len(), |end| end + 2)
}
