//! A part of an array.
//!
//! A sparse array stays sparse, unless a step goes backwards and would put its entries out of order.
//! Then the entries of the slice are spooled in one pass, and gathered from there.

use std::sync::OnceLock;

use super::take::take;
use crate::model::{
    Array, Context, Entries, EntrySpool, Meaning, Order, Result, Run, Selection, get_or_make,
};

/// One axis of the array, with what is picked along it.
#[derive(Clone, Copy)]
struct Axis {
    picked: Run,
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
    let original = array.clone();
    let goes_forward = axes.iter().all(|axis| axis.picked.step > 0);
    let mut sliced = match (array.is_sparse(), goes_forward) {
        (true, true) => slice_entries(original, axes, shape),
        (true, false) => slice_entries_backwards(original, &axes, shape, cx)?,
        (false, _) => {
            let picks = selection.axes.iter().map(|picked| picked.to_pick());
            take(original, picks.collect(), shape)?
        }
    };
    sliced.expands = array.expands;
    sliced.meaning = match array.meaning {
        Meaning::Symmetric if selection.has_like_axes() => Meaning::Symmetric,
        Meaning::Stack if selection.kept == [Some(0), Some(1), Some(2)] => Meaning::Stack,
        _ => Meaning::Plain,
    };
    Ok(sliced)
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
        reversing.push(second_step.to_pick());
    }
    // A sparse array is in row-major order, so its fastest axis is its last.
    reversing.reverse();
    let lens = axes.iter().rev().map(|axis| axis.picked.len).collect();
    let forward = slice_entries(array, rising, lens);
    take(spooled(forward, cx), reversing, shape)
}

/// The same sparse array, read in one pass when it is first needed, and then from a spool.
pub(super) fn spooled<'a>(array: Array<'a>, cx: &Context) -> Array<'a> {
    let spool = OnceLock::new();
    let cx = cx.clone();
    Array::from_entries(array.dtype, array.shape.clone(), move |range, visit| {
        get_or_make(&spool, || EntrySpool::of(&array, &cx))?.read(range, visit)
    })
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
            for (position, value) in entries.iter(size) {
                if let Some(found) = find(&axes, position) {
                    kept.push(found, value);
                }
            }
            kept.flush(visit)
        })
    })
}
