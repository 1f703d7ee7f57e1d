//! Reading a whole array in the order that a sink needs.

use super::transpose::Transposed;
use crate::model::{Array, Context, Entries, Order, Result, Visit, blocks};

/// Reads every element in `order`, transposing if that is not the array's own.
pub(crate) fn read_in_order(
    array: &Array<'_>,
    order: Order,
    cx: &Context,
    visit: Visit<'_>,
) -> Result {
    let size = array.dtype.size();
    let total = array.len().saturating_mul(size);
    let mut done = 0;
    let mut visit = |block: &[u8]| {
        done += block.len() as u64;
        cx.report(done, total);
        visit(block)
    };
    if array.is_in(order) {
        return array.read(0..array.len(), &mut visit);
    }
    let mut transposed = Transposed::new(array, cx)?;
    while let Some(band) = transposed.next_band()? {
        for part in blocks(0..band.len() as u64 / size, size) {
            visit(&band[(part.start * size) as usize..(part.end * size) as usize])?;
        }
    }
    Ok(())
}

/// Visits the elements that a sparse array must store, with their row-major positions. Negative
/// zero is one, or it would lose its sign. A sparse array takes time for its entries alone.
pub(crate) fn for_each_entry(
    array: &Array<'_>,
    cx: &Context,
    mut visit: impl FnMut(u128, &[u8]) -> Result,
) -> Result {
    let size = array.dtype.size() as usize;
    let mut visit_if_entry = |position, element: &[u8]| {
        if element.iter().any(|&byte| byte != 0) {
            visit(position, element)?;
        }
        Ok(())
    };
    if array.is_sparse() {
        return array.read_entries(0..u128::MAX, &mut |entries: &mut Entries| {
            let values = entries.values.chunks_exact(size);
            let mut entries = entries.positions.iter().zip(values);
            entries.try_for_each(|(&position, value)| visit_if_entry(position, value))
        });
    }
    array.check_expansion(cx)?;
    let mut position = 0;
    read_in_order(array, Order::RowMajor, cx, &mut |block| {
        for element in block.chunks_exact(size) {
            visit_if_entry(position, element)?;
            position += 1;
        }
        Ok(())
    })
}
