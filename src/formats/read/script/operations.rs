//! The few operations that scripts apply to the arrays of a tableau.

use super::array::{Array, terms};
use super::{Script, bare_name};
use crate::formats::read::list::{Cell, List, check_stages};
use crate::formats::read::scan::{is_identifier, last_bracket, offset, outermost, split};
use crate::scheme::expression::{Dialect, Expression, Operator};
use crate::{Error, Result};

/// Of operations on one array.
const DEEPEST: usize = 12;
/// Stands for the array while its factors are parsed.
const PLACEHOLDER: &str = "_array_";

impl Script {
    /// `None` where the text is no array.
    pub(super) fn array(&mut self, text: &str, depth: usize) -> Option<Result<Array>> {
        if depth > DEEPEST {
            return text.contains('[').then(|| Err(self.not_understood(text)));
        }
        let text = ["@SMatrix", "@SVector", "@SArray"]
            .iter()
            .fold(text.trim(), |text, it| {
                text.trim_start_matches(it).trim_start()
            });
        let operands = split(text, &['+', '-', '*', '/', '^', '@', '\\']);
        if operands.len() > 1 {
            return operands.into_iter().find_map(|operand| {
                let operand = operand.trim_end_matches(['.', ' ']);
                let array = self.array(operand, depth + 1)?;
                Some(array.and_then(|array| self.scaled(array, text, operand)))
            });
        }
        if let Some(inner) = [".'", "'", ".T"]
            .iter()
            .find_map(|mark| text.strip_suffix(mark))
        {
            return Some(self.array(inner, depth + 1)?.and_then(Array::transposed));
        }
        let Some((head, opening, inner)) = last_bracket(text) else {
            let name = Some(bare_name(text))
                .filter(|name| is_identifier(name) && !text.contains([' ', ':', '"']));
            let known = name.and_then(|name| self.copy(name));
            let has_bracket = outermost(text).any(|(_, c)| c == '[');
            return known.or_else(|| has_bracket.then(|| Err(self.unclosed(text))));
        };
        let name = bare_name(head);
        if is_identifier(name) && self.arrays.contains_key(name) && !head.contains([' ', '(', '['])
        {
            return Some(
                self.copy(name)?
                    .and_then(|array| self.part_of(array, &text[head.len()..])),
            );
        }
        match opening {
            // A type may stand before the bracket, as in Float64[1 2] and Rational{Int}[1 2].
            '[' if head.is_empty()
                || head.starts_with(char::is_uppercase)
                    && !head.ends_with([')', ']'])
                    && !self.scope.has(head) =>
            {
                Some(self.literal(inner, depth))
            }
            '(' if head.is_empty() && split(inner, &[',']).len() > 1 => {
                Some(self.literal(inner, depth))
            }
            '(' if head.is_empty() => self.array(inner, depth + 1),
            '(' => self.call(text, head, &split(inner, &[',']), depth),
            _ => Some(Err(self.not_understood(text))),
        }
    }

    fn unclosed(&self, text: &str) -> Error {
        if text.matches('[').count() == text.matches(']').count() {
            return self.not_understood(text);
        }
        Error::new("the brackets of this array do not match")
            .at_line(self.lines.of_slice(text))
            .with_fix("close each [ with a ]")
    }

    fn copy(&mut self, name: &str) -> Option<Result<Array>> {
        let array = self
            .scope
            .spend(0)
            .and_then(|()| self.arrays.get(name).cloned().transpose())
            .transpose()?;
        Some(array.and_then(|array| {
            self.scope
                .spend(array.cells().map(terms).sum())
                .map(|()| array)
        }))
    }

