use proptest::prelude::*;

use super::{Dialect, Evaluator, Expression};
use crate::exact::Real;
use crate::scheme::expression::{function, number};

fn value(text: &str) -> Real {
    number(text)
        .unwrap_or_else(|error| panic!("{text}: {error}"))
        .value
}

#[test]
fn spellings_have_the_value_that_floats_give() {
    let root3 = 3f64.sqrt();
    let cosine = (std::f64::consts::PI / 18.0).cos();
    for (text, expected) in [
        ("1/2 - sqrt(3)/6", 0.5 - root3 / 6.0),
        ("½ − √3/6", 0.5 - root3 / 6.0),
        ("(3 - np.sqrt(3))/6", 0.5 - root3 / 6.0),
        ("1//2 - 3**0.5/6", 0.5 - root3 / 6.0),
        ("2SQRT(3)", 2.0 * root3),
        ("Sqrt[2 + Sqrt[3]]", (2.0 + root3).sqrt()),
        ("1/(8*cos(pi/18)**2)", 0.125 / cosine / cosine),
        ("sin(4π/9)", cosine),
        ("-2^2", -4.0),
        ("2^3^2", 512.0),
        ("2^-1*3", 1.5),
        ("9^(-3/4)", 9f64.powf(-0.75)),
        ("1 - 2 - 3", -4.0),
        ("8/4/2", 1.0),
        ("1/2//3", 1.5),
        ("1.5×10⁻²", 0.015),
        ("1.5D-2", 0.015),
        ("1./3. + .5", 1.0 / 3.0 + 0.5),
        ("1_000", 1000.0),
    ] {
        assert!((value(text).to_f64() - expected).abs() < 1e-14, "{text}");
    }
}

#[test]
fn values_are_exact() {
    assert!(value("sqrt(2)*sqrt(3) - sqrt(6)").is_zero());
    assert!(value("0.1 + 0.2 - 0.3").is_zero());
    assert!(value("cos(pi/7) - cos(2*pi/7) + cos(3*pi/7) - 1/2").is_zero());
    let r = |text| function(text).unwrap().value;
    assert_eq!(r("(1 - z^2)/(1 - z)^2"), r("1 + 2z/(1 - z)"));
    assert_eq!(r("z(1 + Z)"), r("z + z²"));
}

#[test]
fn dialects_keep_their_own_rules() {
    let read =
        |text, dialect| Expression::parse_in(text, dialect, &|_| false).map(|it| it.to_string());
    assert_eq!(read("1/2g", Dialect::Julia).unwrap(), "1/(2*g)");
    assert_eq!(read("0.5d-1", Dialect::Julia).unwrap(), "0.5*d - 1");
    assert_eq!(read("2d-1", Dialect::Neutral).unwrap(), "2*d - 1");
    assert!(read("1/2g", Dialect::Neutral).is_err());
    assert!(read("1//2", Dialect::Python).is_err());
    assert!(read("2^3^2", Dialect::Matlab).is_err());
}

#[test]
fn rounding_is_half_a_unit_of_the_last_digit() {
    for (text, expected) in [
        ("0.4358", 0.0),
        ("0.00001234", 0.0),
        ("123456789012", 0.0),
        ("1932.0/21970.0", 0.0),
        ("123456789/12345678901", 0.0),
        ("0.43587", 5e-6),
        ("-4.3587e-3", 5e-8),
        ("1 - 3*0.43587", 1.5e-5),
        ("sqrt(4.0000)", 1.25e-5),
        ("-1000000000/2000000000", 3.75e-10),
    ] {
        let found = number(text).unwrap().rounding;
        assert!(
            (found - expected).abs() <= 1e-9 * expected,
            "{text}: {found}"
        );
    }
    assert_eq!(function("1/(1 - 0.50000*z)").unwrap().rounding, 1e-5);
    assert!(function("1000000000*z^2/3000000001").unwrap().rounding > 0.0);
}

#[test]
fn faults_name_their_cause() {
    let primes = "sqrt(2)+sqrt(3)+sqrt(5)+sqrt(7)+sqrt(11)+sqrt(13)+sqrt(17)";
    for (text, cause) in [
        ("1/(sqrt(4) - 2)", "division by zero"),
        ("0^-1", "division by zero"),
        ("sqrt(-2)", "negative"),
        ("9^9^9^9", "exponent is too large"),
        ("1e99999999999999999999", "exponent is too large"),
        ("1360e999", "exponent is too large"),
        ("(9^1000)^1000", "digits of a value"),
        (&"9".repeat(1001), "number of digits"),
        (&"(".repeat(1000), "nesting"),
        (&"2^".repeat(1000), "nesting"),
        (&"√".repeat(1000), "nesting"),
        (&"1+".repeat(100_000), "terms"),
        (primes, "limit"),
        ("cos(1)", "multiple of pi"),
        ("2^(1/3)", "decimal"),
        ("exp(1)", "exactly"),
        ("1 1/2", "lacks a sign"),
        ("1½", "put + or *"),
        ("0,5", "comma"),
        ("1/2 sqrt(3)", "ambiguous"),
        ("z", "no value"),
        ("nan", "finite"),
        ("", "empty"),
    ] {
        let error = number(text).unwrap_err().to_string();
        assert!(error.contains(cause) && error.contains("fix:"), "{error}");
    }
    assert!(
        function("z^257")
            .unwrap_err()
            .to_string()
            .contains("degree")
    );
}

fn any_text() -> impl Strategy<Value = String> {
    let leaf = "[1-9][0-9]{0,11}|[0-9]{1,5}\\.[0-9]{0,6}(e-?[0-9])?|sqrt\\([235]\\)";
    leaf.prop_recursive(4, 16, 2, |inner| {
        let operator = "[-+*/]";
        prop_oneof![
            (inner.clone(), operator, inner.clone()).prop_map(|(x, op, y)| format!("{x}{op}{y}")),
            (inner.clone(), operator, inner.clone())
                .prop_map(|(x, op, y)| format!("({x}){op}({y})")),
            inner.clone().prop_map(|x| format!("(-({x}))")),
            inner.prop_map(|x| format!("({x})^2")),
        ]
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn an_entry_is_read_back_from_its_text(text in any_text()) {
        let tree = Expression::parse(&text).unwrap();
        prop_assert_eq!(&Expression::parse(&tree.to_string()).unwrap(), &tree);
        if let Ok(entry) = Evaluator::default().number(&tree) {
            prop_assert_eq!(value(&entry.text), entry.value);
        }
    }
}
