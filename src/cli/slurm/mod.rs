//! `subgoal run --slurm`: the shards as a job array, and their report as a dependent job.
//!
//! Each task of the array is the user's own command with `--array-task I` added. Jobs run a copy of
//! this executable, since the original may be rebuilt while they wait.

mod options;
mod queue;

use std::ffi::{OsStr, OsString};
use std::fs::{self, File, Permissions};
use std::num::NonZeroUsize;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::PermissionsExt;
use std::path::{self, Path, PathBuf};
use std::str::FromStr;
use std::{env, io};

use gppc::Error;
use gppc::atomic::replace_file;
use harness::display::{printable, shell_word};
use harness::results::{Folder, Manifest, SUMMARY, Shard};
use harness::runner;

use self::options::Options;
use self::queue::Queue;
use super::output;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The subfolder with the scripts, their logs and the copy of the executable.
const SCRIPTS: &str = "slurm";
const COPY: &str = "subgoal";

#[derive(clap::Args)]
#[command(next_help_heading = "Clusters")]
#[group(id = "cluster")]
pub(super) struct Args {
    /// Submit N shards to Slurm as a job array, and a job that merges them in the result folder;
    /// N%M runs at most M shards at once
    #[arg(long = "slurm", value_name = "N", requires = "out", conflicts_with = "json")]
    shards: Option<Array>,
    /// With --slurm: options for sbatch, such as --partition and --time
    #[arg(last = true, value_name = "SBATCH_OPTION", requires = "shards")]
    sbatch_options: Vec<OsString>,
    #[arg(long, hide = true, requires = "shards")]
    array_task: Option<NonZeroUsize>,
}

/// The size of a job array, written `N` or, as in Slurm, `N%M`.
#[derive(Clone, Copy)]
struct Array {
    tasks: NonZeroUsize,
    at_once: Option<NonZeroUsize>,
}

impl FromStr for Array {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Array, Self::Err> {
        let (tasks, at_once) = text.split_once('%').map_or((text, None), |(n, m)| (n, Some(m)));
        match (tasks.parse(), at_once.map(str::parse).transpose()) {
            (Ok(tasks), Ok(at_once)) => Ok(Array { tasks, at_once }),
            _ => Err("write a number of shards from 1, such as 16, or 16%4 to run 4 at once"),
        }
    }
}

impl Args {
    pub(super) fn is_to_submit(&self) -> bool {
        self.shards.is_some() && self.array_task.is_none()
    }

    /// The shard that this process runs, if it is a task of the array.
    pub(super) fn shard(&self) -> Option<Shard> {
        Some(Shard { index: self.array_task?.get(), count: self.shards?.tasks.get() })
    }

    pub(super) fn shard_folder(&self, out: &Path) -> Option<PathBuf> {
        self.shard().map(|shard| out.join(format!("shard-{}", shard.index)))
    }

    pub(super) fn submit(&self, manifest: &Manifest, out: &Path) -> Result<()> {
        let Some(Array { tasks, at_once }) = self.shards else { return Ok(()) };
        let options = Options::new(&self.sbatch_options)?;
        check_folder(manifest, tasks.get(), out)?;
        let scripts = path::absolute(out)?.join(SCRIPTS);
        let throttle = at_once.map(|at_once| format!("%{at_once}")).unwrap_or_default();
        let array = [format!("--array=1-{tasks}{throttle}")];
        if options.is_test_only {
            queue::test(&options.words, &array)?;
            let verdict = "Slurm would take the shards; under --test-only, nothing was submitted";
            return Ok(output::print(verdict)?);
        }
        let mut queue = Queue::claim(&scripts, options.words)?;
        copy_executable(&scripts.join(COPY))?;
        let start =
            [b"#!/bin/sh\ncd ", &quote(env::current_dir()?)[..], b" || exit 2\nexec "].concat();
        let start = [start, quote(scripts.join(COPY))].concat();

        let mut task = [&start[..], b" run --array-task \"$SLURM_ARRAY_TASK_ID\""].concat();
        env::args_os().skip(2).for_each(|word| task.extend([&b" "[..], &quote(word)].concat()));
        let array = queue.submit("shard", "-%a", &task, &array)?;

        let whole = quote(path::absolute(out)?);
        let merge = [&start[..], b" report ", &whole, b" --out ", &whole].concat();
        // An id means something only on its own cluster.
        let mut after = vec![format!("--dependency=afterany:{}", array.id)];
        after.extend(array.cluster_option());
        let merge = queue.submit("merge", "", &merge, &after).map_err(|cause| {
            format!("{cause}; the shards run as {array}, and `subgoal report` can merge them")
        })?;
        let page = out.join("report.html").display().to_string();
        let lines = [format!("{array} runs {tasks} shards"), format!("{merge} then writes {page}")];
        Ok(output::print(lines.map(|line| printable(&line)).join("\n"))?)
    }
}

fn copy_executable(copy: &Path) -> gppc::Result<()> {
    let original = runner::own_executable().map_err(Error::file("subgoal"))?;
    let mut original = File::open(&original).map_err(Error::file(&original))?;
    replace_file(copy, |out| Ok(io::copy(&mut original, out)?))?;
    fs::set_permissions(copy, Permissions::from_mode(0o755)).map_err(Error::file(copy))
}

/// Refuses a folder in which the merge would meet, or overwrite, another run.
fn check_folder(manifest: &Manifest, shards: usize, out: &Path) -> Result<()> {
    let inner = fs::read_dir(out).into_iter().flatten().flatten().map(|item| item.path());
    let earlier: Vec<Folder> = inner.filter_map(|path| Folder::open(&path).ok()).collect();
    let is_ours = |folder: &Folder| {
        let Manifest { run, shard, .. } = folder.manifest();
        (run, shard.map(|shard| shard.count)) == (&manifest.run, Some(shards))
    };
    let has_summary = earlier.is_empty() && out.join(SUMMARY).exists();
    let (copy, folder) = (out.join(SCRIPTS).join(COPY), out.display());
    let is_rebuilt = |folder: &Folder| folder.manifest().build != manifest.build;
    if Folder::exists(out) || has_summary || !earlier.iter().all(is_ours) {
        Err(format!("{folder} holds a different run; choose another folder for this one").into())
    } else if earlier.iter().any(is_rebuilt) {
        Err(format!(
            "{folder} was begun with another build of an entry; choose another folder, or if only \
             subgoal has changed, give the same arguments to {}",
            copy.display()
        )
        .into())
    } else {
        Ok(())
    }
}

fn quote(word: impl AsRef<OsStr>) -> Vec<u8> {
    shell_word(word.as_ref().as_bytes())
}
