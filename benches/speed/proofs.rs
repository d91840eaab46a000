//! Whole runs of the commands that prove and check.

use std::path::Path;
use std::process::Command;

use criterion::Criterion;

const RUNS: [&str; 22] = [
    "lobatto2",
    "lobatto3",
    "lobatto4",
    "calahan",
    "sdirk2 --gamma 0.298426",
    "doubles.json",
    "lobatto-iiic:25",
    "factor lobatto3 -J 2",
    "factor lobatto3 -J 1000000",
    "factor lobatto3 -J 2..1000",
    "calahan --gamma 0.09 --coarse lobatto2",
    "calahan --gamma 0.12 --relaxation fcf",
    "calahan --gamma 0.45 --sector 45",
    "calahan --gamma 0.09 --coarse lobatto2 --relaxation fcf --sector 45 --spectrum-max 1000",
    "design lobatto3 -J inf --degree 3 -o coarse.toml",
    "predict lobatto3 -J 10 --slices 64",
    "predict lobatto3 -J 10 --slices 1000000",
    "predict backward-euler -J 2 --slices 256 --levels 6 --relaxation fcf",
    "calahan --certificate proof.json",
    "verify proof.json",
    "list",
    "--version",
];

/// Rewrites each long decimal of a JSON file as the nearest double.
fn round_to_doubles(file: &Path) {
    let text = std::fs::read_to_string(file).expect("a converted scheme");
    let round = |word: &str| {
        word.parse::<f64>()
            .map_or(word.to_owned(), |it| it.to_string())
    };
    let words: Vec<String> = text.split('"').map(round).collect();
    std::fs::write(file, words.join("\"")).expect("a scratch file");
}

pub fn benches(c: &mut Criterion) {
    let folder = tempfile::tempdir().expect("a scratch folder");
    let run = |line: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rkcheck"));
        let output = command.args(line.split(' ')).current_dir(&folder).output();
        assert!(output.expect("rkcheck starts").status.success(), "{line}");
    };
    run("calahan --certificate proof.json");
    run("convert radau-iia:8 -o doubles.json");
    round_to_doubles(&folder.path().join("doubles.json"));
    let mut group = c.benchmark_group("proofs");
    group.sample_size(10);
    for line in RUNS {
        group.bench_function(line, |b| b.iter(|| run(line)));
    }
    group.finish();
}
