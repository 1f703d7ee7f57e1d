use super::{Array, Order, as_numbers};
use crate::convert::Result;
use crate::convert::context::Context;
use crate::convert::number::{DType, Number};

/// Changes the element type. Reading fails at the first value that would change, unless that is
/// allowed; then values are rounded, and held to the type's range.
pub(in crate::convert) fn cast<'a>(
    array: Array<'a>,
    dtype: DType,
    cx: &'a Context<'a>,
) -> Result<Array<'a>> {
    if array.dtype == dtype {
        return Ok(array);
    }
    array.dtype.require_numbers()?;
    dtype.require_numbers()?;
    Ok(Array::new(
        dtype,
        array.shape.clone(),
        array.order,
        move |range, visit| {
            let (mut position, mut is_told, mut bytes) = (range.start, false, Vec::new());
            let cast_block = |numbers: &mut [Number]| {
                for number in &mut *numbers {
                    let (cast, is_exact) = number.cast(dtype);
                    if !is_exact {
                        cx.lose_once(&mut is_told, || {
                            describe_loss(
                                *number,
                                array.dtype,
                                dtype,
                                &format!("at {:?}", index_of(&array, position)),
                            )
                        })?;
                    }
                    *number = cast;
                    position += 1;
                }
                bytes.clear();
                Number::encode(dtype, numbers, &mut bytes);
                visit(&bytes)
            };
            array.read(range, &mut as_numbers(array.dtype, cast_block))
        },
    ))
}

pub(in crate::convert) fn describe_loss(
    number: Number,
    from: DType,
    to: DType,
    place: &str,
) -> String {
    let verb = if number.imaginary() != 0.0 && to.part().is_none() {
        "drop imaginary parts"
    } else {
        "change values"
    };
    format!(
        "{verb}: {} {place} becomes {} as {to}",
        number.to_text(from),
        number.cast(to).0.to_text(to)
    )
}

fn index_of(array: &Array<'_>, mut position: u64) -> Vec<u64> {
    let mut index = array.shape.clone();
    let place = |dim: &mut u64| (*dim, position) = (position % *dim, position / *dim);
    match array.order {
        Order::ColumnMajor => index.iter_mut().for_each(place),
        Order::RowMajor | Order::Distances => index.iter_mut().rev().for_each(place),
    }
    index
}
