//! Random access to an array's elements.

use std::borrow::Cow;

use gridfiles_io::ByteOrder;
use gridfiles_io::support::swap_bytes;

use super::{DType, Result};

/// Evenly spaced positions in an array's own order.
#[derive(Clone, Copy)]
pub(crate) struct Run {
    pub(crate) first: u64,
    /// In two's complement, so that adding it can also go back.
    pub(crate) step: u64,
    pub(crate) len: u64,
}

impl Run {
    /// The position that comes `number`th, from 0.
    #[inline]
    pub(crate) fn get(self, number: u64) -> u64 {
        self.first.wrapping_add(number.wrapping_mul(self.step))
    }

    pub(crate) fn positions(self) -> impl Iterator<Item = u64> {
        (0..self.len).map(move |number| self.get(number))
    }
}

/// Elements that any thread can read at any position, without reading the others.
pub(crate) trait Lookup: Send + Sync {
    /// Puts the little-endian elements of `runs` end to end in `out`, which starts as zeros.
    fn gather(&self, runs: &[Run], out: &mut [u8]) -> Result;
}

/// Pairs each run with its part of `out`, where an element has `size` bytes.
pub(crate) fn with_outputs<'o>(
    runs: &[Run],
    mut out: &'o mut [u8],
    size: usize,
) -> impl Iterator<Item = (Run, &'o mut [u8])> {
    runs.iter().map(move |&run| {
        let part;
        (part, out) = std::mem::take(&mut out).split_at_mut(run.len as usize * size);
        (run, part)
    })
}

/// Calls `work` with `size`. For the usual sizes that is a constant, so that copying one element
/// compiles to one move, provided that `work` is inlined.
#[inline(always)]
pub(crate) fn with_constant_size<T>(size: usize, mut work: impl FnMut(usize) -> T) -> T {
    match size {
        1 => work(1),
        2 => work(2),
        4 => work(4),
        8 => work(8),
        16 => work(16),
        _ => work(size),
    }
}

/// Elements that lie side by side.
pub(super) struct PlainLookup<'a> {
    pub(super) dtype: DType,
    pub(super) bytes: Cow<'a, [u8]>,
    pub(super) byte_order: ByteOrder,
}

impl Lookup for PlainLookup<'_> {
    fn gather(&self, runs: &[Run], out: &mut [u8]) -> Result {
        let bytes = &self.bytes[..];
        with_constant_size(
            self.dtype.size() as usize,
            #[inline(always)]
            |size| {
                for (run, out) in with_outputs(runs, out, size) {
                    if run.step == 1 && run.len > 1 {
                        out.copy_from_slice(&bytes[run.first as usize * size..][..out.len()]);
                        continue;
                    }
                    for (slot, position) in out.chunks_exact_mut(size).zip(run.positions()) {
                        slot.copy_from_slice(&bytes[position as usize * size..][..size]);
                    }
                }
            },
        );
        make_little_endian(out, self.dtype, self.byte_order);
        Ok(())
    }
}

/// Turns elements as a file stores them into those of a block. Any true boolean becomes 1.
pub(crate) fn make_little_endian(elements: &mut [u8], dtype: DType, byte_order: ByteOrder) {
    if dtype == DType::Bool {
        for byte in elements {
            *byte = (*byte).min(1);
        }
    } else if byte_order == ByteOrder::Big {
        swap_bytes(elements, dtype.swap_unit());
    }
}
