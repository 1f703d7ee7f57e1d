//! Booleans as the bits of little-endian 64-bit words, which is to say of bytes, low bit first.

use std::io::{self, Write};

pub(crate) const WORD_BYTES: u64 = 8;

pub(crate) fn stored_size(count: u64) -> u64 {
    count.div_ceil(64) * WORD_BYTES
}

/// Unpacks the first `out.len()` bits of `packed`, to a byte each.
pub(crate) fn decode(packed: &[u8], out: &mut [u8]) {
    for (byte, eight) in packed.iter().zip(out.chunks_mut(8)) {
        for (bit, value) in eight.iter_mut().enumerate() {
            *value = byte >> bit & 1;
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Encoder {
    word: u64,
    filled: u32,
}

impl Encoder {
    pub(crate) fn write(&mut self, bools: &[u8], out: &mut impl Write) -> io::Result<()> {
        for &value in bools {
            self.word |= u64::from(value != 0) << self.filled;
            self.filled += 1;
            if self.filled == u64::BITS {
                self.end_word(out)?;
            }
        }
        Ok(())
    }

    /// Writes the current word, padded with zeros, unless it is empty.
    pub(crate) fn end_word(&mut self, out: &mut impl Write) -> io::Result<()> {
        let Self { word, filled } = std::mem::take(self);
        if filled > 0 {
            out.write_all(&word.to_le_bytes())?;
        }
        Ok(())
    }
}
