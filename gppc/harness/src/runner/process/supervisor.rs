//! The small process that stands between the runner and an entry's process.
//!
//! It starts the entry, watches its memory, and outlives all that the entry started. Its standard
//! input is a pipe from the runner: when that closes, even by a SIGKILL, the entry is killed.
//! It also keeps the entry's peak memory its own, since Linux starts a child's peak at the size of
//! its parent.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io;
use std::os::fd::AsFd;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use rustix::process::Pid;
use serde::{Deserialize, Serialize};

use super::{descendants, system};
use crate::results::read_json;

/// The first argument of a supervisor. The second is its scratch folder.
pub(crate) const FLAG: &str = "--gppc-warden";
pub(crate) const LAUNCH: &str = ".launch.json";
// Start-kits may reopen their output under these names, so the pipes bear them.
pub(crate) const OUT_PIPE: &str = "run.stdout";
pub(crate) const ERR_PIPE: &str = "run.stderr";

const TICK: Duration = Duration::from_millis(10);
/// Listing the entry's descendants reads all of `/proc`, so it is done less often.
const TICKS_BETWEEN_CENSUSES: u32 = 10;

/// What to run.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Launch {
    pub(crate) program: OsString,
    pub(crate) arguments: Vec<OsString>,
    pub(crate) variables: Vec<(String, OsString)>,
    /// Whether it is a start-kit, which runs in the scratch folder and answers on standard output.
    pub(crate) start_kit: bool,
    pub(crate) memory_limit: Option<u64>,
    /// Memory that the process holds from its start for the harness, and that does not count.
    pub(crate) harness_bytes: u64,
    pub(crate) file_size_limit: Option<u64>,
}

/// How the entry's process ended, and what it used.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Outcome {
    pub(crate) end: Ending,
    pub(crate) seconds: f64,
    pub(crate) peak_rss: u64,
    /// The processor time of all its threads and children.
    pub(crate) processor: Duration,
}

impl Outcome {
    /// For how long it was not on a processor.
    pub(crate) fn lost(&self) -> Duration {
        Duration::from_secs_f64(self.seconds).saturating_sub(self.processor)
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum Ending {
    Exited(i32),
    Signalled(i32),
    OverMemory,
    NotStarted(String),
    /// The supervisor itself was told to stop.
    Interrupted,
}

static SIGNALLED: AtomicBool = AtomicBool::new(false);
static ENTRY_ENDED: AtomicBool = AtomicBool::new(false);

/// Runs what `scratch` says to launch, and writes the outcome to standard output.
pub(crate) fn serve(scratch: &Path) -> io::Result<()> {
    extern "C" fn note_signal(_: libc::c_int) {
        SIGNALLED.store(true, Relaxed);
    }
    system::catch_stop_signals(note_signal);
    descendants::adopt_orphans();
    let launch: Launch = read_json(&scratch.join(LAUNCH)).map_err(io::Error::other)?;
    let outcome = supervise(&launch, scratch).unwrap_or_else(|error| Outcome {
        end: Ending::NotStarted(error.to_string()),
        seconds: 0.0,
        peak_rss: 0,
        processor: Duration::ZERO,
    });
    let reported = serde_json::to_writer(io::stdout(), &outcome).map_err(io::Error::from);
    let reported = reported.and_then(|()| io::Write::flush(&mut io::stdout()));
    // The runner reads the entry's files before it closes this pipe.
    io::copy(&mut io::stdin(), &mut io::sink())?;
    fs::remove_dir_all(scratch).and(reported)
}

fn supervise(launch: &Launch, scratch: &Path) -> io::Result<Outcome> {
    let began = Instant::now();
    let entry = start(launch, scratch)?;
    let memory_limit = launch.memory_limit.map(|limit| limit.saturating_add(launch.harness_bytes));
    let watcher = thread::spawn(move || watch(entry, memory_limit));
    system::await_exit(entry)?;
    let wall = began.elapsed();
    ENTRY_ENDED.store(true, Relaxed);
    let stopped_for = watcher.join().unwrap_or(None);
    let (status, peak_rss, processor) = descendants::reap_all(entry);
    let status = ExitStatus::from_raw(status);
    let end = match stopped_for {
        _ if SIGNALLED.load(Relaxed) => Ending::Interrupted,
        Some(reason) => reason,
        None if memory_limit.is_some_and(|limit| peak_rss > limit) => Ending::OverMemory,
        None => {
            status.signal().map_or(Ending::Exited(status.code().unwrap_or(0)), Ending::Signalled)
        }
    };
    Ok(Outcome {
        end,
        seconds: wall.as_secs_f64(),
        peak_rss: peak_rss.saturating_sub(launch.harness_bytes),
        processor,
    })
}

fn start(launch: &Launch, scratch: &Path) -> io::Result<Pid> {
    let pipe = |name| File::options().write(true).open(scratch.join(name));
    let mut command = Command::new(&launch.program);
    command.args(&launch.arguments).process_group(0).stdin(Stdio::null()).stderr(pipe(ERR_PIPE)?);
    command.envs(launch.variables.iter().cloned());
    match launch.start_kit {
        true => command.current_dir(scratch).stdout(pipe(OUT_PIPE)?),
        false => command.arg0(system::program_name()).stdout(pipe(ERR_PIPE)?),
    };
    let file_size_limit = launch.file_size_limit;
    // SAFETY: `confine` makes only system calls, which is allowed between fork and exec.
    unsafe { command.pre_exec(move || system::confine(file_size_limit)) };
    Ok(Pid::from_child(&command.spawn()?))
}

/// Kills the entry when there is a reason to, and returns the reason.
fn watch(entry: Pid, memory_limit: Option<u64>) -> Option<Ending> {
    let (mut members, mut ticks, mut was_over) = (vec![entry], 0u32, false);
    let reason = loop {
        let cut = system::readable([io::stdin().as_fd()], TICK).map_or(true, |[ready]| ready);
        if ENTRY_ENDED.load(Relaxed) {
            return None;
        }
        if cut || SIGNALLED.load(Relaxed) {
            break Ending::Interrupted;
        }
        let Some(limit) = memory_limit else { continue };
        ticks = ticks.wrapping_add(1);
        // A child shares its parent's pages until it execs, so an excess must last to count.
        if was_over || ticks % TICKS_BETWEEN_CENSUSES == 2 {
            members = descendants::descendants();
        }
        let over =
            members.iter().map(|&member| descendants::resident_bytes(member)).sum::<u64>() > limit;
        if over && was_over {
            break Ending::OverMemory;
        }
        was_over = over;
    };
    descendants::kill_all(entry);
    Some(reason)
}
