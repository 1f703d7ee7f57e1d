//! Runs the built command as a user would.

mod arrays;
mod bad_files;
mod bart;
mod diff;
mod graphs;
mod gzip;
mod honesty;
mod inputs;
mod labels;
#[cfg(target_os = "linux")]
mod limits;
mod look;
mod ordering;
mod plot;
mod records;
mod replacing;
mod slices;
mod sparse;
mod streams;
mod support;
#[cfg(target_os = "linux")]
mod system;
mod usage;
