//! Runs a `subgoal` executable, this one or an earlier release's, and reads its figures.

use std::path::Path;
use std::process::Command;

use serde_json::Value;

pub const SUBGOAL: &str = env!("CARGO_BIN_EXE_subgoal");

/// The words that follow `--` in `cargo bench`.
pub fn arguments() -> Vec<String> {
    std::env::args().skip(1).filter(|word| word != "--bench").collect()
}

/// The rows of a run that builds its indexes afresh, and in which every answer kept its guarantee.
pub fn run(executable: &str, input: &Path, entry: &str) -> Vec<Value> {
    let results = tempfile::tempdir().unwrap();
    let mut command = Command::new(executable);
    command.arg("run").arg(input).args(["--entry", entry, "--json", "--quiet", "--out"]);
    let output = command.arg(results.path().join("out")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let rows: Vec<Value> = serde_json::from_slice(&output.stdout).unwrap();
    let is_right = |row: &Value| row["guarantee"] == "none" || row["optimal"] == row["queries"];
    assert!(rows.iter().all(is_right), "{rows:#?}");
    rows
}

pub fn figure(row: &Value, column: &str) -> f64 {
    row[column].as_f64().unwrap_or_else(|| panic!("no {column} in {row}"))
}

/// The median of each figure over three rounds.
pub fn medians<const N: usize>(mut round: impl FnMut() -> [f64; N]) -> [f64; N] {
    let rounds = [(); 3].map(|()| round());
    std::array::from_fn(|column| {
        let mut figures = rounds.map(|round| round[column]);
        figures.sort_by(f64::total_cmp);
        figures[1]
    })
}
