//! A function of x and t in floating point, and its split into products g(t)·s(x).

use std::f64::consts::{E, PI};

use crate::scheme::expression::{Expression, Operator};
use crate::{Error, Result};

/// Each product costs a pass per step, and multiplying out can make very many.
const MOST_PRODUCTS: usize = 32;

type Function = fn(f64) -> f64;

const FUNCTIONS: [(&str, Function); 14] = [
    ("sin", f64::sin),
    ("cos", f64::cos),
    ("tan", f64::tan),
    ("atan", f64::atan),
    ("sinh", f64::sinh),
    ("cosh", f64::cosh),
    ("tanh", f64::tanh),
    ("exp", f64::exp),
    ("log", f64::ln),
    ("ln", f64::ln),
    ("sqrt", f64::sqrt),
    ("abs", f64::abs),
    ("sign", |x| if x == 0.0 { 0.0 } else { x.signum() }),
    ("step", |x| {
        if x == 0.0 {
            0.5
        } else {
            (x.signum() + 1.0) / 2.0
        }
    }),
];

#[derive(Clone, Debug)]
pub(super) enum Formula {
    Number(f64),
    X,
    T,
    Sum(Vec<Formula>),
    Product(Vec<Formula>),
    Power(Box<[Formula; 2]>),
    Call(Function, Box<Formula>),
}

/// A factor in t and a factor in x.
type Separated = (Formula, Formula);

impl Formula {
    pub fn parse(text: &str) -> Result<Self> {
        if text.contains(['<', '>']) {
            return Err(
                Error::new("an expression cannot compare").with_fix("write step(1 - x) for x < 1")
            );
        }
        Self::new(&Expression::parse(text)?)
    }

    fn new(expression: &Expression) -> Result<Self> {
        let call =
            |function: Function, argument| Ok(Self::Call(function, Box::new(Self::new(argument)?)));
        let negated = |operand| Ok(Self::Product(vec![Self::Number(-1.0), Self::new(operand)?]));
        Ok(match expression {
            Expression::Number(literal) => Self::Number(literal.to_f64()),
            Expression::Name(name) => match name.as_str() {
                "x" => Self::X,
                "t" => Self::T,
                "pi" => Self::Number(PI),
                "e" => Self::Number(E),
                _ => return Err(unknown(name)),
            },
            Expression::Negate(operand) => negated(operand)?,
            Expression::Power(base, exponent) => {
                Self::Power(Box::new([Self::new(base)?, Self::new(exponent)?]))
            }
            Expression::Chain(first, rest) => {
                let rest = rest.iter().map(|(operator, operand)| match operator {
                    Operator::Add | Operator::Multiply => Self::new(operand),
                    Operator::Subtract => negated(operand),
                    Operator::Divide => call(f64::recip, operand),
                });
                let operands = std::iter::once(Self::new(first))
                    .chain(rest)
                    .collect::<Result<_>>()?;
                if expression.is_sum() {
                    Self::Sum(operands)
                } else {
                    Self::Product(operands)
                }
            }
            Expression::Call(name, arguments) => {
                match (FUNCTIONS.iter().find(|it| it.0 == name), &arguments[..]) {
                    (Some((_, function)), [argument]) => call(*function, argument)?,
                    (Some(_), _) => return Err(Error::new(format!("{name} takes one argument"))),
                    (None, _) => return Err(unknown(name)),
                }
            }
        })
    }

    pub fn at(&self, x: f64, t: f64) -> f64 {
        match self {
            Self::Number(value) => *value,
            Self::X => x,
            Self::T => t,
            Self::Sum(terms) => terms.iter().map(|it| it.at(x, t)).sum(),
            Self::Product(factors) => factors.iter().map(|it| it.at(x, t)).product(),
            Self::Power(operands) => operands[0].at(x, t).powf(operands[1].at(x, t)),
            Self::Call(function, argument) => function(argument.at(x, t)),
        }
    }

    pub fn has_t(&self) -> bool {
        self.contains(&|leaf| matches!(leaf, Self::T))
    }

    fn has_x(&self) -> bool {
        self.contains(&|leaf| matches!(leaf, Self::X))
    }

