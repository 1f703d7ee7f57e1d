//! The constants of the stream formats, and the minimum length that follows from them.

use crate::Error;

/// The zero bits that CS and BG start with.
pub(super) const START_BITS: u32 = 4;
/// A block count of this many or more follows as a number.
pub(super) const LONG_BLOCK_COUNT: u64 = 3;
pub(super) const BLOCK_COUNT_BITS: u32 = 2;
/// No codec spends less on a vertex.
const SHORTEST_RECORD_BITS: u64 = 3;

/// Checks the vertex count against the length, which also bounds how long one list can be.
pub(super) fn check_len(stream: &[u8], start_bits: u32, vertex_count: u64) -> Result<(), Error> {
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
