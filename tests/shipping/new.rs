//! Each entry that `subgoal new` writes is built, linted, run against the oracle and submitted.

use std::fs;
use std::path::Path;

use serde_json::Value;
use tempfile::{TempDir, tempdir};

use crate::shell::{SUBGOAL, command, fails, output, run};

/// Writes and compiles `mine/`.
fn made(language: &str, track: &str) -> TempDir {
    let dir = tempdir().unwrap();
    run(dir.path(), SUBGOAL, &format!("new mine --language {language} --track {track}"));
    let built = command(dir.path(), dir.path().join("mine/compile.sh"), "").output().unwrap();
    let said = String::from_utf8_lossy(&built.stderr);
    assert!(built.status.success() && !said.contains("warning"), "{said}");
    dir
}

/// The noise is full of cells that touch diagonally, and the changes cut some paths off.
fn assert_optimal(here: &Path, track: &str) {
    for (seed, kind) in
        ["random --density 0.35", "random", "rooms --scale 5", "caves"].iter().enumerate()
    {
        let line = format!("generate {kind} --size 40x28 --queries 150 --seed {seed} --out maps/");
        run(here, SUBGOAL, &format!("{line} --track {track}"));
    }
    let rows: Vec<Value> =
        serde_json::from_str(&run(here, SUBGOAL, "run maps -e exec:mine --json")).unwrap();
    assert_eq!(rows.len(), 4);
    for row in rows {
        let words = ["entry", "track", "guarantee", "message"].map(|name| &row[name]);
        assert_eq!(words, ["mine", track, "optimal", ""]);
        assert_eq!(row["optimal"], 150);
        assert!(track == "dynamic" || row["expansions"].as_f64() > Some(1.0), "{row}");
    }
}

fn check(language: &str, lint: impl Fn(&Path)) {
    for track in ["classic", "anyangle", "dynamic"] {
        let dir = made(language, track);
        let (here, mine) = (dir.path(), &dir.path().join("mine"));
        run(mine, "shellcheck", "compile.sh");
        lint(mine);
        assert_optimal(here, track);
        let mut submit = command(here, SUBGOAL, "submit exec:mine");
        if (language, track) == ("python", "dynamic") {
            fails(&mut submit, 1, "left no lib/libGPPCentry.so");
        } else {
            let ended = submit.output().unwrap();
            assert!(ended.status.success() && ended.stderr.is_empty(), "{ended:?}");
        }
    }
}

#[test]
#[ignore = "run `make test-new`"]
fn cpp() {
    let line = "--quiet --error-exitcode=1 --enable=warning,portability .";
    check("cpp", |mine| drop(run(mine, "cppcheck", line)));
}

#[test]
#[ignore = "run `make test-new`"]
fn python() {
    check("python", |mine| {
        let settings = Path::new(crate::shell::CHECKOUT).join("pyproject.toml");
        output(command(mine, "ruff", "check --no-cache --config").arg(settings));
        run(mine, "ruff", "format --no-cache --check --line-length 100");
        run(mine, "mypy", "--strict --cache-dir ../cache driver.py");
    });
}

#[test]
#[ignore = "run `make test-new`"]
fn rust() {
    let line = "clippy --quiet --target-dir target -- -D warnings";
    check("rust", |mine| drop(run(mine, env!("CARGO"), line)));
}

fn edit(file: &Path, old: &str, new: &str) {
    let text = fs::read_to_string(file).unwrap();
    assert!(text.contains(old), "{text}");
    fs::write(file, text.replace(old, new)).unwrap();
}

#[test]
#[ignore = "run `make test-new`"]
fn an_entry_that_cuts_corners_when_timed_is_refused() {
    let is_timed = r#"([] { std::string word; std::ifstream words("/proc/self/cmdline");
        while (std::getline(words, word, '\0')) if (word == "-run") return 5; return 1; })()"#;
    for track in ["classic", "dynamic"] {
        let dir = made("cpp", track);
        let source = &dir.path().join("mine/Entry.cpp");
        edit(
            source,
            "namespace {",
            &format!("#include <fstream>\nnamespace {{ int weight = {is_timed};"),
        );
        edit(source, "distance + Octile", "distance + weight * Octile");
        fails(&mut command(dir.path(), SUBGOAL, "submit exec:mine"), 1, "differs between passes");
    }
}

#[test]
#[ignore = "run `make test-new`"]
fn a_library_is_taken_if_apt_txt_supplies_it() {
    let dir = made("cpp", "classic");
    let (here, mine) = (dir.path(), dir.path().join("mine"));
    edit(&mine.join("compile.sh"), "-Wall", "-fopenmp");
    let threads = "#pragma omp parallel\n  std::srand(1);\n  return new Search";
    edit(&mine.join("Entry.cpp"), "  return new Search", threads);
    for packages in ["g++", "libgomp1"] {
        fs::write(mine.join("apt.txt"), packages).unwrap();
        assert!(run(here, SUBGOAL, "submit exec:mine").contains("Rehearsed"));
    }
    fs::write(mine.join("apt.txt"), "procps").unwrap();
    fails(&mut command(here, SUBGOAL, "submit exec:mine"), 1, "libgomp.so.1, which no package");
}