    /// A function, or a method of the array before its dot.
    fn call(
        &mut self,
        text: &str,
        head: &str,
        arguments: &[&str],
        depth: usize,
    ) -> Option<Result<Array>> {
        let (owner, function) = head
            .trim_end_matches('.')
            .rsplit_once('.')
            .unwrap_or(("", head.trim_end_matches('.')));
        let function = function.split('{').next().unwrap_or(function);
        if function == "zeros" {
            return Some(self.zeros(text, arguments));
        }
        let (array, options) = match self.array(owner, depth + 1) {
            Some(array) => (array, arguments),
            None if matches!(function, "map" | "convert") => {
                (self.array(arguments.get(1)?, depth + 1)?, &[][..])
            }
            None => (self.array(arguments[0], depth + 1)?, &arguments[1..]),
        };
        let options: String = options.concat().split_whitespace().collect();
        Some(array.and_then(|array| match function {
            "array" | "asarray" | "matrix" | "Matrix" | "Vector" | "SMatrix" | "copy"
            | "astype" | "tolist" | "double" | "sym" | "vpa" | "big" | "float" | "Float64"
            | "BigFloat" | "T" | "map" | "convert" | "tensor" => Ok(array),
            "transpose" | "permutedims" if options.is_empty() => array.transposed(),
            "vec" | "flatten" | "ravel" | "squeeze" | "reshape"
                if array.is_vector() && (function != "reshape" || options.contains("-1")) =>
            {
                Ok(array)
            }
            "sum"
                if ["2", "dims=2"].contains(&options.as_str())
                    || (self.scope.dialect == Dialect::Python
                        && ["1", "-1"].contains(&options.trim_start_matches("axis="))) =>
            {
                Ok(Array {
                    is_row_sums: true,
                    ..Array::new(Vec::new(), array.line)
                })
            }
            _ => Err(self.not_understood(text)),
        }))
    }

    fn zeros(&mut self, text: &str, arguments: &[&str]) -> Result<Array> {
        let line = self.lines.of_slice(text);
        let pieces = arguments
            .iter()
            .flat_map(|argument| argument.split([',', '(', ')', '[', ']']));
        let sizes: Vec<usize> = pieces
            .filter_map(|piece| self.whole_number(piece))
            .collect();
        let (height, width) = match (&sizes[..], self.scope.dialect) {
            ([size], Dialect::Matlab) => (*size, *size),
            ([size], _) => (1, *size),
            ([height, width], _) => (*height, *width),
            _ => return Err(self.not_understood(text)),
        };
        check_stages(height.max(width), line)?;
        self.scope.spend(height * width)?;
        Ok(Array::new(
            vec![
                List {
                    items: vec![Cell::zero(line); width],
                    line
                };
                height
            ],
            line,
        ))
    }

    /// The array that is the `operand` of the product `text`, times the other factors.
    fn scaled(&mut self, mut array: Array, text: &str, operand: &str) -> Result<Array> {
        let start = offset(text, operand);
        let after = &text[start + operand.len()..];
        let product = self
            .scope
            .expression(&format!("{}({PLACEHOLDER}){after}", &text[..start]))
            .ok();
        let is_plain = |product: &Expression| {
            substitute(product, &Expression::integer(1))
                .is_some_and(|it| it.approximate().is_finite())
        };
        let Some(product) = product.filter(is_plain) else {
            // A*ones(s, 1) is another way to write the row sums.
            let is_row_sums = start == 0
                && after.contains("ones(")
                && split(after, &['+', '-', '/']).len() == 1
                && !after.contains(".*");
            return is_row_sums
                .then(|| Array {
                    is_row_sums,
                    ..Array::new(Vec::new(), array.line)
                })
                .ok_or_else(|| self.not_understood(text));
        };
        if array.is_row_sums {
            return Err(self.not_understood(text));
        }
        for cell in array.rows.iter_mut().flat_map(|row| &mut row.items) {
            // Read again from its text, the entry is held to the limits on size and depth.
            let entry = cell
                .expression
                .as_ref()
                .ok()
                .and_then(|entry| substitute(&product, entry));
            if let Some(entry) = entry.filter(|_| cell.approximate() != 0.0) {
                cell.expression = self.scope.expression(&entry.to_string());
                self.scope.spend(0)?;
            }
        }
        Ok(array)
    }
}

/// Puts the entry in place of the array, if that is a factor of the product.
fn substitute(product: &Expression, entry: &Expression) -> Option<Expression> {
    match product {
        Expression::Name(name) if name == PLACEHOLDER => Some(entry.clone()),
        Expression::Negate(inner) => Some(Expression::Negate(Box::new(substitute(inner, entry)?))),
        Expression::Chain(first, rest) if !product.is_sum() => {
            let mut rest = rest.clone();
            let first = substitute(first, entry).or_else(|| {
                let mut factors = rest
                    .iter_mut()
                    .filter(|(operator, _)| *operator == Operator::Multiply);
                factors.find_map(|(_, factor)| substitute(factor, entry).map(|it| *factor = it))?;
                Some((**first).clone())
            })?;
            Some(Expression::Chain(Box::new(first), rest))
        }
        _ => None,
    }
}
