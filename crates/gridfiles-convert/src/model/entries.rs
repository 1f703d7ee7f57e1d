//! A block of a sparse array's stored elements.
//!
//! A sparse array can have more than 2^64 elements, but neighbouring entries are seldom far apart. So
//! a block has spans, each with one wide position and a 32-bit offset from it for each entry. A row of
//! a sparse matrix is usually one span, whose offsets are its columns as a file or SciPy has them.

use super::Result;

/// Takes a block of entries, which it may change.
pub(crate) type VisitEntries<'v> = &'v mut dyn FnMut(&mut Entries) -> Result;

/// Entries, whose row-major positions increase.
#[derive(Default)]
pub(crate) struct Entries {
    /// The position that each span counts from, and the index of its first entry.
    starts: Vec<(u128, usize)>,
    pub(crate) offsets: Vec<u32>,
    pub(crate) values: Vec<u8>,
}

/// Some entries, whose positions are `base` plus their offsets.
#[derive(Clone, Copy)]
pub(crate) struct Span<'e> {
    pub(crate) base: u128,
    pub(crate) offsets: &'e [u32],
    pub(crate) values: &'e [u8],
}

impl Entries {
    /// How many entries make a block.
    pub(crate) const BLOCK: usize = 1 << 13;

    pub(crate) fn len(&self) -> usize {
        self.offsets.len()
    }

    /// Starts a span. The caller then appends to `offsets` and `values`.
    pub(crate) fn start_span(&mut self, base: u128) {
        if self
            .starts
            .last()
            .is_some_and(|&(_, first)| first == self.len())
        {
            self.starts.pop();
        }
        self.starts.push((base, self.len()));
    }

    /// Adds an entry after all the others. The caller appends its value.
    #[inline]
    pub(crate) fn push_position(&mut self, position: u128) {
        let base = self.starts.last().map(|&(base, _)| base);
        match base.and_then(|base| u32::try_from(position.wrapping_sub(base)).ok()) {
            Some(offset) => self.offsets.push(offset),
            None => {
                self.start_span(position);
                self.offsets.push(0);
            }
        }
    }

    /// Adds an entry after all the others.
    #[inline]
    pub(crate) fn push(&mut self, position: u128, value: &[u8]) {
        self.push_position(position);
        self.values.extend_from_slice(value);
    }

    /// The position of the entry at `index`.
    pub(crate) fn position(&self, index: usize) -> u128 {
        let span = self.starts.partition_point(|&(_, first)| first <= index) - 1;
        self.starts[span].0 + u128::from(self.offsets[index])
    }

    /// The spans, where a value has `size` bytes.
    pub(crate) fn spans(&self, size: usize) -> impl Iterator<Item = Span<'_>> {
        let ends = self.starts.iter().skip(1).map(|&(_, first)| first);
        let bounds = self.starts.iter().zip(ends.chain([self.len()]));
        bounds.map(move |(&(base, first), end)| Span {
            base,
            offsets: &self.offsets[first..end],
            values: &self.values[first * size..end * size],
        })
    }

    /// Each entry's position, and its value of `size` bytes.
    pub(crate) fn iter(&self, size: usize) -> impl Iterator<Item = (u128, &[u8])> {
        self.spans(size).flat_map(move |span| {
            let positions = span
                .offsets
                .iter()
                .map(move |&offset| span.base + u128::from(offset));
            positions.zip(span.values.chunks_exact(size))
        })
    }

    /// Hands these entries on if they make a block, and then starts again with none.
    #[inline]
    pub(crate) fn flush_if_full(&mut self, visit: VisitEntries<'_>) -> Result {
        if self.len() >= Self::BLOCK {
            self.flush(visit)?;
        }
        Ok(())
    }

    /// Hands these entries on, and starts again with none.
    pub(crate) fn flush(&mut self, visit: VisitEntries<'_>) -> Result {
        visit(self)?;
        self.starts.clear();
        self.offsets.clear();
        self.values.clear();
        Ok(())
    }
}

/// Returns true if each of `numbers` is larger than the one before.
pub(crate) fn is_increasing<T: PartialOrd>(numbers: &[T]) -> bool {
    // Without an early return, this compiles to vector instructions.
    let pairs = numbers.iter().zip(numbers.iter().skip(1));
    pairs.fold(true, |so_far, (one, next)| so_far & (one < next))
}
