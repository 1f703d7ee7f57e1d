//! Encodes which positions of an earlier list are copied, in the cheapest of three forms: the
//! blocks to leave out, the blocks to take, or a bitmap.

use std::ops::Range;

use crate::codec::bits::BitWriter;
use crate::codec::fibonacci;
use crate::codec::stream::format::{BLOCK_COUNT_BITS, LONG_BLOCK_COUNT};

#[derive(Clone, Copy)]
enum Form {
    LeaveBlocks,
    TakeBlocks,
    Bitmap,
}

/// The positions taken from a list of `len` ids: increasing blocks that do not touch, from 0.
#[derive(Clone, Copy)]
pub(super) struct Selection<'a> {
    pub(super) taken: &'a [Range<usize>],
    pub(super) len: usize,
}

impl Selection<'_> {
    #[inline]
    pub(super) fn cost(self) -> u64 {
        self.cheapest().0
    }

    pub(super) fn write(self, out: &mut BitWriter) {
        match self.cheapest().1 {
            Form::LeaveBlocks => {
                out.put(0b0, 1);
                write_blocks(self.left(), out);
            }
            Form::TakeBlocks => {
                out.put(0b10, 2);
                write_blocks(self.taken.iter().cloned(), out);
            }
            Form::Bitmap => {
                out.put(0b11, 2);
                let mut passed = 0;
                let end = std::iter::once(self.len..self.len);
                for block in self.taken.iter().cloned().chain(end) {
                    for position in passed..block.end {
                        out.put(u64::from(position >= block.start), 1);
                    }
                    passed = block.end;
                }
            }
        }
    }

    #[inline]
    fn cheapest(self) -> (u64, Form) {
        let leave = 1 + blocks_cost(self.left());
        let take = 2 + blocks_cost(self.taken.iter().cloned());
        let bitmap = 2 + self.len as u64;
        let mut best = (leave, Form::LeaveBlocks);
        if take < best.0 {
            best = (take, Form::TakeBlocks);
        }
        if bitmap < best.0 {
            best = (bitmap, Form::Bitmap);
        }
        best
    }

    /// The blocks that are left out, which lie around the taken ones.
    #[inline]
    fn left(self) -> impl Iterator<Item = Range<usize>> + Clone {
        let end_before = move |index: usize| {
            index
                .checked_sub(1)
                .map_or(0, |previous| self.taken[previous].end)
        };
        let between = move |index: usize| {
            end_before(index)..self.taken.get(index).map_or(self.len, |block| block.start)
        };
        (0..self.taken.len() + 1)
            .map(between)
            .filter(|block| !block.is_empty())
    }
}

/// The two numbers that encode each block, its gap and its length. Positions count from 1.
#[inline]
fn block_numbers(blocks: impl Iterator<Item = Range<usize>>) -> impl Iterator<Item = [u64; 2]> {
    let mut end = 0;
    blocks.map(move |block| {
        let gap = block.start + 1 - end;
        end = block.end + 1;
        [gap as u64, block.len() as u64]
    })
}

#[inline]
fn blocks_cost(blocks: impl Iterator<Item = Range<usize>>) -> u64 {
    let mut count = 0;
    let mut bits = u64::from(BLOCK_COUNT_BITS);
    for [gap, len] in block_numbers(blocks) {
        count += 1;
        bits += u64::from(fibonacci::len(gap) + fibonacci::len(len));
    }
    if count >= LONG_BLOCK_COUNT {
        bits += u64::from(fibonacci::len(count));
    }
    bits
}

fn write_blocks(blocks: impl Iterator<Item = Range<usize>> + Clone, out: &mut BitWriter) {
    let count = blocks.clone().count() as u64;
    out.put(count.min(LONG_BLOCK_COUNT), BLOCK_COUNT_BITS);
    if count >= LONG_BLOCK_COUNT {
        fibonacci::write(out, count);
    }
    for [gap, len] in block_numbers(blocks) {
        fibonacci::write(out, gap);
        fibonacci::write(out, len);
    }
}
