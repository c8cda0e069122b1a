//! `dynamic-sg`: the tiers together, with their accounts, as an entry and as the library's index.

mod account;
mod components;
mod editable;
mod entry;
mod index;
mod options;
mod query;
mod snapshot;

pub use self::editable::DynamicIndex;
pub(super) use self::entry::listing;
#[cfg(test)]
pub(super) use self::{entry::DynamicSg, query::TierSearch};
