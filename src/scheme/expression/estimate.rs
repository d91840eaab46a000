//! How far rounded digits can move an expression. These floats size tolerances and prove nothing.

use super::{Expression, Literal, Operator};

/// A value, and to first order how far half a unit in each rounded last digit moves it.
#[derive(Clone, Copy)]
struct Estimate {
    value: f64,
    radius: f64,
}

impl Expression {
    /// NaN where it has unknown names.
    pub(crate) fn approximate(&self) -> f64 {
        self.estimate().value
    }

    /// 0 exactly where no literal is rounded.
    pub(super) fn absolute_rounding(&self) -> f64 {
        if self.relative_rounding() == 0.0 {
            return 0.0;
        }
        // Where floats overflow, the least tolerance is the safe one.
        Some(self.estimate().radius)
            .filter(|radius| radius.is_normal())
            .unwrap_or(f64::MIN_POSITIVE)
    }

    /// The largest among the rounded literals.
    pub(super) fn relative_rounding(&self) -> f64 {
        let own = match self {
            Self::Number(literal) if literal.is_rounded() => literal.relative_half_unit(),
            Self::Chain(first, rest) => fraction_rounding(first, rest),
            _ => 0.0,
        };
        self.children()
            .map(Self::relative_rounding)
            .fold(own, f64::max)
    }

    fn estimate(&self) -> Estimate {
        let (value, radius) = match self {
            Self::Number(literal) => (
                literal.to_f64(),
                literal.to_f64() * self.relative_rounding(),
            ),
            Self::Name(name) if name == "pi" => (std::f64::consts::PI, 0.0),
            Self::Name(_) => (f64::NAN, 0.0),
            Self::Negate(inner) => {
                let inner = inner.estimate();
                (-inner.value, inner.radius)
            }
            Self::Chain(first, rest) => {
                let step =
                    |x, (operator, y): &(Operator, Self)| combine(x, *operator, y.estimate());
                let Estimate { value, radius } = rest.iter().fold(first.estimate(), step);
                (value, radius + value.abs() * fraction_rounding(first, rest))
            }
            Self::Power(base, exponent) => power(base.estimate(), exponent.approximate()),
            Self::Call(name, arguments) => {
                let x = arguments[0].estimate();
                match name.as_str() {
                    "sqrt" => power(x, 0.5),
                    "cos" => (x.value.cos(), x.radius),
                    "sin" => (x.value.sin(), x.radius),
                    _ => (f64::NAN, 0.0),
                }
            }
        };
        Estimate { value, radius }
    }

    fn long_integer(&self) -> Option<&Literal> {
        match self {
            Self::Number(literal) => literal.is_long_integer().then_some(literal),
            Self::Negate(inner) => inner.long_integer(),
            _ => None,
        }
    }

    fn is_power_of_variable(&self) -> bool {
        match self {
            Self::Power(base, _) => base.is_power_of_variable(),
            other => matches!(other, Self::Name(_)),
        }
    }
}

/// The relative rounding of the fractions p/q, or p·zⁿ/q, of two long integers in a product.
fn fraction_rounding(first: &Expression, rest: &[(Operator, Expression)]) -> f64 {
    let mut numerator = first.long_integer();
    let mut rounding = 0.0;
    for (operator, operand) in rest {
        match (operator, numerator, operand.long_integer()) {
            (Operator::Divide, Some(p), Some(q)) => {
                rounding += p.relative_half_unit() + q.relative_half_unit();
                numerator = None;
            }
            (Operator::Multiply, _, _) if operand.is_power_of_variable() => {}
            (Operator::Multiply, _, factor) => numerator = factor,
            _ => numerator = None,
        }
    }
    rounding
}

fn combine(x: Estimate, operator: Operator, y: Estimate) -> Estimate {
    let (value, radius) = match operator {
        Operator::Add => (x.value + y.value, x.radius + y.radius),
        Operator::Subtract => (x.value - y.value, x.radius + y.radius),
        Operator::Multiply => (
            x.value * y.value,
            x.radius * y.value.abs() + y.radius * x.value.abs(),
        ),
        Operator::Divide => {
            let quotient = x.value / y.value;
            (
                quotient,
                (x.radius + y.radius * quotient.abs()) / y.value.abs(),
            )
        }
    };
    Estimate { value, radius }
}

fn power(base: Estimate, exponent: f64) -> (f64, f64) {
    let value = base.value.powf(exponent);
    if base.value == 0.0 {
        return (value, base.radius.powf(exponent));
    }
    (value, (value * exponent * base.radius / base.value).abs())
}
