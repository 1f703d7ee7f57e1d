//! This crate's canonical Huffman code. `docs/mgs.md` has the layout.

mod code;
mod decode;
mod encode;

pub(crate) use decode::{Body, Decoder};
pub(crate) use encode::write;
use zerocopy::big_endian::U64;
use zerocopy::{FromBytes, Immutable, IntoBytes};

const SIGNATURE: [u8; 4] = *b"HUF1";
/// The bits that store one code length.
const LENGTH_BITS: u32 = 6;

#[derive(FromBytes, IntoBytes, Immutable)]
#[repr(C)]
struct Stored {
    signature: [u8; 4],
    entry_count: U64,
    index_len: U64,
    data_len: U64,
}
