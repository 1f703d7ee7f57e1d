//! Compressed sparse rows in memory as a source. Their targets and weights are borrowed, in any type.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::model::{
    Array, BREAK, CONTINUE, Edges, Entries, Error, Flow, Result, VisitEdges, VisitEntries,
    is_increasing, to_native, with_type,
};

#[derive(Clone)]
pub(super) struct Rows<'r> {
    pub(super) offsets: &'r [u64],
    pub(super) targets: Array<'r>,
    pub(super) weights: Option<Array<'r>>,
    pub(super) ids: Option<&'r [u64]>,
    pub(super) edge_names: Option<&'r [String]>,
    /// Whoever has lent the memory may be waiting for it.
    pub(super) stop: Option<&'r AtomicBool>,
}

/// Whether the targets of each row increase.
#[derive(PartialEq)]
pub(super) enum RowOrder {
    Increasing,
    Any,
}

impl Rows<'_> {
    fn blocks(&self) -> impl Iterator<Item = Range<u64>> {
        let len = self.targets.len();
        (0..len)
            .step_by(Edges::BLOCK)
            .map(move |start| start..len.min(start + Edges::BLOCK as u64))
    }

    /// Each row that has entries in `block`, and which of the block's entries those are.
    fn rows_in(&self, block: Range<u64>) -> impl Iterator<Item = (u64, Range<usize>)> {
        let first = self
            .offsets
            .partition_point(|&offset| offset <= block.start)
            - 1;
        let rows = (first as u64..).zip(self.offsets[first..].windows(2));
        let within =
            move |offset: u64| (offset.clamp(block.start, block.end) - block.start) as usize;
        rows.take_while(move |(_, ends)| ends[0] < block.end)
            .map(move |(row, ends)| (row, within(ends[0])..within(ends[1])))
            .filter(|(_, entries)| !entries.is_empty())
    }

    /// The targets in `block`, as little-endian bytes.
    fn with_targets(
        &self,
        block: Range<u64>,
        mut visit: impl FnMut(&[u8]) -> Option<Result>,
    ) -> Result {
        if self.stop.is_some_and(|stop| stop.load(Ordering::Relaxed)) {
            return Err(Error::Stopped);
        }
        let wrong_type = || {
            Err(Error::Options(
                "the targets must be integers of 32 or 64 bits".to_owned(),
            ))
        };
        // A block of edges is shorter than one of an array, so it comes in one piece.
        self.targets
            .read(block, &mut |bytes| visit(bytes).unwrap_or_else(wrong_type))
    }

    /// Appends what `convert` makes of each target in `block`.
    #[allow(clippy::unnecessary_cast, reason = "it is needed for the other types")]
    fn read_targets<N>(
        &self,
        block: Range<u64>,
        out: &mut Vec<N>,
        convert: impl Fn(u64) -> N,
    ) -> Result {
        self.with_targets(block, |bytes| {
            with_type!(self.targets.dtype, T in [u32, u64, i32, i64] => {
                out.extend(to_native::<T>(bytes).iter().map(|&target| convert(target as u64)));
                Ok(())
            })
        })
    }

    fn read_weights(&self, block: Range<u64>, out: &mut Vec<u8>) -> Result {
        let Some(weights) = &self.weights else {
            return Ok(());
        };
        weights.read(block, &mut |bytes| {
            out.extend_from_slice(bytes);
            Ok(())
        })
    }

    /// Fails unless every target is below `count`.
    pub(super) fn check(&self, count: u64) -> Result<RowOrder> {
        let mut order = RowOrder::Increasing;
        let mut last = None;
        for block in self.blocks() {
            self.with_targets(block.clone(), |bytes| {
                with_type!(self.targets.dtype, T in [u32, u64, i32, i64] => {
                    let targets = to_native::<T>(bytes);
                    self.rows_in(block.clone()).try_for_each(|(row, entries)| {
                        let ([least, largest], is_sorted) = extremes(&targets[entries]);
                        if !is_sorted || last >= Some((row, least)) {
                            order = RowOrder::Any;
                        }
                        last = Some((row, largest));
                        require_below(least, count).and(require_below(largest, count))
                    })
                })
            })?;
        }
        Ok(order)
    }

    pub(super) fn read_edges(&self, visit: VisitEdges<'_>) -> Result<Flow> {
        let id = |vertex: u64| self.ids.map_or(vertex + 1, |ids| ids[vertex as usize]);
        let mut edges = Edges::default();
        for block in self.blocks() {
            edges.clear();
            self.read_targets(block.clone(), &mut edges.targets, id)?;
            self.read_weights(block.clone(), &mut edges.weights)?;
            for (row, entries) in self.rows_in(block.clone()) {
                edges.sources.resize(entries.end, id(row));
            }
            if let Some(names) = self.edge_names {
                edges.names = names[block.start as usize..block.end as usize]
                    .iter()
                    .collect();
            }
            if visit(&mut edges)?.is_break() {
                return Ok(BREAK);
            }
        }
        Ok(CONTINUE)
    }

    /// For a matrix of at most 2^32 `columns`, whose rows have increasing targets.
    pub(super) fn read_entries(&self, columns: u64, visit: VisitEntries<'_>) -> Result {
        let mut entries = Entries::default();
        for block in self.blocks() {
            for (row, within) in self.rows_in(block.clone()) {
                let part = block.start + within.start as u64..block.start + within.end as u64;
                entries.start_span(u128::from(row) * u128::from(columns));
                self.read_targets(part, &mut entries.offsets, |column| column as u32)?;
            }
            self.read_weights(block, &mut entries.values)?;
            entries.flush(visit)?;
        }
        Ok(())
    }
}

/// The least and the largest of some targets, and whether they increase.
fn extremes<T: Copy + Ord + Into<i128>>(targets: &[T]) -> ([i128; 2], bool) {
    let is_sorted = is_increasing(targets);
    let ends = if is_sorted {
        [targets.first(), targets.last()]
    } else {
        [targets.iter().min(), targets.iter().max()]
    };
    (ends.map(|end| end.map_or(0, |&end| end.into())), is_sorted)
}

#[inline]
fn require_below(target: i128, count: u64) -> Result {
    if (0..count.into()).contains(&target) {
        return Ok(());
    }
    let rule = match target {
        ..0 => format!("the indices must be whole numbers from 0, but one is {target}"),
        _ => format!("the targets must be below {count}, but one is {target}"),
    };
    Err(Error::Options(rule))
}
