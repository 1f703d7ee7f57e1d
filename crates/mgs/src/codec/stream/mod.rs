//! The three stream codecs of Adjacently.jl: CS, BG and CG. `docs/mgs.md` has the layouts.
//!
//! All three store a sorted list as a record: ids copied from a recent list, and a body with the
//! rest. A record's numbers come from a stream of bits, or from the five streams of the range coder.
//!
//! - `layout` finds the parts of a CS or BG file, and a [`Dialect`] holds the points on which their
//!   records differ.
//! - `read` decodes records from either source of numbers.
//! - `clustered` decodes CG, which stores the same records by cluster.
//! - `write` encodes CS.

pub(crate) mod clustered;
mod dialect;
mod fault;
mod format;
mod layout;
mod offsets;
mod read;
mod record;
mod sections;
mod write;

pub(crate) use dialect::Dialect;
pub(crate) use layout::Stream;
pub(crate) use read::{Decoder, ParallelDecoder, StreamIndex, StreamReader};
pub(crate) use write::Encoder;
