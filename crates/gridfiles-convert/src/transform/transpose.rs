//! Turns row-major order into column-major, or back, in bounded memory and linear time.
//!
//! The source is cut into chunks that are contiguous in its own order. Each is transposed in
//! memory and appended to a temporary file. The output is cut into bands that are contiguous in
//! the other order, and what a band shares with a chunk is then one run of that file.

use std::io::Write;
use std::ops::Range;

use gridfiles_io::support::zeroed_vec;

use crate::model::{Array, Context, Order, Result, TempFile};

const CHUNK_BYTES: u64 = 32 << 20;
const TILE: usize = 32;

/// A range of indices on each axis, where the source's fastest axis comes first.
type Region = Vec<Range<u64>>;

pub(super) struct Transposed {
    element: usize,
    /// `None` if the array is one chunk, which is then the one band, in `band`.
    file: Option<TempFile>,
    chunks: Vec<Region>,
    bands: std::vec::IntoIter<Region>,
    band: Vec<u8>,
    piece: Vec<u8>,
    /// What [`fill`](Self::fill) has not taken of `band`.
    unread: Range<usize>,
}

impl Transposed {
    pub(super) fn new(array: &Array<'_>, cx: &Context) -> Result<Self> {
        Self::with_chunk_bytes(array, CHUNK_BYTES, cx)
    }

    fn with_chunk_bytes(array: &Array<'_>, chunk_bytes: u64, cx: &Context) -> Result<Self> {
        let mut dims: Vec<u64> = array
            .shape
            .iter()
            .copied()
            .filter(|&dim| dim != 1)
            .collect();
        if array.order != Order::ColumnMajor {
            dims.reverse();
        }
        let element = array.dtype.size() as usize;
        let capacity = (chunk_bytes / array.dtype.size()).max(1);
        let buffer_len = capacity.min(array.len()) * element as u64;
        let mut piece = zeroed_vec::<u8>(buffer_len)?;
        let mut band = zeroed_vec(buffer_len)?;
        let mut file = if array.len() > capacity {
            Some(cx.temp_file()?)
        } else {
            None
        };

        let mut plan = cut(dims.clone(), capacity).peekable();
        let mut chunks = Vec::new();
        let mut filled = 0;
        let mut done = 0;
        array.read(0..array.len(), &mut |mut block| {
            done += (block.len() / element) as u64;
            cx.report(done, array.len())?;
            while !block.is_empty()
                && let Some(chunk) = plan.peek()
            {
                let len = volume(chunk) as usize * element;
                let part;
                (part, block) = block.split_at(block.len().min(len - filled));
                piece[filled..][..part.len()].copy_from_slice(part);
                filled += part.len();
                if filled < len {
                    break;
                }
                let from = strides(chunk.iter());
                let to = reversed_strides(chunk);
                copy(&piece, &from, &mut band, &to, chunk, element);
                if let Some(file) = &mut file {
                    file.append(&band[..len])?;
                }
                chunks.extend(plan.next());
                filled = 0;
            }
            Ok(())
        })?;

        dims.reverse();
        let bands: Vec<Region> = cut(dims, capacity)
            .map(|band| band.into_iter().rev().collect())
            .collect();
        Ok(Self {
            element,
            file,
            chunks,
            bands: bands.into_iter(),
            band,
            piece,
            unread: 0..0,
        })
    }

    pub(super) fn next_band(&mut self) -> Result<Option<&[u8]>> {
        let Some(band) = self.bands.next() else {
            return Ok(None);
        };
        let mut chunk_start = 0;
        for chunk in &self.chunks {
            let Some(file) = &self.file else { break };
            let shared: Region = chunk
                .iter()
                .zip(&band)
                .map(|(a, b)| a.start.max(b.start)..a.end.min(b.end))
                .collect();
            if !shared.iter().any(Range::is_empty) {
                let piece = &mut self.piece[..volume(&shared) as usize * self.element];
                let position = chunk_start + offset_within(chunk, &shared) as u64;
                file.read_at(position * self.element as u64, piece)?;
                let target = &mut self.band[offset_within(&band, &shared) * self.element..];
                copy(
                    piece,
                    &reversed_strides(&shared),
                    target,
                    &reversed_strides(&band),
                    &shared,
                    self.element,
                );
            }
            chunk_start += volume(chunk);
        }
        Ok(Some(&self.band[..volume(&band) as usize * self.element]))
    }

    /// Takes the next bytes, across bands.
    pub(super) fn fill(&mut self, mut out: &mut [u8]) -> Result {
        while !out.is_empty() {
            if self.unread.is_empty() {
                let Some(band) = self.next_band()? else { break };
                self.unread = 0..band.len();
            }
            self.unread.start += out.write(&self.band[self.unread.clone()])?;
        }
        Ok(())
    }
}

