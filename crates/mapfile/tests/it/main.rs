//! The public API, against the guide's examples and files as people type them.

mod builder;
mod editing;
mod errors;
mod guide;
#[cfg(feature = "petgraph")]
mod petgraph;
mod properties;
mod reader;
mod support;
mod typing;
mod unset;
mod version3;
mod warnings;
mod writer;
mod writer3;
