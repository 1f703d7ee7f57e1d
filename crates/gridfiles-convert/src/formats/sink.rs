//! What every sink works with, and the loops that the text sinks share.

use std::io::Write;

use gridfiles_detect::Format;
use gridfiles_io::support::Output;

use crate::model::{
    Array, BREAK, CONTINUE, Context, Edges, Extras, Flow, Graph, Number, Order, Result,
    WriteOptions,
};
use crate::text::print_blocks;
use crate::transform::read_in_order;

/// So many values make a job of printing.
const PRINTED_VALUES: usize = 1 << 14;
/// So do edges whose vertices have so many bytes of names.
const PRINTED_NAME_BYTES: usize = 1 << 20;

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
        let longest_name = graph
            .names
            .iter()
            .flat_map(|names| names.iter())
            .map(str::len)
            .max();
        let has_long_names =
            longest_name.is_some_and(|len| len * Edges::BLOCK > PRINTED_NAME_BYTES);
        let feed = |submit: &mut dyn FnMut((u64, Edges)) -> Result<Flow>| {
            let mut next = 0;
            graph.read(&mut |edges| {
                let mut start = 0;
                while start < edges.len() {
                    let end = if has_long_names {
                        end_of_job(graph, edges, start)
                    } else {
                        edges.len().min(start + 4 * Edges::BLOCK)
                    };
                    if submit((next, edges.part(start..end)))?.is_break() {
                        return Ok(BREAK);
                    }
                    next += (end - start) as u64;
                    start = end;
                }
                Ok(CONTINUE)
            })
        };
        print_blocks(&mut self.out, self.cx, feed, |(start, edges), text| {
            print(*start, edges, text);
        })
    }
}

/// Where the job of printing ends that starts with the edge at `start`.
fn end_of_job(graph: &Graph<'_>, edges: &Edges, start: usize) -> usize {
    let len_of = |id: u64| graph.labels().name(id).map_or(0, str::len);
    let mut bytes = 0;
    let last = (start..edges.len()).find(|&index| {
        bytes += len_of(edges.sources[index]) + len_of(edges.targets[index]);
        bytes >= PRINTED_NAME_BYTES
    });
    last.map_or(edges.len(), |last| last + 1)
}
