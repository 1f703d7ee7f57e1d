//! The elements at some indices along each axis of an array.
//!
//! The result keeps its array's order. A run of its elements is a series of runs in the array, each along
//! one axis.

use std::ops::Range;

use gridfiles_io::support::{saturating_product, zeroed_vec};

use crate::model::{Array, Elements, Order, Pick, Result, Run, Unsuitable, Visit, blocks, filling};

/// The picked elements as a dense array. Its `shape` may add or leave out dimensions of 1.
pub(crate) fn take(array: Array<'_>, picks: Vec<Pick>, shape: Vec<u64>) -> Result<Array<'_>> {
    let Array {
        dtype,
        order,
        expands,
        ..
    } = array;
    let mut result = Array::from_source(dtype, shape, order, Taken::new(array, picks)?);
    result.expands = expands;
    Ok(result)
}

/// The bytes of all `len` picked elements.
pub(crate) fn take_bytes(array: Array<'_>, picks: Vec<Pick>, len: u64) -> Result<Vec<u8>> {
    let size = array.dtype.size();
    let taken = Taken::new(array, picks)?;
    let mut bytes = zeroed_vec(len.saturating_mul(size))?;
    if let Some(start) = taken.start {
        taken
            .array
            .read(start..start + len, &mut filling(&mut bytes))?;
        return Ok(bytes);
    }
    for part in parts(0..len, size) {
        let out = &mut bytes[(part.start * size) as usize..(part.end * size) as usize];
        taken.gather(&[Run::of(part)], size as usize, out)?;
    }
    Ok(bytes)
}

/// Divides a range of the result into parts whose runs take little memory.
fn parts(range: Range<u64>, size: u64) -> impl Iterator<Item = Range<u64>> {
    blocks(range, size.max(4))
}

struct Taken<'a> {
    array: Array<'a>,
    /// The axes along which several indices are picked, the fastest first.
    axes: Vec<PickedAxis>,
    /// What the other axes add to every position.
    base: u64,
    /// Where the elements start, if they lie side by side and in order.
    start: Option<u64>,
}

struct PickedAxis {
    pick: Pick,
    len: u64,
    /// The distance between neighbours along the axis, in the array and in the result.
    stride: u64,
    own_stride: u64,
}

impl<'a> Taken<'a> {
    /// There must be a pick for each dimension, with indices that are inside it.
    fn new(array: Array<'a>, picks: Vec<Pick>) -> Result<Self> {
        if saturating_product(&array.shape) == u64::MAX {
            return Err(Unsuitable::TooLargeToReverse { shape: array.shape }.into());
        }
        let mut fastest_first: Vec<(Pick, &u64)> = picks.into_iter().zip(&array.shape).collect();
        if array.order == Order::RowMajor {
            fastest_first.reverse();
        }
        let mut axes = Vec::new();
        let mut base = 0u64;
        let mut stride = 1u64;
        let mut own_stride = 1u64;
        for (pick, &dim) in fastest_first {
            // The strides of an empty array can overflow, but they are never used.
            let len = pick.len(dim);
            match len {
                1 => base = base.wrapping_add(pick.get(0).wrapping_mul(stride)),
                _ => axes.push(PickedAxis {
                    pick,
                    len,
                    stride,
                    own_stride,
                }),
            }
            stride = stride.wrapping_mul(dim);
            own_stride = own_stride.wrapping_mul(len);
        }
        let is_contiguous = axes.iter().all(|axis| {
            axis.pick.step() == Some(1) && axis.stride == axis.own_stride && axis.len > 0
        });
        let mut taken = Self {
            array,
            axes,
            base,
            start: None,
        };
        taken.start = is_contiguous.then(|| taken.locate(0));
        Ok(taken)
    }

    /// Where in the array the result's element at `position` is.
    #[inline]
    fn locate(&self, mut position: u64) -> u64 {
        let mut located = self.base;
        for axis in &self.axes {
            located += axis.pick.get(position % axis.len) * axis.stride;
            position /= axis.len;
        }
        located
    }

    /// Adds the runs of the array that make up a `run` of the result.
    fn push_runs(&self, run: Run, runs: &mut Vec<Run>) {
        if let Some(start) = self.start {
            return push_run(
                runs,
                Run {
                    first: start + run.first,
                    ..run
                },
            );
        }
        // Each step of the run goes so many indices along one axis, until it leaves that axis.
        let distance = run.step.unsigned_abs().max(1);
        let axis = self
            .axes
            .iter()
            .rfind(|axis| distance.is_multiple_of(axis.own_stride));
        let axis = axis.expect("the fastest axis has a stride of 1");
        let hop = run.step / axis.own_stride.cast_signed();
        let mut done = 0;
        while done < run.len {
            let position = run.get(done);
            let index = position / axis.own_stride % axis.len;
            let room = if hop < 0 { index } else { axis.len - 1 - index };
            let more = room.checked_div(hop.unsigned_abs()).unwrap_or(u64::MAX);
            let len = (run.len - done - 1).min(more) + 1;
            let first = self.locate(position);
            if let Some(step) = axis.pick.step() {
                let step = step
                    .wrapping_mul(hop)
                    .wrapping_mul(axis.stride.cast_signed());
                push_run(runs, Run { first, step, len });
            } else {
                let line_start = first - axis.pick.get(index) * axis.stride;
                for index in (Run {
                    first: index,
                    step: hop,
                    len,
                })
                .iter()
                {
                    let first = line_start + axis.pick.get(index) * axis.stride;
                    push_run(
                        runs,
                        Run {
                            first,
                            step: 1,
                            len: 1,
                        },
                    );
                }
            }
            done += len;
        }
    }
}

/// Elements that follow on from the last run become a part of it.
#[inline]
fn push_run(runs: &mut Vec<Run>, run: Run) {
    match runs.last_mut() {
        Some(last) if last.step == run.step && last.get(last.len) == run.first => {
            last.len += run.len
        }
        _ => runs.push(run),
    }
}

impl Elements for Taken<'_> {
    fn read(&self, range: Range<u64>, visit: Visit<'_>) -> Result {
        if let Some(start) = self.start {
            return self
                .array
                .read(start + range.start..start + range.end, visit);
        }
        for part in parts(range, self.array.dtype.size()) {
            let mut runs = Vec::new();
            self.push_runs(Run::of(part), &mut runs);
            visit(&self.array.gather(&runs)?)?;
        }
        Ok(())
    }

    fn gather(&self, runs: &[Run], _: usize, out: &mut [u8]) -> Result {
        let mut located = Vec::new();
        for &run in runs.iter().filter(|run| run.len > 0) {
            self.push_runs(run, &mut located);
        }
        self.array.gather_into(&located, out)
    }
}
