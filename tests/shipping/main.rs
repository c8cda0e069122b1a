//! What we ship: the library, submissions, the release archive and the installed command.

mod commands;
mod dist;
mod fixtures;
mod install;
mod library;
mod manual;
mod new;
mod shell;
mod submit;
