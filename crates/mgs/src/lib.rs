#![doc = include_str!("../README.md")]
#![deny(unsafe_code)]

mod bits;
mod csr;
mod error;
mod fibonacci;
mod flat;
mod header;
mod huffman;
mod ids;
mod index;
mod layout;
mod lists;
mod pair;
#[cfg(feature = "petgraph")]
pub mod petgraph;
mod stream;
mod undirected;
mod view;
mod write;

pub use csr::Csr;
pub use error::Error;
pub use gridfiles_io::{AtomicFile, FileBytes, LimitError, Limits};
pub use header::{Header, has_signature};
pub use ids::{Id, Ids};
pub use index::Index;
pub use layout::{Codec, Direction, IdWidth, Scheme, Unsupported, Version, Window};
pub use lists::Lists;
pub use pair::data_path;
pub use view::Graph;
pub use write::{PairWriter, Source, Writer, save, write};
