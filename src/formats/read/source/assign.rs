//! One statement: what it sets, and what it spoils.

use super::Collector;
use super::code::{is_letter, word, words_in};
use super::language::Rule;
use super::variables::{Kind, Value};
use crate::formats::read::found::{Array, Layout, transposed};
use crate::formats::read::keys::Key;
use crate::formats::read::scan::is_identifier;

/// Signs of a call that changes its first argument.
const MUTATIONS: [&str; 8] = [
    "!(", "fill", ".put", ".sort", ".resize", "copyto", ".append", ".push",
];

/// The left side of an assignment.
pub(super) struct Target<'a> {
    /// What stands before the name: a type, or an earlier value.
    before: &'a str,
    /// The name with its indices.
    pub text: &'a str,
    pub name: String,
    pub indices: Vec<&'a str>,
}

impl<'a> Collector<'a> {
    pub(super) fn statement(&mut self, text: &'a str, label: &'a str, is_declared: bool) {
        let Some((mut left, mut right)) = self.code.sides(text).or_else(|| self.pair(text)) else {
            return self.bare(text, label);
        };
        // `x = y = 1` sets both. In `x = 1 y = 2` a value stands before the next name.
        let mut waiting = Vec::new();
        while let Some((middle, rest)) = self.code.sides(right).filter(|_| self.spend(1)) {
            waiting.push(left);
            left = middle;
            if let Some(next) = self.target(middle).filter(|it| !it.before.is_empty()) {
                let value = next.before.trim_end_matches([',', ' ']);
                waiting
                    .drain(..)
                    .for_each(|it| self.assignment(it, value, is_declared));
                left = &middle[next.before.len()..];
            }
            right = rest;
        }
        waiting.push(left);
        waiting
            .into_iter()
            .for_each(|it| self.assignment(it, right, is_declared));
    }

    /// The other ways to give a name its value: `"b": […]`, `b{…}` and `b << …`.
    fn pair(&self, text: &'a str) -> Option<(&'a str, &'a str)> {
        let at = self.code.find(text, &[':', '<', '{'])?;
        let (left, right) = (text[..at].trim_end(), &text[at..]);
        let is_key = is_identifier(left) || self.code.group(left).is_some_and(|it| it.1.is_empty());
        let is_list = |it: &str| it.contains(',') && !it.contains([';', '=', '"']);
        match right.split_at(1) {
            (":", value)
                if is_key && !value.starts_with(':') && !self.language.has(Rule::Macros) =>
            {
                Some((left, value.trim()))
            }
            ("<", value) if is_key => {
                Some((left, value.strip_prefix('<').filter(|it| is_list(it))?))
            }
            ("{", _) if self.language.has(Rule::DeclaredSizes) && left.contains(' ') => {
                Some((left, right)).filter(|_| is_list(right) && !left.ends_with(')'))
            }
            _ => None,
        }
    }

    /// A statement that names nothing.
    fn bare(&mut self, text: &'a str, label: &'a str) {
        let (first, rest) = word(text.trim_start_matches(['&', '*']));
        if self.language.has(Rule::Columns) && first.eq_ignore_ascii_case("data") {
            return self.data(rest);
        }
        if rest.is_empty() || rest.starts_with("[0]") {
            self.variables.pass(&self.spelt(first), self.call.0);
        }
        let Some(bracket) = self.code.find(text, &['(', '[', '{']) else {
            return;
        };
        self.spend(text.len() / 256);
        if MUTATIONS.iter().any(|it| text[..=bracket].contains(it)) {
            let changed = text.split(',').next().unwrap_or(text);
            words_in(changed)
                .take(8)
                .for_each(|name| self.spoil(name, text));
        }
        let text = if first == "return" { rest.trim() } else { text };
        let literals = self.literals;
        match self.evaluate(text, 0) {
            Value::Array(array) if self.literals == literals || !self.call.1 => drop(array),
            Value::Array(array)
                if array.size() > 1 && array.numbers().any(|it| it.value().is_normal()) =>
            {
                self.variables
                    .create("", self.code.line(text), Value::Array(array));
            }
            _ => self.descend(text, label, self.call.1),
        }
    }