/// Cuts an array into regions of at most `capacity` elements that follow each other in memory,
/// where the first of `dims` varies fastest.
fn cut(dims: Vec<u64>, capacity: u64) -> impl Iterator<Item = Region> {
    let mut room = capacity;
    let steps: Vec<u64> = dims
        .iter()
        .map(|&dim| {
            let step = dim.min(room).max(1);
            room = if step == dim { room / dim } else { 1 };
            step
        })
        .collect();
    let first = (!dims.contains(&0)).then(|| steps.iter().map(|&step| 0..step).collect());
    std::iter::successors(first, move |region: &Region| {
        let axis = (0..dims.len()).find(|&axis| region[axis].end < dims[axis])?;
        let mut next = region.clone();
        for faster in 0..axis {
            next[faster] = 0..steps[faster];
        }
        next[axis] = region[axis].end..dims[axis].min(region[axis].end + steps[axis]);
        Some(next)
    })
}

fn extent(range: &Range<u64>) -> usize {
    (range.end - range.start) as usize
}

fn volume(region: &Region) -> u64 {
    region.iter().map(|range| range.end - range.start).product()
}

/// The strides, in elements, of a region that is stored with the first of `axes` fastest.
fn strides<'r>(axes: impl Iterator<Item = &'r Range<u64>>) -> Vec<usize> {
    axes.scan(1, |stride, range| {
        Some(std::mem::replace(stride, *stride * extent(range)))
    })
    .collect()
}

fn reversed_strides(region: &Region) -> Vec<usize> {
    strides(region.iter().rev()).into_iter().rev().collect()
}

/// Where `part` starts in `whole`, stored in the output's order.
fn offset_within(whole: &Region, part: &Region) -> usize {
    whole
        .iter()
        .zip(part)
        .zip(reversed_strides(whole))
        .map(|((whole, part), stride)| (part.start - whole.start) as usize * stride)
        .sum()
}

#[derive(Clone, Copy)]
struct Axis {
    len: usize,
    from: usize,
    to: usize,
}

fn copy(
    from: &[u8],
    from_strides: &[usize],
    to: &mut [u8],
    to_strides: &[usize],
    region: &Region,
    element: usize,
) {
    let axis = |index: usize| Axis {
        len: extent(&region[index]),
        from: from_strides[index],
        to: to_strides[index],
    };
    let mut axes: Vec<Axis> = (0..region.len())
        .map(axis)
        .filter(|axis| axis.len > 1)
        .collect();
    macro_rules! sized {
        ($size:literal) => {{
            let from = from.as_chunks::<$size>().0;
            let to = to.as_chunks_mut::<$size>().0;
            walk(&mut axes, 0, 0, &mut |source, target| {
                to[target] = from[source]
            })
        }};
    }
    match element {
        1 => sized!(1),
        2 => sized!(2),
        4 => sized!(4),
        8 => sized!(8),
        16 => sized!(16),
        _ => walk(&mut axes, 0, 0, &mut |source, target| {
            to[target * element..][..element].copy_from_slice(&from[source * element..][..element]);
        }),
    }
}

/// Halves the longest axis until a piece fits the cache, whatever the strides are.
fn walk(axes: &mut [Axis], from: usize, to: usize, copy: &mut impl FnMut(usize, usize)) {
    let len: usize = axes.iter().map(|axis| axis.len).product();
    let longest = (0..axes.len()).max_by_key(|&index| axes[index].len);
    let Some(index) = longest.filter(|_| len > TILE * TILE) else {
        return walk_tile(axes, from, to, copy);
    };
    let axis = axes[index];
    let half = axis.len / 2;
    axes[index].len = half;
    walk(axes, from, to, copy);
    axes[index].len = axis.len - half;
    walk(axes, from + half * axis.from, to + half * axis.to, copy);
    axes[index] = axis;
}

fn walk_tile(axes: &[Axis], from: usize, to: usize, copy: &mut impl FnMut(usize, usize)) {
    match axes {
        [] => copy(from, to),
        [last] => {
            for index in 0..last.len {
                copy(from + index * last.from, to + index * last.to);
            }
        }
        [first, rest @ ..] => {
            for index in 0..first.len {
                walk_tile(rest, from + index * first.from, to + index * first.to, copy);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use gridfiles_io::ByteOrder;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::model::{DType, Losses, ReadOptions};

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn every_element_keeps_its_index_whatever_the_chunk_size(
            shape in prop::collection::vec(1..9u64, 0..5),
            chunk_bytes in 1..3000u64,
        ) {
            let len: u64 = shape.iter().product();
            let bytes: Vec<u8> = (0..len as u16).flat_map(u16::to_le_bytes).collect();
            let array = Array::from_bytes(DType::UInt16, shape.clone(), Order::RowMajor, &bytes, ByteOrder::Little);
            let cx = Context::new(&ReadOptions::default(), Losses::Refused, 0);
            let mut found = vec![0; bytes.len()];
            Transposed::with_chunk_bytes(&array, chunk_bytes, &cx)?.fill(&mut found)?;

            let row_major = |position: u64| shape.iter().fold((0, position), |(to, rest), dim| (to * dim + rest % dim, rest / dim)).0;
            let expected: Vec<u8> = (0..len).flat_map(|position| (row_major(position) as u16).to_le_bytes()).collect();
            prop_assert_eq!(found, expected);
        }
    }
}
