//! `rkcheck parareal` on its built-in problems.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::Value;

use crate::support::{rkcheck, rkcheck_with_input};

const SMALL: &str = "--cells 60 --steps 600";

pub fn parareal(arguments: &str) -> Value {
    let run = rkcheck(&format!("parareal --json {arguments}"));
    assert_eq!(run.code, 0, "{arguments}: {}{}", run.stdout, run.stderr);
    run.json()
}

pub fn numbers(list: &Value) -> Vec<f64> {
    list.as_array()
        .unwrap()
        .iter()
        .filter_map(Value::as_f64)
        .collect()
}

pub fn assert_refused(arguments: &str, expected: &str) {
    let run = rkcheck(&format!("parareal {arguments}"));
    assert_eq!((run.code, run.stdout.as_str()), (2, ""), "{arguments}");
    assert!(run.stderr.contains(expected), "{arguments}: {}", run.stderr);
}

/// Asserts that the run is confirmed, and reaches `sharpness` times the bound, which it returns.
pub fn confirmed(run: &Value, sharpness: f64) -> f64 {
    assert_eq!(run["verdict"], "confirmed", "{run}");
    let bound: f64 = run["predicted"]["hi"].as_str().unwrap().parse().unwrap();
    let observed = run["observed_factor"].as_f64().unwrap();
    assert!(sharpness * bound <= observed && observed <= bound, "{run}");
    bound
}

#[test]
fn errors_match_a_solution_by_sine_modes() {
    for (arguments, expected) in [
        (
            "lobatto3",
            [0.962732814, 0.06880828759, 0.0161068924, 0.00425204339],
        ),
        (
            "lobatto2 --problem heat-smooth",
            [0.6509348407, 0.01650655129, 0.0008494940078, 6.933096557e-5],
        ),
        (
            "sdirk2 --cells 200 --steps 420 -J 7 --initial-guess coarse",
            [
                0.05612173673,
                0.009350546362,
                0.001888068596,
                0.0004506949914,
            ],
        ),
    ] {
        let errors = numbers(&parareal(&format!("{arguments} --iterations 3"))["errors"]);
        assert_eq!(errors.len(), 4);
        for (error, expected) in errors.into_iter().zip(expected) {
            assert!(
                (error / expected - 1.0).abs() < 1e-7,
                "{arguments}: {error}"
            );
        }
    }
}

#[test]
fn calahan_is_slow_for_a_small_ratio_on_both_equations() {
    for problem in ["heat-step", "allen-cahn"] {
        let factor = |ratio: u32| {
            let run = parareal(&format!(
                "calahan --problem {problem} --cells 600 --steps 200 -J {ratio}"
            ));
            assert_eq!(run["verdict"] == "measured", problem == "allen-cahn");
            run["observed_factor"].as_f64().unwrap()
        };
        assert!((0.45..0.536).contains(&factor(2)), "{problem}");
        assert!((0.22..0.31).contains(&factor(10)), "{problem}");
    }
}

#[test]
fn each_option_of_the_analysis_is_confirmed() {
    let coarse = confirmed(
        &parareal(&format!("lobatto3 --coarse lobatto2 {SMALL}")),
        0.85,
    );
    assert!((coarse - 0.0817).abs() < 1e-4);
    let fcf = confirmed(
        &parareal(&format!("backward-euler -J 4 --relaxation fcf {SMALL}")),
        0.85,
    );
    assert!((fcf - 0.0813).abs() < 1e-4);

    // The trapezoidal rule contracts only on a bounded spectrum: here ΔT·12/h² = 218.9.
    let bounded = parareal("crank-nicolson --cells 60 --steps 120 -J 6 --iterations 20");
    assert_eq!(bounded["setting"]["spectrum_max"], "218.9");
    assert!((0.5..0.53).contains(&confirmed(&bounded, 0.7)));
    let wider = parareal("crank-nicolson --cells 60 --steps 120 -J 6 --spectrum-max 300");
    assert!(confirmed(&wider, 0.5) > 0.6);

    let sector = parareal(&format!(
        "lobatto3 --problem convection-periodic --velocity 3 {SMALL}"
    ));
    assert_eq!(sector["setting"]["sector"], "56.31");
    assert!(confirmed(&sector, 0.5) > 0.31);
    let drift = parareal(&format!("lobatto3 --problem convection-diffusion {SMALL}"));
    assert!(drift["verdict"] == "confirmed" && drift["constant"] == 2.4143);
}

#[test]
fn the_guaranteed_iterations_suffice() {
    let promise = rkcheck("factor lobatto3 -J 10 --slices 16 --tolerance 1e-5 --json").json();
    let iterations = promise["guarantees"][0]["iterations"].as_u64().unwrap();
    let run = parareal(&format!(
        "lobatto3 --cells 60 --slices 16 --iterations {iterations}"
    ));
    let totals = numbers(&run["total_errors"]);
    assert!(iterations < 16 && totals[iterations as usize] <= 1e-5 * totals[0]);
}

#[test]
fn a_designed_coarse_step_runs_with_a_source() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("coarse.toml").display().to_string();
    assert_eq!(
        rkcheck(&format!("design lobatto3 -J 10 --degree 2 -o {file}")).code,
        0
    );
    let run = parareal(&format!("lobatto3 --coarse {file} {SMALL}"));
    assert!(confirmed(&run, 0.5) < 0.015);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        rng_seed: RngSeed::Fixed(2021),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// With a symmetric part that is positive definite, A has its poles on the right.
    #[test]
    fn no_random_scheme_exceeds_its_factor(
        (first, second) in (5..12, 5..12),
        (upper, lower, weight) in (-4..5, -4..5, 0..10),
        ratio in 1..9,
        relaxation in "f|fcf",
    ) {
        let scheme = format!(
            "A = [['{first}/10', '{upper}/10'], ['{lower}/10', '{second}/10']]\nb = ['{weight}/10', '1 - {weight}/10']"
        );
        let line = format!("parareal - --json --cells 40 --slices 30 -J {ratio} --relaxation {relaxation} --iterations 25");
        let run = rkcheck_with_input(&line.split(' ').collect::<Vec<_>>(), scheme);
        confirmed(&run.json(), 0.0);
    }
}

