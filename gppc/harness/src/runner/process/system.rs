//! The system calls that the standard library lacks, each behind a safe function.

use std::ffi::OsString;
use std::fs::File;
use std::os::fd::{AsRawFd, BorrowedFd};
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicU64;
use std::time::Duration;
use std::{env, io, mem, ptr};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags};
use rustix::io::{Errno, retry_on_intr};
use rustix::process::{self, Pid, Resource, Rlimit, WaitId, WaitIdOptions};

/// This program's executable. On Linux it stays the same if the file is rebuilt meanwhile.
pub fn own_executable() -> io::Result<PathBuf> {
    let link = Path::new("/proc/self/exe");
    if link.exists() { Ok(link.to_owned()) } else { env::current_exe() }
}

pub(crate) fn program_name() -> OsString {
    env::args_os().next().unwrap_or_default()
}

/// Makes a named pipe and opens both its ends, so that it never blocks and never ends.
pub(crate) fn make_pipe(path: &Path) -> io::Result<File> {
    let mode = Mode::RUSR | Mode::WUSR;
    #[cfg(not(target_vendor = "apple"))]
    rustix::fs::mkfifoat(rustix::fs::CWD, path, mode)?;
    #[cfg(target_vendor = "apple")]
    {
        let name = std::ffi::CString::new(path.as_os_str().as_encoded_bytes())?;
        // SAFETY: `name` ends in a zero byte and outlives the call.
        if unsafe { libc::mkfifo(name.as_ptr(), mode.bits()) } == -1 {
            return Err(io::Error::last_os_error());
        }
    }
    Ok(rustix::fs::open(path, OFlags::RDWR | OFlags::NONBLOCK | OFlags::CLOEXEC, mode)?.into())
}

/// Waits until a file can be read or has ended, a signal arrives, or `patience` runs out.
pub(crate) fn readable<const N: usize>(
    files: [BorrowedFd; N],
    patience: Duration,
) -> io::Result<[bool; N]> {
    let mut polled = files.map(|file| PollFd::from_borrowed_fd(file, PollFlags::IN));
    match poll(&mut polled, Some(&Timespec::try_from(patience).map_err(io::Error::other)?)) {
        Ok(_) | Err(Errno::INTR) => Ok(polled.map(|file| !file.revents().is_empty())),
        Err(error) => Err(error.into()),
    }
}

/// Waits for a child to end without reaping it, so that its id cannot be given to another.
pub(crate) fn await_exit(child: Pid) -> io::Result<()> {
    let options = WaitIdOptions::EXITED | WaitIdOptions::NOWAIT;
    Ok(retry_on_intr(|| process::waitid(WaitId::Pid(child), options)).map(drop)?)
}

/// Has `handler`, which may only store to atomics, called for the first SIGINT, SIGTERM and SIGHUP.
/// A signal that is ignored, as under `nohup`, stays so. `rustix` offers no handlers.
pub(crate) fn catch_stop_signals(handler: extern "C" fn(libc::c_int)) {
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
        // SAFETY: a zeroed `sigaction` is valid, and the pointers to it are live during the calls.
        unsafe {
            let mut action: libc::sigaction = mem::zeroed();
            libc::sigaction(signal, ptr::null(), &mut action);
            if action.sa_sigaction != libc::SIG_IGN {
                action.sa_sigaction = handler as libc::sighandler_t;
                action.sa_flags = (libc::SA_RESTART | libc::SA_RESETHAND) as _;
                libc::sigaction(signal, &action, ptr::null_mut());
            }
        }
    }
}

/// Has this process dump no core, write no file above `file_size`, and die with its parent.
pub(crate) fn confine(file_size: Option<u64>) -> io::Result<()> {
    for (resource, bytes) in [(Resource::Core, Some(0)), (Resource::Fsize, file_size)] {
        if bytes.is_some() {
            // The call fails only where a lower limit already holds.
            let _ = process::setrlimit(resource, Rlimit { current: bytes, maximum: bytes });
        }
    }
    #[cfg(target_os = "linux")]
    process::set_parent_process_death_signal(Some(process::Signal::KILL))?;
    Ok(())
}

/// A number that lives in a new file, where it can be read after this process has died.
pub(crate) fn shared_counter(path: &Path) -> io::Result<&'static AtomicU64> {
    let file = File::options().read(true).write(true).create_new(true).open(path)?;
    file.set_len(size_of::<u64>() as u64)?;
    let (access, descriptor) = (libc::PROT_READ | libc::PROT_WRITE, file.as_raw_fd());
    // SAFETY: the mapping is new, aligned to a page, covers a `u64` of the file, and is never undone.
    unsafe {
        match libc::mmap(ptr::null_mut(), size_of::<u64>(), access, libc::MAP_SHARED, descriptor, 0)
        {
            libc::MAP_FAILED => Err(io::Error::last_os_error()),
            memory => Ok(AtomicU64::from_ptr(memory.cast())),
        }
    }
}

pub(crate) fn signal_name(signal: i32) -> String {
    let known = match signal {
        libc::SIGSEGV => "SIGSEGV, a bad memory access",
        libc::SIGBUS => "SIGBUS, a bad memory access",
        libc::SIGABRT => "SIGABRT",
        libc::SIGFPE => "SIGFPE",
        libc::SIGILL => "SIGILL, an instruction that this processor lacks",
        libc::SIGKILL => "SIGKILL, perhaps for want of memory",
        libc::SIGXFSZ => "SIGXFSZ, for writing too large a file",
        _ => return format!("signal {signal}"),
    };
    known.to_owned()
}
