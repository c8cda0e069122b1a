//! Warnings that stay with a value, for calls that return nothing else.

/// They tell how a value was made, so they never make two values differ.
#[derive(Clone, Debug, Default)]
pub(super) struct Warnings(pub(super) Vec<String>);

impl PartialEq for Warnings {
    fn eq(&self, _: &Warnings) -> bool {
        true
    }
}
