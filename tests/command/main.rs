//! The command and its runner, as their users meet them, on files as people have them.

mod bad_indexes;
mod broken;
mod desk;
mod dialects;
mod dynamic;
mod faults;
mod forms;
mod investigating;
mod limits;
mod mocks;
mod outsiders;
mod own_entries;
mod plain_maps;
mod reported;
mod resuming;
mod reuse;
mod robot_maps;
mod rows;
mod slurm;
mod slurm_mocked;
mod start_kit;
mod subcommands;
mod summaries;
mod timings;
mod vehicles;
