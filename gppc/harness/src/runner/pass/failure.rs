//! Why an entry did not finish a pass.

use std::fmt::Display;

use super::measurements::Pass;
use crate::results::Status;
use gppc::Error;

pub(crate) type Attempt<V> = Result<V, Failure>;

pub(crate) enum Failure {
    /// It costs one row, which gets this status and message.
    Entry { status: Status, cause: String, partial: Box<Pass> },
    /// The run was told to stop, so there is no row.
    Interrupted,
}

impl Failure {
    pub(crate) fn new(status: Status, cause: impl Display) -> Failure {
        Failure::Entry { status, cause: cause.to_string(), partial: Box::default() }
    }

    pub(crate) fn error(cause: impl Display) -> Failure {
        Failure::new(Status::Error, cause)
    }

    /// Names the phase in which it happened.
    pub(crate) fn during(phase: &str) -> impl FnOnce(Failure) -> Failure {
        move |mut failure| {
            if let Failure::Entry { cause, .. } = &mut failure {
                *cause = format!("{phase}: {cause}");
            }
            failure
        }
    }

    /// Keeps what the pass had measured by then.
    pub(crate) fn after(mut self, pass: Pass) -> Failure {
        if let Failure::Entry { partial, .. } = &mut self {
            **partial = pass;
        }
        self
    }

    pub(crate) fn into_partial(self) -> Pass {
        match self {
            Failure::Entry { partial, .. } => *partial,
            Failure::Interrupted => Pass::default(),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::error(error)
    }
}
