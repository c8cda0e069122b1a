//! `subgoal submit`, on a computer that can rehearse.
#![cfg(all(target_os = "linux", target_arch = "x86_64"))]

use std::fs;
use std::io::Write;
use std::path::Path;

use tempfile::tempdir;

use crate::shell::{SUBGOAL, command, example, fails, run, write_problem};

/// Writes a copy of `program` with each `from` replaced by `to`, of the same length.
fn write_patched(program: &Path, copy: &Path, patches: &[(&str, &str)]) {
    let mut bytes = fs::read(program).unwrap();
    // The names of libraries and versions lie near the start.
    let head = &mut bytes[..1 << 15];
    for (from, to) in patches {
        while let Some(place) = head.windows(from.len()).position(|text| text == from.as_bytes()) {
            head[place..][..to.len()].copy_from_slice(to.as_bytes());
        }
    }
    fs::write(copy, bytes).unwrap();
}

/// Submits with the build under test. On a system newer than the server that build is too new to
/// be carried. The refusal is then all that can be checked, which is said aloud, and fails under CI.
fn submitted(folder: &Path, line: &str) -> bool {
    let ended = command(folder, SUBGOAL, &format!("submit {line}")).output().unwrap();
    let complaint = String::from_utf8_lossy(&ended.stderr);
    let needs = complaint.split_once("it needs GLIBC_2.").map(|(_, rest)| &rest[..2]);
    assert!(ended.status.success() || needs > Some("35"), "{complaint}");
    if !ended.status.success() {
        let note = "the checks of `submit` are skipped, as they need glibc 2.36 or older";
        assert!(std::env::var_os("CI").is_none(), "{note}");
        // Unlike `eprintln!`, this is not captured.
        let _ = writeln!(std::io::stderr(), "{note}");
    }
    ended.status.success()
}

#[test]
fn a_submission_answers_as_its_entry_and_loses_no_file() {
    let dir = tempdir().unwrap();
    let (here, out) = (dir.path(), &dir.path().join("out"));
    fs::create_dir(out).unwrap();
    fs::write(out.join("compile.sh"), "mine").unwrap();
    if !submitted(here, "polyanya --out out") || !submitted(here, "ch-sg:cells=all --out out") {
        return;
    }
    let names = fs::read_dir(out).unwrap().map(|item| item.unwrap().file_name());
    let mut names: Vec<_> = names.collect();
    names.sort();
    let ours =
        ["apt.txt", "compile.sh", "compile.sh.orig", "config.json", "entry.bin", "version.txt"];
    assert_eq!(names, ours);
    assert_eq!(fs::read_to_string(out.join("compile.sh.orig")).unwrap(), "mine");

    write_problem(out, "classic");
    run(out, out.join("compile.sh"), "");
    run(out, out.join("run"), "-pre a.map none");
    let paths = run(out, out.join("run"), "-check a.map a.map.scen");
    assert_eq!(paths.matches(" valid ").count(), 20);
    assert_eq!(paths, run(out, SUBGOAL, "gppc ch-sg:cells=all -check a.map a.map.scen"));
    assert_ne!(paths, run(out, SUBGOAL, "gppc ch-sg -check a.map a.map.scen"));
}

#[test]
fn an_entry_of_ones_own_is_submitted_only_if_it_passes_the_rehearsal() {
    let dir = tempdir().unwrap();
    fs::copy(example("own_entry"), dir.path().join("mine")).unwrap();
    if submitted(dir.path(), "exec:mine --out good") {
        assert!(dir.path().join("good/entry.bin").is_file());
        let mut idle = command(dir.path(), SUBGOAL, "submit exec:/bin/true --out bad");
        fails(&mut idle, 1, "-check gave 0 paths of 100");
        assert!(!dir.path().join("bad").exists());
    }
}

#[test]
fn a_library_of_ones_own_is_raced_and_submitted() {
    let dir = tempdir().unwrap();
    let here = dir.path();
    fs::copy(example("libown_dynamic_entry.so"), here.join("mine.so")).unwrap();
    write_problem(here, "dynamic");
    let rows = run(here, SUBGOAL, "run a.map --entry exec:mine.so --json");
    assert!(rows.contains("\"valid\": 20") && rows.contains("\"changes\": 4"), "{rows}");
    if submitted(here, "exec:mine.so --out .") {
        run(here, here.join("compile.sh"), "");
        let [built, given] =
            ["lib/libGPPCentry.so", "mine.so"].map(|name| fs::read(here.join(name)));
        assert!(built.unwrap() == given.unwrap());
        assert_eq!(fs::read_to_string(here.join("version.txt")).unwrap(), "2.0.0");
    }
    let mut driver = command(here, SUBGOAL, "submit exec:/bin/true --track dynamic --out bad");
    fails(&mut driver, 2, "takes a shared library");
}

#[test]
fn what_the_server_could_not_run_is_refused() {
    let dir = tempdir().unwrap();
    let refuses = |line: &str, words: &str| {
        fails(&mut command(dir.path(), SUBGOAL, &format!("submit {line} --out out")), 2, words);
        assert!(!dir.path().join("out").exists());
    };
    let program = Path::new("/bin/true");
    write_patched(program, &dir.path().join("newer"), &[("GLIBC_2.2.5", "GLIBC_2.360")]);
    write_patched(program, &dir.path().join("needy"), &[("libc.so.6", "libq.so.6")]);
    write_patched(program, &dir.path().join("nix"), &[("/lib64/ld-", "/store/ld-")]);
    fs::write(dir.path().join("script"), "#!/bin/sh\n").unwrap();
    refuses("astar --executable newer", "GLIBC_2.360");
    refuses("astar --executable needy", "libq.so.6");
    refuses("astar --executable nix", "/store/ld-");
    refuses("astar --executable script", "crt-static");
    refuses("astar --executable absent", "absent");
    refuses("dynamic-sg --executable script", "script has no library attached");
    refuses("ch-gs", "did you mean `ch-sg`");
    refuses("lattice-astar", "no lattice track");
}
