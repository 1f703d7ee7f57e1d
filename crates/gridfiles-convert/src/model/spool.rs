//! Blocks of bytes that are kept for a later pass: in memory up to a budget, and then on disk.

use std::ops::Range;

use gridfiles_io::support::zeroed_vec;

use super::{Context, Result, TempFile};

/// A spool keeps this fraction of a conversion's memory, unless it is given more.
pub(super) const USUAL_SHARE: f64 = 1.0 / 8.0;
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
    /// The fraction of the conversion's memory that the chunks may take, and what they do take.
    share: f64,
    memory_used: u64,
    file: Option<TempFile>,
}

impl Spool {
    pub(super) fn new(share: f64) -> Self {
        Self {
            slots: Vec::new(),
            chunks: vec![Vec::new()],
            room: 0..0,
            share,
            memory_used: 0,
            file: None,
        }
    }

    pub(super) fn push(&mut self, bytes: &[u8], cx: &Context) -> Result {
        let len = bytes.len();
        if self.make_room(len, cx)? {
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
    fn make_room(&mut self, len: usize, cx: &Context) -> Result<bool> {
        if len <= self.room.len() {
            return Ok(true);
        }
        let chunk_len = (2 * self.room.end).min(LARGEST_CHUNK).max(len);
        let used = self.memory_used + chunk_len as u64;
        if used as f64 > self.share * cx.max_memory() as f64 {
            return Ok(false);
        }
        self.memory_used = used;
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
        let mut spool = Spool::new(4.0 / cx.max_memory() as f64);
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
