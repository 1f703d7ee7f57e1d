//! The public API, against bytes spelled out from the format's description.

mod access;
mod clustered;
mod dialects;
mod header;
mod huffman;
mod limits;
mod narrow_ids;
mod order;
mod pair;
mod parts;
#[cfg(feature = "petgraph")]
mod petgraph;
mod plain;
mod properties;
mod range;
mod reference;
mod stream;
mod support;
mod undirected;
mod writer;
