//! Both ways to install give a `subgoal` that works away from the checkout.
//!
//! They build without optimisation, in one folder that is kept, so as to take little time.

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::tempdir;

use crate::shell::{CHECKOUT, command, output, run};

fn cargo(folder: &Path, line: &str) -> Command {
    let mut cargo = command(folder, env!("CARGO"), line);
    cargo.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("install"));
    cargo
}

fn assert_works(here: &Path) {
    let subgoal = &here.join("bin/subgoal");
    assert!(run(here, subgoal, "--version").contains(env!("CARGO_PKG_VERSION")));
    assert!(run(here, subgoal, "demo").contains("ch-sg"));
    run(here, subgoal, "generate maze --size 40 --queries 20 --out a.map");
    assert!(run(here, subgoal, "run a.map --out out --json").contains("\"optimal\": 20"));
    assert!(run(here, subgoal, "submit ch-sg --out submission").contains("Rehearsed"));
    assert!(run(here, subgoal, "submit dynamic-sg --out library").contains("Rehearsed"));
}

#[test]
#[ignore = "run `make test-install`"]
fn from_git() {
    let dir = tempdir().unwrap();
    let mut install =
        cargo(dir.path(), "install --profile unoptimised --locked --root . subgoal --git");
    output(install.arg(format!("file://{CHECKOUT}")));
    assert_works(dir.path());
}

#[test]
#[ignore = "run `make test-install`"]
fn from_the_packages() {
    let dir = tempdir().unwrap();
    let (here, version) = (dir.path(), env!("CARGO_PKG_VERSION"));
    let line = "package --workspace --locked --allow-dirty --no-verify --registry crates-io";
    output(cargo(Path::new(CHECKOUT), line).arg("--target-dir").arg(here));

    // The packages stand in for the registry's copies of each other.
    let mut install =
        cargo(here, &format!("install --profile unoptimised --root . --path subgoal-{version}"));
    for item in fs::read_dir(here.join("package")).unwrap() {
        let file = item.unwrap().file_name().into_string().unwrap();
        let Some(name) = file.strip_suffix(&format!("-{version}.crate")) else { continue };
        run(here, "tar", &format!("-mxzf package/{file}"));
        if name != "subgoal" {
            install.args(["--config", &format!("patch.crates-io.{name}.path='{name}-{version}'")]);
        }
    }
    output(&mut install);
    assert_works(here);
}
