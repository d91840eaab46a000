//! One tolerant pass over source code in any language, which collects every `name[index] = value`
//! and every bracketed list of numbers. Nothing is run: what is not understood becomes a fault,
//! which matters only if the tableau needs it.
//!
//! `strip` gives all languages one spelling, `statements` walks the code, `assign` keeps the
//! `variables`, and `evaluate` computes a value from `literal`s, `index`es and `calls`.

mod arithmetic;
mod assign;
mod calls;
mod code;
mod evaluate;
mod index;
mod language;
mod listing;
mod literal;
mod statements;
mod strip;
mod variables;

use std::collections::{HashMap, HashSet};

pub(super) use language::{JSON, Language, PLAIN, Rule};

use self::code::Code;
use self::variables::{Kind, Value, Variables};
use super::found::Section;
use crate::scheme::expression::characters::{in_ascii_forms, quoted};
use crate::scheme::limits::{self, past};
use crate::{Error, Result};

/// A constant may be used above its definition. Each further pass follows one more such step.
const PASSES: usize = 4;

struct Collector<'a> {
    language: &'a Language,
    code: &'a Code<'a>,
    variables: Variables<'a>,
    /// Names that had no value where they were used.
    missed: HashSet<String>,
    /// The values that the pass before found for those.
    late: HashMap<String, Value<'a>>,
    /// The title of the call whose arguments are being read, and whether bare lists count there.
    call: (Option<&'a str>, bool),
    /// How many lists have been read.
    literals: usize,
    /// Whether the list around the present one has commas, or else only spaces and line ends.
    is_in_list: bool,
    is_in_printout: bool,
    work: usize,
}

pub(super) fn collect(text: &str, language: &Language) -> Result<Vec<Section>> {
    let mut code = strip::strip(&in_ascii_forms(text), language).code;
    if language.has(Rule::Prose) || language.name == "MATLAB" {
        code = listing::as_assignments(&code);
    }
    let code = Code::new(&code);
    let mut collector = Collector {
        language,
        code: &code,
        variables: Variables::default(),
        missed: HashSet::new(),
        late: HashMap::new(),
        call: (None, true),
        literals: 0,
        is_in_list: false,
        is_in_printout: false,
        work: 0,
    };
    for _ in 0..PASSES {
        collector.variables = Variables::default();
        collector.variables.open(Kind::Scope, "", None);
        collector.walk(code.text, '\n');
        if collector.work > limits::SOURCE_WORK {
            return Err(past("the work of reading the file", limits::SOURCE_WORK)
                .with_fix("keep only the scheme in it"));
        }
        // Another pass must fit in what is left.
        if collector.work > limits::SOURCE_WORK / PASSES || !collector.learn_late_constants() {
            break;
        }
    }
    Ok(collector.variables.into_sections())
}

/// The comments and documentation strings, each on its own line of the file.
pub(super) fn comments(text: &str, language: &Language) -> String {
    strip::strip(&in_ascii_forms(text), language).comments
}

impl<'a> Collector<'a> {
    /// `false` once the file has had its share of work.
    fn spend(&mut self, work: usize) -> bool {
        self.work += work;
        self.work <= limits::SOURCE_WORK
    }

    /// Whether another pass would know more. Only a name that is set once has a value everywhere.
    fn learn_late_constants(&mut self) -> bool {
        let mut found: HashMap<&str, Option<&Value>> = HashMap::new();
        for variable in self
            .variables
            .all
            .iter()
            .filter(|it| self.missed.contains(&it.name))
        {
            let only = found.entry(&variable.name).and_modify(|it| *it = None);
            only.or_insert((!variable.is_changed).then_some(&variable.value));
        }
        let mut has_news = false;
        for (name, value) in found {
            if let Some(value @ (Value::Number(number) | Value::Macro(_, number))) = value
                && number.value().is_finite()
            {
                has_news |= self.late.insert(name.to_owned(), value.clone()).is_none();
            }
        }
        has_news
    }

    fn not_understood(&self, text: &str) -> Value<'a> {
        let shown: String = text.trim().chars().take(80).collect();
        let shown = shown.split_whitespace().collect::<Vec<_>>().join(" ");
        let cause = format!(
            "{} is not understood, and code is never run",
            quoted(&shown)
        );
        let error = Error::new(cause).with_fix("write the numbers out");
        Value::fault(error, self.code.line(text))
    }
}
