//! Writing version 1.0, in the array's own order.

use std::io::Write;

use gridfiles_detect::signature::NPY as SIGNATURE;

use super::descr;
use super::dictionary::Dictionary;
use crate::formats::sink::Sink;
use crate::model::{Array, DType, Extra, Kind, Order, Result, Unsuitable};
use crate::transform::read_in_order;

const VERSION: [u8; 2] = [1, 0];
/// The data starts at a multiple of this.
const ALIGNMENT: usize = 64;
/// NumPy 2 loads no more.
const MAX_DIMS: usize = 64;

pub(super) fn write(array: &Array<'_>, sink: &mut Sink<'_, '_>) -> Result {
    let dtype = array.dtype;
    let header = header_of(dtype, &array.shape, array.order, 0)?;
    if dtype.is_opaque() && dtype.kind() != Kind::Record {
        sink.cx
            .warn_dropped(Extra::StoredType(dtype.element_type()));
    }
    sink.out.write_all(&header)?;
    read_in_order(array, array.order, sink.cx, &mut |block| {
        Ok(sink.out.write_all(block)?)
    })
}

/// All that comes before the data, padded to at least `least_len` bytes.
pub(super) fn header_of(
    dtype: DType,
    shape: &[u64],
    order: Order,
    least_len: usize,
) -> Result<Vec<u8>> {
    let rank = shape.len();
    if rank > MAX_DIMS {
        return Err(Unsuitable::NumpyDims {
            found: rank,
            most: MAX_DIMS,
        }
        .into());
    }
    let dictionary = Dictionary {
        descr: descr::spell(dtype).expect("the plan has checked the type"),
        order,
        shape: shape.to_vec(),
    };
    let text = dictionary.to_text();
    let prefix_len = SIGNATURE.len() + VERSION.len() + size_of::<u16>();
    let unaligned_len = least_len.max(prefix_len + text.len() + 1);
    let len = unaligned_len.next_multiple_of(ALIGNMENT) - prefix_len;
    let mut header = [SIGNATURE, &VERSION, &(len as u16).to_le_bytes()].concat();
    writeln!(header, "{text:width$}", width = len - 1)?;
    Ok(header)
}
