//! The elements at some indices along each axis of an array.
//!
//! The result keeps its array's order. So a range of its elements is a series of runs along the
//! fastest axis, which are gathered from the array.

use std::ops::Range;

use gridfiles_io::support::saturating_product;

use super::gather::gather;
use crate::model::{Array, DType, Order, Pick, Result, Run, Unsuitable, blocks};

/// Where the picked elements are in their array.
pub(crate) struct Taken {
    /// The axes along which several indices are picked, the fastest first.
    axes: Vec<PickedAxis>,
    /// What the other axes add to every position.
    base: u64,
}

struct PickedAxis {
    pick: Pick,
    len: u64,
    stride: u64,
}

impl Taken {
    /// There must be a pick for each dimension of `shape`, with indices that are inside it.
    pub(crate) fn new(shape: &[u64], order: Order, picks: Vec<Pick>) -> Result<Self> {
        if saturating_product(shape) == u64::MAX {
            return Err(Unsuitable::TooLargeToReverse {
                shape: shape.to_vec(),
            }
            .into());
        }
        let mut fastest_first: Vec<(Pick, &u64)> = picks.into_iter().zip(shape).collect();
        if order == Order::RowMajor {
            fastest_first.reverse();
        }
        let mut axes = Vec::new();
        let mut base = 0u64;
        let mut stride = 1u64;
        for (pick, &dim) in fastest_first {
            // The strides of an empty array can overflow, but they are never used.
            match pick.len(dim) {
                1 => base = base.wrapping_add(pick.get(0).wrapping_mul(stride)),
                len => axes.push(PickedAxis { pick, len, stride }),
            }
            stride = stride.wrapping_mul(dim);
        }
        Ok(Self { axes, base })
    }

    /// Where the elements start, if they lie side by side and in order.
    fn start_if_contiguous(&self) -> Option<u64> {
        let mut start = self.base;
        let mut len = 1;
        for axis in &self.axes {
            if axis.pick.step() != Some(1) || axis.stride != len || axis.len == 0 {
                return None;
            }
            start += axis.pick.get(0) * axis.stride;
            len *= axis.len;
        }
        Some(start)
    }

    /// Divides a range of the result into parts whose runs take little memory.
    pub(crate) fn parts(range: Range<u64>, dtype: DType) -> impl Iterator<Item = Range<u64>> {
        blocks(range, dtype.size().max(4))
    }

    /// The runs of the array that make up a range of the result.
    pub(crate) fn runs(&self, range: Range<u64>) -> Vec<Run> {
        let mut runs = Vec::new();
        let Some((line, slower)) = self.axes.split_first() else {
            push_run(&mut runs, self.base, 1, range.end - range.start);
            return runs;
        };
        let mut position = range.start;
        while position < range.end {
            let mut line_start = self.base;
            let mut rest = position / line.len;
            for axis in slower {
                line_start += axis.pick.get(rest % axis.len) * axis.stride;
                rest /= axis.len;
            }
            let locate = |number: u64| line_start + line.pick.get(number) * line.stride;
            let first = position % line.len;
            let len = (line.len - first).min(range.end - position);
            if let Some(step) = line.pick.step() {
                let step = line.stride.wrapping_mul(step.cast_unsigned());
                push_run(&mut runs, locate(first), step, len);
            } else {
                for number in first..first + len {
                    push_run(&mut runs, locate(number), 1, 1);
                }
            }
            position += len;
        }
        runs
    }
}

/// Elements that follow on from the last run become a part of it.
#[inline]
fn push_run(runs: &mut Vec<Run>, first: u64, step: u64, len: u64) {
    match runs.last_mut() {
        Some(last) if last.step == step && last.get(last.len) == first => last.len += len,
        _ => runs.push(Run { first, step, len }),
    }
}

/// The picked elements as a dense array. Its `shape` may add or leave out dimensions of 1.
pub(crate) fn take(array: Array<'_>, picks: Vec<Pick>, shape: Vec<u64>) -> Result<Array<'_>> {
    let taken = Taken::new(&array.shape, array.order, picks)?;
    let Array {
        dtype,
        order,
        expands,
        ..
    } = array;
    let mut result = Array::from_blocks(dtype, shape, order, move |range, visit| {
        if let Some(start) = taken.start_if_contiguous() {
            return array.read(start + range.start..start + range.end, visit);
        }
        for part in Taken::parts(range, dtype) {
            visit(&gather(&array, &taken.runs(part))?)?;
        }
        Ok(())
    });
    result.expands = expands;
    Ok(result)
}
