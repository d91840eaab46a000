//! A scheme in words and in JSON: the pieces that every command's report is made of.

mod function;
mod properties;

pub(crate) use function::{
    formula, function_json, stability_function_json, stability_function_text, typed_function_text,
};
pub(crate) use properties::{embedded_rows, properties_json, property_rows};

use crate::Scheme;
use crate::properties::{Property, Value};

/// For example `Lobatto IIIC, 3 stages: order 4, L-stable, (P1)-(P3) hold`.
pub(crate) fn headline(scheme: &Scheme) -> String {
    let shown = [
        Property::P1,
        Property::P3,
        Property::AStable,
        Property::LStable,
    ]
    .map(|it| scheme.property(it));
    let is_rounded = shown
        .into_iter()
        .chain([scheme.best_order()])
        .any(|it| it.residual.is_some());
    format!(
        "{}: {}, {}, {}{}",
        printable(scheme.name()),
        order_text(scheme),
        stability_text(scheme),
        conditions_text(scheme),
        if is_rounded { " (within rounding)" } else { "" }
    )
}

fn order_text(scheme: &Scheme) -> String {
    let is_linear = scheme.property(Property::AccuracyOrder).value == Value::Undefined;
    let kind = if is_linear { "linear order" } else { "order" };
    format!(
        "{kind} {}",
        properties::value_text(scheme.best_order().value)
    )
}

/// The strongest kind of linear stability that the scheme has, such as `L-stable`.
pub(crate) fn stability_text(scheme: &Scheme) -> &'static str {
    match scheme.property(Property::AStable).value {
        Value::Flag(true) if scheme.property(Property::LStable).is_true() => "L-stable",
        Value::Flag(true) => "A-stable",
        Value::Flag(false) => "not A-stable",
        _ => "A-stability undecided",
    }
}

fn conditions_text(scheme: &Scheme) -> String {
    let accuracy = scheme.property(Property::AccuracyOrder).count();
    let order = accuracy.or_else(|| scheme.property(Property::LinearOrder).count());
    let conditions = [
        ("(P1)", scheme.property(Property::P1).value),
        ("(P2)", Value::Flag(order > Some(0))),
        ("(P3)", scheme.property(Property::P3).value),
    ];
    let those = |value: Value| -> Vec<&str> {
        conditions
            .iter()
            .filter(|it| it.1 == value)
            .map(|it| it.0)
            .collect()
    };
    match (&those(Value::Flag(false))[..], &those(Value::Undecided)[..]) {
        ([], []) => "(P1)-(P3) hold".to_owned(),
        ([], undecided) => format!("{} undecided", undecided.join(" and ")),
        ([one], _) => format!("{one} fails"),
        ([first, second], _) => format!("{first} and {second} fail"),
        _ => "(P1)-(P3) fail".to_owned(),
    }
}

/// A user's text on one line, with nothing that a terminal would act on.
pub(crate) fn printable(text: &str) -> String {
    let reorders = |c: char| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let harmless = |c: char| match c {
        _ if c.is_whitespace() => ' ',
        _ if c.is_control() || reorders(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.chars().map(harmless).collect()
}
