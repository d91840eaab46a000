//! A source file as code without comments, in one spelling; and as its comments without the code.

use super::language::{Language, Rule};
use crate::formats::read::scan::is_identifier;

/// Both keep every line end. In the code it is `\r` where the line goes on, and all text is in
/// double quotes.
pub(super) struct Stripped {
    pub code: String,
    pub comments: String,
}

pub(super) fn strip(text: &str, language: &Language) -> Stripped {
    let mut out = Stripped {
        code: String::with_capacity(text.len()),
        comments: String::new(),
    };
    let marks: Vec<&str> = language.line_comments.split_whitespace().collect();
    let (mut rest, mut is_line_start) = (text, true);
    // What replaces the end of the present line.
    let mut ending = "\n";
    while let Some(first) = rest.chars().next() {
        let line = || &rest[..rest.find('\n').unwrap_or(rest.len())];
        let mut blocks = language.block_comments.iter();
        let length = if std::mem::take(&mut is_line_start) {
            out.margin(line(), language, &mut ending)
        } else if first == '\n' {
            out.code += std::mem::replace(&mut ending, "\n");
            out.comments.push('\n');
            is_line_start = true;
            1
        } else if first.is_ascii_digit() || (first.is_ascii_lowercase() && !"jva".contains(first)) {
            out.code.push(first);
            1
        } else if let Some((opening, closing)) = blocks.find(|it| rest.starts_with(it.0)) {
            let end = rest[opening.len()..].find(closing);
            let end = end.map_or(rest.len(), |end| end + opening.len());
            out.comments += &rest[opening.trim_end().len()..end];
            out.code.extend(rest[..end].matches('\n').map(|_| '\r'));
            rest.len().min(end + closing.len())
        } else if let Some(mark) = marks.iter().find(|mark| rest.starts_with(**mark)) {
            out.comments += &line()[mark.len()..];
            line().len()
        } else if let Some(mark) = language.continuation.filter(|it| rest.starts_with(it)) {
            // After MATLAB's dots the rest of the line is a comment.
            let after = rest[mark.len()..].trim_start_matches(' ');
            if mark == "..." || after.starts_with(['\n', '!']) {
                ending = "\r";
            }
            if mark == "..." {
                line().len()
            } else {
                mark.len()
            }
        } else if first == '"' || (first == '\'' && out.opens_text(language)) {
            out.text(rest, first, language)
        } else if let Some((own, common)) =
            language.spellings.iter().find(|it| rest.starts_with(it.0))
        {
            out.code += common;
            own.len()
        } else {
            out.code.push(first);
            first.len_utf8()
        };
        rest = &rest[length..];
    }
    out
}

impl Stripped {
    fn opens_text(&self, language: &Language) -> bool {
        let ends_value = |c: char| c.is_alphanumeric() || ")]}.'_".contains(c);
        language.has(Rule::SingleQuotes) || !self.code.ends_with(ends_value)
    }

    fn text(&mut self, rest: &str, quote: char, language: &Language) -> usize {
        let has_escapes = language.continuation != Some("...") && !language.has(Rule::Columns);
        let mut escaped = false;
        let end = rest[1..].find(|c| {
            let ends = c == '\n' || (c == quote && !escaped);
            escaped = c == '\\' && has_escapes && !escaped;
            ends
        });
        let content = &rest[1..end.map_or(rest.len(), |end| end + 1)];
        self.code.extend(["\"", &content.replace('"', "'"), "\""]);
        1 + content.len() + usize::from(rest[1 + content.len()..].starts_with(quote))
    }

    /// Takes what has a meaning only at the start of a line, and returns its length.
    fn margin(&mut self, line: &str, language: &Language, ending: &mut &str) -> usize {
        let content = line.trim_start();
        if language.has(Rule::Macros) && content.starts_with('#') {
            let Some(definition) = content[1..].trim_start().strip_prefix("define ") else {
                return line.len();
            };
            let definition = definition.trim_start();
            let (name, body) = definition.split_at(definition.find([' ', '\t', '(']).unwrap_or(0));
            // A macro with arguments matters only if it computes, and is then not understood.
            let computes = body.contains(['+', '-', '*', '/']) && !body.contains("/*");
            if !is_identifier(name) || (body.starts_with('(') && !computes) {
                return line.len();
            }
            self.code
                .extend([";#", name, if body.starts_with('(') { "=?" } else { "=" }]);
            *ending = ";\n";
            return line.len() - body.len();
        }
        if !language.has(Rule::Columns) {
            return 0;
        }
        let is_continued = self.code.ends_with('\r');
        if let Some(after) = line.strip_prefix(['c', 'C', '*']).filter(|_| !is_continued) {
            let is_code = after.split_once('=').is_some_and(|(target, _)| {
                !target.trim_end().contains(' ') && !after.starts_with("  ")
            });
            if !is_code {
                self.comments += after;
                return line.len();
            }
        }
        let indent = line.len() - content.len();
        let is_mark = |c: char| !c.is_alphabetic() && !"0!".contains(c) && c.is_ascii();
        if content.starts_with('&')
            || (indent == 5 && !is_continued && content.starts_with(is_mark))
        {
            // Lines of comments may stand between the two halves.
            let ends = self.code.len() - self.code.trim_end_matches('\n').len();
            self.code.truncate(self.code.len() - ends);
            self.code += &"\r".repeat(ends);
            return indent + 1;
        }
        if is_continued && (content.is_empty() || content.starts_with('!')) {
            *ending = "\r";
        }
        0
    }
}
