//! The main command, `factor`, `kappa`, `list` and `design`.

use serde_json::{Value, json};

use crate::support::{Run, rkcheck, rkcheck_with_input};

fn bounds(enclosure: &Value) -> [f64; 2] {
    ["lo", "hi"].map(|key| enclosure[key].as_str().unwrap().parse().unwrap())
}

#[test]
fn the_text_reads_as_a_proof() {
    let run = rkcheck("tableaux/calahan.toml --gamma 0.31");
    assert_eq!(run.code, 0);
    // A maximiser's last digit may differ between processors, so the table is cut after Φ.
    let is_row = |line: &str| line.starts_with("   ");
    let lines: Vec<String> = run
        .stdout
        .lines()
        .map(|line| {
            line.chars()
                .take(if is_row(line) { 19 } else { 200 })
                .collect()
        })
        .collect();
    insta::assert_snapshot!(lines.join("\n"));
}

#[test]
fn the_json_has_the_fixed_keys() {
    let answer = rkcheck("check sdirk2 --json").json();
    assert_eq!(
        (&answer["format"], &answer["verdict"], &answer["threshold"]),
        (&json!(1), &json!("certified"), &json!(3))
    );
    assert_eq!(answer["witness"]["J"], 2);
    assert!(bounds(&answer["witness"])[0] > 0.31);
    assert_eq!(
        answer["stability_function"]["numerator"],
        json!(["1", "-1 + sqrt(2)"])
    );
    assert_eq!(
        answer["properties"]["l_stable"],
        json!({ "value": true, "exact": true })
    );
    assert_eq!(answer["warnings"], json!([]));
}

#[test]
fn a_refutation_names_the_modes_and_a_remedy_that_works() {
    let run = rkcheck("crank-nicolson -J 10");
    assert_eq!(run.code, 1);
    assert!(run.stdout.contains("the stiff modes"), "{}", run.stdout);
    let remedies: Vec<_> = run
        .stdout
        .lines()
        .filter_map(|line| line.split_once("J = 10 passes with "))
        .collect();
    assert!(!remedies.is_empty());
    for (_, option) in remedies {
        assert_eq!(
            rkcheck(&format!("crank-nicolson -J 10 {option}")).code,
            0,
            "{option}"
        );
    }
}

#[test]
fn a_claim_beyond_the_method_is_undecided() {
    let run = rkcheck("lobatto3 --coarse crank-nicolson --relaxation fcf --json");
    assert_eq!((run.code, &run.json()["verdict"]), (3, &json!("undecided")));
}

#[test]
fn several_schemes_exit_with_the_worst() {
    assert_eq!(rkcheck("lobatto2 lobatto3").code, 0);
    let run = rkcheck("gauss2 lobatto3 --json");
    assert_eq!(
        (run.code, &run.json()["results"][1]["threshold"]),
        (1, &json!(2))
    );
    let run = rkcheck("missing.toml gauss2 lobatto3");
    assert_eq!(run.code, 2);
    assert!(run.stdout.contains("1 certified, 1 refuted") && run.stderr.contains("missing.toml"));
}

#[test]
fn bad_options_are_named_with_a_fix() {
    for (line, named) in [
        ("lobatto3 --gamma 1", "--gamma"),
        ("lobatto3 --gamma -0.3", "--gamma"),
        ("lobatto3 --gamma sqrt(2)/4", "--gamma"),
        ("lobatto3 -J 0", "-J"),
        ("lobatto3 -J 9..2", "2..9"),
        ("lobatto3 -J 2.5", "whole number"),
        ("lobatto3 -J 2..99999999", "limit"),
        ("lobatto3 --sector 120", "--sector"),
        ("lobatto3 --spectrum-max 0", "--spectrum-max"),
        ("lobatto3 --slices 10 --tolerance 2", "--tolerance"),
        ("lobatto2 lobatto3 --certificate c.json", "one scheme"),
        ("tableaux/rk4.toml --certificate tableaux/rk4.toml", "input"),
        ("factor lobatto3 -J 2 --digits 100000", "--digits"),
        ("kappa -1", "alpha"),
        ("facter lobatto3 -J 2", "rkcheck factor"),
        ("--json info lobatto3", "rkcheck info"),
        ("design lobatto3 -J 2 --degree 0 -o g.toml", "--degree"),
        ("design rk4 -J 2 -o g.toml", "unstable"),
    ] {
        let run = rkcheck(line);
        assert_eq!(run.code, 2, "{line}");
        assert!(
            run.stderr.contains(named) && run.stderr.contains("fix:"),
            "{line}: {}",
            run.stderr
        );
    }
}

#[test]
fn factors_come_in_the_order_asked() {
    let answer = rkcheck("factor backward-euler -J inf,2..40,2.. --json").json();
    let factors = answer["factors"].as_array().unwrap();
    let ratios: Vec<Value> = [json!("inf")]
        .into_iter()
        .chain((2..=40).map(Value::from))
        .chain([json!("2..")])
        .collect();
    assert_eq!(
        factors
            .iter()
            .map(|factor| factor["J"].clone())
            .collect::<Vec<_>>(),
        ratios
    );
    let [lo, hi] = bounds(&factors[1]);
    assert!(lo <= 0.125 && 0.125 <= hi && hi - lo <= 1e-10);
    assert_eq!(
        rkcheck("factor rk4 -J 2 --json").json()["factors"][0]["lo"],
        "inf"
    );
}

