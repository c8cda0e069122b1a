//! The runner's side of an entry's process: its output, its time limit and its end.
//!
//! Output passes through pipes and never reaches the disk. The time limit counts the time that
//! the runner spends waiting for the entry or discarding its output, but not judging its answers.

mod descendants;
pub(crate) mod interrupt;
pub(crate) mod supervisor;
pub(crate) mod system;

use std::fs::File;
use std::io::{self, Read};
use std::os::fd::AsFd;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use super::pass::failure::{Attempt, Failure};
use super::settings::Settings;
use crate::input::Scratch;
use crate::results::{Status, write_json};
use gppc::{Error, Result};
use supervisor::{Ending, Launch, Outcome};

/// The exit status of a worker that met an error, as opposed to a crash.
pub(crate) const REFUSED: u8 = 3;
/// What a program says when the disk or a limit on files stops it, which is not its own fault.
const STORAGE_FAULTS: [&str; 4] =
    ["File too large", "File size limit exceeded", "No space left on device", "quota exceeded"];
/// An entry that prints this much besides its answers will not stop by itself.
const MOST_CHATTER: u64 = 1 << 30;
const PRINTED_PATH_BYTES: u64 = 1 << 20;
const LAST_WORDS_BYTES: usize = 2048;
const PATIENCE: Duration = Duration::from_millis(100);
/// A longer wait means that the runner itself was suspended, which is not the entry's doing.
const LONGEST_WAIT: Duration = Duration::from_secs(1);

/// A running entry. Reading gives its answers; dropping it kills it and all that it started.
pub(crate) struct Process {
    supervisor: Child,
    outcomes: ChildStdout,
    out: File,
    err: File,
    scratch: Scratch,
    time_limit: Option<Duration>,
    memory_limit: Option<u64>,
    start_kit: bool,
    waited: Duration,
    /// Since when the runner has been starting the entry, or discarding its output.
    discarding: Option<Instant>,
    chatter: u64,
    most_chatter: u64,
    last_words: Vec<u8>,
    /// Whether it has printed anything but answers on standard output.
    pub(crate) has_printed_text: bool,
    /// Why reading was cut short.
    stopped: Option<Failure>,
}

impl Process {
    pub(crate) fn start(scratch: Scratch, mut launch: Launch, settings: &Settings) -> Result<Self> {
        let folder = scratch.path();
        launch.memory_limit = settings.memory_limit;
        write_json(&folder.join(supervisor::LAUNCH), &launch)?;
        let pipe = |name| system::make_pipe(&folder.join(name)).map_err(Error::file(folder));
        let (out, err) = (pipe(supervisor::OUT_PIPE)?, pipe(supervisor::ERR_PIPE)?);
        let program = system::own_executable().map_err(Error::file(system::program_name()))?;
        let mut command = Command::new(&program);
        command.arg0(system::program_name()).arg(supervisor::FLAG).arg(folder);
        // In a group of its own, the supervisor survives a kill of the runner's group and tidies up.
        command.process_group(0).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        command.env_remove("GPPC_REDIRECT_OUTPUT").env_remove("GPPC_MEMORY_TRACK");
        // An entry may end before the runner first waits for it, and that time counts too.
        let began = Instant::now();
        let mut supervisor = command.spawn().map_err(Error::file(program))?;
        Ok(Process {
            outcomes: supervisor.stdout.take().expect("standard output was piped"),
            supervisor,
            out,
            err,
            scratch,
            time_limit: settings.time_limit,
            memory_limit: settings.memory_limit,
            start_kit: launch.start_kit,
            waited: Duration::ZERO,
            discarding: Some(began),
            chatter: 0,
            most_chatter: MOST_CHATTER,
            last_words: Vec::new(),
            has_printed_text: false,
            stopped: None,
        })
    }

    pub(crate) fn file(&self, name: impl AsRef<Path>) -> PathBuf {
        self.scratch.path().join(name)
    }

    /// Allows for so many printed paths: some archived entries also log each one.
    pub(crate) fn allow_paths(&mut self, paths: usize) {
        self.most_chatter += paths as u64 * PRINTED_PATH_BYTES;
    }

    /// Counts output that was read and is no answer.
    pub(crate) fn discard(&mut self, output: &[u8]) {
        self.has_printed_text |= !output.trim_ascii().is_empty();
        self.pass_over(output.len());
    }

    /// As [`Process::discard`], for output that the protocol allows.
    pub(crate) fn pass_over(&mut self, bytes: usize) {
        self.chatter += bytes as u64;
        self.discarding.get_or_insert_with(Instant::now);
    }

