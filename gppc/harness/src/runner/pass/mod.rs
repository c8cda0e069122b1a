//! A pass: one entry answers each query of one scenario, once.

pub(crate) mod checker;
pub(crate) mod disturbance;
pub(crate) mod failure;
pub(crate) mod figures;
pub(crate) mod measurements;
pub(crate) mod tally;
pub(crate) mod task;
