//! A square of distances as SciPy's condensed vector: the triangle above its diagonal, by rows.

use std::ops::Range;

use super::order::{Puller, bytes_in_order};
use super::take::take;
use super::transpose::transposed;
use super::triangle::{Triangle, condensed_position};
use crate::model::{
    Array, Context, FirstLoss, Loss, Meaning, Number, Order, Pick, Result, Run, Unsuitable, Visit,
};

/// Reading fails at the first cell that is asymmetric, or on the diagonal and not zero, unless
/// losing it is allowed.
pub(crate) fn condense<'a>(array: Array<'a>, cx: &Context) -> Result<Array<'a>> {
    if array.points().is_some() {
        return Ok(array);
    }
    let square = array.squeezed(2);
    let size = match square.shape[..] {
        [rows, columns] if rows == columns => rows,
        _ => {
            let is_whole_file = !cx.options().picks_or_names();
            return Err(Unsuitable::DistancesShape {
                shape: square.shape,
                is_whole_file,
            }
            .into());
        }
    };
    square.dtype.require_numbers()?;
    square.check_expansion(cx)?;
    let len = size.saturating_mul(size.saturating_sub(1)) / 2;
    if len == 0 {
        // A square of one cell has no triangle, so no reading would look at it.
        read_triangle(&square, cx, &mut |_| Ok(()))?;
    }
    let cx = cx.clone();
    let dtype = square.dtype;
    let read = move |range: Range<u64>, visit: Visit<'_>| {
        if range == (0..len) {
            read_triangle(&square, &cx, visit)
        } else {
            read_part(&square, range, &cx, visit)
        }
    };
    let mut vector = Array::from_blocks(dtype, vec![len], Order::RowMajor, read);
    vector.meaning = Meaning::Condensed(size);
    Ok(vector)
}

/// Returns true if the array is a square that equals its transpose.
pub(crate) fn is_symmetric(square: &Array<'_>, cx: &Context) -> Result<bool> {
    let is_square = square.is_square();
    if square.is_symmetric() || !is_square || square.len() == 0 {
        return Ok(is_square);
    }
    let mut is_same = true;
    read_both_ways(square, cx, |by_rows, by_columns| {
        is_same &= by_rows == by_columns;
        Ok(())
    })?;
    Ok(is_same)
}

/// Returns true if a dense square is symmetric, apart from the rounding of floats. A sample of its cells
/// decides, unless those beside the diagonal are all the same, as when most are zeros.
pub(crate) fn seems_symmetric(square: &Array<'_>, cx: &Context) -> Result<bool> {
    const SAMPLED: u64 = 64;
    const ROUNDING: f64 = 1e-6;
    if square.dtype.is_opaque() {
        return Ok(false);
    }
    let side = square.shape[0];
    let len = side.min(SAMPLED);
    let indices = Vec::from_iter((0..len).map(|number| number * side / len));
    let sample = take(square.clone(), vec![Pick::List(indices); 2], vec![len; 2])?;
    let mut cells = Vec::new();
    Number::decode(
        square.dtype,
        &sample.gather(&[Run::of(0..len * len)])?,
        &mut cells,
    );
    let len = len as usize;
    let mut pairs = Vec::new();
    for row in 0..len {
        pairs.extend((0..row).map(|column| (cells[row * len + column], cells[column * len + row])));
    }
    let are_close = |&(one, other): &(Number, Number)| match (one, other) {
        (Number::Real(one), Number::Real(other)) if (one - other).abs() < ROUNDING * one.abs() => {
            true
        }
        _ => one.is_same(other),
    };
    if !pairs.iter().all(are_close) {
        return Ok(false);
    }
    Ok(pairs.iter().any(|pair| !pair.0.is_same(pairs[0].0)) || is_symmetric(square, cx)?)
}

/// Returns true if the array is a dense, symmetric square of numbers whose diagonal is zero.
pub(crate) fn looks_like_distances(square: &Array<'_>, cx: &Context) -> Result<bool> {
    if square.is_sparse() || square.dtype.is_opaque() || !is_symmetric(square, cx)? {
        return Ok(false);
    }
    let len = square.shape[0];
    let diagonal = square.gather(&[Run {
        first: 0,
        step: len.cast_signed() + 1,
        len,
    }])?;
    let mut cells = diagonal.chunks_exact(square.dtype.size() as usize);
    Ok(cells.all(|cell| Number::read(square.dtype, cell).is_zero()))
}

