#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod algorithm;
mod build;
mod edge;
mod error;
mod flag;
mod names;
mod node;
mod parse;
#[cfg(feature = "petgraph")]
mod petgraph;
mod place;
mod reader;
mod rules;
mod summary;
mod survey;
mod version;
mod view;
mod write;

pub use algorithm::Algorithm;
pub use edge::Edge;
pub use error::{Error, Warning};
pub use flag::Flag;
pub use gridfiles_io::{AtomicFile, FileBytes, LimitError, Limits};
pub use node::NodeId;
pub use parse::has_signature;
pub use place::Place;
pub use reader::Reader;
pub use survey::Survey;
pub use version::Version;
pub use view::{Kind, Map};
pub use write::{Writer, save, write};
