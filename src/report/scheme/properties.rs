//! The properties of a scheme as rows of a table, and as JSON.

use serde_json::{Map, Value as Json, json};

use crate::Scheme;
use crate::properties::{Finding, Property, Value, float};

const DIGITS: u32 = 10;

/// What is reported for the embedded weights.
const OF_EMBEDDED: [Property; 8] = [
    Property::Order,
    Property::ErrorNorm,
    Property::RInfinity,
    Property::AStable,
    Property::LStable,
    Property::AAlpha,
    Property::RealInterval,
    Property::ImaginaryInterval,
];

/// The key in JSON, and the label in a table.
fn names(property: Property) -> (&'static str, &'static str) {
    match property {
        Property::P1 => ("p1", "(P1) bounded"),
        Property::AccuracyOrder => ("accuracy_order", "(P2) accurate of order"),
        Property::P3 => ("p3", "(P3) strongly stable"),
        Property::StrictOrder => ("strict_order", "strictly accurate of order"),
        Property::Order => ("order", "classical order"),
        Property::LinearOrder => ("linear_order", "linear order"),
        Property::StageOrder => ("stage_order", "stage order"),
        Property::ErrorNorm => ("principal_error_norm", "principal error norm"),
        Property::RInfinity => ("r_infinity", "r(-∞)"),
        Property::AStable => ("a_stable", "A-stable"),
        Property::LStable => ("l_stable", "L-stable"),
        Property::AAlpha => ("a_alpha", "A(α) angle in degrees"),
        Property::RealInterval => ("real_interval", "real interval"),
        Property::ImaginaryInterval => ("imaginary_interval", "imaginary interval"),
        Property::AlgebraicallyStable => ("algebraically_stable", "algebraically stable"),
        Property::StifflyAccurate => ("stiffly_accurate", "stiffly accurate"),
        Property::SspCoefficient => ("ssp_coefficient", "SSP coefficient"),
    }
}

pub(super) fn value_text(value: Value) -> String {
    match value {
        Value::Flag(true) => "yes".to_owned(),
        Value::Flag(false) => "no".to_owned(),
        Value::Count(count) => count.to_string(),
        Value::AtLeast(count) => format!("at least {count}"),
        Value::Number(number) => float(number, DIGITS),
        Value::Unbounded => "unbounded".to_owned(),
        Value::Undecided => "undecided".to_owned(),
        Value::Undefined => "-".to_owned(),
    }
}

/// A label, a value, and a remark that may be empty.
pub(crate) type Row = [String; 3];

fn rows(scheme: &Scheme, properties: &[Property]) -> Vec<Row> {
    let row = |&property: &Property| {
        let finding = scheme.property(property);
        let rounding = finding
            .residual
            .map(|it| format!("within rounding (residual {})", float(it, 2)));
        let why = match finding.value {
            Value::Count(order) if !finding.why.is_empty() => {
                format!("not {}: {}", order + 1, finding.why)
            }
            _ => finding.why.clone(),
        };
        let remarks: Vec<String> = rounding
            .into_iter()
            .chain([why])
            .filter(|it| !it.is_empty())
            .collect();
        [
            names(property).1.to_owned(),
            value_text(finding.value),
            remarks.join("; "),
        ]
    };
    properties.iter().map(row).collect()
}

pub(crate) fn property_rows(scheme: &Scheme) -> Vec<Row> {
    rows(scheme, &Property::ALL)
}

/// Empty without embedded weights.
pub(crate) fn embedded_rows(scheme: &Scheme) -> Vec<Row> {
    scheme
        .embedded()
        .map_or_else(Vec::new, |it| rows(it, &OF_EMBEDDED))
}

fn finding_json(finding: &Finding) -> Json {
    let (value, status) = match finding.value {
        Value::Flag(flag) => (json!(flag), None),
        Value::Count(count) => (json!(count), None),
        Value::Number(number) => (json!(number), None),
        Value::Unbounded => (Json::Null, Some("unbounded")),
        Value::AtLeast(_) | Value::Undecided => (Json::Null, Some("undecided")),
        Value::Undefined => (Json::Null, Some("undefined")),
    };
    let is_exact = finding.residual.is_none() && status != Some("undecided");
    let mut object = json!({ "value": value, "exact": is_exact });
    if !is_exact {
        object["residual"] = json!(finding.residual);
    }
    if let Some(status) = status {
        object["status"] = status.into();
    }
    if let Value::AtLeast(count) = finding.value {
        object["at_least"] = count.into();
    }
    if !finding.why.is_empty() {
        object["why"] = finding.why.as_str().into();
    }
    object
}

/// Those of the embedded weights have keys that start with `embedded_`.
pub(crate) fn properties_json(scheme: &Scheme) -> Json {
    let field = |scheme: &Scheme, prefix: &str, property: Property| {
        (
            format!("{prefix}{}", names(property).0),
            finding_json(scheme.property(property)),
        )
    };
    let mut object = Map::from_iter(Property::ALL.map(|it| field(scheme, "", it)));
    if let Some(embedded) = scheme.embedded() {
        object.extend(OF_EMBEDDED.map(|it| field(embedded, "embedded_", it)));
    }
    object.into()
}
