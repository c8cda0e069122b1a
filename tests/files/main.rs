//! Files as people have them, through the command line.

mod broken;
mod desk;
mod dialects;
mod faults;
mod forms;
mod indexes;
