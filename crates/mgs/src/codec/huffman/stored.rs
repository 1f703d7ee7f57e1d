//! The fixed fields that follow the header of a Huffman file.

use zerocopy::big_endian::U64;
use zerocopy::{FromBytes, Immutable, IntoBytes};

pub(crate) const SIGNATURE: [u8; 4] = *b"HUF1";
/// The bits that store one code length.
pub(crate) const LENGTH_BITS: u32 = 6;

#[derive(FromBytes, IntoBytes, Immutable)]
#[repr(C)]
pub(crate) struct Stored {
    pub(crate) signature: [u8; 4],
    pub(crate) entry_count: U64,
    pub(crate) index_len: U64,
    pub(crate) data_len: U64,
}
