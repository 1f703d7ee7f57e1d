//! The reference's three stream codecs, CS, BG and CG. `docs/mgs.md` has the layouts.
//!
//! All three store a sorted list as a record: ids copied from a recent list, and a body with the
//! rest. `cursor` reads those parts and `join` joins them into lists, for all three; a
//! [`Dialect`] holds the points on which they differ. CS and BG store their records in vertex
//! order: `decode` streams them, and `random` finds any one. CG stores them by cluster, and
//! `clustered` decodes it whole. Only CS without the split is written, by `encode` and `search`.

mod batch;
mod body;
pub(crate) mod clustered;
mod copy;
mod cursor;
mod decode;
mod dialect;
mod encode;
mod format;
mod history;
mod join;
mod random;
mod record;
mod search;

pub(crate) use decode::{Decoder, check_start};
pub(crate) use dialect::Dialect;
pub(crate) use encode::Encoder;
pub(crate) use random::{StreamIndex, StreamReader};