/// Takes a vector, or a table of one row or column, as the condensed distances that it is.
pub(crate) fn as_condensed(mut vector: Array<'_>) -> Result<Array<'_>> {
    let len = u128::from(vector.len());
    let points = (2 * len).isqrt() + 1;
    if points * (points - 1) / 2 != len {
        return Err(Unsuitable::NotCondensed {
            shape: vector.shape,
        }
        .into());
    }
    vector.meaning = Meaning::Condensed(points as u64);
    Ok(vector)
}

/// The square that a vector of condensed distances stands for. The vector is held in memory.
pub(crate) fn square_of(vector: Array<'_>, cx: &Context) -> Result<Array<'static>> {
    let vector = as_condensed(vector)?;
    vector.check_expansion(cx)?;
    let points = vector.points().unwrap_or(0);
    let triangle = Triangle {
        bytes: bytes_in_order(&vector, vector.order, cx)?
            .into_owned()
            .into(),
        points,
        element_size: vector.dtype.size() as usize,
    };
    let mut square = Array::from_source(vector.dtype, vec![points; 2], Order::RowMajor, triangle);
    square.meaning = Meaning::Symmetric;
    Ok(square)
}

/// Visits the square's elements by rows, a block at a time, beside as many of them by columns.
fn read_both_ways(
    square: &Array<'_>,
    cx: &Context,
    mut visit: impl FnMut(&[u8], &[u8]) -> Result,
) -> Result {
    if square.is_symmetric() {
        return square.read(0..square.len(), &mut |block| visit(block, block));
    }
    // The transpose leads, because its bands are made ahead on other threads.
    let mut stored = Puller::new(square, square.order, cx)?;
    let mut own_order = Vec::new();
    transposed(square, cx)?.read(0..square.len(), &mut |other_order| {
        own_order.resize(other_order.len(), 0);
        stored.fill(&mut own_order)?;
        match square.order {
            Order::RowMajor => visit(&own_order, other_order),
            Order::ColumnMajor => visit(other_order, &own_order),
        }
    })
}

/// Reads a range of the vector from the rows that it touches, and checks only those cells.
fn read_part(square: &Array<'_>, range: Range<u64>, cx: &Context, visit: Visit<'_>) -> Result {
    let points = square.shape[0];
    let size = square.dtype.size() as usize;
    let start_of = |row: u64| condensed_position(points, row, row + 1);
    let mut row = 0;
    for bit in (0..u64::BITS - points.leading_zeros()).rev() {
        let later = row + (1 << bit);
        if later < points && start_of(later) <= range.start {
            row = later;
        }
    }
    let mut loss = FirstLoss::default();
    // The last row has only its cell on the diagonal, which is checked with the row before.
    while row < points && start_of(row) < range.end + u64::from(row + 1 == points) {
        cx.check_stop()?;
        let skipped = range.start.saturating_sub(start_of(row));
        let first = if skipped == 0 { row } else { row + 1 + skipped };
        let len = points.min(row + 1 + range.end - start_of(row)) - first;
        let mut runs = [
            Run {
                first: row * points + first,
                step: 1,
                len,
            },
            Run {
                first: first * points + row,
                step: points.cast_signed(),
                len,
            },
        ];
        if square.order == Order::ColumnMajor && !square.is_symmetric() {
            runs.reverse();
        }
        let cells = square.gather(&runs[..1])?;
        if !square.is_symmetric() || first == row {
            let mirrored = if square.is_symmetric() {
                cells[..size].to_vec()
            } else {
                square.gather(&runs[1..])?
            };
            if let Some(fault) =
                first_fault(square, [&cells[..mirrored.len()], &mirrored], row, first)
            {
                loss.require_lossy(cx, || fault)?;
            }
        }
        visit(&cells[usize::from(first == row) * size..])?;
        row += 1;
    }
    Ok(())
}

/// Reads the square and its transpose side by side, a run of a row at a time.
fn read_triangle(square: &Array<'_>, cx: &Context, visit: Visit<'_>) -> Result {
    let size = square.shape[0];
    let element = square.dtype.size() as usize;
    let mut position = 0;
    let mut has_fault = false;
    read_both_ways(square, cx, |mut by_rows, mut by_columns| {
        cx.report(position, square.len())?;
        while !by_rows.is_empty() {
            let row = position / size;
            let column = position % size;
            let len = (size - column).min((by_rows.len() / element) as u64);
            let (run, mirrored);
            (run, by_rows) = by_rows.split_at(len as usize * element);
            (mirrored, by_columns) = by_columns.split_at(run.len());
            position += len;

            let offset = |other: u64| other.saturating_sub(column).min(len) as usize * element;
            let diagonal = &run[offset(row)..offset(row + 1)];
            let upper = &run[offset(row + 1)..];
            let is_suspect =
                diagonal.iter().any(|&byte| byte != 0) || upper != &mirrored[offset(row + 1)..];
            if is_suspect
                && !has_fault
                && let Some(fault) = first_fault(square, [run, mirrored], row, column)
            {
                has_fault = true;
                cx.require_lossy(fault)?;
            }
            visit(upper)?;
        }
        Ok(())
    })
}

/// Bytes can differ where values do not: in the sign of zero, and in NaN.
fn first_fault(square: &Array<'_>, runs: [&[u8]; 2], row: u64, first_column: u64) -> Option<Loss> {
    let [values, mirrors] = runs.map(|run| {
        let mut numbers = Vec::new();
        Number::decode(square.dtype, run, &mut numbers);
        numbers
    });
    for (column, (value, mirror)) in (first_column..).zip(values.into_iter().zip(mirrors)) {
        if column == row && !value.is_zero() {
            let found = value.to_text(square.dtype);
            return Some(Loss::Diagonal { row, found });
        }
        if column > row && !value.is_same(mirror) {
            return Some(Loss::AsymmetricCell {
                row,
                column,
                found: value.to_text(square.dtype),
                mirrored: mirror.to_text(square.dtype),
            });
        }
    }
    None
}
