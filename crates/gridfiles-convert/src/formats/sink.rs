//! What every sink works with, and the loops that the text sinks share.

use std::io::Write;

use gridfiles_detect::Format;
use gridfiles_io::support::Output;

use crate::model::{
    Array, CONTINUE, Context, Edges, Extras, Graph, Number, Order, Result, WriteOptions,
};
use crate::text::print_blocks;
use crate::transform::read_in_order;

/// So many values make a job of printing.
const PRINTED_VALUES: usize = 1 << 14;

/// Where a sink writes, and what else it may write.
pub(crate) struct Sink<'s, 'a> {
    pub(crate) format: Format,
    pub(crate) out: Output<&'s mut dyn Write>,
    /// The second file, for a format that has two.
    pub(crate) partner: Option<&'s mut dyn Write>,
    pub(crate) extras: Extras<'a>,
    pub(crate) options: &'s WriteOptions,
    pub(crate) cx: &'s Context,
}

impl Sink<'_, '_> {
    /// Writes what `print` makes of each run of values, which it gets with the position of the
    /// first in `order`.
    pub(super) fn print_values(
        &mut self,
        array: &Array<'_>,
        order: Order,
        print: impl Fn(u64, &[Number], &mut Vec<u8>) + Sync,
    ) -> Result {
        let dtype = array.dtype;
        let size = dtype.size() as usize;
        let cx = self.cx;
        let feed = |submit: &mut dyn FnMut((u64, Vec<u8>)) -> Result<_>| {
            let mut position = 0;
            let mut job = Vec::new();
            read_in_order(array, order, cx, &mut |block| {
                for part in block.chunks(PRINTED_VALUES * size) {
                    job.extend_from_slice(part);
                    let len = job.len() / size;
                    if len >= PRINTED_VALUES {
                        let _ = submit((position, std::mem::take(&mut job)))?;
                        position += len as u64;
                    }
                }
                Ok(())
            })?;
            submit((position, job))
        };
        print_blocks(&mut self.out, cx, feed, |(start, bytes), text| {
            let mut numbers = Vec::new();
            let parts = bytes.chunks(Number::BLOCK * size);
            for (position, part) in (*start..).step_by(Number::BLOCK).zip(parts) {
                Number::decode(dtype, part, &mut numbers);
                print(position, &numbers, text);
            }
        })
    }

    /// Writes what `print` makes of each block of edges, which it gets with the index of the first.
    pub(super) fn print_edges(
        &mut self,
        graph: &Graph<'_>,
        print: impl Fn(u64, &Edges, &mut Vec<u8>) + Sync,
    ) -> Result {
        let feed = |submit: &mut dyn FnMut((u64, Edges)) -> Result<_>| {
            let mut next = 0;
            graph.read(&mut |edges| {
                let start = next;
                next += edges.len() as u64;
                if start == next {
                    return Ok(CONTINUE);
                }
                submit((start, edges.clone()))
            })
        };
        print_blocks(&mut self.out, self.cx, feed, |(start, edges), text| {
            print(*start, edges, text);
        })
    }
}
