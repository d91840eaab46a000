//! The walk over statements. Brackets nest by recursion, and other blocks by their indentation.

use super::Collector;
use super::code::{is_letter, word, words_in};
use super::language::Rule;
use super::variables::{Kind, Value};
use crate::formats::read::scan::is_identifier;
use crate::scheme::expression::Dialect;
use crate::scheme::limits;

const ROUTINES: [&str; 7] = [
    "function",
    "def",
    "class",
    "subroutine",
    "procedure",
    "struct",
    "fn",
];
const BRANCHES: [&str; 7] = [
    "if",
    "elif",
    "elseif",
    "else",
    "case",
    "otherwise",
    "default",
];
const LOOPS: [&str; 3] = ["for", "while", "do"];

/// A block that a keyword has begun.
struct Indented {
    kind: Kind,
    line: usize,
    /// Whether the body stands deeper than the keyword. If not, only an `end` closes it.
    has_deeper_body: Option<bool>,
}

impl<'a> Collector<'a> {
    /// `bracket` is the one around the text, or `\n` for the whole file.
    pub(super) fn walk(&mut self, mut text: &'a str, bracket: char) {
        let mut open: Vec<Indented> = Vec::new();
        // The statement before may be the heading of a bare block, or begin a declaration.
        let (mut previous, mut follows_comma) = ("", false);
        while !text.trim_start().is_empty() && self.spend(1) {
            let (statement, separator);
            (statement, separator, text) = self.next_statement(text.trim_start(), bracket);
            let line = self.code.line(statement);
            let keyword = self.keyword(statement);
            let ends = ["fi", "od"].contains(&statement)
                || (statement
                    .get(..3)
                    .is_some_and(|it| it.eq_ignore_ascii_case("end"))
                    && !statement.contains('='));
            let kind = keyword.map(|it| it.0);
            self.close_blocks(&mut open, line, ends, kind, word(statement).0);
            if let Some((kind, rest)) = keyword.filter(|_| self.variables.depth() < limits::NESTING)
            {
                let has_deeper_body = self.heading(kind, rest).then_some(true);
                open.push(Indented {
                    kind,
                    line,
                    has_deeper_body,
                });
            } else if statement.starts_with('{') && bracket != '(' && !previous.contains('=') {
                self.statement(statement, self.callee(previous), false);
            } else {
                self.statement(statement, "", follows_comma && previous.contains('='));
            }
            (previous, follows_comma) = (statement, separator == ',');
        }
        open.iter().for_each(|_| self.variables.close());
    }

    /// The statement, the mark that ends it, and the rest.
    fn next_statement(&self, text: &'a str, bracket: char) -> (&'a str, char, &'a str) {
        let has = |rule| self.language.has(rule);
        let is_python = self.language.dialect == Dialect::Python;
        let in_statements = bracket == '\n' || (bracket == '{' && !is_python);
        let is_data = has(Rule::Columns) && word(text).0.eq_ignore_ascii_case("data");
        let (mut has_value, mut keeps_commas) =
            (false, is_data || (has(Rule::Tuples) && in_statements));
        let mut last = ' ';
        for (at, c) in self.code.outside(text) {
            let rest = &text[at + c.len_utf8()..];
            let ends = match c {
                ';' => true,
                ',' => !keeps_commas,
                '\n' if has(Rule::Prose) => last != '=' && !(has_value && is_wrapped(last, rest)),
                // A macro's call needs no semicolon.
                '\n' if has(Rule::Macros) => {
                    last == '('
                        && !has_value
                        && in_statements
                        && rest.trim_start().starts_with(char::is_uppercase)
                }
                '\n' => in_statements && !has(Rule::FreeLines) && !"=+-*/^".contains(last),
                '{' if !has_value && has(Rule::FreeLines) => match self.code.group(&text[at..]) {
                    Some((_, after)) => return (&text[..text.len() - after.len()], '}', after),
                    None => true,
                },
                // An excerpt may begin or end inside a block.
                '}' | ')' | ']' => !has_value || c == '}',
                '(' => !has_value && self.code.group(&text[at..]).is_none(),
                _ => false,
            };
            if ends {
                return (text[..at].trim_end(), c, rest);
            }
            has_value |= c == '=';
            // Eigen fills a matrix by `A << 1, 2, 3, 4`.
            keeps_commas |= c == '<' && last == '<';
            last = if c.is_whitespace() { last } else { c };
        }
        (text.trim_end(), ';', &text[text.len()..])
    }

