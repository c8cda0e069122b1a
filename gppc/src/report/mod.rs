//! Tables, plots and the page that compare entries.
