//! A desk with a small problem, and mock entries to run on it.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;
use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::desk::Desk;

const ROWS: &str = "......@./.@@@@.@./......@.";
/// Starts, goals and lengths on the grid. The fourth query stays put; the fifth has no path.
const QUERIES: [&str; 5] = ["0 0 5 0 5", "0 0 5 1 6", "0 1 4 2 5", "2 2 2 2 0", "0 0 7 0 0"];

impl Desk {
    /// Holds `a.map` and `a.map.scen`.
    pub fn with_problem() -> Desk {
        let desk = Desk::new();
        desk.add_problem("a", QUERIES.len());
        desk
    }

    /// Writes the map under another name, with the first few queries.
    pub fn add_problem(&self, name: &str, queries: usize) {
        self.put_problem(name, ROWS, &QUERIES[..queries]);
    }

    /// Writes a start-kit executable that runs the shell's `script` when it is called with `flag`,
    /// and is otherwise honest. The script may call `honest "$@"`, and keep notes in `$HERE`.
    pub fn mock(&self, name: &str, flag: &str, script: &str) {
        let honest = r#"honest() { "$SUBGOAL" gppc "${ENTRY:-sg}" "$@"; }"#;
        let cases = format!("case $1 in {flag}) {script} ;; *) honest \"$@\" ;; esac");
        self.script(name, &format!("{honest}\n{cases}"));
    }

    /// Writes an executable shell script.
    pub fn script(&self, name: &str, text: &str) {
        self.put(name, format!("#!/bin/sh\n{text}\n"));
        fs::set_permissions(self.path(name), fs::Permissions::from_mode(0o755)).unwrap();
    }

    /// Whether any process that a mock noted in `$HERE/pids` is alive.
    pub fn has_survivors(&self) -> bool {
        let pids = self.text("pids");
        assert!(!pids.trim().is_empty());
        pids.split_whitespace().any(|pid| signal("0", pid))
    }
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
