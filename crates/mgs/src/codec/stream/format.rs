//! The constants of the stream formats, and the minimum length that follows from them.

use crate::Error;

/// The bits that CS and BG start with: one for the scheme, and three for the integer code.
pub(super) const START_BITS: u32 = 4;
/// A block count of this many or more follows as a number.
pub(super) const LONG_BLOCK_COUNT: u64 = 3;
pub(super) const BLOCK_COUNT_BITS: u32 = 2;
/// The bits that say how wide the entries of a table are.
pub(super) const WIDTH_BITS: u32 = 6;
/// The start of a frame that has chunks: scheme 1, and a sampled index.
pub(super) const CHUNKED_START: u64 = 0b10001;
pub(super) const CHUNKED_START_BITS: u32 = 5;

/// Fails if the stream has fewer bits than its vertices take at the least. That also bounds how long
/// one list can be.
pub(super) fn check_len(stream: &[u8], least_bits: u64) -> Result<(), Error> {
    let needed = least_bits.div_ceil(8);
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
