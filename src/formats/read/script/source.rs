//! A script without its comments, and with one kind of quotes and of continued lines.

use crate::scheme::expression::Dialect;
use crate::scheme::expression::characters::in_ascii_forms;

/// Every line end stays, as `\r` where the line goes on. Every string is in double quotes.
pub(super) fn without_comments(text: &str, dialect: Dialect) -> String {
    let text = in_ascii_forms(text);
    let has_percent_comments = matches!(dialect, Dialect::Matlab | Dialect::Neutral);
    let (mut code, mut rest) = (String::new(), text.as_str());
    while let Some(first) = rest.chars().next() {
        let line_end = || rest.find('\n').unwrap_or(rest.len());
        let block = |opening: &str, closing: &str| {
            let inside = rest.strip_prefix(opening)?;
            Some(
                inside
                    .find(closing)
                    .map_or(rest.len(), |end| opening.len() + end + closing.len()),
            )
        };
        let block = match first {
            '%' if has_percent_comments && rest[..line_end()].trim_end() == "%{" => {
                block("%{", "%}")
            }
            '#' if dialect == Dialect::Julia => block("#=", "=#"),
            '"' => block("\"\"\"", "\"\"\""),
            '\'' if dialect == Dialect::Python => block("'''", "'''"),
            _ => None,
        };
        let follows_value =
            || code.ends_with(|c: char| c.is_alphanumeric() || ")]}.'_".contains(c));
        let length = if let Some(length) = block {
            code.extend(rest[..length].matches('\n').map(|_| '\r'));
            length
        } else if first == '#' || (first == '%' && has_percent_comments) {
            line_end()
        } else if (has_percent_comments && rest.starts_with("...")) || rest.starts_with("\\\n") {
            code.push('\r');
            rest.len().min(line_end() + 1)
        } else if first == '"'
            || (first == '\'' && (dialect == Dialect::Python || !follows_value()))
        {
            let mut escaped = false;
            let end = rest[1..].find(|c| {
                let ends = c == '\n' || (c == first && !escaped);
                escaped = c == '\\' && dialect != Dialect::Matlab && !escaped;
                ends
            });
            let content = &rest[1..end.map_or(rest.len(), |end| end + 1)];
            code.extend(["\"", &content.replace('"', "'"), "\""]);
            1 + content.len() + usize::from(rest[1 + content.len()..].starts_with(first))
        } else {
            // A value may begin on the line after its equals sign.
            let goes_on = first == '\n' && code.trim_end_matches([' ', '\t']).ends_with('=');
            code.push(if goes_on { '\r' } else { first });
            first.len_utf8()
        };
        rest = &rest[length..];
    }
    // Prompts come along when a session is copied.
    code.replace("julia> ", "")
        .replace(">>> ", "")
        .replace("\n>> ", "\n")
        .trim_start_matches(">> ")
        .to_owned()
}

/// Numbers are quoted to keep their digits, as in `big"0.1"` and `Fraction("1/3")`.
pub(super) fn without_quotes(text: &str) -> String {
    let pieces = text.replace("big\"", "\"");
    pieces
        .split('"')
        .enumerate()
        .map(|(i, piece)| {
            if i % 2 == 1 {
                format!("({piece})")
            } else {
                piece.to_owned()
            }
        })
        .collect()
}
