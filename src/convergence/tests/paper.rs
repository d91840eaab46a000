//! The lemmas and propositions of Yang, Yuan and Zhou, with their own constants.

use super::{analysis, assert_prints_as, number, pair};
use crate::convergence::argument::sandwich::stays_in;
use crate::convergence::argument::tail::{largest_modulus, tail_holds};
use crate::convergence::{Band, Setting, kappa, kappa_bound, kappa_maximum};
use crate::exact::Real;
use crate::interval::Goal;

#[test]
fn lemma_3_1_bounds_kappa() {
    for tenths in 0..=20 {
        let alpha = Real::ratio(tenths, 10);
        assert!(kappa(&alpha.to_plain(), 10).unwrap().lo() <= kappa_bound(&alpha).unwrap() + 1e-15);
    }
    // Below 0.7 the bound 1 − α is attained, at s = 0.
    let (_, at_end) = kappa_maximum("0.69", &Setting::default(), 40).unwrap();
    assert_prints_as(
        &at_end.enclosure,
        "0.310000000000000000000000000000000000000",
    );
    assert_eq!(at_end.at.unwrap().modulus, Some(Real::zero()));
}

#[test]
fn lemmas_3_2_and_4_1_give_kappa_and_its_place() {
    for (alpha, value, place) in [
        ("1", "0.29842560752563911948", 1.79328),
        ("1.02", "0.3078", 1.71409),
    ] {
        let (_, found) = kappa_maximum(alpha, &Setting::default(), 22).unwrap();
        assert_prints_as(&found.enclosure, value);
        assert!((found.at.unwrap().modulus.unwrap().to_f64() - place).abs() < 1e-5);
    }
}

#[test]
fn the_three_propositions_hold_step_by_step() {
    let band = Band::Rates {
        alpha: number("0.69"),
        beta: number("1.02"),
    };
    let gamma = number("0.31");
    for (name, reach, rho, past_reach) in [
        ("lobatto2", "3.2", "0.11", "3.3"),
        ("lobatto3", "2", "0.15", "2.1"),
        ("lobatto4", "6.8", "0.02", "6.9"),
    ] {
        let (pair, reach, rho) = (pair(name), number(reach), number(rho));
        assert!(stays_in(&pair, &band, &reach), "{name}");
        assert!(!stays_in(&pair, &band, &number(past_reach)), "{name}");
        assert!(
            largest_modulus(&pair, &reach, None, Goal::Compare(&rho))
                .enclosure
                .is_at_most(&rho)
        );
        assert!(tail_holds(&pair.frame, &gamma, &reach, &rho, 2));
        assert_eq!(analysis(name).certify("0.31").unwrap().threshold(), Some(2));
    }
}

#[test]
fn the_three_stage_tail_bound_is_0_278_and_not_the_printed_0_251() {
    let holds = |gamma| {
        tail_holds(
            &pair("lobatto3").frame,
            &number(gamma),
            &2.into(),
            &number("0.15"),
            2,
        )
    };
    assert!(holds("0.279") && !holds("0.278"));
}

#[test]
fn theorem_3_3_gives_a_threshold_just_where_p3_holds() {
    for (name, threshold) in [
        ("backward-euler", 2),
        ("lobatto3", 2),
        ("calahan", 5),
        ("sdirk2", 7),
    ] {
        assert_eq!(
            analysis(name).certify("0.3").unwrap().threshold(),
            Some(threshold)
        );
    }
    for name in ["crank-nicolson", "gauss2", "rk4"] {
        assert_eq!(
            analysis(name).certify("0.3").unwrap().outcome(),
            crate::Outcome::Refuted
        );
    }
}
