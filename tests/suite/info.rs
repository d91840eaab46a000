//! `rkcheck info`.

use serde_json::json;

use crate::support::{rkcheck, rkcheck_with_input};

/// The L-stable SDIRK method of order 3, to six digits.
const ROUNDED: &str = "order = 3
A = [[0.435867], [0.282067, 0.435867], [1.20850, -0.644363, 0.435867]]
b = [1.20850, -0.644363, 0.435867]";

#[test]
fn the_text_shows_the_tableau_the_functions_and_why_a_property_fails() {
    let run = rkcheck("info lobatto3");
    assert_eq!(run.code, 0);
    for part in [
        "Lobatto IIIC, 3 stages: order 4, L-stable, (P1)-(P3) hold\n",
        "1/2 | 1/6   5/12   -1/12\n",
        "r(z) = (24 + 6z) / (24 - 18z + 6z² - z³)\n",
        "p_2(z) = (16 - 4z) / (24 - 18z + 6z² - z³)",
        "not 3: row 1 of Ac² = 1/12, not 0",
    ] {
        assert!(run.stdout.contains(part), "{part}\n{}", run.stdout);
    }
}

#[test]
fn json_tells_unbounded_from_undefined_and_undecided() {
    let properties = |line: &str| rkcheck(line).json()["properties"].clone();
    let gauss = properties("info gauss:9 --json");
    assert_eq!(
        gauss["real_interval"],
        json!({ "value": null, "exact": true, "status": "unbounded" })
    );
    assert_eq!(gauss["principal_error_norm"]["status"], "undecided");
    assert_eq!(gauss["principal_error_norm"]["exact"], false);
    let function = rkcheck_with_input(&["info", "-", "--json"], "r = '1/(1 - z)'").json();
    assert_eq!(function["properties"]["order"]["status"], "undefined");
}

#[test]
fn embedded_weights_have_their_own_order_and_stability() {
    let pair = "A = [[0, 0], ['1/2', '1/2']]\nb = ['1/2', '1/2']\nb_embedded = [0, 1]";
    let properties = &rkcheck_with_input(&["info", "-", "--json"], pair).json()["properties"];
    let values = ["order", "a_stable", "embedded_order", "embedded_a_stable"]
        .map(|it| &properties[it]["value"]);
    assert_eq!(json!(values), json!([2, true, 1, false]));
}

#[test]
fn a_rounded_table_has_its_order_only_within_rounding() {
    let run = rkcheck_with_input(&["info", "-", "--json"], ROUNDED);
    let (found, order) = (run.json(), run.json()["properties"]["order"].clone());
    assert_eq!(
        (run.code, &order["value"], &order["exact"]),
        (0, &json!(3), &json!(false))
    );
    assert!((1e-7..1e-5).contains(&order["residual"].as_f64().unwrap()));
    assert_eq!(
        (&found["stability_function"]["restored"], &found["warnings"]),
        (&json!(true), &json!([]))
    );

    let literal = rkcheck_with_input(&["info", "-", "--exact"], ROUNDED);
    assert_eq!(literal.code, 1);
    assert!(
        literal.stdout.contains("it does hold within rounding"),
        "{}",
        literal.stdout
    );
}

#[test]
fn a_name_cannot_steer_the_terminal() {
    let run = rkcheck_with_input(
        &["info", "-"],
        "name = \"a\\u001b[2Jb\\nc\"\nA = [[1]]\nb = [1]",
    );
    assert!(run.stdout.lines().next().unwrap().contains("c: order 1"));
    assert!(!run.stdout.contains('\u{1b}'));
}

#[test]
fn a_bad_family_says_what_would_do() {
    for (spec, part) in [
        ("gauss:0", "from 1 to"),
        ("lobatto-iiic:1", "from 2 to"),
        ("gauss:101", "limit of 100"),
        ("radau-iia:three", "radau-iia:5"),
        ("gaus:3", "did you mean gauss?"),
        ("theta:1/0", "zero"),
    ] {
        let run = rkcheck(&format!("info {spec}"));
        assert!(
            run.code == 2 && run.stderr.contains(part),
            "{spec}: {}",
            run.stderr
        );
    }
}

#[test]
fn a_hundred_stages_are_analysed() {
    // A hundred midpoint steps.
    let entry = |i: usize, j: usize| ["'1/100'", "'1/200'", "0"][(j.cmp(&i) as isize + 1) as usize];
    let row = |i| {
        format!(
            "[{}]",
            (0..100).map(|j| entry(i, j)).collect::<Vec<_>>().join(",")
        )
    };
    let table = format!(
        "A = [{}]\nb = {}",
        (0..100).map(row).collect::<Vec<_>>().join(","),
        row(100)
    );
    let run = rkcheck_with_input(&["info", "-"], table);
    assert!(
        run.stdout
            .starts_with("standard input: order 2, A-stable, (P3) fails"),
        "{}{}",
        run.stdout,
        run.stderr
    );
}

#[test]
fn every_command_that_takes_a_scheme_can_pick_from_its_file() {
    let pair = "A = [0 0; 1 0]; b = [1/2 1/2];\nA_im = [1 0; -1 1]; b_im = [1/2 1/2];";
    let run = |line: &str| rkcheck_with_input(&line.split(' ').collect::<Vec<_>>(), pair);
    assert_eq!(
        run("info - --json").json()["warnings"][0]["code"],
        "other-tableau"
    );
    for command in ["info -", "- -J 2", "factor - -J 2"] {
        let function = |pick| {
            run(&format!("{command} --json --pick {pick}")).json()["stability_function"].take()
        };
        assert_eq!(
            function("explicit")["denominator"],
            json!(["1"]),
            "{command}"
        );
        assert_eq!(
            function("A=A_im")["denominator"],
            json!(["1", "-2", "1"]),
            "{command}"
        );
    }
    assert!(run("convert - --pick 1").stdout.contains(r#"["1", "0"]"#));
    let coarse =
        run("factor sdirk2 -J 2 --spectrum-max 1 --json --coarse - --coarse-pick explicit").json();
    assert_eq!(
        coarse["setting"]["coarse_stability_function"]["denominator"],
        json!(["1"])
    );
    assert_eq!(run("info - --pick gauss").code, 2);
}
