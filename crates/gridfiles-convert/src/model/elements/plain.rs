//! Elements that lie side by side in memory or in a file.

use std::borrow::Cow;
use std::ops::Range;

use gridfiles_io::ByteOrder;
use gridfiles_io::support::swap_bytes;

use super::Elements;
use crate::model::{DType, Result, Run, Visit, blocks, with_outputs};

#[derive(Clone)]
pub(in crate::model) struct Plain<'a> {
    pub(in crate::model) dtype: DType,
    pub(in crate::model) bytes: Cow<'a, [u8]>,
    pub(in crate::model) byte_order: ByteOrder,
}

impl Elements for Plain<'_> {
    fn read(&self, range: Range<u64>, visit: Visit<'_>) -> Result {
        let size = self.dtype.size();
        let is_swapped = self.byte_order == ByteOrder::Big && self.dtype.swap_unit() > 1;
        let mut changed = Vec::new();
        for part in blocks(range, size) {
            let mut block = &self.bytes[(part.start * size) as usize..(part.end * size) as usize];
            if is_swapped || self.dtype == DType::Bool {
                block.clone_into(&mut changed);
                make_little_endian(&mut changed, self.dtype, self.byte_order);
                block = &changed;
            }
            visit(block)?;
        }
        Ok(())
    }

    fn gather(&self, runs: &[Run], size: usize, out: &mut [u8]) -> Result {
        let bytes = &self.bytes[..];
        with_constant_size(
            size,
            #[inline(always)]
            |size| {
                for (run, out) in with_outputs(runs, out, size) {
                    if run.step == 1 && run.len > 1 {
                        out.copy_from_slice(&bytes[run.first as usize * size..][..out.len()]);
                        continue;
                    }
                    for (slot, position) in out.chunks_exact_mut(size).zip(run.iter()) {
                        slot.copy_from_slice(&bytes[position as usize * size..][..size]);
                    }
                }
            },
        );
        make_little_endian(out, self.dtype, self.byte_order);
        Ok(())
    }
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
