//! Other people's entries: programs that keep a start-kit's protocol.

pub(crate) mod calls;
pub(crate) mod declaration;
pub(crate) mod driver;
pub(crate) mod one_query;
pub(crate) mod plausibility;
pub(crate) mod program;
pub(crate) mod rehearsal;
mod result_csv;
