//! Writing version 1.0, in the array's own order.

use std::io::Write;

use gridfiles_detect::signature::NPY as SIGNATURE;

use super::descr;
use super::dictionary::Dictionary;
use crate::formats::frames::Frames;
use crate::formats::plain::{PlainFrames, PlainLayout};
use crate::formats::sink::Sink;
use crate::model::{Array, DType, Kind, Order, Result, Unsuitable};

const VERSION: [u8; 2] = [1, 0];
/// The data starts at a multiple of this.
const ALIGNMENT: usize = 64;
/// As in NumPy, the header has room for so many digits in the slowest dimension, so that it can grow.
const COUNT_DIGITS: usize = 21;
/// NumPy 2 loads no more.
const MAX_DIMS: usize = 64;

pub(super) const FRAMES: Frames = Frames {
    rank: None,
    order: Order::RowMajor,
    create: |path, frame, _| {
        PlainFrames::create(path, frame, |frame, count| {
            layout(
                frame.dtype,
                &frame.stacked(count, Order::RowMajor),
                Order::RowMajor,
            )
        })
    },
    appending: None,
};

pub(super) fn write(array: &Array<'_>, sink: &mut Sink<'_, '_>) -> Result {
    let dtype = array.dtype;
    let layout = layout(dtype, &array.shape, array.order)?;
    if dtype.is_opaque() && dtype.kind() != Kind::Record {
        // NumPy lacks the type, and gets its little-endian bytes.
        sink.extras
            .entries
            .insert(DType::ENTRY.to_owned(), dtype.to_string());
    }
    layout.write(array, sink)
}

fn layout(dtype: DType, shape: &[u64], order: Order) -> Result<PlainLayout> {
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
    let slowest = match order {
        Order::RowMajor => shape.first(),
        Order::ColumnMajor => shape.last(),
    };
    let room = slowest.map_or(0, |dim| COUNT_DIGITS - dim.to_string().len());
    let unaligned_len = prefix_len + text.len() + room + 1;
    let len = unaligned_len.next_multiple_of(ALIGNMENT) - prefix_len;
    let mut header = [SIGNATURE, &VERSION, &(len as u16).to_le_bytes()].concat();
    writeln!(header, "{text:width$}", width = len - 1)?;
    Ok(PlainLayout {
        header,
        ..PlainLayout::new(order)
    })
}