    /// The kind of block that the statement begins, and what follows its keyword.
    fn keyword(&self, statement: &'a str) -> Option<(Kind, &'a str)> {
        let (first, rest) = word(statement.strip_prefix("module ").unwrap_or(statement));
        let ignores_case = self.language.has(Rule::IgnoresCase);
        let is = |it: &&str| *it == first || (ignores_case && it.eq_ignore_ascii_case(first));
        let kind = match () {
            _ if rest.trim_start().starts_with('=') || self.language.has(Rule::Prose) => None,
            _ if ROUTINES.iter().any(is) && !self.language.has(Rule::FreeLines) => {
                Some(Kind::Scope)
            }
            _ if BRANCHES.iter().any(is) => Some(Kind::Branch),
            _ => LOOPS.iter().any(is).then_some(Kind::Loop),
        };
        Some((kind?, rest.trim()))
    }

    fn close_blocks(
        &mut self,
        open: &mut Vec<Indented>,
        line: usize,
        ends: bool,
        kind: Option<Kind>,
        first: &str,
    ) {
        let indent = self.code.indent(line);
        let is_sibling =
            kind.is_some_and(|it| it != Kind::Loop) && !first.eq_ignore_ascii_case("if");
        while let Some(block) = open.last_mut() {
            let own = self.code.indent(block.line);
            let is_later = line > block.line;
            if is_later {
                block.has_deeper_body.get_or_insert(indent > own);
            }
            let is_over = ends
                || (is_sibling && kind == Some(block.kind))
                || (is_later && block.has_deeper_body == Some(true));
            if indent > own || (indent == own && !is_over) {
                return;
            }
            open.pop();
            self.variables.close();
            if indent == own {
                return;
            }
        }
    }

    /// Opens the block. Returns whether its body stands in the same statement.
    fn heading(&mut self, kind: Kind, text: &'a str) -> bool {
        if kind == Kind::Scope {
            let head = self.code.sides(text).map_or(text, |it| it.1);
            let arguments = self.code.find(head, &['(']);
            let arguments = arguments.and_then(|at| self.code.group(&head[at..]));
            let base = arguments.map(|it| it.0.trim());
            self.variables.open(kind, word(head).0, base);
            arguments.inspect(|it| self.parameters(it.0));
            return false;
        }
        let text = text.strip_prefix("if").map_or(text, str::trim_start);
        let colon = self
            .code
            .find(text, &[':'])
            .filter(|_| self.language.first_index == Some(0));
        let (condition, body) = match (self.code.group(text), colon) {
            (Some(parts), None) if text.starts_with('(') => parts,
            (_, Some(at)) => (&text[..at], &text[at + 1..]),
            _ if self.code.sides(text).is_some() || text.starts_with('{') => (&text[..0], text),
            _ => (text, &text[text.len()..]),
        };
        let label = condition
            .split('"')
            .nth(1)
            .or_else(|| words_in(condition).last());
        let label = label.filter(|it| kind == Kind::Branch && !it.starts_with("__"));
        self.variables.open(kind, label.unwrap_or(""), None);
        if kind == Kind::Loop {
            let counters = condition.split(['=', ':']).next().unwrap_or("");
            for name in words_in(counters).take_while(|it| *it != "in").take(4) {
                self.variables
                    .create(name, self.code.line(name), Value::Open);
            }
        }
        let body = body.trim();
        match self.code.group(body).filter(|_| body.starts_with('{')) {
            Some((inner, _)) => self.walk(inner, '{'),
            None if self.keyword(body).is_some() && self.spend(body.len() / 8) => {
                self.walk(body, '{')
            }
            None => self.statement(body, "", false),
        }
        !condition.is_empty() && !body.is_empty() && !body.eq_ignore_ascii_case("then")
    }

