//! A scratch folder with a small problem, in which `subgoal` and mock entries run.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use serde_json::Value;
use tempfile::TempDir;

pub const SUBGOAL: &str = env!("CARGO_BIN_EXE_subgoal");

const MAP: &str = "type octile\nheight 3\nwidth 8\nmap\n......@.\n.@@@@.@.\n......@.\n";
/// Starts, goals and lengths on the grid. The fourth query stays put; the fifth has no path.
const QUERIES: [&str; 5] = ["0 0 5 0 5", "0 0 5 1 6", "0 1 4 2 5", "2 2 2 2 0", "0 0 7 0 0"];

pub struct Sandbox(TempDir);

/// What a command printed.
pub struct Printed {
    pub out: String,
    pub err: String,
}

impl Sandbox {
    /// Holds `a.map` and `a.map.scen`.
    pub fn new() -> Sandbox {
        let sandbox = Sandbox(tempfile::tempdir().unwrap());
        fs::create_dir(sandbox.path("tmp")).unwrap();
        sandbox.add_problem("a", 5);
        sandbox
    }

    /// Writes the map under another name, with the first few queries.
    pub fn add_problem(&self, name: &str, queries: usize) {
        let line = |query| format!("0\t{name}.map\t8\t3\t{}\n", str::replace(query, ' ', "\t"));
        let lines: String = QUERIES.into_iter().take(queries).map(line).collect();
        self.write(&format!("{name}.map"), MAP);
        self.write(&format!("{name}.map.scen"), format!("version 1\n{lines}"));
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: impl AsRef<Path>) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The files in a folder whose names end so, in order.
    pub fn list(&self, folder: &str, ending: &str) -> Vec<PathBuf> {
        let items = fs::read_dir(self.path(folder)).into_iter().flatten();
        let mut files: Vec<PathBuf> = items.map(|item| item.unwrap().path()).collect();
        files.retain(|file| file.to_string_lossy().ends_with(ending));
        files.sort();
        files
    }

    /// Writes a start-kit executable that runs the shell's `script` when it is called with `flag`,
    /// and is otherwise honest. The script may call `honest "$@"`, and keep notes in `$HERE`.
    pub fn mock(&self, name: &str, flag: &str, script: &str) {
        let honest = r#"honest() { "$SUBGOAL" gppc "${ENTRY:-sg}" "$@"; }"#;
        let cases = format!("case $1 in {flag}) {script} ;; *) honest \"$@\" ;; esac");
        self.write(name, format!("#!/bin/sh\n{honest}\n{cases}\n"));
        fs::set_permissions(self.path(name), fs::Permissions::from_mode(0o755)).unwrap();
    }

    pub fn program(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).stdin(Stdio::null());
        command.env("SUBGOAL", SUBGOAL).env("HERE", self.0.path()).env("TMPDIR", self.path("tmp"));
        command
    }

    /// `subgoal` with the arguments that spaces part in `line`.
    pub fn command(&self, line: &str) -> Command {
        let mut command = self.program(SUBGOAL);
        command.args(line.split_whitespace());
        command
    }

    /// Runs `subgoal`, which must end with `status`.
    #[track_caller]
    pub fn run(&self, line: &str, status: i32) -> Printed {
        finish(&mut self.command(line), status)
    }

    /// The rows of `subgoal run`.
    #[track_caller]
    pub fn rows(&self, line: &str, status: i32) -> Vec<Value> {
        self.run(&format!("run {line} --json"), status).rows()
    }

    /// The records of a CSV file, with every field as text.
    pub fn table(&self, file: impl AsRef<Path>) -> Vec<std::collections::HashMap<String, String>> {
        let reader = csv::Reader::from_path(self.path(file)).unwrap();
        reader.into_deserialize().map(Result::unwrap).collect()
    }

    /// Whether any process that a mock noted in `$HERE/pids` is alive.
    pub fn has_survivors(&self) -> bool {
        let pids = self.read("pids");
        assert!(!pids.trim().is_empty());
        pids.split_whitespace().any(|pid| signal("0", pid))
    }
}

impl Printed {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }

    pub fn rows(&self) -> Vec<Value> {
        serde_json::from_value(self.json()).unwrap()
    }
}

#[track_caller]
pub fn finish(command: &mut Command, status: i32) -> Printed {
    let output = command.output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    assert_eq!(output.status.code(), Some(status), "{command:?}\n{out}\n{err}");
    Printed { out, err }
}

/// Sends a signal to a process that a test started, and tells whether it was there.
pub fn signal(name: &str, pid: &str) -> bool {
    let kill = Command::new("sh").args(["-c", r#"kill -s "$0" "$1""#, name, pid]).output();
    kill.unwrap().status.success()
}

#[track_caller]
pub fn wait_until(mut holds: impl FnMut() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(120);
    while !holds() {
        assert!(Instant::now() < deadline, "the wait was in vain");
        sleep(Duration::from_millis(20));
    }
}

#[track_caller]
pub fn assert_has(text: impl ToString, words: &str) {
    let text = text.to_string();
    assert!(text.contains(words), "no `{words}` in:\n{text}");
}

pub fn column<'a>(rows: &'a [Value], name: &str) -> Vec<&'a Value> {
    rows.iter().map(|row| &row[name]).collect()
}

pub fn number(row: &Value, name: &str) -> f64 {
    row[name].as_f64().unwrap_or_else(|| panic!("no {name} in {row}"))
}
