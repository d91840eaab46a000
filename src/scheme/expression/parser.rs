//! The grammar, from the loosest binding to the tightest:
//!
//! ```text
//! sum     = term { ("+" | "-") term }
//! term    = ["+" | "-"] ratio { ("*" | "/" | nothing) ratio }
//! ratio   = power { "//" power }
//! power   = ["+" | "-"] atom ["^" power]
//! atom    = number | name | name "(" sum { "," sum } ")" | "(" sum ")" | "√" atom
//! ```

use super::token::{Token, tokens};
use super::{Dialect, Expression, Operator};
use crate::scheme::expression::characters::quoted;
use crate::scheme::limits::{self, past};
use crate::{Error, Result};

pub(super) fn parse(
    text: &str,
    dialect: Dialect,
    is_constant: &dyn Fn(&str) -> bool,
) -> Result<Expression> {
    let mut tokens = tokens(text, dialect)?;
    if tokens.is_empty() {
        return Err(Error::new("the entry is empty").with_fix("write a number, such as 0"));
    }
    tokens.reverse();
    let mut parser = Parser {
        ahead: tokens,
        text,
        dialect,
        is_constant,
        depth: 0,
    };
    let expression = parser.sum()?;
    match parser.ahead.last() {
        None => Ok(expression),
        Some(Token::Sign(',')) => Err(parser.fault(
            "has a comma",
            "write decimals with a point, and one number to an entry",
        )),
        Some(_) => Err(parser.fault("closes a bracket that is not open", "match the brackets")),
    }
}

struct Parser<'a> {
    /// The next token is the last.
    ahead: Vec<Token>,
    text: &'a str,
    dialect: Dialect,
    is_constant: &'a dyn Fn(&str) -> bool,
    depth: usize,
}

impl Parser<'_> {
    fn fault(&self, cause: &str, fix: &str) -> Error {
        Error::new(format!("{} {cause}", quoted(self.text))).with_fix(fix)
    }

    fn eat(&mut self, sign: char) -> bool {
        self.ahead
            .pop_if(|token| *token == Token::Sign(sign))
            .is_some()
    }

    fn nested(&mut self, rule: fn(&mut Self) -> Result<Expression>) -> Result<Expression> {
        if self.depth == limits::NESTING {
            return Err(
                past("the depth of nesting", limits::NESTING).with_fix("simplify the entry")
            );
        }
        self.depth += 1;
        let result = rule(self);
        self.depth -= 1;
        result
    }

    fn signed(&mut self, rule: fn(&mut Self) -> Result<Expression>) -> Result<Expression> {
        if self.eat('-') {
            return Ok(Expression::Negate(Box::new(self.nested(rule)?)));
        }
        self.eat('+');
        rule(self)
    }

    fn sum(&mut self) -> Result<Expression> {
        let mut sum = self.signed(Self::term)?;
        loop {
            let operator = match self.ahead.last() {
                Some(Token::Sign('+')) => Operator::Add,
                Some(Token::Sign('-')) => Operator::Subtract,
                _ => return Ok(sum),
            };
            self.ahead.pop();
            sum = sum.then(operator, self.signed(Self::term)?);
        }
    }

    fn factor_follows(&self) -> bool {
        matches!(
            self.ahead.last(),
            Some(Token::Name(_) | Token::Sign('(' | '[' | '{' | '√'))
        )
    }

    fn term(&mut self) -> Result<Expression> {
        let mut product = self.ratio()?;
        loop {
            if self.eat('/') {
                product = product.then(Operator::Divide, self.signed(Self::ratio)?);
                self.refuse_factor_after_divisor()?;
            } else if self.eat('*') || self.factor_follows() {
                product = product.then(Operator::Multiply, self.signed(Self::ratio)?);
            } else if let Some(Token::Number(_)) = self.ahead.last() {
                return Err(self.fault(
                    "lacks a sign before a number",
                    "put an operator there, or separate the entries",
                ));
            } else {
                return Ok(product);
            }
        }
    }

    fn refuse_factor_after_divisor(&self) -> Result<()> {
        if self.factor_follows() {
            return Err(self.fault(
                "is ambiguous: a/b c can be (a/b)*c or a/(b*c)",
                "add * or brackets",
            ));
        }
        Ok(())
    }

    fn ratio(&mut self) -> Result<Expression> {
        let mut ratio = self.power()?;
        while self.ahead.pop_if(|token| *token == Token::Over).is_some() {
            if self.dialect == Dialect::Python {
                return Err(self.fault("has //, which rounds down in Python", "write /"));
            }
            ratio = ratio.then(Operator::Divide, self.signed(Self::power)?);
            self.refuse_factor_after_divisor()?;
        }
        Ok(ratio)
    }

    fn power(&mut self) -> Result<Expression> {
        let is_number = matches!(self.ahead.last(), Some(Token::Number(_)));
        let base = self.atom()?;
        // Julia binds a coefficient tightly: 1/2g is 1/(2g), and 2^3g is 2^(3g).
        if is_number && self.dialect == Dialect::Julia && self.factor_follows() {
            return Ok(base.then(Operator::Multiply, self.nested(Self::power)?));
        }
        if !self.eat('^') {
            return Ok(base);
        }
        let exponent = match self.dialect {
            // MATLAB reads a^b^c from the left, unlike the others.
            Dialect::Matlab => self.signed(Self::atom)?,
            _ => self.nested(|parser| parser.signed(Self::power))?,
        };
        if self.eat('^') {
            return Err(self.fault("has a power of a power", "add brackets"));
        }
        Ok(Expression::Power(Box::new(base), Box::new(exponent)))
    }

    fn atom(&mut self) -> Result<Expression> {
        match self.ahead.pop() {
            Some(Token::Number(literal)) => Ok(Expression::Number(literal)),
            Some(Token::Name(name)) => self.name_or_call(name),
            Some(Token::Sign('√')) => Ok(Expression::Call(
                "sqrt".to_owned(),
                vec![self.nested(Self::atom)?],
            )),
            Some(Token::Sign(opening @ ('(' | '[' | '{'))) => {
                let inner = self.nested(Self::sum)?;
                self.close(opening)?;
                Ok(inner)
            }
            _ => Err(self.fault(
                "lacks a number beside an operator or a bracket",
                "complete the expression",
            )),
        }
    }

    fn name_or_call(&mut self, name: String) -> Result<Expression> {
        let opening = match self.ahead.last() {
            Some(Token::Sign(opening @ ('(' | '[')))
                if !is_variable(&name) && !(self.is_constant)(&name) =>
            {
                *opening
            }
            _ => return Ok(Expression::Name(name)),
        };
        self.ahead.pop();
        let mut arguments = vec![self.nested(Self::sum)?];
        while self.eat(',') {
            arguments.push(self.nested(Self::sum)?);
        }
        self.close(opening)?;
        Ok(Expression::Call(name.to_lowercase(), arguments))
    }

    fn close(&mut self, opening: char) -> Result<()> {
        let closing = match opening {
            '(' => ')',
            '[' => ']',
            _ => '}',
        };
        if self.eat(closing) {
            return Ok(());
        }
        Err(self.fault(&format!("lacks a closing {closing}"), "match the brackets"))
    }
}

/// Before a bracket these multiply it, as in z(1 + z).
fn is_variable(name: &str) -> bool {
    matches!(name, "z" | "Z" | "x" | "t" | "pi")
}