#[test]
fn kappa_is_beside_its_bound() {
    let kappa = &rkcheck("kappa 1.02 --json").json()["kappa"][0];
    assert!((bounds(kappa)[0] - 0.307_797_916_75).abs() < 1e-10);
    assert!((kappa["bound"].as_f64().unwrap() - (-0.98f64).exp()).abs() < 1e-14);
}

#[test]
fn slices_give_iterations_and_a_speed_up() {
    // 0.31¹¹ > 10⁻⁶ > 0.31¹².
    let guarantee =
        &rkcheck("lobatto3 --slices 120 --tolerance 1e-6 --json").json()["guarantees"][0];
    assert_eq!(
        (&guarantee["iterations"], &guarantee["best_speed_up"]),
        (&json!(12), &json!(10.0))
    );
}

#[test]
fn the_list_decides_every_scheme() {
    let answer = rkcheck("list --json").json();
    let schemes = answer["schemes"].as_array().unwrap();
    assert_eq!(
        schemes.len(),
        std::fs::read_dir("tableaux").unwrap().count()
    );
    assert!(
        schemes
            .iter()
            .all(|scheme| scheme["verdict"] != "undecided")
    );
    let calahan = schemes
        .iter()
        .find(|scheme| scheme["name"] == "calahan")
        .unwrap();
    assert_eq!(
        (&calahan["threshold"], &calahan["stability"]),
        (&json!(4), &json!("A-stable"))
    );
}

#[test]
fn a_design_is_proved_and_runs_in_the_solver() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("coarse.toml");
    let with_file = |line: &str| {
        let words: Vec<&str> = line
            .split(' ')
            .chain([file.to_str().unwrap(), "--json"])
            .collect();
        rkcheck_with_input(&words, "").json()
    };
    let proved = bounds(&with_file("design lobatto3 -J 10.. --degree 2 -o")["worst"])[1];
    let run = with_file("parareal lobatto3 -J 10 --cells 100 --steps 400 --iterations 4 --coarse");
    assert_eq!(run["verdict"], "confirmed");
    assert!(run["observed_factor"].as_f64().unwrap() <= proved && proved < 0.0135);
}

/// An explicit first stage: r is bounded only if b₁·a₂₂ = b₂·a₂₁, which five digits break.
const FIVE_DIGITS: &str = "A = [[0, 0], [0.28571, 0.57143]]\nb = [0.33333, 0.66667]";

fn with_five_digits(line: &str) -> Run {
    rkcheck_with_input(&line.split(' ').collect::<Vec<_>>(), FIVE_DIGITS)
}

fn codes(answer: &Value) -> Vec<&str> {
    let warnings = answer["warnings"].as_array().unwrap();
    warnings
        .iter()
        .map(|it| it["code"].as_str().unwrap())
        .collect()
}

#[test]
fn every_command_speaks_of_the_digits_as_typed() {
    let check = with_five_digits("- --json");
    let answer = check.json();
    assert_eq!((check.code, codes(&answer)), (1, vec!["as-typed"]));
    assert_eq!(answer["readings"]["restored"]["verdict"], "certified");
    let message = answer["warnings"][0]["message"].as_str().unwrap();
    let (_, rest) = message.split_once("--spectrum-max ").unwrap();
    let bound = rest.split(". ").next().unwrap();
    assert_eq!(
        with_five_digits(&format!("- --spectrum-max {bound}")).code,
        0
    );

    let factor = with_five_digits("factor - -J 2 --json").json();
    assert_eq!(
        (codes(&factor), &factor["factors"][0]["hi"]),
        (vec!["as-typed"], &json!("inf"))
    );
    let coarse = with_five_digits("lobatto3 --coarse - --json").json();
    assert!(
        coarse["reason"]
            .as_str()
            .unwrap()
            .starts_with("as typed, the coarse step")
    );
    assert!(
        with_five_digits("- --latex")
            .stdout
            .contains("as they are typed")
    );

    // At ΔT·λ = 1.1e7 the typed r is near −5, and the restored one −3/4.
    let run =
        with_five_digits("parareal - -J 2 --steps 8 --cells 6000 --iterations 1 --json").json();
    assert!(run["errors"][0].as_f64().unwrap() > 1e2 && codes(&run).contains(&"as-typed"));
}

#[test]
fn an_extra_leaves_the_verdict_alone() {
    for (line, code) in [
        ("rk4 -J 10000 --spectrum-max 1e6 --slices 10", 1),
        (
            "lobatto3 -J 2 --coarse forward-euler --sector 60 --spectrum-max 1",
            1,
        ),
    ] {
        let run = rkcheck(line);
        assert!(
            run.code == code && run.stdout.contains("refuted: Φ("),
            "{line}"
        );
    }
}

#[test]
fn one_number_has_one_last_digit() {
    let table = rkcheck("factor lobatto2 -J 2..,inf").stdout;
    assert_eq!(table.matches("0.2984256075 ").count(), 2, "{table}");
}

#[test]
fn digits_out_of_reach_leave_a_wider_enclosure_and_no_false_hope() {
    let run = rkcheck("factor lobatto3 -J 2.. --sector 90 --json");
    let factor = &run.json()["factors"][0];
    assert_eq!((run.code, &factor["hi"]), (3, &json!("inf")));
    // Φ(∞) on the imaginary axis is 1.63264555884.
    assert!(bounds(factor)[0] > 1.6326 && !run.stderr.contains("--budget"));
    assert!(
        !rkcheck("theta:0.6 -J 2 --gamma 0.29")
            .stdout
            .contains("threshold")
    );
}
