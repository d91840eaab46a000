//! The one expression language: of every reader's entries, and of functions on the command line.

pub(crate) mod characters;
mod display;
mod estimate;
mod evaluate;
mod literal;
mod parser;
#[cfg(test)]
mod tests;
mod token;
mod value;

pub(crate) use evaluate::Evaluator;
pub(crate) use literal::Literal;

use super::definition::Entry;
use crate::Result;
use crate::exact::RationalFunction;

/// The exact value of an entry such as `1/2 - sqrt(3)/6`.
pub(crate) fn number(text: &str) -> Result<Entry> {
    Evaluator::default().number(&Expression::parse(text)?)
}

/// The exact value of a rational function of z.
pub(crate) fn function(text: &str) -> Result<Entry<RationalFunction>> {
    Evaluator::default().function(&Expression::parse(text)?)
}

/// A syntax tree. Its depth is limited, so it is safe to walk by recursion.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Expression {
    Number(Literal),
    /// A variable or a constant, as written. Every spelling of π is `pi`.
    Name(String),
    Negate(Box<Expression>),
    /// Operations from left to right: all `+` and `-`, or all `*` and `/`.
    Chain(Box<Expression>, Vec<(Operator, Expression)>),
    /// Base and exponent.
    Power(Box<Expression>, Box<Expression>),
    /// The name is in lower case and has lost its module: `np.Sqrt` is `sqrt`.
    Call(String, Vec<Expression>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

/// Whose rules hold where languages read the same text differently.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Dialect {
    #[default]
    Neutral,
    Matlab,
    Python,
    Julia,
    Latex,
}

impl Operator {
    pub fn is_additive(self) -> bool {
        matches!(self, Self::Add | Self::Subtract)
    }
}

impl Expression {
    /// Any name and any call is accepted here. Evaluation decides what they mean.
    pub fn parse(text: &str) -> Result<Self> {
        Self::parse_in(text, Dialect::Neutral, &|_| false)
    }

    /// A constant before a bracket multiplies it, where any other name is called.
    pub(crate) fn parse_in(
        text: &str,
        dialect: Dialect,
        is_constant: &dyn Fn(&str) -> bool,
    ) -> Result<Self> {
        parser::parse(text, dialect, is_constant)
    }

    pub(crate) fn integer(value: u32) -> Self {
        Self::Number(Literal::integer(value))
    }

    /// Appends an operation. A chain of the same kind grows, so that (a·b)/c and a·b/c are one tree.
    pub(crate) fn then(self, operator: Operator, operand: Self) -> Self {
        match self {
            Self::Chain(first, mut rest) if rest[0].0.is_additive() == operator.is_additive() => {
                rest.push((operator, operand));
                Self::Chain(first, rest)
            }
            other => Self::Chain(Box::new(other), vec![(operator, operand)]),
        }
    }

    pub fn is_sum(&self) -> bool {
        matches!(self, Self::Chain(_, rest) if rest[0].0.is_additive())
    }

    /// Its numbers, names and operations.
    pub(crate) fn terms(&self) -> usize {
        1 + self.children().map(Self::terms).sum::<usize>()
    }

    pub(crate) fn children(&self) -> impl Iterator<Item = &Self> {
        let (first, second, chain, arguments): (_, _, &[_], &[_]) = match self {
            Self::Number(_) | Self::Name(_) => (None, None, &[], &[]),
            Self::Negate(inner) => (Some(&**inner), None, &[], &[]),
            Self::Chain(first, rest) => (Some(&**first), None, rest, &[]),
            Self::Power(base, exponent) => (Some(&**base), Some(&**exponent), &[], &[]),
            Self::Call(_, arguments) => (None, None, &[], arguments),
        };
        let operands = chain.iter().map(|(_, operand)| operand);
        first
            .into_iter()
            .chain(second)
            .chain(operands)
            .chain(arguments)
    }
}
