//! Assignments in MATLAB, NumPy and Julia. They are parsed and never run: whatever changes A, b or
//! c in a way that is not understood makes that name an error.

mod array;
mod index;
mod literal;
mod operations;
mod parts;
mod source;

use std::collections::HashMap;

use self::array::Array;
use super::draft::Draft;
use super::keys::Key;
use super::scan::{Lines, is_identifier, last_bracket, outermost, split};
use super::scope::Scope;
use crate::scheme::expression::Dialect;
use crate::scheme::expression::characters::quoted;
use crate::{Error, Result};

struct Script {
    scope: Scope,
    lines: Lines,
    arrays: HashMap<String, Result<Array>>,
    /// Every name that is assigned, in order.
    names: Vec<String>,
    /// How many loops and branches have begun. Inside one, a change may be made any number of times.
    branches: usize,
    /// That count at each array's first assignment.
    births: HashMap<String, usize>,
    /// Whether the array being read stands in a list with commas, so that it is code and no printout.
    is_in_list: bool,
}

pub(super) fn read(text: &str, dialect: Dialect) -> Result<Draft> {
    let code = source::without_comments(text, dialect);
    let mut script = Script {
        scope: Scope::new(dialect),
        lines: Lines::of(&code),
        arrays: HashMap::new(),
        names: Vec::new(),
        branches: 0,
        births: HashMap::new(),
        is_in_list: false,
    };
    let separators: &[char] = if dialect == Dialect::Matlab {
        &['\n', ';', ',']
    } else {
        &['\n', ';']
    };
    for statement in split(&code, separators)
        .into_iter()
        .filter(|it| !it.is_empty())
    {
        script.statement(statement);
        script.scope.spend(1)?;
    }
    script.draft()
}

/// The sides of the outermost `=`, if that is no comparison.
fn sides(statement: &str) -> Option<(&str, &str)> {
    let (at, _) = outermost(statement).find(|(_, c)| *c == '=')?;
    let (target, value) = (&statement[..at], &statement[at + 1..]);
    (!value.starts_with('=') && !target.ends_with(['<', '>', '!', '~']))
        .then(|| (target.trim(), value.trim()))
}

/// `A` for `const A`, `self.A` and `A: np.ndarray`.
fn bare_name(target: &str) -> &str {
    let declared = target.split(':').next().unwrap_or(target).trim_end();
    declared
        .rsplit([' ', '.'])
        .next()
        .unwrap_or(declared)
        .trim_matches('"')
}

impl Script {
    fn statement(&mut self, statement: &str) {
        let keyword = statement
            .split(|c: char| !c.is_alphabetic())
            .next()
            .unwrap_or("");
        let is_control = [
            "for", "while", "if", "elif", "elseif", "else", "switch", "case",
        ]
        .contains(&keyword)
            && !statement.contains("__main__");
        if is_control {
            return self.branch(statement);
        }
        match sides(statement) {
            Some((target, value)) => {
                let unwrapped = |text| {
                    last_bracket(text)
                        .filter(|(head, opening, _)| head.is_empty() && *opening == '(')
                        .map_or(text, |(_, _, inner)| inner)
                };
                let (targets, values) = (
                    split(unwrapped(target), &[',']),
                    split(unwrapped(value), &[',']),
                );
                match (targets.len(), values.len()) {
                    (1, _) => self.assign(target, value),
                    (many, as_many) if many == as_many => targets
                        .into_iter()
                        .zip(values)
                        .for_each(|(target, value)| self.assign(target, value)),
                    _ => self.spoil_all_in(target, statement),
                }
                self.named_arguments(value);
            }
            None if ["!(", "fill", ".put", ".sort", ".resize", "copyto"]
                .iter()
                .any(|it| statement.contains(it)) =>
            {
                self.spoil_all_in(statement.split(',').next().unwrap_or(statement), statement);
            }
            None => self.named_arguments(statement),
        }
    }

