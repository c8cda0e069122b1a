//! A scratch folder in which to run the command, and what a run gave.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub const SUBGOAL: &str = env!("CARGO_BIN_EXE_subgoal");

/// Its shortest path from (0, 0) to (0, 2) is 8 long, and 6.83 if corners are cut.
pub const HOOK: &str = "..../@@@./....";

/// The text of a map whose rows are separated by `/`.
pub fn map(rows: &str) -> String {
    let (width, height) = size(rows);
    format!("type octile\nheight {height}\nwidth {width}\nmap\n{}\n", rows.replace('/', "\n"))
}

/// The text of a scenario whose queries are each given as `sx sy gx gy length`.
pub fn scenario(name: &str, rows: &str, queries: &[&str]) -> String {
    let (width, height) = size(rows);
    let row =
        |query: &&str| format!("0\t{name}\t{width}\t{height}\t{}\n", query.replace(' ', "\t"));
    format!("version 1\n{}", queries.iter().map(row).collect::<String>())
}

fn size(rows: &str) -> (usize, usize) {
    (rows.find('/').unwrap_or(rows.len()), rows.split('/').count())
}

pub struct Desk(tempfile::TempDir);

impl Desk {
    pub fn new() -> Desk {
        let desk = Desk(tempfile::tempdir().unwrap());
        fs::create_dir_all(desk.path("tmp")).unwrap();
        desk
    }

    /// Deep enough that a search for maps stays within the temporary folder.
    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join("x/y/z").join(name)
    }

    pub fn put(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Desk {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
        self
    }

    /// Writes `NAME.map` and `NAME.map.scen`.
    pub fn put_problem(&self, name: &str, rows: &str, queries: &[&str]) -> &Desk {
        let file = format!("{name}.map");
        self.put(&file, map(rows)).put(&format!("{file}.scen"), scenario(&file, rows, queries))
    }

    pub fn get(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: impl AsRef<Path>) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The records of a CSV file, with every field as text.
    pub fn table(&self, file: impl AsRef<Path>) -> Vec<std::collections::HashMap<String, String>> {
        let reader = csv::Reader::from_path(self.path(file)).unwrap();
        reader.into_deserialize().map(Result::unwrap).collect()
    }

    /// The files in a folder whose names end so, in order.
    pub fn files(&self, folder: &str, ending: &str) -> Vec<PathBuf> {
        let items = fs::read_dir(self.path(folder)).unwrap();
        let mut files: Vec<PathBuf> = items.map(|item| item.unwrap().path()).collect();
        files.retain(|file| file.to_string_lossy().ends_with(ending));
        files.sort();
        files
    }

    /// The sorted names in a folder.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let name = |file: &PathBuf| file.file_name().unwrap().to_str().unwrap().to_owned();
        self.files(folder, "").iter().map(name).collect()
    }

    /// A program that runs here, with its temporary files in `tmp`.
    pub fn program(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.path("")).stdin(Stdio::null());
        command.env("SUBGOAL", SUBGOAL).env("HERE", self.path("")).env("TMPDIR", self.path("tmp"));
        command
    }

    /// `subgoal` with the arguments that spaces part in `line`.
    pub fn command(&self, line: &str) -> Command {
        let mut command = self.program(SUBGOAL);
        command.args(line.split_whitespace());
        command
    }

    pub fn subgoal(&self, line: &str) -> Ran {
        Ran::of(&mut self.command(line))
    }

    /// `subgoal run`, for its rows.
    pub fn run(&self, line: &str) -> Ran {
        self.subgoal(&format!("run --json --quiet {line}"))
    }
}

#[derive(Debug)]
pub struct Ran {
    status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    pub fn of(command: &mut Command) -> Ran {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran {
            status: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    #[track_caller]
    pub fn ends(self, status: i32) -> Ran {
        assert_eq!(self.status, Some(status), "{self:#?}");
        self
    }

    /// Asserts that standard error holds each phrase, once.
    #[track_caller]
    pub fn says(self, phrases: &[&str]) -> Ran {
        for phrase in phrases {
            assert_eq!(self.stderr.matches(phrase).count(), 1, "`{phrase}` in {self:#?}");
        }
        self
    }

    #[track_caller]
    pub fn says_nothing(self) -> Ran {
        assert_eq!(self.stderr, "");
        self
    }

    /// Asserts that there is a row for each count, with that many queries, all answered optimally.
    #[track_caller]
    pub fn solves(self, counts: &[u64]) -> Ran {
        let rows = self.rows();
        for column in ["queries", "valid", "optimal"] {
            let found = rows.iter().map(|row| row[column].as_u64().unwrap());
            assert_eq!(found.collect::<Vec<_>>(), counts, "{column} in {self:#?}");
        }
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("{self:#?}"))
    }

    #[track_caller]
    pub fn rows(&self) -> Vec<Value> {
        serde_json::from_value(self.json()).unwrap()
    }

    /// The length that `subgoal path --json` found.
    #[track_caller]
    pub fn length(self) -> Option<f64> {
        self.ends(0).json()["length"].as_f64()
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
