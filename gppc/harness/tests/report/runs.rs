//! Result folders with chosen figures, and readers of what a report makes of them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use subgoal_harness::report::{Choices, Report};
use subgoal_harness::results::{Folder, Manifest, QueryRow, Row, Status};

/// A name that is markup, a formula or a command in each format of the report.
pub const AWKWARD: &str = "=1+<script>document.title='x'</script>&\"|*_\\input{x}$%#~^\u{1b}[2J";

pub fn folder(path: &Path, change: impl FnOnce(&mut Manifest)) -> Folder {
    let mut manifest = Manifest::default();
    manifest.track = "classic".into();
    manifest.run = "run".into();
    manifest.machine.cpu = "Processor A".into();
    manifest.command = ["subgoal", "run", "my maps"].map(String::from).into();
    change(&mut manifest);
    Folder::create(path, manifest).unwrap()
}

/// What an entry does on a map.
#[derive(Clone)]
pub struct Outcome<'a> {
    pub entry: &'a str,
    pub map: &'a str,
    pub status: Status,
    pub index_bytes: u64,
    pub ratio: f64,
    pub disturbed: bool,
    /// Whether a query is a quarter connecting, and else searching.
    pub profiled: bool,
    /// The number and the microseconds of each query. Query `n` has length `n + 1`.
    pub times: Vec<(u64, f64)>,
}

impl<'a> Outcome<'a> {
    pub fn new(entry: &'a str, map: &'a str, micros: &[f64]) -> Self {
        let times = (0..).zip(micros.iter().copied()).collect();
        Outcome {
            entry,
            map,
            status: Status::Ok,
            index_bytes: 5000,
            ratio: 1.0,
            disturbed: false,
            profiled: false,
            times,
        }
    }

    pub fn add_to(&self, folder: &Folder) {
        self.add_changed(folder, |_| {}, |_| {});
    }

    /// Adds it with changes to its row, and to each query.
    pub fn add_changed(
        &self,
        folder: &Folder,
        change_row: impl FnOnce(&mut Row),
        change_query: impl Fn(&mut QueryRow),
    ) {
        let mut row = Row::default();
        (row.entry, row.map, row.status) = (self.entry.into(), self.map.into(), self.status);
        row.track = folder.manifest().track.clone();
        (row.problem, row.scenario) = (self.map.into(), format!("{}.scen", self.map));
        (row.queries, row.valid) = (self.times.len() as u64, self.times.len() as u64);
        row.disturbed = self.disturbed;
        row.index_bytes = Some(self.index_bytes);
        row.peak_rss_bytes = Some(self.index_bytes + 6_000_000);
        row.preprocess_s = Some((self.index_bytes as f64).sqrt() / 5e3);
        if self.status != Status::Ok {
            row.message = format!("the cause on {}", self.map);
        }
        change_row(&mut row);
        row.id = format!("{:016x}", hash(&format!("{} {}", row.entry, row.problem)));
        let query = |&(number, micros): &(u64, f64)| {
            let mut query = QueryRow::default();
            let optimum = number as f64 + 1.0;
            (query.query, query.valid, query.optimal) = (number, true, self.ratio == 1.0);
            (query.optimum, query.length) = (Some(optimum), Some(optimum * self.ratio));
            query.time_ns = (micros * 1e3) as u64;
            query.first_steps_ns = query.time_ns;
            if self.profiled {
                let quarters = |count| Some(query.time_ns / 4 * count);
                [query.connect_ns, query.search_ns, query.refine_ns] = [1, 3, 0].map(quarters);
                query.expansions = Some(number);
            }
            if self.status == Status::Wrong {
                (query.fault, query.path) = ("the fault".into(), "0 0;1 1".into());
            }
            (query.start, query.goal) = ("0 0".into(), format!("{number} 1"));
            change_query(&mut query);
            query
        };
        folder.add_queries(&row, self.times.iter().map(query)).unwrap();
        folder.add_row(&row).unwrap();
    }
}

fn hash(text: &str) -> u64 {
    use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
    BuildHasherDefault::<DefaultHasher>::new().hash_one(text)
}

