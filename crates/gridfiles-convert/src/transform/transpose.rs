//! Turns row-major order into column-major, or back, in bounded memory and linear time.
//!
//! The output is cut into bands that are contiguous in the other order. Those of plain bytes in memory
//! are copied straight from there, on all cores.
//!
//! Any other source is first cut into chunks that are contiguous in its own order. Each is transposed
//! in memory and appended to a temporary file. What a band shares with a chunk is then one run of that
//! file.

use std::cell::RefCell;
use std::io::Write;
use std::ops::Range;

use gridfiles_io::ByteOrder;
use gridfiles_io::support::zeroed_vec;

use super::tiles::{self, Axis};
use crate::model::{
    Array, CONTINUE, Context, DType, Order, Result, TempFile, feed_from, make_little_endian,
    map_in_order_within,
};

const CHUNK_BYTES: u64 = 32 << 20;
const BAND_BYTES: u64 = 8 << 20;
/// So many bands are made while another is used.
const BANDS_AHEAD: usize = 4;

/// A range of indices on each axis, where the source's fastest axis comes first.
type Region = Vec<Range<u64>>;

pub(super) struct Transposed<'r> {
    source: Source<'r>,
    bands: std::vec::IntoIter<Region>,
    band: Vec<u8>,
    /// What [`fill`](Self::fill) has not taken of `band`.
    unread: Range<usize>,
}

enum Source<'r> {
    Plain(Plain<'r>),
    Chunks(Chunks),
}

impl<'r> Transposed<'r> {
    pub(super) fn new(array: &'r Array<'_>, cx: &Context) -> Result<Self> {
        // Each band reads a little from everywhere. A file that does not fit in memory would be read
        // from the disk again for each.
        let fits = |bytes: &[u8]| cx.input_len() == 0 || bytes.len() as u64 <= cx.max_memory();
        match array.as_bytes() {
            Some((bytes, byte_order)) if fits(bytes) => {
                Ok(Self::of_bytes(array, bytes, byte_order, BAND_BYTES))
            }
            _ => Self::in_chunks(array, CHUNK_BYTES, cx),
        }
    }

    fn of_bytes(
        array: &Array<'_>,
        bytes: &'r [u8],
        byte_order: ByteOrder,
        band_bytes: u64,
    ) -> Self {
        let whole: Region = dims_of(array).into_iter().map(|dim| 0..dim).collect();
        let plain = Plain {
            bytes,
            byte_order,
            dtype: array.dtype,
            strides: strides(whole.iter()),
        };
        Self::of(Source::Plain(plain), array, band_bytes)
    }

    fn in_chunks(array: &Array<'_>, chunk_bytes: u64, cx: &Context) -> Result<Self> {
        let chunks = Chunks::new(array, chunk_bytes, cx)?;
        Ok(Self::of(Source::Chunks(chunks), array, chunk_bytes))
    }

    fn of(source: Source<'r>, array: &Array<'_>, band_bytes: u64) -> Self {
        let mut dims = dims_of(array);
        dims.reverse();
        let bands = cut(dims, (band_bytes / array.dtype.size()).max(1));
        let bands: Vec<Region> = bands.map(|band| band.into_iter().rev().collect()).collect();
        Self {
            source,
            bands: bands.into_iter(),
            band: Vec::new(),
            unread: 0..0,
        }
    }

    /// Returns false if there are no more bands.
    fn load_next_band(&mut self) -> Result<bool> {
        let Some(region) = self.bands.next() else {
            return Ok(false);
        };
        match &mut self.source {
            Source::Plain(plain) => plain.load(&region, &mut self.band)?,
            Source::Chunks(chunks) => chunks.load(&region, &mut self.band)?,
        }
        self.unread = 0..self.band.len();
        Ok(true)
    }

    pub(super) fn for_each_band(
        mut self,
        cx: &Context,
        mut visit: impl FnMut(&[u8]) -> Result,
    ) -> Result {
        let Source::Plain(plain) = &self.source else {
            while self.load_next_band()? {
                visit(&self.band)?;
            }
            return Ok(());
        };
        // Buffers go round, since fresh memory costs as much as the copying.
        let spare = RefCell::new(Vec::new());
        let jobs = self
            .bands
            .map(|region| (region, spare.borrow_mut().pop().unwrap_or_default()));
        let load =
            |(region, mut band): (Region, Vec<u8>)| plain.load(&region, &mut band).map(|()| band);
        let _ = map_in_order_within(BANDS_AHEAD, cx.limits(), feed_from(jobs), load, |band| {
            let band = band?;
            visit(&band)?;
            spare.borrow_mut().push(band);
            Ok(CONTINUE)
        })?;
        Ok(())
    }

    /// Takes the next bytes, across bands.
    pub(super) fn fill(&mut self, mut out: &mut [u8]) -> Result {
        while !out.is_empty() && (!self.unread.is_empty() || self.load_next_band()?) {
            self.unread.start += out.write(&self.band[self.unread.clone()])?;
        }
        Ok(())
    }
}

/// The dimensions that are not 1, the fastest first.
fn dims_of(array: &Array<'_>) -> Vec<u64> {
    let mut dims = array.shape.clone();
    dims.retain(|&dim| dim != 1);
    if array.order == Order::RowMajor {
        dims.reverse();
    }
    dims
}

