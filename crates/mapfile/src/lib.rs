#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod algorithm;
mod build;
mod edge;
mod edit;
mod error;
mod file;
mod flag;
mod names;
mod node;
mod parse;
mod place;
mod reader;
mod rules;
mod summary;
mod survey;
mod version;
mod view;
#[cfg(feature = "petgraph")]
mod with_petgraph;
mod write;

pub use algorithm::Algorithm;
pub use edge::Edge;
pub use error::{Error, Warning};
pub use file::{open, open_with};
pub use flag::Flag;
pub use gridfiles_io::{AtomicFile, EncodingError, FileBytes, LimitError, Limits};
pub use node::NodeId;
pub use parse::has_signature;
pub use place::Place;
pub use reader::Reader;
pub use survey::Survey;
pub use version::Version;
pub use view::{Kind, Map};
pub use write::{Writer, save, write};

// The crates whose types are in this one's API, in the versions that it uses.
#[cfg(feature = "petgraph")]
pub use petgraph;
