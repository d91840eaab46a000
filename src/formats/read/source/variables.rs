//! Which value a name has at each point of a file, and to which section it belongs.

use std::collections::HashMap;
use std::rc::Rc;

use crate::Error;
use crate::formats::read::found::{Array, Item, Section};
use crate::formats::read::number::Number;
use crate::scheme::expression::characters::quoted;

#[derive(Clone)]
pub(super) enum Value<'a> {
    Number(Number),
    /// In a language where `1/2` is 0.
    Integer(Number),
    Array(Rc<Array>),
    Text(&'a str),
    /// Code that is put in wherever its name stands.
    Macro(&'a str, Number),
    /// `sum(A, 2)`, which is the default for c.
    RowSums,
    /// An argument with no default, or storage that is not filled yet.
    Open,
}

impl Value<'_> {
    pub fn array(array: Array) -> Self {
        Self::Array(Rc::new(array))
    }

    pub fn fault(error: Error, line: usize) -> Self {
        Self::Number(Number::new(Err(error.at_line(line)), line))
    }

    pub fn is_filled_array(&self) -> bool {
        matches!(self, Self::Array(array) if array.size() == 1 || !array.is_zero())
    }

    fn is_like(&self, other: &Self) -> bool {
        matches!((self, other), (Self::Number(x), Self::Number(y)) if x.value() == y.value())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A function or a class.
    Scope,
    /// The arguments of a call.
    Call,
    Branch,
    Loop,
}

pub(super) struct Variable<'a> {
    pub name: String,
    line: usize,
    pub value: Value<'a>,
    /// `None` for what is no part of any tableau.
    section: Option<usize>,
    /// Whether only a branch that has ended set it.
    pub is_conditional: bool,
    pub is_changed: bool,
}

struct Block {
    kind: Kind,
    section: usize,
    names: HashMap<String, usize>,
    has_arrays: bool,
    /// Whether a call has taken the arrays of its section.
    is_passed_on: bool,
    /// For a call, the section of the last array that it took.
    passed: Option<usize>,
}

#[derive(Default)]
pub(super) struct Variables<'a> {
    pub all: Vec<Variable<'a>>,
    sections: Vec<Section>,
    blocks: Vec<Block>,
    /// The last variable of each name, also as `Class.name`, wherever it was set.
    latest: HashMap<String, usize>,
    /// The last section of each name.
    labels: HashMap<String, usize>,
}

impl<'a> Variables<'a> {
    pub fn depth(&self) -> usize {
        self.blocks.len()
    }

    pub fn open(&mut self, kind: Kind, label: &str, base: Option<&str>) {
        let section = self.sections.len();
        self.sections.push(Section {
            names: Vec::from_iter((!label.is_empty()).then(|| label.chars().take(80).collect())),
            parent: self.blocks.last().map(|it| it.section),
            base: base.and_then(|name| self.labels.get(name).copied()),
            ..Section::default()
        });
        self.labels.insert(label.to_owned(), section);
        let names = HashMap::new();
        self.blocks.push(Block {
            kind,
            section,
            names,
            has_arrays: false,
            is_passed_on: false,
            passed: None,
        });
    }

    /// What a branch has set outlives it, unless that depends on which branch ran.
    pub fn close(&mut self) {
        let Some(block) = self
            .blocks
            .pop()
            .filter(|it| matches!(it.kind, Kind::Branch | Kind::Loop))
        else {
            return;
        };
        for (name, inner) in block.names {
            self.all[inner].is_conditional = true;
            let outer = self.visible(&name).map(|(_, outer)| &self.all[outer]);
            let (new, line) = (&self.all[inner].value, self.all[inner].line);
            let is_blank =
                |it: &Value| matches!(it, Value::Open | Value::Array(_)) && !it.is_filled_array();
            match outer.filter(|it| !is_blank(&it.value) && !it.value.is_like(new)) {
                Some(outer) => {
                    let cause = format!(
                        "{} is ambiguous: lines {} and {line} both set it",
                        quoted(&name),
                        outer.line
                    );
                    let fault = Value::fault(Error::new(cause).with_fix("keep one value"), line);
                    self.add(&name, line, fault, None).is_conditional = true;
                }
                None => drop(self.top().names.insert(name, inner)),
            }
        }
    }

    fn top(&mut self) -> &mut Block {
        self.blocks
            .last_mut()
            .expect("the file's own block stays open")
    }

    /// The depth of the block that has the name, and its variable.
    pub fn visible(&self, name: &str) -> Option<(usize, usize)> {
        let mut blocks = self.blocks.iter().enumerate().rev();
        blocks.find_map(|(depth, block)| Some((depth + 1, *block.names.get(name)?)))
    }

