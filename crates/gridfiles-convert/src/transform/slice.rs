//! A part of an array.
//!
//! A slice keeps its array's order. So a range of its elements is a series of runs along the
//! fastest axis, which are gathered from the array. A sparse array stays sparse, unless a step goes
//! backwards and would put its entries out of order. Then the entries of the slice are spooled in
//! one pass, and gathered from there.

use std::cell::OnceCell;
use std::ops::Range;

use super::gather::{Run, gather};
use crate::model::{
    Array, Context, Entries, EntrySpool, Error, Order, Picked, Result, Selection, advice, blocks,
    describe_shape,
};

/// One axis of the array, with what is picked along it.
#[derive(Clone, Copy)]
struct Axis {
    picked: Picked,
    dim: u64,
}

pub(crate) fn slice<'a>(
    array: Array<'a>,
    selection: &Selection,
    cx: &Context,
) -> Result<Array<'a>> {
    let pairs = selection.axes.iter().zip(&array.shape);
    let mut axes: Vec<Axis> = pairs.map(|(&picked, &dim)| Axis { picked, dim }).collect();
    // From here on, the fastest axis is first.
    if array.order == Order::RowMajor {
        axes.reverse();
    }
    let shape = selection.shape();
    let stays_square =
        selection.kept == [Some(0), Some(1)] && selection.axes[0] == selection.axes[1];
    let original = array.clone();
    let goes_forward = axes.iter().all(|axis| axis.picked.step > 0);
    let mut sliced = match (array.is_sparse(), goes_forward) {
        (true, true) => slice_entries(original, axes, shape),
        (true, false) => slice_entries_backwards(original, &axes, shape, cx)?,
        (false, _) => slice_densely(original, axes, shape)?,
    };
    sliced.expands = array.expands;
    sliced.is_symmetric = array.is_symmetric && stays_square;
    sliced.is_stack = array.is_stack && selection.kept == [Some(0), Some(1), Some(2)];
    Ok(sliced)
}

fn slice_densely(array: Array<'_>, axes: Vec<Axis>, shape: Vec<u64>) -> Result<Array<'_>> {
    if array.len() == u64::MAX {
        let shape = describe_shape(&array.shape);
        let cause = format!("the shape {shape} has too many cells");
        return Err(Error::unsuitable(cause, advice::SLICE_FORWARDS.text()));
    }
    let Array { dtype, order, .. } = array;
    Ok(Array::from_blocks(
        dtype,
        shape,
        order,
        move |range, visit| {
            // Each element takes two words while it is gathered.
            for part in blocks(range, dtype.size().max(4)) {
                visit(&gather(&array, &runs(&axes, part))?)?;
            }
            Ok(())
        },
    ))
}

/// Takes the same indices in rising order, and then reverses the axes that go backwards.
fn slice_entries_backwards<'a>(
    array: Array<'a>,
    axes: &[Axis],
    shape: Vec<u64>,
    cx: &Context,
) -> Result<Array<'a>> {
    let mut rising = Vec::new();
    let mut reversing = Vec::new();
    for &Axis { picked, dim } in axes {
        let [first_step, second_step] = picked.split_direction();
        rising.push(Axis {
            picked: first_step,
            dim,
        });
        reversing.push(Axis {
            picked: second_step,
            dim: picked.len,
        });
    }
    let forward = slice_entries(array, rising, shape.clone());
    let spool = OnceCell::new();
    let cx = cx.clone();
    let spooled = Array::from_entries(forward.dtype, shape.clone(), move |range, visit| {
        let spool = match spool.get() {
            Some(spool) => spool,
            None => {
                let filled = EntrySpool::of(&forward, &cx)?;
                spool.get_or_init(|| filled)
            }
        };
        spool.read(range, visit)
    });
    slice_densely(spooled, reversing, shape)
}

/// Where in the array the slice's element number `position` is.
fn locate(axes: &[Axis], mut position: u128) -> u128 {
    let mut located = 0;
    let mut stride = 1u128;
    for axis in axes {
        let len = u128::from(axis.picked.len);
        located += u128::from(axis.picked.get((position % len) as u64)) * stride;
        position /= len;
        stride = stride.saturating_mul(axis.dim.into());
    }
    located
}

/// The runs of the array that make up a range of the slice.
fn runs(axes: &[Axis], range: Range<u64>) -> Vec<Run> {
    // Along an axis with one index there is no run to be had.
    let mut stride = 1u64;
    let mut step = 1;
    let mut line_len = 1;
    for axis in axes {
        if axis.picked.len > 1 {
            step = stride.wrapping_mul(axis.picked.step.cast_unsigned());
            line_len = axis.picked.len;
            break;
        }
        stride *= axis.dim;
    }
    let mut runs = Vec::new();
    let mut position = range.start;
    while position < range.end {
        let len = (line_len - position % line_len).min(range.end - position);
        let first = locate(axes, position.into()) as u64;
        runs.push(Run { first, step, len });
        position += len;
    }
    runs
}

/// The inverse of [`locate`], if the slice has that element.
fn find(axes: &[Axis], mut position: u128) -> Option<u128> {
    let mut found = 0;
    let mut stride = 1u128;
    for axis in axes {
        let dim = u128::from(axis.dim);
        found += u128::from(axis.picked.find((position % dim) as u64)?) * stride;
        position /= dim;
        stride = stride.saturating_mul(axis.picked.len.into());
    }
    Some(found)
}

fn slice_entries(array: Array<'_>, axes: Vec<Axis>, shape: Vec<u64>) -> Array<'_> {
    let len = shape
        .iter()
        .fold(1u128, |len, &dim| len.saturating_mul(dim.into()));
    let size = array.dtype.size() as usize;
    Array::from_entries(array.dtype, shape, move |range, visit| {
        let end = range.end.min(len);
        if range.start >= end {
            return Ok(());
        }
        let wanted = locate(&axes, range.start)..locate(&axes, end - 1) + 1;
        let mut kept = Entries::default();
        array.read_entries(wanted, &mut |entries| {
            for (&position, value) in entries.positions.iter().zip(entries.values.chunks(size)) {
                if let Some(found) = find(&axes, position) {
                    kept.positions.push(found);
                    kept.values.extend_from_slice(value);
                }
            }
            kept.flush(visit)
        })
    })
}