    fn contains(&self, is_wanted: &dyn Fn(&Self) -> bool) -> bool {
        match self {
            Self::Sum(operands) | Self::Product(operands) => {
                operands.iter().any(|it| it.contains(is_wanted))
            }
            Self::Power(operands) => operands.iter().any(|it| it.contains(is_wanted)),
            Self::Call(_, argument) => argument.contains(is_wanted),
            leaf => is_wanted(leaf),
        }
    }

    /// The terms that are sums of products, multiplied out, and the sum of the others.
    pub fn separated(&self) -> (Vec<Separated>, Option<Self>) {
        let terms = match self {
            Self::Sum(terms) if self.has_x() && self.has_t() => &terms[..],
            _ => std::slice::from_ref(self),
        };
        let (mut products, mut rest) = (Vec::new(), Vec::new());
        for term in terms {
            match term
                .products()
                .filter(|it| products.len() + it.len() <= MOST_PRODUCTS)
            {
                Some(found) => products.extend(found),
                None => rest.push(term.clone()),
            }
        }
        (products, (!rest.is_empty()).then_some(Self::Sum(rest)))
    }

    fn products(&self) -> Option<Vec<Separated>> {
        let one = || Self::Number(1.0);
        match self {
            _ if !self.has_t() => Some(vec![(one(), self.clone())]),
            _ if !self.has_x() => Some(vec![(self.clone(), one())]),
            Self::Sum(terms) => Some(
                terms
                    .iter()
                    .map(Self::products)
                    .collect::<Option<Vec<_>>>()?
                    .concat(),
            ),
            Self::Product(factors) => {
                factors
                    .iter()
                    .try_fold(vec![(one(), one())], |so_far, factor| {
                        let next = factor
                            .products()
                            .filter(|it| it.len() * so_far.len() <= MOST_PRODUCTS)?;
                        let pairs = so_far.iter().flat_map(|a| next.iter().map(move |b| (a, b)));
                        Some(
                            pairs
                                .map(|(a, b)| (a.0.times(&b.0), a.1.times(&b.1)))
                                .collect(),
                        )
                    })
            }
            _ => None,
        }
    }

    /// The product stays flat, so that a long one does not become a deep tree.
    fn times(&self, factor: &Self) -> Self {
        match (self, factor) {
            (Self::Number(1.0), other) | (other, Self::Number(1.0)) => other.clone(),
            (Self::Product(factors), _) => {
                Self::Product([factors, std::slice::from_ref(factor)].concat())
            }
            _ => Self::Product(vec![self.clone(), factor.clone()]),
        }
    }
}

fn unknown(name: &str) -> Error {
    let (name, functions): (String, _) = (
        name.chars().take(40).collect(),
        FUNCTIONS.map(|it| it.0).join(", "),
    );
    Error::new(format!("`{name}` is not known here")).with_fix(format!(
        "use x, t, pi, e, and these functions with brackets: {functions}"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_formula_is_the_sum_of_its_products_and_its_rest() {
        let (x, t) = (0.7_f64, 0.2_f64);
        for (text, value, count, has_rest) in [
            ("cos(t)*sin(x)", t.cos() * x.sin(), 1, false),
            ("-x^2/(1 + t)*e^-t", -x * x / (1.0 + t) / t.exp(), 1, false),
            ("1 + x - step(x - 1)", 1.0 + x, 1, false),
            ("(x + t)*(x - t)", x * x - t * t, 4, false),
            ("2t - sin(x*t)", 2.0 * t - (x * t).sin(), 1, true),
            (&["(x + t)"; 6].join("*"), (x + t).powi(6), 0, true),
        ] {
            let formula = Formula::parse(text).unwrap();
            let (products, rest) = formula.separated();
            assert_eq!(
                (products.len(), rest.is_some()),
                (count, has_rest),
                "{text}"
            );
            let sum: f64 = products
                .iter()
                .map(|(g, s)| g.at(f64::NAN, t) * s.at(x, f64::NAN))
                .sum();
            assert!(
                (sum + rest.map_or(0.0, |it| it.at(x, t)) - value).abs() < 1e-15,
                "{text}"
            );
            assert!((formula.at(x, t) - value).abs() < 1e-15, "{text}");
        }
    }
}
