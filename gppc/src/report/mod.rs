//! Tables, plots and the page that compare entries.

mod frontier;

pub use frontier::undominated;
