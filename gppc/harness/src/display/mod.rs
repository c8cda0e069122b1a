//! Text and numbers as the terminal, the report and the command line all show them.

mod columns;
mod escape;
mod numbers;

pub use columns::{WIDEST_CELL, WIDTH, aligned, blocks, elided, elided_until, lines_of, wrapped};
pub use escape::{operand, shell_command, shell_word, spreadsheet_text};
pub use gppc::formats::printable;
pub use numbers::{grouped, percentile_rank, point_text, rounded};
pub use unicode_width::UnicodeWidthStr;
