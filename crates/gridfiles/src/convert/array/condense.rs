use super::transpose::Transposed;
use super::{Array, Clip, Order, describe_shape};
use crate::convert::context::Context;
use crate::convert::number::Number;
use crate::convert::{Error, Result};

/// The triangle above the diagonal of a square of distances. Reading fails at the first cell
/// that is asymmetric, or on the diagonal and not zero, unless losing it is allowed.
pub(in crate::convert) fn condense<'a>(array: Array<'a>, cx: &'a Context<'a>) -> Result<Array<'a>> {
    let mut square = array.squeezed(2);
    if let Some(triangle) = square.triangle.take() {
        return Ok(*triangle);
    }
    let size = match square.shape[..] {
        [rows, columns] if rows == columns => rows,
        _ => {
            let cause = format!(
                "distances are a square, and this array's shape is {}",
                describe_shape(&square.shape)
            );
            return Err(Error::unsuitable(
                cause,
                "ra, npy and mm-repr would work, and mm-dist takes a condensed vector with --condensed",
            ));
        }
    };
    square.dtype.require_numbers()?;
    let len = size.saturating_mul(size.saturating_sub(1)) / 2;
    // A square of one cell has no triangle, so no reading would look at it.
    if len == 0 {
        read_triangle(&square, cx, &mut |_| Ok(()))?;
    }
    Ok(Array::new(
        square.dtype,
        vec![len],
        Order::RowMajor,
        move |range, visit| {
            let mut clip = Clip::new(range, square.dtype, visit);
            read_triangle(&square, cx, &mut |run| clip.give(run))
        },
    ))
}

fn read_triangle(square: &Array<'_>, cx: &Context<'_>, visit: super::Visit<'_>) -> Result {
    let (size, element) = (square.shape[0], square.dtype.size() as usize);
    let mut mirror = if square.order == Order::Distances {
        None
    } else {
        Some(Transposed::new(square, cx)?)
    };
    let (mut mirrored, mut position, mut is_told) = (Vec::new(), 0, false);
    square.read_all(square.order, cx, &mut |own| {
        let (mut block, mut other) = (own, own);
        if let Some(mirror) = &mut mirror {
            mirrored.resize(own.len(), 0);
            mirror.fill(&mut mirrored)?;
            (block, other) = if square.order == Order::RowMajor {
                (own, &mirrored[..])
            } else {
                (&mirrored[..], own)
            };
        }
        while !block.is_empty() {
            let (row, column) = (position / size, position % size);
            let len = (size - column).min((block.len() / element) as u64);
            let (run, mirrored_run) = (
                &block[..len as usize * element],
                &other[..len as usize * element],
            );
            let from = |first: u64| first.saturating_sub(column).min(len) as usize * element;
            let (diagonal, upper) = (&run[from(row)..from(row + 1)], from(row + 1)..);
            if !is_told
                && (diagonal.iter().any(|&byte| byte != 0)
                    || run[upper.clone()] != mirrored_run[upper.clone()])
            {
                first_fault(square, [run, mirrored_run], row, column).map_or(Ok(()), |fault| {
                    is_told = true;
                    if cx.write.lossy {
                        cx.lose(format!("keep only the upper triangle, though {fault}"))
                    } else {
                        Err(fault.into())
                    }
                })?;
            }
            visit(&run[upper])?;
            (block, other, position) = (&block[run.len()..], &other[run.len()..], position + len);
        }
        Ok(())
    })
}

/// Bytes can differ where values do not: in the sign of zero, and in NaN.
fn first_fault(
    square: &Array<'_>,
    runs: [&[u8]; 2],
    row: u64,
    first_column: u64,
) -> Option<mmg_formats::Error> {
    let [values, mirrored] = runs.map(|run| {
        let mut numbers = Vec::new();
        Number::decode(square.dtype, run, &mut numbers);
        numbers
    });
    let text = |number: Number| number.to_text(square.dtype);
    (first_column..)
        .zip(values.into_iter().zip(mirrored))
        .find_map(|(column, (value, mirrored))| {
            if column == row && !value.is_zero() {
                return Some(mmg_formats::Error::Diagonal {
                    row,
                    found: text(value),
                });
            }
            (column > row && !value.is_same(mirrored)).then(|| mmg_formats::Error::Asymmetric {
                row,
                column,
                found: text(value),
                mirrored: text(mirrored),
            })
        })
}
