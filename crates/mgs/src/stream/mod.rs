//! The command stream of `.mgz` files. `docs/mgs.md` has the layout.

mod body;
mod copy;
mod decode;
mod encode;
mod record;
mod search;

pub(crate) use decode::{Decoder, check_start};
pub(crate) use encode::Encoder;

/// The zero bits that the stream starts with.
const START_BITS: u32 = 4;
/// A block count of this many or more follows as a number.
const LONG_BLOCK_COUNT: u64 = 3;
const BLOCK_COUNT_BITS: u32 = 2;
