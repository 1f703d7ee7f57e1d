//! How lists are encoded.
//!
//! `flat` walks plain files and our Huffman code, in which lists are one sequence of ids. `stream`
//! has the codecs that store a list as changes to a recent one. `reference_huffman` is decoded
//! whole, into `decoded`. The other modules are the codes that those are built from.

pub(crate) mod bits;
pub(crate) mod budget;
pub(crate) mod decoded;
pub(crate) mod fibonacci;
pub(crate) mod flat;
pub(crate) mod huffman;
pub(crate) mod integer;
pub(crate) mod numbers;
pub(crate) mod range;
pub(crate) mod reference_huffman;
pub(crate) mod stream;
