//! This crate's canonical Huffman code. `docs/mgs.md` has the layout.
//!
//! The symbols are vertex ids, and a file stores only their code lengths. `code` derives the codes
//! from those, for both `decode` and `write::huffman`.

pub(crate) mod code;
mod decode;
pub(crate) mod stored;

pub(crate) use decode::{Decoder, HuffmanSections};
