//! Text and numbers as the terminal, the report and the command line all show them.

#[cfg(feature = "report")]
mod columns;
mod escape;
mod numbers;

#[cfg(feature = "report")]
pub use columns::aligned;
pub use escape::{printable, shell_word, spreadsheet_text};
pub use numbers::{grouped, rounded};
