//! Runs the built command as a user would.

mod bad_files;
mod batch;
mod cat;
mod check;
mod diff;
#[path = "../../../gridfiles-convert/tests/it/folder.rs"]
mod folder;
mod info;
#[cfg(target_os = "linux")]
mod limits;
mod plot;
mod replacing;
mod streams;
mod support;
#[cfg(target_os = "linux")]
mod system;
mod terminal;
mod usage;