/// Gives `buffer` this length, whatever it then holds.
fn set_len(buffer: &mut Vec<u8>, len: usize) -> Result {
    if buffer.capacity() < len {
        *buffer = zeroed_vec(len as u64)?;
    }
    buffer.resize(len, 0);
    Ok(())
}

struct Plain<'r> {
    bytes: &'r [u8],
    byte_order: ByteOrder,
    dtype: DType,
    strides: Vec<usize>,
}

impl Plain<'_> {
    fn load(&self, region: &Region, band: &mut Vec<u8>) -> Result {
        let element = self.dtype.size() as usize;
        set_len(band, volume(region) as usize * element)?;
        let starts = region.iter().zip(&self.strides);
        let start: usize = starts
            .map(|(range, stride)| range.start as usize * stride)
            .sum();
        let from = &self.bytes[start * element..];
        copy(
            from,
            &self.strides,
            band,
            &reversed_strides(region),
            region,
            element,
        );
        make_little_endian(band, self.dtype, self.byte_order);
        Ok(())
    }
}

struct Chunks {
    element: usize,
    regions: Vec<Region>,
    /// There is none if the array is one chunk, which is then in `piece`.
    file: Option<TempFile>,
    piece: Vec<u8>,
}

impl Chunks {
    fn new(array: &Array<'_>, chunk_bytes: u64, cx: &Context) -> Result<Self> {
        let element = array.dtype.size() as usize;
        let capacity = (chunk_bytes / array.dtype.size()).max(1);
        let buffer_len = capacity.min(array.len()) * element as u64;
        let mut chunk = zeroed_vec::<u8>(buffer_len)?;
        let mut transposed = zeroed_vec(buffer_len)?;
        let mut file = if array.len() > capacity {
            Some(cx.temp_file()?)
        } else {
            None
        };

        let mut plan = cut(dims_of(array), capacity).peekable();
        let mut regions = Vec::new();
        let mut filled = 0;
        let mut done = 0;
        array.read(0..array.len(), &mut |mut block| {
            done += (block.len() / element) as u64;
            cx.report(done, array.len())?;
            while !block.is_empty()
                && let Some(region) = plan.peek()
            {
                let len = volume(region) as usize * element;
                let part;
                (part, block) = block.split_at(block.len().min(len - filled));
                chunk[filled..][..part.len()].copy_from_slice(part);
                filled += part.len();
                if filled < len {
                    break;
                }
                let from = strides(region.iter());
                let to = reversed_strides(region);
                copy(&chunk, &from, &mut transposed, &to, region, element);
                if let Some(file) = &mut file {
                    file.append(&transposed[..len])?;
                }
                regions.extend(plan.next());
                filled = 0;
            }
            Ok(())
        })?;
        Ok(Self {
            element,
            regions,
            file,
            piece: transposed,
        })
    }

    fn load(&mut self, region: &Region, band: &mut Vec<u8>) -> Result {
        let element = self.element;
        let Some(file) = &self.file else {
            *band = std::mem::take(&mut self.piece);
            return Ok(());
        };
        set_len(band, volume(region) as usize * element)?;
        let mut chunk_start = 0;
        for chunk in &self.regions {
            let shared: Region = chunk
                .iter()
                .zip(region)
                .map(|(a, b)| a.start.max(b.start)..a.end.min(b.end))
                .collect();
            if !shared.iter().any(Range::is_empty) {
                let piece = &mut self.piece[..volume(&shared) as usize * element];
                let position = chunk_start + offset_within(chunk, &shared) as u64;
                file.read_at(position * element as u64, piece)?;
                let target = &mut band[offset_within(region, &shared) * element..];
                let from = reversed_strides(&shared);
                copy(
                    piece,
                    &from,
                    target,
                    &reversed_strides(region),
                    &shared,
                    element,
                );
            }
            chunk_start += volume(chunk);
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
    let axes: Vec<Axis> = (0..region.len()).map(axis).collect();
    tiles::copy(from, to, &axes, element);
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::model::{Losses, ReadOptions};

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn every_element_keeps_its_index_whatever_the_chunk_size(
            shape in prop_oneof![prop::collection::vec(1..9u64, 0..5), prop::collection::vec(20..90u64, 2)],
            chunk_bytes in 1..9000u64,
        ) {
            let len: u64 = shape.iter().product();
            let bytes: Vec<u8> = (0..len as u16).flat_map(u16::to_le_bytes).collect();
            let array = Array::from_bytes(DType::UInt16, shape.clone(), Order::RowMajor, &bytes, ByteOrder::Little);
            let cx = Context::new(&ReadOptions::default(), Losses::Refused, 0);
            let mut found = vec![0; bytes.len()];
            Transposed::in_chunks(&array, chunk_bytes, &cx)?.fill(&mut found)?;
            let mut in_bands = Vec::new();
            Transposed::of_bytes(&array, &bytes, ByteOrder::Little, chunk_bytes).for_each_band(&cx, |band| {
                in_bands.extend_from_slice(band);
                Ok(())
            })?;
            prop_assert_eq!(&in_bands, &found);

            let row_major = |position: u64| shape.iter().fold((0, position), |(to, rest), dim| (to * dim + rest % dim, rest / dim)).0;
            let expected: Vec<u8> = (0..len).flat_map(|position| (row_major(position) as u16).to_le_bytes()).collect();
            prop_assert_eq!(found, expected);
        }
    }
}
