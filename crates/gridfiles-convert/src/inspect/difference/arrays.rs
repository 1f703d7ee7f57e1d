//! Compares two arrays, by reading the second in the first's order.

use gridfiles_io::support::saturating_product;

use super::edges::{Absent, compare_edges};
use super::labels::align;
use super::{Difference, Side, Tally, are_comparable};
use crate::model::{Array, Contents, Context, Number, Result, as_numbers, hexadecimal};
use crate::transform::{Puller, array_to_matrix, match_columns_to_rows};

pub(super) fn compare<'a>(
    mut arrays: [Array<'a>; 2],
    sides: &mut [Side<'a>; 2],
    mut tally: Tally,
) -> Result<Difference> {
    // A conversion to distances puts the columns in the order of the rows.
    if arrays.iter().any(|array| array.is_symmetric()) {
        for (array, side) in arrays.iter_mut().zip(&mut *sides) {
            *array = match_columns_to_rows(array.clone(), &mut side.extras, &side.cx)?;
        }
    }
    let cx = &sides[0].cx;
    let [one, other] = arrays.each_ref();
    let contents = [one, other].map(|array| Contents::Array {
        dtype: array.dtype,
        shape: array.shape.clone(),
    });
    if !are_comparable(&one.shape, &other.shape) {
        return Ok(tally.finish(contents, false, None));
    }
    if one.dtype != other.dtype {
        one.dtype.require_numbers()?;
        other.dtype.require_numbers()?;
    }
    let is_same_shape = one.shape == other.shape;
    let other = &align([one, other], sides, &mut tally)?;
    let arrays = [one, other];
    if one.is_sparse() && other.is_sparse() && rows_and_columns(one)[0] < u64::MAX {
        compare_entries(arrays, &mut tally, cx)?;
    } else {
        compare_elements(arrays, &mut tally, cx)?;
    }
    Ok(tally.finish(contents, is_same_shape, Some(one.len())))
}

fn place(array: &Array<'_>, position: u128) -> String {
    format!("at {:?}", array.index_of(position))
}

fn compare_elements([one, other]: [&Array<'_>; 2], tally: &mut Tally, cx: &Context) -> Result {
    one.check_expansion(cx)?;
    other.check_expansion(cx)?;
    let size = one.dtype.size() as usize;
    let mut puller = Puller::new(other, one.order, cx)?;
    let mut theirs = Vec::new();
    let mut numbers = [Vec::new(), Vec::new()];
    let mut start = 0;
    one.read(0..one.len(), &mut |block| {
        cx.report(start, one.len())?;
        for ours in block.chunks(Number::BLOCK * size) {
            let len = ours.len() / size;
            let positions = (start..).map(u128::from);
            start += len as u64;
            theirs.resize(len * other.dtype.size() as usize, 0);
            puller.fill(&mut theirs)?;
            if one.dtype == other.dtype && ours == theirs {
                continue;
            }
            if one.dtype.is_opaque() {
                let pairs = ours.chunks(size).zip(theirs.chunks(size));
                for (position, (a, b)) in positions.zip(pairs).filter(|(_, (a, b))| a != b) {
                    let values = || [a, b].map(|bytes| Some(hexadecimal(bytes)));
                    tally.add_unlike(|| place(one, position), values);
                }
                continue;
            }
            Number::decode(one.dtype, ours, &mut numbers[0]);
            Number::decode(other.dtype, &theirs, &mut numbers[1]);
            for (position, (&a, &b)) in positions.zip(numbers[0].iter().zip(&numbers[1])) {
                tally.add_numbers([(a, one.dtype), (b, other.dtype)], || place(one, position));
            }
        }
        Ok(())
    })?;
    // Equal blocks were not decoded, so the norm takes a pass of its own.
    if tally.has_error() && !one.dtype.is_opaque() {
        let add = |numbers: &mut [Number]| {
            for &number in &*numbers {
                tally.add_to_norm(number);
            }
            Ok(())
        };
        one.read(0..one.len(), &mut as_numbers(one.dtype, add))?;
    }
    Ok(())
}

/// The shape of a matrix with the same positions. The rows are `u64::MAX` if there are more.
fn rows_and_columns(array: &Array<'_>) -> [u64; 2] {
    match array.shape.split_last() {
        Some((&columns, others)) => [saturating_product(others), columns],
        None => [1, 1],
    }
}

/// Two sparse arrays take time for their entries alone.
fn compare_entries(arrays: [&Array<'_>; 2], tally: &mut Tally, cx: &Context) -> Result {
    let shape = rows_and_columns(arrays[0]);
    let to_matrix = |array: &Array<'_>| {
        let mut matrix = array.clone();
        matrix.shape = shape.to_vec();
        array_to_matrix(&matrix, cx)
    };
    let matrices = [to_matrix(arrays[0])?, to_matrix(arrays[1])?];
    let place = |row: u64, column: u64| {
        let position = u128::from(row - 1) * u128::from(shape[1]) + u128::from(column - 1);
        place(arrays[0], position)
    };
    compare_edges(&matrices, Absent::Zero, &place, tally, cx)?;
    Ok(())
}
