//! A tree as text in the scheme format, with no more brackets than it needs.

use std::fmt;

use super::{Expression, Operator};

impl Expression {
    /// Whether it needs no brackets as the base or the exponent of a power.
    pub fn is_atom(&self) -> bool {
        matches!(self, Self::Number(_) | Self::Name(_) | Self::Call(..))
    }

    /// Whether it needs brackets as a term of a sum, or after a minus sign.
    pub fn is_sum_or_negated(&self) -> bool {
        self.is_sum() || matches!(self, Self::Negate(_))
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, bracketed: bool) -> fmt::Result {
        if bracketed {
            write!(f, "({self})")
        } else {
            write!(f, "{self}")
        }
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(literal) => write!(f, "{literal}"),
            Self::Name(name) => f.write_str(name),
            Self::Negate(inner) => {
                f.write_str("-")?;
                inner.write(f, inner.is_sum_or_negated())
            }
            Self::Chain(first, rest) => {
                first.write(f, !self.is_sum() && first.is_sum_or_negated())?;
                for (operator, operand) in rest {
                    f.write_str(match operator {
                        Operator::Add => " + ",
                        Operator::Subtract => " - ",
                        Operator::Multiply => "*",
                        Operator::Divide => "/",
                    })?;
                    let is_factor = !operator.is_additive() && matches!(operand, Self::Chain(..));
                    operand.write(f, is_factor || operand.is_sum_or_negated())?;
                }
                Ok(())
            }
            Self::Power(base, exponent) => {
                base.write(f, !base.is_atom())?;
                f.write_str("^")?;
                exponent.write(f, !exponent.is_atom())
            }
            Self::Call(name, arguments) => {
                let arguments: Vec<String> = arguments.iter().map(Self::to_string).collect();
                write!(f, "{name}({})", arguments.join(", "))
            }
        }
    }
}