    /// A default is a constant. Any other argument hides the constant of its name.
    fn parameters(&mut self, text: &'a str) {
        for parameter in self.code.split(text, &[',', ';']) {
            let typed = self.code.sides(parameter).map_or(parameter, |it| it.0);
            let name = words_in(typed.split(':').next().unwrap_or(""))
                .last()
                .unwrap_or("");
            // What a caller may ask for is no claim about the tableau.
            if typed.len() < parameter.len() && name != "order" {
                self.statement(parameter, "", false);
            } else if is_identifier(name) && self.spend(1) {
                self.variables
                    .create(name, self.code.line(name), Value::Open);
            }
        }
    }

    /// The name of what the text calls or defines.
    fn callee(&self, text: &'a str) -> &'a str {
        let head = &text[..self.code.find(text, &['(', '{', ':']).unwrap_or(0)];
        let name = head.trim_end().rsplit(|c| !is_letter(c)).next();
        name.filter(|it| *it != "switch").unwrap_or("")
    }

    /// Looks into the brackets of something that has no value: a call, a function, a dictionary.
    pub(super) fn descend(&mut self, text: &'a str, label: &'a str, takes_lists: bool) {
        let opens = |it: &(usize, char)| "([{".contains(it.1);
        let groups = self.code.outside(text).filter(opens);
        let groups = groups.filter_map(|(at, c)| Some((c, self.code.group(&text[at..])?.0)));
        let groups: Vec<(char, &str)> = groups.collect();
        if self.variables.depth() >= limits::NESTING || groups.is_empty() {
            return;
        }
        let is_routine = groups.last().is_some_and(|it| it.0 == '{') && !text.starts_with('{');
        // As in Register(RK4, 4, A, b), the first argument may name what the others give.
        let first = groups.iter().find(|it| it.0 == '(').filter(|_| !is_routine);
        let first = first.map(|it| &it.1[..self.code.find(it.1, &[',']).unwrap_or(0)]);
        let is_title = |it: &&str| it.len() > 2 && !it.contains(['(', '[', '=', '\n']);
        let first = first
            .map(str::trim)
            .filter(|it| is_title(it) && self.variables.get(it).is_none());
        let title = first.map(|it| it.trim_matches(['"', ':']));
        let title = if label.len() > 2 { Some(label) } else { title };
        let callee = if is_routine { self.callee(text) } else { "" };
        let kind = if groups.last().is_some_and(|it| it.0 == '(') {
            Kind::Call
        } else {
            Kind::Scope
        };
        self.variables.open(kind, title.unwrap_or(callee), None);
        let outer = std::mem::replace(&mut self.call, (title, takes_lists));
        for (bracket, inner) in groups {
            match bracket {
                '(' if is_routine => self.parameters(inner),
                _ => self.walk(inner, bracket),
            }
        }
        self.call = outer;
        self.variables.close();
    }
}

/// Whether an entry of a printed list goes on in the next line.
fn is_wrapped(last: char, rest: &str) -> bool {
    let next = rest[..rest.find(['\n', ',', ';']).unwrap_or(rest.len())].trim();
    let is_arithmetic = |c: char| c.is_ascii_digit() || " \t+-*/^().eE".contains(c);
    let goes_on =
        next.replace("sqrt", "").chars().all(is_arithmetic) && next.contains(char::is_numeric);
    "+-*/^".contains(last) || goes_on
}
