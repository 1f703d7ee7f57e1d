#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod build;
mod edge;
mod error;
mod names;
mod parse;
#[cfg(feature = "petgraph")]
mod petgraph;
mod place;
mod reader;
mod rules;
mod view;
mod write;

pub use edge::{Edge, NodeId};
pub use error::{Error, Warning};
pub use gridfiles_io::{AtomicFile, FileBytes, LimitError, Limits};
pub use parse::has_signature;
pub use place::Place;
pub use reader::Reader;
pub use view::{Kind, Map};
pub use write::{Writer, save, write};