/// Twenty entries, with microseconds and megabytes that crowd a plot, and their ratios.
pub const CROWD: [(&str, f64, f64, f64); 20] = [
    ("astar", 9100.0, 0.0, 1.0),
    ("astar:weight=1.5", 2400.0, 0.0, 1.03),
    ("astar:weight=3", 900.0, 0.0, 1.09),
    ("jps", 260.0, 0.0, 1.0),
    ("jps-plus", 150.0, 9.0, 1.0),
    ("sg", 120.0, 1.1, 1.0),
    ("jp", 70.0, 2.4, 1.0),
    ("n-level", 45.0, 1.3, 1.0),
    ("ch", 80.0, 31.0, 1.0),
    ("ch-sg", 21.0, 1.6, 1.0),
    ("ch-sg:cells=all", 22.0, 1.6, 1.0),
    ("ch-jp", 17.0, 3.9, 1.0),
    ("hl-sg:budget=2", 12.0, 2.8, 1.0),
    ("hl-sg:budget=8", 6.0, 7.0, 1.0),
    ("hl-sg:budget=32", 3.9, 15.0, 1.0),
    ("hl-sg", 3.5, 24.0, 1.0),
    ("exec:peers/first-peer", 11000.0, 0.0, 1.0),
    ("exec:peers/second-peer/run", 47.0, 19.0, 1.0),
    ("exec:peers/third-peer", 170.0, 9.5, 1.0),
    ("exec:peers/fourth-peer", 85.0, 1.2, 1.001),
];

/// Adds the [`CROWD`] on one map.
pub fn add_crowd(folder: &Folder, map: &str, queries: u64) {
    for (entry, micros, megabytes, ratio) in CROWD {
        let luck = 0.7 + (hash(&format!("{map}{entry}")) % 60) as f64 / 100.0;
        let time = |n: u64| micros * luck * (2.0 * (n + 1) as f64 / queries as f64).powf(0.6);
        let times = (0..queries).map(|n| (n, time(n))).collect();
        let index_bytes = (megabytes * 1e6) as u64;
        Outcome {
            index_bytes,
            ratio,
            times,
            profiled: entry.contains("sg"),
            ..Outcome::new(entry, map, &[])
        }
        .add_to(folder);
    }
}

/// A report written to a folder of its own.
pub struct Written {
    pub report: Report,
    out: tempfile::TempDir,
}

impl Written {
    pub fn of(folders: &[&Path]) -> Written {
        Written::with(folders, &Choices::default())
    }

    pub fn with(folders: &[&Path], choices: &Choices) -> Written {
        let folders = Vec::from_iter(folders.iter().map(PathBuf::from));
        let report = Report::read_with(&folders, choices).unwrap();
        let out = tempfile::tempdir().unwrap();
        report.write(out.path()).unwrap();
        Written { report, out }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.out.path().join(name)
    }

    pub fn text(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Each entry's field in a column of the classic track's table.
    pub fn column(&self, key: &str) -> BTreeMap<String, String> {
        let mut reader = csv::Reader::from_path(self.path("classic-entries.csv")).unwrap();
        let rows = reader.deserialize().map(Result::<BTreeMap<String, String>, _>::unwrap);
        rows.map(|row| (row["entry"].clone(), row[key].clone())).collect()
    }

    /// These columns of a CSV file, a line for each record, with numbers cut to six digits.
    pub fn fields(&self, file: &str, keys: &str) -> Vec<String> {
        let mut reader = csv::Reader::from_path(self.path(file)).unwrap();
        let line = |record: BTreeMap<String, String>| {
            let field = |key: &str| match record[key].parse::<f64>() {
                Ok(number) => format!("{number:.5e}").parse::<f64>().unwrap().to_string(),
                Err(_) => record[key].clone(),
            };
            Vec::from_iter(keys.split(',').map(field)).join(",")
        };
        reader.deserialize().map(|record| line(record.unwrap())).collect()
    }

    pub fn warns(&self, words: &str) -> bool {
        self.report.warnings().iter().any(|warning| warning.contains(words))
            && self.text("report.html").contains(words)
    }
}
