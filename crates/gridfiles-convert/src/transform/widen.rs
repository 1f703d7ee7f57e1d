//! Gives integers of an odd width, such as 24 bits, the next width that other programs have.

use crate::model::{Array, Kind};

/// Any other array stays as it is.
pub(crate) fn widen(array: Array<'_>) -> Array<'_> {
    let dtype = array.dtype.widened();
    if dtype == array.dtype {
        return array;
    }
    let narrow_size = array.dtype.size() as usize;
    let is_signed = dtype.kind() == Kind::Signed;
    Array::from_blocks(
        dtype,
        array.shape.clone(),
        array.order,
        move |range, visit| {
            let mut wide = Vec::new();
            array.read(range, &mut |block| {
                wide.clear();
                for element in block.chunks_exact(narrow_size) {
                    let is_negative = is_signed && element[narrow_size - 1] >= 0x80;
                    let end = wide.len() + dtype.size() as usize;
                    wide.extend_from_slice(element);
                    wide.resize(end, if is_negative { 0xFF } else { 0 });
                }
                visit(&wide)
            })
        },
    )
}
