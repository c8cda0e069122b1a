//! Errors and panics as C sees them: a status, and a message for each thread.

use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

use gppc::{Error, Result};

/// `subgoal_status`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub(super) enum Status {
    Ok,
    BadPoint,
    Error,
    Panic,
}

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

/// Runs `call` so that no panic leaves it.
pub(super) fn guard(call: impl FnOnce() -> Result<()>) -> Status {
    let (status, cause) = match catch_unwind(AssertUnwindSafe(call)) {
        Ok(Ok(())) => return Status::Ok,
        Ok(Err(Error::Point(cause))) => (Status::BadPoint, cause),
        Ok(Err(error)) => (Status::Error, error.to_string()),
        Err(panic) => {
            let formatted = panic.downcast_ref::<String>().map(String::as_str);
            let text = formatted.or(panic.downcast_ref().copied()).unwrap_or("no message");
            (Status::Panic, format!("a fault inside subgoal: {text}"))
        }
    };
    let cause = CString::new(cause.replace('\0', " ")).unwrap_or_default();
    // A thread that is ending has nowhere to keep the message.
    let _ = LAST_ERROR.try_with(|last| last.replace(cause));
    status
}

#[unsafe(no_mangle)]
pub(super) extern "C" fn subgoal_last_error() -> *const c_char {
    LAST_ERROR.try_with(|last| last.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}