    /// Fortran's `DATA b /…/, c2, c3 /…/`.
    fn data(&mut self, text: &'a str) {
        for pair in self.code.split(text, &['/']).as_chunks::<2>().0 {
            let names = self.code.split(pair[0].trim_start_matches(','), &[',']);
            let values = self.code.split(pair[1], &[',']);
            if names.len() == values.len() && !pair[1].contains('*') {
                names
                    .into_iter()
                    .zip(values)
                    .for_each(|it| self.assignment(it.0, it.1, false));
            } else if let Some(target) = self.target(pair[0]) {
                let value = match names.len() + target.indices.len() {
                    1 => self.repeated(&values),
                    _ => self.not_understood(pair[0]),
                };
                self.bind(&target.name, pair[0], value, false);
            }
        }
    }

    pub(super) fn spelt(&self, name: &str) -> String {
        let own = ["self.", "this.", "cls.", "."]
            .iter()
            .find_map(|it| name.strip_prefix(it));
        match self.language.has(Rule::IgnoresCase) {
            true => own.unwrap_or(name).to_uppercase(),
            false => own.unwrap_or(name).to_owned(),
        }
    }

    fn target(&self, left: &'a str) -> Option<Target<'a>> {
        let annotation = self
            .code
            .find(left, &[':'])
            .filter(|_| self.language.has(Rule::Annotations));
        let left = left[..annotation.unwrap_or(left.len())].trim_end();
        if let Some((key, "")) = self.code.group(left).filter(|_| left.starts_with('"')) {
            let (before, name, indices) = (&left[..0], key.to_owned(), Vec::new());
            return Some(Target {
                before,
                text: left,
                name,
                indices,
            });
        }
        // The last name outside brackets. In lists for people, b* and b' are names too.
        let (mut start, mut is_inside) = (None, false);
        for (at, c) in self.code.outside(left) {
            if !is_inside && (c.is_alphabetic() || c == '_') {
                start = Some(at);
            }
            is_inside = is_letter(c) || (is_inside && ".[{^".contains(c) && start.is_some());
        }
        let (before, text) = left.split_at(start?);
        let (mut name, mut indices, mut rest) = (String::new(), Vec::new(), text);
        while let Some(c) = rest.chars().next() {
            match self.code.group(rest) {
                Some((inner, after)) => {
                    let key = inner
                        .trim()
                        .strip_prefix(['"', ':'])
                        .filter(|it| it.len() > 1 || inner.contains('"'));
                    match key.filter(|it| it.starts_with(is_letter)) {
                        Some(key) => name.extend([".", key.trim_end_matches('"')]),
                        None if c == '{' => name += inner,
                        None if inner == "z" => {}
                        None => indices.extend(self.indices(inner)),
                    }
                    rest = after;
                }
                None if c == '.' && !indices.is_empty() => {
                    // `table[2].b` is a name of its own.
                    name.extend(indices.drain(..).chain(["."]));
                    rest = &rest[1..];
                }
                None => {
                    name.extend((!c.is_whitespace()).then_some(c));
                    rest = &rest[c.len_utf8()..];
                }
            }
        }
        let name = match name.as_str() {
            "this" => self.variables.label()?.to_owned(),
            _ if name.len() > 200 => return None,
            name => self.spelt(name),
        };
        Some(Target {
            before: before.trim_end(),
            text,
            name,
            indices,
        })
    }

    fn assignment(&mut self, left: &'a str, right: &'a str, is_declared: bool) {
        // A variable costs as much as several operands.
        if !self.spend(5) {
            return;
        }
        let unwrapped = |it| {
            self.code
                .group(it)
                .filter(|it| it.1.is_empty())
                .map_or(it, |it| it.0)
        };
        let names = self.code.split(unwrapped(left), &[',']);
        if names.len() > 1 && !left.starts_with('"') {
            let values = self.code.split(unwrapped(right), &[',']);
            if names.len() == values.len() {
                let values: Vec<_> = values
                    .into_iter()
                    .map(|it| (it, self.evaluate(it, 0)))
                    .collect();
                for (name, (text, value)) in names.into_iter().zip(values) {
                    self.target(name)
                        .inspect(|it| self.store(it, text, value, false));
                }
            } else {
                words_in(left)
                    .take(64)
                    .for_each(|name| self.spoil(name, left));
                self.descend(right, "", true);
            }
            return;
        }
        let plain = left.trim_end_matches(['+', '-', '*', '/', '^', '.', ' ']);
        let Some(target) = self.target(plain) else {
            return self.descend(right, "", true);
        };
        if self.language.has(Rule::Tuples) && plain.ends_with(')') && !target.indices.is_empty() {
            return self.descend(right, word(target.text).0, true);
        }
        let right = match self.language.has(Rule::Prose) {
            true => right.trim_end_matches(['.', ':']),
            false => right,
        };
        if is_identifier(right) {
            self.variables.pass(&self.spelt(right), self.call.0);
        }
        let mut value = self.evaluate(right, 0);
        if let Some(sign) = left[plain.len()..].chars().find(|c| !". ".contains(*c)) {
            let old = self.evaluate(target.text, 0);
            let value = self.operate(old, sign, value, left);
            return self.store(&target, left, value, false);
        }
        match &value {
            Value::Number(it) | Value::Integer(it)
                if target.before == "#" && it.fault().is_none() =>
            {
                value = Value::Macro(right, it.clone());
            }
            Value::Number(number) if number.fault().is_some() => {
                // What an unknown call makes of a list is unknown, so the list is not A itself.
                let is_part = Key::named(&target.name).is_some();
                let label = word(target.text.rsplit('.').next().unwrap_or("")).0;
                let label = target.text.split('"').nth(1).unwrap_or(label);
                self.descend(right, label, !is_part);
            }
            _ => {}
        }
        self.store(
            &target,
            right,
            value,
            is_declared || !target.before.is_empty(),
        );
    }

    fn store(
        &mut self,
        target: &Target<'a>,
        source: &'a str,
        mut value: Value<'a>,
        is_declared: bool,
    ) {
        let declares = self.language.has(Rule::DeclaredSizes)
            && !target.indices.iter().any(|it| it.contains(':'))
            && (is_declared
                || target.indices.len() > 1
                || self.language.has(Rule::Columns)
                || !self.is_allocated(&target.name));
        match &value {
            Value::Array(array) if declares && !target.indices.is_empty() => {
                let mut rows = array.rows.clone();
                if let ([flat], [height, width]) = (&rows[..], &target.indices[..]) {
                    let by_columns = self.language.has(Rule::ColumnMajor);
                    let length = self.whole_number(if by_columns { height } else { width });
                    rows = flat
                        .chunks(length.unwrap_or(flat.len()).max(1))
                        .map(Vec::from)
                        .collect();
                    rows = if by_columns { transposed(&rows) } else { rows };
                }
                value = Value::array(Array::new(rows, Layout::Indexed));
            }
            _ if !target.indices.is_empty() => return self.set_part(target, value),
            _ => {}
        }
        let last = target.name.rsplit('.').next().unwrap_or("");
        let is_update = self.spend(source.len() / 64) && words_in(source).any(|it| it == last);
        self.bind(&target.name, target.text, value, is_update);
    }

    fn is_allocated(&self, name: &str) -> bool {
        let variable = self
            .variables
            .visible(name)
            .map(|it| &self.variables.all[it.1]);
        variable.is_some_and(|it| matches!(it.value, Value::Open | Value::Array(_)))
    }

    fn bind(&mut self, name: &str, place: &'a str, value: Value<'a>, is_update: bool) {
        let line = self.code.line(place);
        let value = match value {
            // Only a counter is declared as an integer, and no coefficient.
            Value::Integer(number) => Value::Number(number),
            other => other,
        };
        if let Some((depth, old)) = self.variables.visible(name).filter(|_| is_update) {
            let is_array = self.variables.all[old].value.is_filled_array();
            if self.variables.is_within(Kind::Loop, depth)
                || (is_array && self.variables.is_within(Kind::Branch, depth))
            {
                return self.spoil(name, place);
            }
            if depth == self.variables.depth() {
                return self.variables.replace(old, line, value);
            }
        }
        self.variables.set(name, line, value);
    }

    /// Makes any later use of the variable fail.
    pub(super) fn spoil(&mut self, name: &str, statement: &'a str) {
        if let Some((_, variable)) = self.variables.visible(name) {
            let fault = self.not_understood(statement);
            self.variables
                .replace(variable, self.code.line(statement), fault);
        }
    }
}
