//! Decodes records.
//!
//! There is one decoder of records, over different sources of numbers. An `Input` is such a source:
//! `bit_input` and `coded_input` are the two for CS and BG. `cursor` reads the parts of a body from an
//! input, and `join` joins the parts into a list. `decode` walks a stream in order, `parallel` does
//! so with several chunks at once, and `random` finds any one record.

pub(super) mod bit_input;
pub(super) mod coded_input;
pub(super) mod cursor;
mod decode;
pub(super) mod history;
pub(super) mod input;
pub(super) mod join;
mod parallel;
mod random;

pub(crate) use decode::Decoder;
pub(crate) use parallel::ParallelDecoder;
pub(crate) use random::{StreamIndex, StreamReader};
