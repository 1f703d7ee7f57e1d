//! Blocks of bytes that are kept for a later pass: in memory up to a budget, and then on disk.

use std::ops::Range;

use gridfiles_io::support::zeroed_vec;

use super::{Context, Result, TempFile};

/// What a source's spool keeps in memory.
pub(super) const MEMORY_BYTES: u64 = 128 << 20;
/// Memory is taken in chunks that double up to this size. Large ones get huge pages, which spare
/// most of the page faults.
const LARGEST_CHUNK: usize = 16 << 20;

enum Slot {
    Memory { chunk: usize, range: Range<usize> },
    Disk { offset: u64, len: usize },
}

pub(super) struct Spool {
    slots: Vec<Slot>,
    chunks: Vec<Vec<u8>>,
    /// The part of the last chunk that is not in use.
    room: Range<usize>,
    memory_left: u64,
    file: Option<TempFile>,
}

impl Spool {
    pub(super) fn new(memory_bytes: u64) -> Self {
        Self {
            slots: Vec::new(),
            chunks: vec![Vec::new()],
            room: 0..0,
            memory_left: memory_bytes,
            file: None,
        }
    }

    pub(super) fn push(&mut self, bytes: &[u8], cx: &Context) -> Result {
        let len = bytes.len();
        if self.make_room(len)? {
            let chunk = self.chunks.len() - 1;
            let range = self.room.start..self.room.start + len;
            self.room.start = range.end;
            self.chunks[chunk][range.clone()].copy_from_slice(bytes);
            self.slots.push(Slot::Memory { chunk, range });
            return Ok(());
        }
        let file = match &mut self.file {
            Some(file) => file,
            None => self.file.insert(cx.temp_file()?),
        };
        let offset = file.append(bytes)?;
        self.slots.push(Slot::Disk { offset, len });
        Ok(())
    }

    /// Whether there is room in memory for `len` more bytes, or the budget allows for it.
    fn make_room(&mut self, len: usize) -> Result<bool> {
        if len <= self.room.len() {
            return Ok(true);
        }
        let chunk_len = (2 * self.room.end).min(LARGEST_CHUNK).max(len);
        let Some(left) = self.memory_left.checked_sub(chunk_len as u64) else {
            return Ok(false);
        };
        self.memory_left = left;
        self.chunks.push(zeroed_vec(chunk_len as u64)?);
        self.room = 0..chunk_len;
        Ok(true)
    }

    /// The block with this index. One that is on disk is read into `buffer`.
    pub(super) fn get<'s>(&'s self, index: usize, buffer: &'s mut Vec<u8>) -> Result<&'s [u8]> {
        match self.slots[index] {
            Slot::Memory { chunk, ref range } => Ok(&self.chunks[chunk][range.clone()]),
            Slot::Disk { offset, len } => {
                buffer.resize(len, 0);
                let file = self.file.as_ref().expect("a block on disk has its file");
                file.read_at(offset, buffer)?;
                Ok(buffer)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Losses, ReadOptions};

    #[test]
    fn blocks_past_the_budget_come_back_from_disk_in_any_order() {
        let cx = Context::new(&ReadOptions::default(), Losses::Refused, 0);
        let blocks = [&b"abc"[..], b"defg", b"h", b"ijklm"];
        let mut spool = Spool::new(4);
        let mut buffer = Vec::new();
        for (index, block) in blocks.into_iter().enumerate() {
            spool.push(block, &cx).unwrap();
            for earlier in (0..=index).rev() {
                assert_eq!(spool.get(earlier, &mut buffer).unwrap(), blocks[earlier]);
            }
        }
        assert!(spool.file.is_some());
    }
}
