//! Reads all the rows, in blocks, on all cores.
//!
//! A block is cut at a line end, which is a row's end too unless it is within quotes. That is rare,
//! so each block is read on the guess that it starts with a row. The blocks are merged in order,
//! and one that did not start where the last one ended is read again from there.

use std::ops::Range;

use super::decode::next_line;
use super::fault::Fault;
use super::row::Row;
use super::rows::Rows;
use crate::model::{
    BREAK, CONTINUE, Context, Flow, Result, feed_from, map_in_order, threads_within,
};

/// What is made of rows. The result must not depend on where the blocks end.
pub(crate) trait Reading: Sync {
    /// What the rows of one block have given so far.
    type Block: Send;

    /// The memory that a block takes, however little text it has.
    fn block_bytes(&self) -> u64 {
        0
    }

    /// Starts a block with the text in `range`.
    fn start(&self, range: Range<usize>) -> Self::Block;

    /// May read the block's first rows in a way of its own. Returns where the others start.
    fn read_first_rows(&self, _block: &mut Self::Block, range: Range<usize>) -> usize {
        range.start
    }

    /// A break, like a fault, makes this block the last.
    fn read(&self, block: &mut Self::Block, row: &Row<'_>) -> Result<Flow, Fault>;

    /// Does any last work on a block, before it goes to the merging thread.
    fn finish(&self, _block: &mut Self::Block) {}
}

struct Outcome<T> {
    range: Range<usize>,
    block: T,
    /// Where the next row starts, unless the reading has ended.
    next: Result<Option<usize>, Fault>,
}

/// Passes each block to `merge`, in order. A block with a fault is merged as far as it
/// goes, before the fault is returned.
pub(crate) fn scan<R: Reading>(
    rows: &Rows<'_>,
    reading: &R,
    cx: &Context,
    mut merge: impl FnMut(R::Block) -> Result<Flow>,
) -> Result<Flow> {
    let text = rows.text.bytes();
    let block_at = |start: usize| {
        let end = next_line(text, text.len().min(start + rows.tuning.block_bytes));
        (start < end).then_some(start..end)
    };
    let blocks = std::iter::successors(block_at(rows.start), |block| block_at(block.end));
    let read_block = |range: Range<usize>| {
        let mut block = reading.start(range.clone());
        let rest = reading.read_first_rows(&mut block, range.clone())..range.end;
        let next = rows.read(rest, |row| reading.read(&mut block, row));
        reading.finish(&mut block);
        Outcome { range, block, next }
    };
    let mut next_row = rows.start;
    let merge_block = |mut outcome: Outcome<R::Block>| {
        if next_row >= outcome.range.end {
            return Ok(CONTINUE);
        }
        if next_row != outcome.range.start {
            outcome = read_block(next_row..outcome.range.end);
        }
        cx.report(outcome.range.end as u64, text.len() as u64)?;
        if merge(outcome.block)?.is_break() {
            return Ok(BREAK);
        }
        match outcome.next {
            Ok(Some(next)) => next_row = next,
            Ok(None) => return Ok(BREAK),
            Err(fault) => return Err(fault.into_error(&rows.text)),
        }
        Ok(CONTINUE)
    };
    let limits = threads_within(cx.max_memory() / 4, reading.block_bytes(), cx.limits());
    map_in_order(limits, feed_from(blocks), read_block, merge_block)
}
