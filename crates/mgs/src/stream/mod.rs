//! The reference's three stream codecs, CS, BG and CG. `docs/mgs.md` has the layouts.
//!
//! All three store a sorted list as a record: ids copied from a recent list, and a body with the
//! rest. `cursor` reads those parts and `history` joins them into lists, for all three; a
//! [`Dialect`] holds the points on which they differ. CS and BG store their records in vertex
//! order, and `decode` streams them. CG stores them by cluster, and `clustered` decodes it whole.
//! Only CS without the split is written, by `encode` and `search`.

mod body;
pub(crate) mod clustered;
mod copy;
mod cursor;
mod decode;
mod dialect;
mod encode;
mod history;
mod record;
mod search;

pub(crate) use decode::{Decoder, check_start};
pub(crate) use dialect::Dialect;
pub(crate) use encode::Encoder;

use crate::Error;

/// The zero bits that CS and BG start with.
const START_BITS: u32 = 4;
/// A block count of this many or more follows as a number.
const LONG_BLOCK_COUNT: u64 = 3;
const BLOCK_COUNT_BITS: u32 = 2;
/// No codec spends less on a vertex.
const SHORTEST_RECORD_BITS: u64 = 3;

/// Holds the vertex count against the length, which also bounds how long one list can be.
fn check_len(stream: &[u8], start_bits: u32, vertex_count: u64) -> Result<(), Error> {
    let needed = (u64::from(start_bits) + vertex_count * SHORTEST_RECORD_BITS).div_ceil(8);
    let found = stream.len() as u64;
    if needed > found {
        return Err(Error::Truncated {
            part: "command stream",
            needed,
            found,
        });
    }
    Ok(())
}
