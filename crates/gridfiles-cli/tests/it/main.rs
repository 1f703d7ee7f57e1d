//! Runs the built command as a user would.

mod arrays;
mod bad_files;
mod graphs;
#[cfg(target_os = "linux")]
mod limits;
mod look;
mod plot;
mod records;
mod replacing;
mod streams;
mod support;
mod usage;
