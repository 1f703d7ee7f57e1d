#![doc = include_str!("../README.md")]
#![deny(unsafe_code)]

mod access;
mod codec;
mod error;
mod graph;
mod header;
mod ids;
mod memory;
#[cfg(feature = "petgraph")]
pub mod petgraph;
mod write;

pub use access::compact::{CompactIndex, CompactReader};
pub use access::index::Index;
pub use access::lists::Lists;
pub use access::part::Part;
pub use error::Error;
pub use graph::Graph;
pub use graph::file::{GraphFile, open, open_with};
pub use graph::hints::Hints;
pub use graph::indexed::IndexedGraph;
pub use graph::pair::data_path;
pub use gridfiles_io::{AtomicFile, FileBytes, LimitError, Limits};
pub use header::Header;
pub use header::choices::{
    CgRevision, Codec, Direction, IdWidth, Scheme, Unsupported, Version, Window,
};
pub use header::stored::has_signature;
pub use ids::{Id, Ids};
pub use memory::csr::Csr;
pub use write::{PairWriter, Source, Writer, is_ambiguous_pair, save, write};
