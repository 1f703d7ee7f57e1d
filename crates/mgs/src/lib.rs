#![doc = include_str!("../README.md")]
#![deny(unsafe_code)]

mod bits;
mod budget;
mod compact;
mod csr;
mod decoded;
mod error;
mod fibonacci;
mod file;
mod flat;
mod header;
mod huffman;
mod ids;
mod index;
mod layout;
mod lists;
mod numbers;
mod order;
mod pair;
mod part;
#[cfg(feature = "petgraph")]
pub mod petgraph;
mod reference_huffman;
mod split;
mod stream;
mod undirected;
mod view;
mod write;

pub use compact::{CompactIndex, CompactReader};
pub use csr::Csr;
pub use error::Error;
pub use file::{GraphFile, open};
pub use gridfiles_io::{AtomicFile, FileBytes, LimitError, Limits};
pub use header::Header;
pub use header::stored::has_signature;
pub use ids::{Id, Ids};
pub use index::Index;
pub use layout::{CgRevision, Codec, Direction, IdWidth, Scheme, Unsupported, Version, Window};
pub use lists::Lists;
pub use pair::data_path;
pub use part::Part;
pub use view::Graph;
pub use write::{PairWriter, Source, Writer, is_ambiguous_pair, save, write};
