//! Reads and writes streams of bits, from the most significant end of each byte.
//!
//! Both work a 64-bit word at a time.

use std::io::{self, Write};

/// How many bits of a [`BitReader::peek`] are sure to come from the stream.
pub(crate) const PEEK_BITS: u32 = 57;

/// Reads zeros past the end, so callers check [`is_overrun`](Self::is_overrun) once, afterwards.
#[derive(Clone, Copy)]
pub(crate) struct BitReader<'a> {
    bytes: &'a [u8],
    position: u64,
}

impl<'a> BitReader<'a> {
    pub(crate) fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0 }
    }

    /// The next bits, at the top of the result.
    #[inline]
    pub(crate) fn peek(&self) -> u64 {
        let rest = self
            .bytes
            .get((self.position / 8) as usize..)
            .unwrap_or_default();
        let word = rest
            .first_chunk()
            .map_or_else(|| last_word(rest), |&word| u64::from_be_bytes(word));
        word << (self.position % 8)
    }

    #[inline]
    pub(crate) fn skip(&mut self, count: u32) {
        self.position += u64::from(count);
    }

    /// Reads 1 to [`PEEK_BITS`] bits.
    #[inline]
    pub(crate) fn take(&mut self, count: u32) -> u64 {
        let bits = self.peek() >> (u64::BITS - count);
        self.skip(count);
        bits
    }

    #[inline]
    pub(crate) fn bit(&mut self) -> bool {
        // One byte takes fewer checks than the word that `take` would read.
        let byte = self.bytes.get((self.position / 8) as usize);
        let mask = 0x80 >> (self.position % 8);
        self.skip(1);
        byte.is_some_and(|byte| byte & mask != 0)
    }

    pub(crate) fn position(&self) -> u64 {
        self.position
    }

    /// Moves to a bit. One past the end stands for all that are further.
    #[inline]
    pub(crate) fn seek(&mut self, position: u64) {
        self.position = position.min(self.bytes.len() as u64 * 8 + 1);
    }

    pub(crate) fn byte_offset(&self) -> u64 {
        (self.position / 8).min(self.bytes.len() as u64)
    }

    #[inline]
    pub(crate) fn is_overrun(&self) -> bool {
        self.position > self.bytes.len() as u64 * 8
    }

    /// Whether only the zeros that fill the last byte are left.
    pub(crate) fn is_at_padding(&self) -> bool {
        self.is_at_padding_from(0)
    }

    /// Like [`is_at_padding`](Self::is_at_padding), if the bits from `start` on were first padded to
    /// a multiple of 8 by themselves.
    pub(crate) fn is_at_padding_from(&self, start: u64) -> bool {
        let end = start + self.position.saturating_sub(start).next_multiple_of(8);
        end.div_ceil(8) == self.bytes.len() as u64 && self.peek() == 0
    }
}

#[cold]
fn last_word(rest: &[u8]) -> u64 {
    let mut word = [0; 8];
    word[..rest.len()].copy_from_slice(rest);
    u64::from_be_bytes(word)
}

#[derive(Debug, Default)]
pub(crate) struct BitWriter {
    bytes: Vec<u8>,
    /// The bits that do not yet fill a word, at its top.
    word: u64,
    filled: u32,
}

impl BitWriter {
    /// Appends the low `count` bits of `bits`, which has no others; `count` is 1 to 64.
    #[inline]
    pub(crate) fn put(&mut self, bits: u64, count: u32) {
        let aligned = bits << (u64::BITS - count);
        self.word |= aligned >> self.filled;
        let room = u64::BITS - self.filled;
        if count < room {
            self.filled += count;
        } else {
            self.bytes.extend(self.word.to_be_bytes());
            self.word = aligned.unbounded_shl(room);
            self.filled = count - room;
        }
    }

    pub(crate) fn append(&mut self, other: &Self) {
        for &word in other.bytes.as_chunks().0 {
            self.put(u64::from_be_bytes(word), u64::BITS);
        }
        if other.filled > 0 {
            self.put(other.word >> (u64::BITS - other.filled), other.filled);
        }
    }

    /// Moves the whole words to `out`.
    pub(crate) fn drain(&mut self, out: &mut impl Write) -> io::Result<()> {
        out.write_all(&self.bytes)?;
        self.bytes.clear();
        Ok(())
    }

    /// What has not been drained, with zeros to the end of the byte.
    pub(crate) fn into_bytes(mut self) -> Vec<u8> {
        let len = self.filled.div_ceil(8) as usize;
        self.bytes.extend(&self.word.to_be_bytes()[..len]);
        self.bytes
    }
}
