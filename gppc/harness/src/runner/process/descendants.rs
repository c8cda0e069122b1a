//! The processes descended from a supervisor.
//!
//! On Linux the supervisor adopts orphans and finds its descendants in `/proc`, so none escapes by
//! leaving its process group. Elsewhere only the entry's process group is known.

use std::time::Duration;
use std::{fs, io, mem};

use rustix::process::{self, Pid, Signal};

/// Makes this process the parent of every descendant that loses its own.
pub(crate) fn adopt_orphans() {
    #[cfg(target_os = "linux")]
    let _ = process::set_child_subreaper(Some(process::getpid()));
}

pub(crate) fn descendants() -> Vec<Pid> {
    let parse = |word: &str| Pid::from_raw(word.parse().ok()?);
    let with_parent = |item: fs::DirEntry| {
        let pid = parse(item.file_name().to_str()?)?;
        let stat = fs::read(item.path().join("stat")).ok()?;
        // The process's name, in brackets, may hold any byte.
        let after_name = str::from_utf8(stat.rsplit(|&byte| byte == b')').next()?).ok()?;
        Some((pid, parse(after_name.split_whitespace().nth(1)?)?))
    };
    let mut others: Vec<(Pid, Pid)> =
        fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(with_parent).collect();
    let (mut found, mut visited) = (vec![process::getpid()], 0);
    while let Some(&member) = found.get(visited) {
        found
            .extend(others.extract_if(.., |&mut (_, parent)| parent == member).map(|(pid, _)| pid));
        visited += 1;
    }
    found.split_off(1)
}

/// The resident memory of a process, or 0 if it is gone.
pub(crate) fn resident_bytes(pid: Pid) -> u64 {
    let sizes = fs::read_to_string(format!("/proc/{}/statm", pid.as_raw_pid())).unwrap_or_default();
    let pages = sizes.split_whitespace().nth(1).and_then(|pages| pages.parse().ok()).unwrap_or(0);
    pages * rustix::param::page_size() as u64
}

/// Kills the group of `entry`, which has not been reaped, and every other descendant.
pub(crate) fn kill_all(entry: Pid) {
    let _ = process::kill_process_group(entry, Signal::KILL);
    [entry].into_iter().chain(descendants()).for_each(kill);
}

/// A process that is already gone is no failure.
fn kill(target: Pid) {
    let _ = process::kill_process(target, Signal::KILL);
}

/// Kills and reaps whatever is left once `entry` has ended. Returns the wait status of `entry`,
/// and what only `wait4` tells: the greatest peak memory in bytes, and the total processor time.
pub(crate) fn reap_all(entry: Pid) -> (i32, u64, Duration) {
    const RSS_UNIT: u64 = if cfg!(target_os = "macos") { 1 } else { 1024 };
    let _ = process::kill_process_group(entry, Signal::KILL);
    let (mut entry_status, mut peak, mut flags) = (0, 0, libc::WNOHANG);
    let mut processor = Duration::ZERO;
    loop {
        // SAFETY: `rusage` is plain numbers, for which zero is valid.
        let (mut status, mut usage) = (0, unsafe { mem::zeroed::<libc::rusage>() });
        // SAFETY: both pointers are to live values of the right types.
        match unsafe { libc::wait4(-1, &mut status, flags, &mut usage) } {
            -1 if io::Error::last_os_error().kind() == io::ErrorKind::Interrupted => {}
            -1 => return (entry_status, peak, processor),
            0 => {
                descendants().into_iter().for_each(kill);
                flags = 0;
            }
            reaped => {
                if reaped == entry.as_raw_pid() {
                    entry_status = status;
                }
                peak = peak.max(usage.ru_maxrss as u64 * RSS_UNIT);
                for time in [usage.ru_utime, usage.ru_stime] {
                    processor += Duration::new(time.tv_sec as u64, time.tv_usec as u32 * 1000);
                }
                flags = libc::WNOHANG;
            }
        }
    }
}
