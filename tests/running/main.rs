//! The runner and the commands around it, as their users meet them.

mod commands;
mod indexes;
mod library;
mod limits;
mod outsiders;
mod resuming;
mod rows;
mod sandbox;
mod slurm;
mod start_kit;
