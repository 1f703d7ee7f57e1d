//! Reading the entries of any array, one at a time or in runs that lie in one row.

use super::order::read_in_order;
use crate::model::{Array, Context, Entries, Order, Result, VisitEntries, with_constant_size};

/// Some of a row's entries, in order of their columns.
pub(crate) struct RowPart<'e> {
    pub(crate) row: u64,
    /// An entry's column is this plus its offset, and the sum wraps around.
    pub(crate) base: u64,
    pub(crate) offsets: &'e [u32],
    pub(crate) values: &'e [u8],
}

/// Negative zero is not zero here, or it would lose its sign.
#[inline(always)]
fn is_zero(element: &[u8]) -> bool {
    match element.len() {
        len @ ..=16 => *element == [0; 16][..len],
        _ => element.iter().all(|&byte| byte == 0),
    }
}

/// How many of the elements of `size` bytes are not zero.
pub(crate) fn count_nonzero(values: &[u8], size: usize) -> usize {
    with_constant_size(
        size,
        #[inline(always)]
        |size| {
            // Narrow counts compile to vector instructions.
            let count = |part: &[u8]| {
                part.chunks_exact(size)
                    .map(|value| u16::from(!is_zero(value)))
                    .sum::<u16>()
            };
            values
                .chunks(size << 15)
                .map(|part| usize::from(count(part)))
                .sum()
        },
    )
}

/// Gives all that a sparse array stores, or the elements of a dense one that are not zero.
fn read_stored(array: &Array<'_>, cx: &Context, visit: VisitEntries<'_>) -> Result {
    if array.is_sparse() {
        return array.read_entries(0..u128::MAX, &mut |entries| {
            cx.check_stop()?;
            visit(entries)
        });
    }
    array.check_expansion(cx)?;
    let mut start = 0;
    let mut entries = Entries::default();
    read_in_order(array, Order::RowMajor, cx, &mut |block| {
        with_constant_size(
            array.dtype.size() as usize,
            #[inline(always)]
            |size| {
                for (position, element) in (start..).zip(block.chunks_exact(size)) {
                    if !is_zero(element) {
                        entries.push(u128::from(position), element);
                    }
                }
            },
        );
        start += block.len() as u64 / array.dtype.size();
        entries.flush(visit)
    })
}

/// Visits the elements that are not zero, with their row-major positions. A sparse array takes time
/// for its entries alone.
pub(crate) fn for_each_entry(
    array: &Array<'_>,
    cx: &Context,
    mut visit: impl FnMut(u128, &[u8]) -> Result,
) -> Result {
    read_stored(array, cx, &mut |entries| {
        for (position, value) in entries.iter(array.dtype.size() as usize) {
            if !is_zero(value) {
                visit(position, value)?;
            }
        }
        Ok(())
    })
}

/// Visits the entries in order, as rows of `width` elements. Those of a sparse array can be zero.
pub(crate) fn for_each_row_part(
    array: &Array<'_>,
    width: u128,
    cx: &Context,
    mut visit: impl FnMut(RowPart<'_>) -> Result,
) -> Result {
    let size = array.dtype.size() as usize;
    read_stored(array, cx, &mut |entries| {
        for mut span in entries.spans(size) {
            while let Some(&first) = span.offsets.first() {
                let row = (span.base + u128::from(first)) / width;
                let end = (row + 1) * width - span.base;
                let len = span
                    .offsets
                    .partition_point(|&offset| u128::from(offset) < end);
                let (offsets, values);
                (offsets, span.offsets) = span.offsets.split_at(len);
                (values, span.values) = span.values.split_at(len * size);
                visit(RowPart {
                    row: row as u64,
                    base: span.base.wrapping_sub(row * width) as u64,
                    offsets,
                    values,
                })?;
            }
        }
        Ok(())
    })
}
