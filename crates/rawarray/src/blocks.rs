//! Decoding an array one block at a time.
//!
//! Plain little-endian data is borrowed. Other data is decoded into one buffer that each block
//! reuses, except for LZ4, which is decoded whole and then handed out in parts.

use std::fmt;

use gridfiles_io::support::swap_bytes;

use crate::codec::{bits, leb128};
use crate::{Array, ByteOrder, Codec, Error};

const BLOCK_BYTES: u64 = 256 << 10;

impl<'a> Array<'a> {
    /// Walks the bytes of [`to_bytes`](Self::to_bytes) a block at a time, in constant memory.
    /// LZ4 is the exception: its one block is decoded here, whole.
    pub fn blocks(&self) -> Result<Blocks<'a>, Error> {
        let buffer = if self.codec() == Codec::Lz4 {
            self.to_bytes()?.into_owned()
        } else {
            Vec::new()
        };
        Ok(Blocks {
            array: self.clone(),
            buffer,
            used: 0,
            remaining: self.header().len(),
        })
    }
}

/// The block reader that [`Array::blocks`] returns.
pub struct Blocks<'a> {
    array: Array<'a>,
    buffer: Vec<u8>,
    /// The bytes consumed so far: of `buffer` for LZ4, and otherwise of the stored data.
    used: usize,
    /// The elements that are still to come.
    remaining: u64,
}

impl Blocks<'_> {
    /// A second reader that goes on from where this one is.
    #[must_use]
    pub fn fork(&self) -> Self {
        let buffer = match self.array.codec() {
            Codec::Lz4 => self.buffer.clone(),
            Codec::Plain | Codec::Leb128 | Codec::Bits => Vec::new(),
        };
        Self {
            array: self.array.clone(),
            buffer,
            ..*self
        }
    }

    /// The next elements, whole and little-endian, or `None` at the end.
    pub fn next_block(&mut self) -> Result<Option<&[u8]>, Error> {
        let Self {
            array,
            buffer,
            used,
            remaining,
        } = self;
        if *remaining == 0 {
            return Ok(None);
        }
        let size = array.element_type().size();
        let count = (BLOCK_BYTES / size).clamp(1, *remaining);
        let len = (count * size) as usize;
        let start = *used;
        let block = match array.codec() {
            Codec::Lz4 => {
                *used += len;
                &buffer[start..*used]
            }
            Codec::Plain => {
                *used += len;
                match array.swap_unit(ByteOrder::Little) {
                    1 => &array.data[start..*used],
                    unit => {
                        array.data[start..*used].clone_into(buffer);
                        swap_bytes(buffer, unit);
                        buffer
                    }
                }
            }
            Codec::Leb128 => {
                buffer.resize(len, 0);
                let offset = array.data_offset + start as u64;
                let data = &array.data[start..];
                *used += leb128::decode(data, offset, array.element_type(), buffer)?;
                buffer
            }
            Codec::Bits => {
                buffer.resize(len, 0);
                bits::decode(&array.data[start..], buffer);
                *used += len / 8;
                buffer
            }
        };
        *remaining -= count;
        Ok(Some(block))
    }
}

impl fmt::Debug for Blocks<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Blocks")
            .field("remaining", &self.remaining)
            .finish_non_exhaustive()
    }
}