    /// Members of a class outlive the function that sets them, so a name that is out of sight has
    /// the value that it had last.
    pub fn get(&self, name: &str) -> Option<&Value<'a>> {
        let found = self.visible(name).map(|it| it.1);
        Some(&self.all[found.or_else(|| self.latest.get(name).copied())?].value)
    }

    /// Whether a block of that kind has begun inside the one at that depth.
    pub fn is_within(&self, kind: Kind, depth: usize) -> bool {
        self.blocks[depth..].iter().any(|it| it.kind == kind)
    }

    /// The nearest name of a block.
    pub fn label(&self) -> Option<&str> {
        let mut sections = self
            .blocks
            .iter()
            .rev()
            .map(|it| &self.sections[it.section]);
        sections.find_map(|it| it.names.first()).map(String::as_str)
    }

    fn add(
        &mut self,
        name: &str,
        line: usize,
        value: Value<'a>,
        section: Option<usize>,
    ) -> &mut Variable<'a> {
        let index = self.all.len();
        self.top().names.insert(name.to_owned(), index);
        self.latest.insert(name.to_owned(), index);
        if let Some(label) = section.and_then(|it| self.sections[it].names.first()) {
            self.latest.insert(format!("{label}.{name}"), index);
        }
        self.all.push(Variable {
            name: name.to_owned(),
            line,
            value,
            section,
            is_conditional: false,
            is_changed: false,
        });
        &mut self.all[index]
    }

    /// A new variable of the present section.
    pub fn create(&mut self, name: &str, line: usize, value: Value<'a>) -> usize {
        let section = self.top().section;
        self.add(name, line, value, Some(section));
        self.all.len() - 1
    }

    /// The variable of that name, if the present section has set it.
    pub fn own(&self, name: &str) -> Option<usize> {
        let block = self.blocks.last()?;
        let index = *block.names.get(name)?;
        (self.all[index].section == Some(block.section)).then_some(index)
    }

    pub fn replace(&mut self, index: usize, line: usize, value: Value<'a>) {
        let variable = &mut self.all[index];
        (variable.line, variable.value, variable.is_changed) = (line, value, true);
    }

    /// Where a part of a tableau is set anew, the next method begins, and with it a section.
    pub fn set(&mut self, name: &str, line: usize, value: Value<'a>) {
        let is_array = matches!(value, Value::Array(_));
        let begins = match self.own(name).map(|it| (it, &self.all[it].value)) {
            Some((_, Value::Open)) if matches!(value, Value::Open) => true,
            Some((_, old)) if old.is_filled_array() => true,
            Some((_, Value::Number(_))) if ["a21", "A21"].contains(&name) => true,
            Some((_, Value::Number(old)))
                if old.fault().is_some()
                    && is_array
                    && self.blocks.last().is_some_and(|it| it.has_arrays) =>
            {
                true
            }
            _ if is_array && self.blocks.last().is_some_and(|it| it.is_passed_on) => true,
            Some((old, _)) => return self.replace(old, line, value),
            None => false,
        };
        if begins {
            let (before, section) = (self.top().section, self.sections.len());
            let parent = self.sections[before].parent;
            self.sections.push(Section {
                parent,
                base: Some(before),
                ..Section::default()
            });
            let block = self.top();
            (block.section, block.has_arrays, block.is_passed_on) = (section, false, false);
        }
        self.top().has_arrays |= value.is_filled_array();
        self.create(name, line, value);
    }

    /// Notes an argument of the present call. A call that takes two arrays of a section ends it, and
    /// its title names it.
    pub fn pass(&mut self, name: &str, title: Option<&str>) {
        let Some((depth, variable)) = self.visible(name).filter(|it| it.0 < self.depth()) else {
            return;
        };
        let (Value::Array(_), Some(section)) =
            (&self.all[variable].value, self.all[variable].section)
        else {
            return;
        };
        if self.top().passed.replace(section) == Some(section) && self.top().kind == Kind::Call {
            let block = &mut self.blocks[depth - 1];
            block.is_passed_on |= block.section == section;
            let names = &mut self.sections[section].names;
            if let Some(title) = title.filter(|_| names.len() < 2) {
                names.push(title.chars().take(80).collect());
            }
        }
    }

    pub fn into_sections(mut self) -> Vec<Section> {
        for Variable {
            name,
            line,
            value,
            section,
            ..
        } in self.all
        {
            let Some(section) = section.map(|it| &mut self.sections[it]) else {
                continue;
            };
            let array = match value {
                Value::Array(array) => Rc::unwrap_or_clone(array),
                Value::Number(it) | Value::Integer(it) | Value::Macro(_, it) => Array::scalar(it),
                Value::Text(text) => {
                    section.texts.push((name, text.to_owned()));
                    continue;
                }
                Value::RowSums | Value::Open => continue,
            };
            section.items.push(Item { name, line, array });
        }
        self.sections
    }
}
