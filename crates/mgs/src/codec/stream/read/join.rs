//! Reads a record, and joins its copies and its body into a list.

use super::cursor::Cursor;
use super::input::{Input, Item, RecordInput};
use crate::codec::stream::Dialect;
use crate::codec::stream::fault::Fault;
use crate::codec::stream::record::{BodyKind, CopyCode, IntervalBase, Singles};

/// The vertices that a record copies from, or 0.
pub(super) type CopiedFrom = [u64; 2];

/// The lists that records copy from.
pub(crate) trait Sources<I> {
    /// The list of the vertex that is `distance` before `vertex`.
    fn list(&mut self, vertex: u64, distance: u64) -> Result<&[I], Fault>;
}

/// The buffers of the record that is being read. They are reused from one to the next.
#[derive(Clone)]
pub(crate) struct Joiner<I> {
    pub(crate) copied: Vec<I>,
    /// The ids that are not copied, or their ranks, in rising order.
    pub(crate) residuals: Vec<I>,
    spare: Vec<I>,
}

impl<I: Item> Joiner<I> {
    pub(crate) fn new() -> Self {
        Self {
            copied: Vec::new(),
            residuals: Vec::new(),
            spare: Vec::new(),
        }
    }

    #[inline]
    pub(crate) fn start_record(&mut self) {
        self.copied.clear();
        self.residuals.clear();
    }

    /// Reads the parts of the CS or BG record at `cursor`.
    #[inline(always)]
    pub(super) fn read_record(
        &mut self,
        cursor: &mut Cursor<impl RecordInput>,
        dialect: Dialect,
        sources: &mut impl Sources<I>,
    ) -> Result<CopiedFrom, Fault> {
        self.start_record();
        let start = cursor.input.start(dialect.starts)?;
        let mut copied_from = CopiedFrom::default();
        for source_vertex in copied_from.iter_mut().take(start.copies.into()) {
            let distance = cursor.input.distance(dialect.distance)?;
            let source = sources.list(cursor.vertex, distance)?;
            self.read_copy(&mut cursor.input, dialect.copies, source)?;
            *source_vertex = cursor.vertex - distance;
        }
        cursor.start_body(&self.copied);
        match start.body {
            BodyKind::None => {}
            BodyKind::Gaps if dialect.counts_gaps => {
                cursor.singles(Singles::Rising, &mut self.residuals)?;
            }
            BodyKind::Gaps => cursor.gaps(&mut self.residuals)?,
            BodyKind::Mixed => cursor.mixed(&mut self.residuals)?,
            BodyKind::Intervals { minimum } => {
                self.read_intervals(cursor, minimum, IntervalBase::PreviousEnd, dialect.singles)?;
            }
        }
        Ok(copied_from)
    }

    /// Reads a copy from `source`, and adds it to any earlier copy.
    #[inline(always)]
    pub(crate) fn read_copy(
        &mut self,
        input: &mut impl Input,
        code: CopyCode,
        source: &[I],
    ) -> Result<(), Fault> {
        if self.copied.is_empty() {
            return input.copy(code, source, &mut self.copied);
        }
        self.read_second_copy(input, code, source)
    }

    /// Only BG has these, so they are kept out of the way of a CS walk.
    #[inline(never)]
    fn read_second_copy(
        &mut self,
        input: &mut impl Input,
        code: CopyCode,
        source: &[I],
    ) -> Result<(), Fault> {
        self.spare.clear();
        input.copy(code, source, &mut self.spare)?;
        if input.is_range_coded() && I::HAS_VALUE {
            // Version 3.3 takes an id that is in both copies as one.
            self.spare
                .retain(|id| self.copied.binary_search(id).is_err());
        }
        merge(&mut self.copied, &self.spare)
    }

    /// Reads an intervals body, with its single ids.
    #[inline(always)]
    pub(crate) fn read_intervals(
        &mut self,
        cursor: &mut Cursor<impl Input>,
        minimum: u64,
        counted_from: IntervalBase,
        singles: Singles,
    ) -> Result<(), Fault> {
        cursor.intervals(minimum, counted_from, &mut self.residuals)?;
        self.spare.clear();
        cursor.singles(singles, &mut self.spare)?;
        merge(&mut self.residuals, &self.spare)
    }

    /// The list that the parts from `input` make. The caller may swap it for a buffer of its own.
    #[inline(always)]
    pub(crate) fn finish_record(&mut self, input: &impl Input) -> Result<&mut Vec<I>, Fault> {
        if self.copied.is_empty() {
            return Ok(&mut self.residuals);
        }
        if self.residuals.is_empty() {
            return Ok(&mut self.copied);
        }
        if input.is_range_coded() {
            merge_ranks(&mut self.copied, &self.residuals)?;
        } else {
            merge(&mut self.copied, &self.residuals)?;
        }
        Ok(&mut self.copied)
    }
}

/// Adds the rising ids of `more` to those of `list`. The two must share no id.
///
/// It works from the back, so that the ids below the first new one stay where they are.
#[inline(always)]
fn merge<I: Item>(list: &mut Vec<I>, more: &[I]) -> Result<(), Fault> {
    let mut unmoved = list.len();
    list.try_reserve(more.len()).map_err(|_| Fault::Memory)?;
    list.extend_from_slice(more);
    if unmoved == 0 || !I::HAS_VALUE {
        return Ok(());
    }
    let list = list.as_mut_slice();
    for (smaller, &id) in more.iter().enumerate().rev() {
        while unmoved > 0 && list[unmoved - 1] >= id {
            if list[unmoved - 1] == id {
                return Err(Fault::Repeat);
            }
            list[unmoved + smaller] = list[unmoved - 1];
            unmoved -= 1;
        }
        list[unmoved + smaller] = id;
    }
    Ok(())
}

/// Like [`merge`], where rank `q` stands for the `q`th positive number that is not in `list`.
#[inline(always)]
fn merge_ranks<I: Item>(list: &mut Vec<I>, ranks: &[I]) -> Result<(), Fault> {
    let mut unmoved = list.len();
    list.try_reserve(ranks.len()).map_err(|_| Fault::Memory)?;
    list.extend_from_slice(ranks);
    if !I::HAS_VALUE {
        return Ok(());
    }
    let list = list.as_mut_slice();
    for (smaller, rank) in ranks.iter().map(|rank| rank.get()).enumerate().rev() {
        // The last id that is not moved has `id - unmoved` numbers below it that are not in the list.
        while unmoved > 0 && list[unmoved - 1].get() - unmoved as u64 >= rank {
            list[unmoved + smaller] = list[unmoved - 1];
            unmoved -= 1;
        }
        list[unmoved + smaller] = I::new(rank + unmoved as u64);
    }
    Ok(())
}