    /// A whole loop may stand on one line, as in `for i = 1:3 A(i,i) = g`.
    fn branch(&mut self, statement: &str) {
        self.branches += 1;
        for target in split(statement, &['='])
            .windows(2)
            .filter(|pair| !pair[1].is_empty())
            .map(|pair| pair[0])
        {
            let target = target.trim_end_matches(['+', '-', '*', '/', '.', ' ']);
            let last = split(target, &[' ', ':', ',']).pop().unwrap_or(target);
            self.spoil_all_in(last.split(['(', '[']).next().unwrap_or(last), statement);
        }
    }

    /// `Method(A=…, b=…)` and `{"A": …, "b": …}`, where A has not been assigned before.
    fn named_arguments(&mut self, text: &str) {
        let Some((_, '(' | '{', inner)) =
            last_bracket(text).filter(|_| !self.arrays.contains_key("A"))
        else {
            return;
        };
        let pair = |argument| match split(argument, &[':'])[..] {
            [key, value] => Some((key, value)),
            _ => sides(argument),
        };
        let pairs: Vec<_> = split(inner, &[',', ';'])
            .into_iter()
            .filter_map(pair)
            .collect();
        if pairs
            .iter()
            .any(|(name, _)| Key::named(bare_name(name)) == Some(Key::A))
        {
            pairs
                .into_iter()
                .filter(|(name, value)| bare_name(name) != *value)
                .for_each(|(name, value)| self.assign(name, value));
        }
    }

    fn not_understood(&self, text: &str) -> Error {
        Error::new(format!(
            "{} is not understood, and scripts are never run",
            quoted(&text.replace(['\n', '\r'], " "))
        ))
        .at_line(self.lines.of_slice(text))
        .with_fix("write the array out in brackets")
    }

    fn spoil_all_in(&mut self, names: &str, statement: &str) {
        let error = self.not_understood(statement.get(..200).unwrap_or(statement));
        for name in names.split(|c: char| !c.is_alphanumeric() && c != '_') {
            if let Some(array) = self.arrays.get_mut(name) {
                *array = Err(error.clone());
            } else if self.scope.has(name) {
                self.scope.forbid(name, error.clone());
            }
        }
    }

    fn assign(&mut self, target: &str, value: &str) {
        let line = self.lines.of_slice(target);
        let head = target.split(['(', '[']).next().unwrap_or(target);
        let name = bare_name(head.trim_end_matches(['+', '-', '*', '/', '^', '.', ' ']));
        if !is_identifier(name) {
            return self.spoil_all_in(target, target);
        }
        self.names.push(name.to_owned());
        let is_indexed =
            head.len() < target.len() && !head.contains(':') && !target.ends_with("(z)");
        let mentions_itself = value
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .any(|word| word == name);
        let is_known = self.arrays.contains_key(name);
        let is_in_branch = is_known && self.births.get(name) != Some(&self.branches);
        if !is_known {
            self.births.insert(name.to_owned(), self.branches);
        }
        let array = if target.ends_with(['+', '-', '*', '/', '^', '.'])
            || (is_in_branch && (is_indexed || mentions_itself))
        {
            Err(self.not_understood(target))
        } else if is_indexed {
            self.with_part_set(name, &target[head.len()..], value)
        } else if is_known
            && !mentions_itself
            && !self.arrays[name].as_ref().is_ok_and(Array::is_zero)
        {
            Err(Error::new(format!(
                "{} is ambiguous: it is set more than once",
                quoted(name)
            ))
            .at_line(line)
            .with_fix("keep one scheme to a file"))
        } else if let Some(array) = self.array(value, 0) {
            array
        } else if is_known {
            Err(self.not_understood(value))
        } else {
            return self
                .scope
                .define(name, &source::without_quotes(value), line);
        };
        if let (Err(error), true) = (&array, self.scope.has(name)) {
            self.scope.forbid(name, error.clone());
        }
        self.arrays.insert(name.to_owned(), array);
    }
}
