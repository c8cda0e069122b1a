//! Submits one result folder's jobs, and remembers them so that none is submitted twice.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Write};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fmt};

use gppc::Error;

use super::Result;

/// Lists the jobs last submitted, as sbatch printed them.
const RECORD: &str = "jobs";

pub(super) struct Job {
    pub(super) id: u64,
    cluster: Option<String>,
}

impl Job {
    /// Reads `ID` or `ID;CLUSTER`.
    fn parse(line: &str) -> Option<Job> {
        let mut parts = line.split(';').map(str::trim);
        let id = parts.next()?.parse().ok()?;
        Some(Job { id, cluster: parts.next().filter(|name| !name.is_empty()).map(str::to_owned) })
    }

    pub(super) fn cluster_option(&self) -> Option<String> {
        self.cluster.as_ref().map(|cluster| format!("--clusters={cluster}"))
    }

    /// Whether it waits or runs.
    fn is_queued(&self) -> io::Result<bool> {
        // All jobs are listed, since squeue fails if asked for one that it has forgotten.
        let mut squeue = Command::new("squeue");
        squeue.args(["--noheader", "--all", "--format=%F"]).args(self.cluster_option());
        // These are the user's standing filters, which could hide the job.
        for (name, _) in env::vars_os().filter(|(name, _)| name.as_bytes().starts_with(b"SQUEUE_"))
        {
            squeue.env_remove(name);
        }
        let answer = squeue.output()?;
        if !answer.status.success() {
            return Err(io::Error::other(String::from_utf8_lossy(&answer.stderr).trim()));
        }
        let listed = String::from_utf8_lossy(&answer.stdout);
        Ok(listed.lines().any(|line| line.trim().parse() == Ok(self.id)))
    }
}

impl fmt::Display for Job {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "job {}", self.id)?;
        self.cluster.iter().try_for_each(|cluster| write!(f, " on {cluster}"))
    }
}

/// The right to submit the scripts in a folder.
pub(super) struct Queue<'a> {
    folder: &'a Path,
    options: Vec<OsString>,
    record: File,
    record_path: PathBuf,
}

impl<'a> Queue<'a> {
    /// Fails while a job that was submitted from `folder` waits or runs.
    pub(super) fn claim(folder: &'a Path, options: Vec<OsString>) -> Result<Self> {
        fs::create_dir_all(folder).map_err(Error::file(folder))?;
        let record_path = folder.join(RECORD);
        let record = File::options().read(true).append(true).create(true).open(&record_path);
        let record = record.map_err(Error::file(&record_path))?;
        // Some cluster file systems have no locks; there, the submission goes ahead without.
        let _ = record.lock();
        let earlier = io::read_to_string(&record).map_err(Error::file(&record_path))?;
        for job in earlier.lines().filter_map(Job::parse) {
            let is_queued = job.is_queued().map_err(|cause| {
                let file = record_path.display();
                format!("squeue cannot tell if {job} has ended ({cause}); if so, delete {file}")
            })?;
            if is_queued {
                let remedy = "let it end, or stop it with scancel";
                return Err(format!("{job} is still queued for this folder; {remedy}").into());
            }
        }
        record.set_len(0).map_err(Error::file(&record_path))?;
        Ok(Queue { folder, options, record, record_path })
    }

    /// Submits a script. The user's options override all but `last`.
    pub(super) fn submit(
        &mut self,
        name: &str,
        log_suffix: &str,
        script: &[u8],
        last: &[String],
    ) -> Result<Job> {
        let file = self.folder.join(format!("{name}.sh"));
        fs::write(&file, [script, b"\n"].concat()).map_err(Error::file(&file))?;
        let mut sbatch = Command::new("sbatch");
        sbatch.args(["--parsable", &format!("--job-name=subgoal-{name}")]);
        sbatch.args(log_option(self.folder, &format!("/{name}{log_suffix}.log")));
        sbatch.args(&self.options).args(last).arg(file);
        let answer =
            sbatch.output().map_err(|cause| format!("sbatch could not be run: {cause}"))?;
        let _ = io::stderr().write_all(&answer.stderr);
        // A site's greetings may come before the id.
        let printed = String::from_utf8_lossy(&answer.stdout);
        if let Some((line, job)) = printed.lines().rev().find_map(|l| Some((l, Job::parse(l)?))) {
            writeln!(self.record, "{line}").map_err(Error::file(&self.record_path))?;
            return Ok(job);
        }
        Err(if answer.status.success() {
            format!("sbatch took the {name} job but printed no id; see squeue before trying again")
        } else if String::from_utf8_lossy(&answer.stderr).contains("Invalid job array") {
            format!(
                "sbatch did not submit the {name} job; give --slurm a number below the \
                 MaxArraySize that `scontrol show config` prints"
            )
        } else {
            format!("sbatch did not submit the {name} job")
        }
        .into())
    }
}

/// Has sbatch, under the user's `--test-only`, say when an array would start. Nothing is written
/// into the result folder.
pub(super) fn test(options: &[OsString], last: &[String]) -> Result<()> {
    let scratch = harness::input::scratch_folder()?;
    let script = scratch.path().join("shard.sh");
    fs::write(&script, "#!/bin/sh\n").map_err(Error::file(&script))?;
    let ended = Command::new("sbatch").args(options).args(last).arg(script).status();
    match ended.map_err(|cause| format!("sbatch could not be run: {cause}"))?.success() {
        true => Ok(()),
        false => Err("Slurm would not take the shards; nothing was submitted".into()),
    }
}

/// Sends a job's output into `logs`, unless that path has a backslash, which Slurm cannot quote.
fn log_option(logs: &Path, pattern: &str) -> Option<OsString> {
    let folder = logs.as_os_str().as_bytes();
    let escaped = folder.split(|&byte| byte == b'%').collect::<Vec<_>>().join(&b"%%"[..]);
    let option = [b"--output=", &escaped[..], pattern.as_bytes()].concat();
    (!folder.contains(&b'\\')).then(|| OsString::from_vec(option))
}
