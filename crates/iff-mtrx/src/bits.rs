//! Reading and writing at any bit offset. Bits fill bytes from the most significant end.
//!
//! Values travel left-aligned in a `u64`, so that one shift extends a sign or drops unused bits.

/// The 1 to 64 bits at bit `position`, at the top of the result, above whatever follows them.
#[inline]
pub(crate) fn top(bytes: &[u8], position: u64) -> u64 {
    let rest = &bytes[(position / 8) as usize..];
    let wide = rest
        .first_chunk()
        .map_or_else(|| last_bytes(rest), |&wide| u128::from_be_bytes(wide));
    (wide << (position % 8) >> 64) as u64
}

#[cold]
fn last_bytes(rest: &[u8]) -> u128 {
    let mut wide = [0; 16];
    wide[..rest.len()].copy_from_slice(rest);
    u128::from_be_bytes(wide)
}

/// The `count` bits at bit `position`, with zeros to the end of the byte.
pub(crate) fn extract(bytes: &[u8], position: u64, count: u16) -> Vec<u8> {
    let byte = |start: u16| {
        let byte = (top(bytes, position + u64::from(start)) >> 56) as u8;
        let padding = 0xFFu8.unbounded_shr((count - start).into());
        byte & !padding
    };
    (0..count).step_by(8).map(byte).collect()
}

#[derive(Debug, Default)]
pub(crate) struct BitWriter {
    /// The whole bytes that have not been taken away.
    pub(crate) bytes: Vec<u8>,
    partial: u8,
    pub(crate) position: u64,
}

impl BitWriter {
    /// Appends the top `count` bits of `word`, 0 to 64 of them.
    #[inline]
    pub(crate) fn put(&mut self, word: u64, count: u32) {
        let filled = (self.position % 8) as u32;
        let word = word & !u64::MAX.unbounded_shr(count);
        let wide = u128::from(self.partial) << 120 | u128::from(word) << (64 - filled);
        let wide = wide.to_be_bytes();
        let whole = ((filled + count) / 8) as usize;
        self.bytes.extend(&wide[..whole]);
        self.partial = wide[whole];
        self.position += u64::from(count);
    }

    /// Appends the first `count` bits of `bytes`.
    pub(crate) fn put_bytes(&mut self, bytes: &[u8], count: u16) {
        for (start, &byte) in (0..count).step_by(8).zip(bytes) {
            self.put(u64::from(byte) << 56, (count - start).min(8).into());
        }
    }

    /// Appends zeros up to `position`, which is at most 64 bits on.
    #[inline]
    pub(crate) fn pad_to(&mut self, position: u64) {
        if position > self.position {
            self.put(0, (position - self.position) as u32);
        }
    }

    pub(crate) fn align(&mut self) {
        self.pad_to(self.position.next_multiple_of(8));
    }
}
