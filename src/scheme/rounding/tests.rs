use proptest::prelude::*;

use crate::Scheme;
use crate::exact::{Real, Rounding};
use crate::properties::{Property, Value};
use crate::scheme::testing::{printed, scheme, tableau};

const NAMES: [&str; 11] = [
    "lobatto3",
    "lobatto4",
    "calahan",
    "sdirk2",
    "tr-bdf2",
    "gauss2",
    "rk4",
    "gauss:5",
    "radau-iia:6",
    "lobatto-iiia:5",
    "lobatto-iiib:4",
];

/// Simple fractions such as 1/2 keep their few digits, as they do in print.
fn in_digits(name: &str, digits: u32, rounding: Rounding) -> Scheme {
    scheme(&printed(&tableau(name), |it| {
        it.value.rounded(digits, rounding).to_plain()
    }))
}

fn literal(scheme: &Scheme) -> Scheme {
    Scheme::from_definition(scheme.definition().clone(), true).unwrap()
}

proptest! {
    #![proptest_config(crate::testing::seeded(40))]

    #[test]
    fn rounding_a_table_changes_no_answer_and_nothing_false_is_called_exact(
        name in prop::sample::select(&NAMES[..]),
        digits in 7..32u32,
        rounding in prop::sample::select(&[Rounding::Nearest, Rounding::Down][..]),
    ) {
        let (exact, rounded) = (scheme(name), in_digits(name, digits, rounding));
        let literal = literal(&rounded);
        prop_assert!(rounded.warnings().is_empty());
        for property in Property::ALL.into_iter().filter(|it| *it != Property::ErrorNorm) {
            let found = rounded.property(property);
            match (found.value, exact.property(property).value) {
                (Value::Number(found), Value::Number(true_value)) => {
                    prop_assert!((found - true_value).abs() < 1e-4, "{:?}", property);
                }
                (found, true_value) => prop_assert_eq!(found, true_value, "{:?}", property),
            }
            // What holds exactly holds for the literal digits.
            if found.residual.is_none() && (found.is_true() || found.count().is_some()) {
                prop_assert_eq!(found.value, literal.property(property).value, "{:?}", property);
            }
        }
    }
}

#[test]
fn a_table_of_maximal_order_gets_its_pade_approximant_back() {
    for name in [
        "gauss:3",
        "gauss:8",
        "radau-iia:8",
        "lobatto-iiic:6",
        "lobatto-iiia:6",
    ] {
        let doubles = scheme(&printed(&tableau(name), |it| it.value.to_f64().to_string()));
        assert!(doubles.is_restored());
        assert_eq!(doubles.r(), scheme(name).r());
        assert_ne!(literal(&doubles).r(), scheme(name).r());
    }
}

/// Certificates store only the digits, so the r that they give must never change.
#[test]
fn the_restored_r_is_fixed() {
    let rounded = in_digits("sdirk2", 5, Rounding::Nearest);
    // The last coefficient stays 0.29289², and order 2 fixes the other two.
    let expected = "r = '(1 + 0.4142154479*z)/(1 - 0.5857845521*z + 0.0857845521*z^2)'";
    assert_eq!(rounded.r(), literal(&scheme(expected)).r());
}

#[test]
fn a_symmetric_scheme_of_low_order_stays_symmetric() {
    // Midpoint steps of 1/7, 2/7 and 4/7, with the diagonal and the rest rounded apart.
    let scheme = scheme(
        "A = [[0.0714286, 0, 0], [0.142857, 0.142857, 0], [0.142857, 0.285714, 0.285714]]
                         b = [0.142857, 0.285714, 0.571429]",
    );
    assert_eq!(
        *scheme.r().numerator(),
        scheme.r().denominator().reflected()
    );
    assert!(
        scheme.property(Property::AStable).is_true() && !scheme.property(Property::P3).is_true()
    );
}

#[test]
fn noise_for_a_zero_leaves_no_pole_and_no_stray_term() {
    let table = scheme("A = [[1, 0], [0, -0.3333333333333333]]\nb = [1, 5.551115123125783e-17]");
    assert_eq!(table.r(), scheme("backward-euler").r());
    assert!(table.is_restored());
    let function = scheme(
        "r = '(1 + 0.3333333333333333*z + 1.4e-17*z^3)/(1 - 0.6666666666666666*z + 0.16666666666666666*z^2)'",
    );
    assert_eq!(function.r(), scheme("radau-iia:2").r());
    assert_eq!(
        literal(&function).property(Property::RInfinity).value,
        Value::Unbounded
    );
}

#[test]
fn what_misses_by_more_than_its_rounding_is_not_restored() {
    let near_trapezoidal = scheme("A = [[0.50003]]\nb = [1]");
    assert!(!near_trapezoidal.is_restored() && near_trapezoidal.property(Property::P3).is_true());
    let inconsistent = scheme("r = '(1 + 0.33336*z)/(1 - 0.66667*z)'");
    assert_eq!(
        inconsistent.property(Property::LinearOrder).value,
        Value::Count(0)
    );
    // Small coefficients of a long polynomial are no noise.
    let terms = (2..25).scan(1.0, |term, power| {
        *term /= f64::from(power);
        Some(format!(" + {term:e}*z^{power}"))
    });
    let taylor = scheme(&format!("r = '1 + z{}'", terms.collect::<String>()));
    assert_eq!(taylor.r().degree(), 24);
    assert_eq!(taylor.r().numerator().coefficient(3), Real::ratio(1, 6));
}

#[test]
fn a_short_dyadic_fraction_does_not_blur_a_table_of_doubles() {
    let table =
        scheme("A = [[0.515625, 0], [0.3333333333333333, 0.6666666666666666]]\nb = [0.5, 0.5]");
    assert!(table.table().unwrap().a[0][0].radius < 1e-13);
}

#[test]
fn numbers_of_extreme_size_excuse_nothing() {
    let huge = scheme("A = [['1.23456e400']]\nb = [0.33333]");
    assert!(!huge.property(Property::StifflyAccurate).is_true());
    let tiny = scheme("r = '1 + z + 1.23456e-400*z^2'");
    assert_eq!(tiny.r().degree(), 2);
    let mixed = scheme("A = [[0.3, 0], [1234.5, 0.3]]\nb = [0.3, 0.6]");
    assert_eq!(mixed.property(Property::Order).value, Value::Count(0));
}
