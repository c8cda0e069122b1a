//! What a result folder says about itself.

use std::str::FromStr;
use std::{env, fmt, fs, thread};

use serde::{Deserialize, Serialize};

/// The version of the folder's layout that this release writes, and the newest that it reads.
pub const FORMAT_VERSION: u32 = 1;

/// Who measured a folder's rows, how and where.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Manifest {
    /// See [`FORMAT_VERSION`].
    pub format_version: u32,
    /// The product's version.
    pub version: String,
    /// The command line.
    pub command: Vec<String>,
    /// Where it ran.
    pub machine: Machine,
    /// The track's name.
    pub track: String,
    /// The entries, in the user's order.
    pub entries: Vec<String>,
    /// A fingerprint of the entries, inputs and settings. The shards of one run share it.
    pub run: String,
    /// A fingerprint of the executables that ran.
    pub build: String,
    /// The share of the run that this folder holds, unless it holds all.
    pub shard: Option<Shard>,
    /// The number of rows in this folder once it is finished.
    pub planned_rows: usize,
    /// The number of processes that were timed at once.
    pub jobs: usize,
    /// The options with which `subgoal path` reads the maps as this run did.
    pub map_arguments: Vec<String>,
}

/// A computer, as far as it bears on timings.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Machine {
    /// The processor's model, or its architecture where the system does not tell.
    pub cpu: String,
    /// The number of processors that the run could use.
    pub cores: usize,
    /// The operating system and architecture.
    pub os: String,
    /// The host's name, if known.
    pub host: String,
}

impl Machine {
    /// The computer that this process runs on.
    pub fn current() -> Machine {
        let info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let model = info.lines().find(|line| line.starts_with("model name"));
        let model = model.and_then(|line| line.split_once(':')).map(|(_, name)| name.trim());
        let host = fs::read_to_string("/proc/sys/kernel/hostname").unwrap_or_default();
        Machine {
            cpu: model.unwrap_or(env::consts::ARCH).to_owned(),
            cores: thread::available_parallelism().map_or(1, usize::from),
            os: format!("{} {}", env::consts::OS, env::consts::ARCH),
            host: host.trim().to_owned(),
        }
    }
}

/// Share `index` of `count`, written `I/N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    /// Which share, from 1.
    pub index: usize,
    /// How many shares there are.
    pub count: usize,
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Shard, String> {
        let numbers = text.split_once('/');
        match numbers.map(|(index, count)| (index.trim().parse(), count.trim().parse())) {
            Some((Ok(index), Ok(count))) if (1..=count).contains(&index) => {
                Ok(Shard { index, count })
            }
            _ => Err("write I/N with I from 1 to N, such as 2/8".to_owned()),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