#[test]
fn rounding_noise_contradicts_nothing() {
    for arguments in [
        "backward-euler -J 1",
        "lobatto4 --coarse radau-iia:3",
        "sdirk2 --u0 0 --source 0",
    ] {
        let run = parareal(&format!(
            "{arguments} --cells 300 --steps 100 --iterations 25"
        ));
        assert_ne!(run["verdict"], "contradicted");
        assert!(numbers(&run["errors"])[25] < 1e-14, "{arguments}");
    }
    let steady = "norsett4 --problem convection-periodic --cells 2 --slices 200 --final-time 1e-4";
    assert_eq!(parareal(steady)["verdict"], "measured");
}

#[test]
fn threads_change_no_result() {
    for problem in ["heat-step", "allen-cahn", "convection-periodic"] {
        let totals = |threads: u32| {
            parareal(&format!(
                "lobatto3 --problem {problem} --cells 30 --slices 19 --threads {threads}"
            ))["total_errors"]
                .clone()
        };
        assert_eq!([totals(3), totals(19)], [totals(1), totals(1)]);
    }
}

#[test]
fn a_run_stops_at_its_goal() {
    for (option, key) in [("--tolerance", "updates"), ("--target-error", "errors")] {
        let run = parareal(&format!("lobatto2 {SMALL} {option} 1e-6"));
        let [.., before, last] = numbers(&run[key])[..] else {
            panic!("{run}")
        };
        assert!(last <= 1e-6 && before > 1e-6 && run["converged"] == true);
    }
    let short = parareal(&format!("lobatto2 {SMALL} --tolerance 1e-6 --iterations 2"));
    assert_eq!(short["warnings"][0]["code"], "not-converged");
}

#[test]
fn an_inconsistent_scheme_gets_a_warning() {
    let arguments = ["parareal", "-", "--cells", "20"];
    let warns = |scheme: &str| {
        rkcheck_with_input(&arguments, scheme)
            .stderr
            .contains("wrong solution")
    };
    assert!(warns("A = [[1]]\nb = [0.9]") && !warns("A = [[1]]\nb = [1]"));
}

#[test]
fn text_and_csv_show_the_numbers_of_the_json() {
    let arguments = format!("lobatto3 {SMALL} --iterations 2");
    let errors = numbers(&parareal(&arguments)["errors"]);
    let text = rkcheck(&format!("parareal {arguments}")).stdout;
    assert!(text.contains(&format!("{:.4e}", errors[2])) && text.contains("confirmed: "));
    let csv = rkcheck(&format!("parareal {arguments} --csv")).stdout;
    let error = |line: &str| line.split(',').nth(1).unwrap().parse::<f64>().unwrap();
    let pairs = csv.lines().skip(1).map(error).zip(errors);
    assert_eq!(
        pairs.filter(|(a, b)| (a / b - 1.0).abs() < 1e-15).count(),
        3
    );

    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("errors.csv");
    parareal(&format!("{arguments} --csv {}", file.display()));
    assert_eq!(std::fs::read_to_string(file).unwrap(), csv);
}

#[test]
fn bad_input_names_its_cause() {
    for (arguments, expected) in [
        ("lobatto3 --steps 100 -J 7", "--steps 98 or --steps 105"),
        ("lobatto3 -J 0", "-J: 0 is outside"),
        ("lobatto3 --cells 1", "--cells: 1 is outside"),
        (
            "lobatto3 --cells 2000000000 --steps 2000000000 -J 2",
            "GiB of memory",
        ),
        ("lobatto3 --final-time nan", "--final-time"),
        ("lobatto3 --epsilon 0.1", "--problem allen-cahn"),
        ("lobatto3 --u0 sin(y)", "--u0: `y` is not known"),
        ("lobatto3 --u0 x<1", "step(1 - x)"),
        (
            "lobatto3 --u0 sqrt(x-1)",
            "--u0: the expression is undefined",
        ),
        ("lobatto3 --cells 9 --source log(0.5-t)", "at t = 0.5"),
        ("lobatto3 --spectrum-max 10", "at least 4053"),
        ("lobatto3 --json --csv", "name a file"),
        ("rk4", "blew up in fine step 14 (t = 4.667e-3)"),
        ("lobatto3 --coarse rk4", "blew up in coarse step"),
        (
            "lobatto2 --problem allen-cahn --cells 50 --steps 600 --epsilon 0.02 --u0 cos(3*x)",
            "too long for the reaction",
        ),
        (
            "lobatto3 --problem allen-cahn --cells 50 --steps 600 --epsilon 0.005 --u0 cos(3*x)/2",
            "Newton's method failed in fine step",
        ),
    ] {
        assert_refused(arguments, expected);
    }
    for (problem, expected) in [
        ("heat-step", "lists p and c"),
        ("allen-cahn", "as a tableau"),
    ] {
        let run = rkcheck_with_input(&["parareal", "-", "--problem", problem], "r = '1/(1 - z)'");
        assert!(
            run.code == 2 && run.stderr.contains(expected),
            "{}",
            run.stderr
        );
    }
}