    /// Waits for the end, discarding further output, and fails unless it was a success.
    pub(crate) fn finish(&mut self) -> Attempt<Outcome> {
        let mut buffer = vec![0; 1 << 16];
        while let bytes @ 1.. = self.read(&mut buffer).unwrap_or(0) {
            self.discard(&buffer[..bytes]);
        }
        if let Some(failure) = self.stopped.take() {
            return Err(failure);
        }
        let mut outcomes = serde_json::Deserializer::from_reader(&mut self.outcomes).into_iter();
        let Some(Ok::<Outcome, _>(outcome)) = outcomes.next() else {
            return Err(Failure::error(
                "the process that watched the entry did not say how it ended",
            ));
        };
        let (status, cause) = match &outcome.end {
            Ending::Exited(0) => return Ok(outcome),
            Ending::Interrupted => return Err(Failure::Interrupted),
            Ending::NotStarted(cause) => (Status::Error, format!("could not be started: {cause}")),
            Ending::OverMemory => {
                let megabytes = self.memory_limit.unwrap_or(0) as f64 / 1e6;
                (Status::Memory, format!("used more than {megabytes} MB"))
            }
            &Ending::Exited(code) if code == i32::from(REFUSED) && !self.start_kit => {
                return Err(Failure::error(self.last_words()));
            }
            Ending::Exited(code) => (Status::Crashed, format!("exited with status {code}")),
            &Ending::Signalled(signal) => {
                if [libc::SIGTERM, libc::SIGKILL].contains(&signal) {
                    // A scheduler signals each process of a job in turn, and this one may be next.
                    thread::sleep(PATIENCE);
                }
                (Status::Crashed, format!("was killed by {}", system::signal_name(signal)))
            }
        };
        let words = self.last_words();
        // A shell that ran the program passes its signal on as an exit status.
        let lacked_storage = matches!(outcome.end, Ending::Signalled(libc::SIGXFSZ))
            || matches!(outcome.end, Ending::Exited(code) if code == 128 + libc::SIGXFSZ)
            || STORAGE_FAULTS.iter().any(|fault| words.contains(fault));
        let status = if lacked_storage { Status::Error } else { status };
        Err(match words.is_empty() {
            true => Failure::new(status, cause),
            false => Failure::new(status, format!("{cause}; it last said: {words}")),
        })
    }

    /// The last lines of standard error, on one line.
    fn last_words(&self) -> String {
        let text = String::from_utf8_lossy(&self.last_words);
        let lines = text.lines().map(str::trim);
        // Python underlines the place of an error.
        let is_news = |line: &&str| {
            !line.trim_matches(['^', '~']).is_empty() && !line.contains("RUST_BACKTRACE")
        };
        let lines: Vec<&str> = lines.filter(is_news).collect();
        let words = lines[lines.len().saturating_sub(2)..].join(" ");
        words.chars().filter(|character| !character.is_control()).take(400).collect()
    }

    fn reason_to_stop(&self) -> Option<Failure> {
        if interrupt::interrupted() {
            Some(Failure::Interrupted)
        } else if let Some(limit) = self.time_limit.filter(|&limit| self.waited > limit) {
            Some(Failure::new(Status::Timeout, format!("ran for over {} s", limit.as_secs_f64())))
        } else if self.chatter > self.most_chatter {
            Some(Failure::error("printed over 1 GB that was no answer"))
        } else {
            None
        }
    }

    /// Returns the number of bytes read, 0 at the end, or `None` if there is nothing yet.
    fn read_some(&mut self, buffer: &mut [u8]) -> io::Result<Option<usize>> {
        // The end is polled first: if it has come, all output is in the pipes by then.
        let files = [self.outcomes.as_fd(), self.out.as_fd(), self.err.as_fd()];
        let [ended, out, err] = system::readable(files, PATIENCE)?;
        if err {
            let mut words = [0; 1 << 16];
            let bytes = self.err.read(&mut words)?;
            self.chatter += bytes as u64;
            self.last_words.extend(&words[bytes.saturating_sub(LAST_WORDS_BYTES)..bytes]);
            self.last_words.drain(..self.last_words.len().saturating_sub(LAST_WORDS_BYTES));
        }
        if out { self.out.read(buffer).map(Some) } else { Ok((ended && !err).then_some(0)) }
    }
}

impl Read for Process {
    /// Ends early if the process must be stopped; [`Process::finish`] then tells why.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.stopped.is_none() {
            let began = self.discarding.take().unwrap_or_else(Instant::now);
            let read = self.read_some(buffer);
            self.waited += began.elapsed().min(LONGEST_WAIT);
            match read {
                Ok(read) => {
                    self.stopped = self.reason_to_stop();
                    if let Some(bytes) = read {
                        return Ok(bytes);
                    }
                }
                Err(error) => self.stopped = Some(Failure::error(error)),
            }
        }
        Ok(0)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Waiting closes the supervisor's input, upon which it kills the entry and removes the folder.
        let _ = self.supervisor.wait();
    }
}
