//! The manual: its commands work, and no link is dead.

use std::path::{Path, PathBuf};
use std::{env, fs};

use tempfile::tempdir;

use crate::shell::{CHECKOUT, SUBGOAL, code_blocks, command};

/// `make` and `cargo` run in the checkout, whose builds they share. All else runs in an empty
/// folder, with the `subgoal` that the README itself installs.
const PRELUDE: &str = r#"
set -euo pipefail
export CARGO_INSTALL_ROOT="$PWD/.tools" PATH="$PWD/.tools/bin:$PATH"
make() { command make -C "$CHECKOUT" "$@"; }
cargo() (
    cd "$CHECKOUT"
    if [ "$1" = install ]; then set -- "$@" --profile "$PROFILE"; fi
    command cargo "$@"
)
ln -s "$(cd "$CHECKOUT" && realpath "$DATA")"/* .
set -x
"#;

#[test]
#[ignore = "run `make test-manual`"]
fn the_readmes_commands_work() {
    assert!(env::var_os("DATA").is_some(), "run `make test-manual DATA=FOLDER`");
    let commands = code_blocks("README.md", "sh");
    let dir = tempdir().unwrap();
    let mut bash = command(dir.path(), "bash", "-c");
    let status = bash.arg([PRELUDE, &commands].concat()).env("CHECKOUT", CHECKOUT).status();
    assert!(status.unwrap().success(), "the last command above failed");
    assert!(dir.path().join(".tools/bin/subgoal").is_file(), "the README installs nothing");
}

#[test]
#[ignore = "run `make test-manual`"]
fn each_pages_commands_work_in_an_empty_folder() {
    let tools = Path::new(SUBGOAL).parent().unwrap();
    for page in [
        "entries",
        "tree-sg",
        "running",
        "own-entry",
        "report",
        "one-query",
        "anyangle",
        "lattice",
        "dynamic-track",
    ] {
        let commands = code_blocks(&format!("docs/{page}.md"), "sh");
        let script = format!("PATH=\"$TOOLS:$PATH\"\n{commands}");
        let dir = tempdir().unwrap();
        let status = command(dir.path(), "bash", "-euxc").arg(script).env("TOOLS", tools).status();
        assert!(status.unwrap().success(), "the last command above, from {page}.md, failed");
    }
}

#[test]
#[ignore = "run `make test-manual`"]
fn the_robots_page_works_on_the_files_that_it_names() {
    let files = Path::new(CHECKOUT).join(env::var_os("DATA").unwrap()).join("robots");
    let commands = code_blocks("docs/robots.md", "sh");
    let script = format!("PATH=\"$TOOLS:$PATH\"\ncp \"$FILES\"/* .\n{commands}");
    let dir = tempdir().unwrap();
    let mut bash = command(dir.path(), "bash", "-euxc");
    bash.arg(script).env("TOOLS", Path::new(SUBGOAL).parent().unwrap()).env("FILES", files);
    assert!(bash.status().unwrap().success(), "the last command above failed");
    assert!(dir.path().join("robot.svg").is_file());
}

#[test]
#[ignore = "run `make test-manual`"]
fn every_link_leads_to_a_file() {
    let docs = fs::read_dir(Path::new(CHECKOUT).join("docs")).unwrap();
    let pages = docs.map(|item| item.unwrap().path());
    let pages = pages.filter(|page| page.extension().is_some_and(|ending| ending == "md"));
    let mut targets: Vec<PathBuf> = Vec::new();
    for page in pages.chain([Path::new(CHECKOUT).join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).filter_map(|link| link.split([')', '#']).next());
        let files = links.filter(|link| !link.is_empty() && !link.contains("://"));
        targets.extend(files.map(|file| page.with_file_name(file)));
    }
    assert!(!targets.is_empty());
    targets.retain(|target| !target.exists());
    assert_eq!(targets, [] as [PathBuf; 0]);
}
