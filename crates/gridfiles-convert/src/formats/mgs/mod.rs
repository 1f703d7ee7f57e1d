//! MGS: neighbour lists of bare ids, in one file or, in versions 1 and 2, in a pair.

mod read;
mod write;

pub(super) use read::{open, open_pair};
pub(super) use write::{capabilities, write, write_pair};
