//! Turns row-major order into column-major, or back, in bounded memory and linear time.
//!
//! The output is cut into bands that are contiguous in the other order. Those of plain bytes in memory
//! are copied straight from there, on all cores.
//!
//! Any other source is first cut into chunks that are contiguous in its own order. Each is transposed
//! in memory and appended to a temporary file. What a band shares with a chunk is then one run of that
//! file.

use std::ops::Range;
use std::sync::Mutex;

use gridfiles_io::support::zeroed_vec;
use gridfiles_io::{ByteOrder, Limits};

use super::tiles::{self, Axis};
use crate::model::{
    Array, CONTINUE, Context, Elements, Order, Result, TempFile, Visit, blocks, feed_from, lock,
    make_little_endian, map_in_order_within, overlap,
};

const CHUNK_BYTES: u64 = 32 << 20;
const BAND_BYTES: u64 = 8 << 20;
/// So many bands are made while another is used.
const BANDS_AHEAD: usize = 4;

/// A range of indices on each axis, where the source's fastest axis comes first.
type Region = Vec<Range<u64>>;

/// The same array, with its elements in the other order.
pub(super) fn transposed<'a>(array: &Array<'a>, cx: &Context) -> Result<Array<'a>> {
    // Each band reads a little from everywhere. A file that does not fit in memory would be read
    // from the disk again for each.
    let fits =
        |(bytes, _): (&[u8], _)| cx.input_len() == 0 || bytes.len() as u64 <= cx.max_memory();
    if array.as_bytes().is_some_and(fits) {
        Ok(in_bands(array, None, BAND_BYTES, cx))
    } else {
        through_chunks(array, CHUNK_BYTES, cx)
    }
}

fn other_order(array: &Array<'_>) -> Order {
    match array.order {
        Order::RowMajor => Order::ColumnMajor,
        Order::ColumnMajor => Order::RowMajor,
    }
}

fn through_chunks<'a>(array: &Array<'a>, chunk_bytes: u64, cx: &Context) -> Result<Array<'a>> {
    let (chunks, last) = Chunks::new(array, chunk_bytes, cx)?;
    if chunks.file.is_some() {
        return Ok(in_bands(array, Some(chunks), chunk_bytes, cx));
    }
    Ok(Array::from_bytes(
        array.dtype,
        array.shape.clone(),
        other_order(array),
        last,
        ByteOrder::Little,
    ))
}

fn in_bands<'a>(
    array: &Array<'a>,
    chunks: Option<Chunks>,
    band_bytes: u64,
    cx: &Context,
) -> Array<'a> {
    let mut dims = dims_of(array);
    dims.reverse();
    let mut bands = Vec::new();
    let mut start = 0;
    for mut region in cut(dims, (band_bytes / array.dtype.size()).max(1)) {
        region.reverse();
        let end = start + volume(&region);
        bands.push((start..end, region));
        start = end;
    }
    let source = Transposed {
        array: array.clone(),
        chunks,
        bands,
        spare: Mutex::default(),
        limits: cx.limits(),
    };
    Array::from_source(array.dtype, array.shape.clone(), other_order(array), source)
}

struct Transposed<'a> {
    array: Array<'a>,
    /// There are none if the bands come straight from the array's bytes.
    chunks: Option<Chunks>,
    /// The positions of each band in the result, and its region.
    bands: Vec<(Range<u64>, Region)>,
    /// Buffers go round, since fresh memory costs as much as the copying.
    spare: Mutex<Vec<Vec<u8>>>,
    limits: Limits,
}

impl Transposed<'_> {
    fn load(&self, region: &Region) -> Result<Vec<u8>> {
        let element = self.array.dtype.size() as usize;
        let mut band = self.buffer(volume(region) as usize * element)?;
        if let Some(chunks) = &self.chunks {
            let mut piece = self.buffer(band.len())?;
            chunks.load(region, &mut piece, &mut band)?;
            lock(&self.spare).push(piece);
        } else if let Some((bytes, byte_order)) = self.array.as_bytes() {
            let whole: Region = dims_of(&self.array).into_iter().map(|dim| 0..dim).collect();
            let from = strides(whole.iter());
            let starts = region.iter().zip(&from);
            let start: usize = starts
                .map(|(range, stride)| range.start as usize * stride)
                .sum();
            copy(
                &bytes[start * element..],
                &from,
                &mut band,
                &reversed_strides(region),
                region,
                element,
            );
            make_little_endian(&mut band, self.array.dtype, byte_order);
        }
        Ok(band)
    }

    /// A buffer of this length, which holds anything.
    fn buffer(&self, len: usize) -> Result<Vec<u8>> {
        let spare = lock(&self.spare)
            .pop()
            .filter(|spare| spare.capacity() >= len);
        let mut buffer = spare.map_or_else(|| zeroed_vec(len as u64), Ok)?;
        buffer.resize(len, 0);
        Ok(buffer)
    }
}

impl Elements for Transposed<'_> {
    fn read(&self, range: Range<u64>, visit: Visit<'_>) -> Result {
        let size = self.array.dtype.size();
        let first = self
            .bands
            .partition_point(|(band, _)| band.end <= range.start);
        let bands = self.bands[first..]
            .iter()
            .take_while(|(band, _)| band.start < range.end);
        let load = |(band, region): &(Range<u64>, Region)| (band.clone(), self.load(region));
        // Bands from chunks are large, so they are made one at a time.
        let limits = if self.chunks.is_some() {
            self.limits.with_max_threads(1)
        } else {
            self.limits
        };
        let _ = map_in_order_within(
            BANDS_AHEAD,
            limits,
            feed_from(bands),
            load,
            |(band, bytes)| {
                let bytes = bytes?;
                for part in blocks(range.start.max(band.start)..range.end.min(band.end), size) {
                    visit(overlap(
                        &bytes,
                        band.start * size,
                        &(part.start * size..part.end * size),
                    ))?;
                }
                lock(&self.spare).push(bytes);
                Ok(CONTINUE)
            },
        )?;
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

struct Chunks {
    element: usize,
    regions: Vec<Region>,
    /// There is none if the array is one chunk.
    file: Option<TempFile>,
}

impl Chunks {
    /// Also returns the last chunk, transposed.
    fn new(array: &Array<'_>, chunk_bytes: u64, cx: &Context) -> Result<(Self, Vec<u8>)> {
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
        Ok((
            Self {
                element,
                regions,
                file,
            },
            transposed,
        ))
    }

    /// `piece` is a buffer as long as `band`.
    fn load(&self, region: &Region, piece: &mut [u8], band: &mut [u8]) -> Result {
        let element = self.element;
        let file = self.file.as_ref().expect("there are several chunks");
        let mut chunk_start = 0;
        for chunk in &self.regions {
            let shared: Region = chunk
                .iter()
                .zip(region)
                .map(|(a, b)| a.start.max(b.start)..a.end.min(b.end))
                .collect();
            if !shared.iter().any(Range::is_empty) {
                let piece = &mut piece[..volume(&shared) as usize * element];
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

    use super::*;
    use crate::model::{DType, Losses, ReadOptions, filling};

    proptest! {
        #[test]
        fn every_element_keeps_its_index_whatever_the_chunk_size(
            shape in prop_oneof![prop::collection::vec(1..9u64, 0..5), prop::collection::vec(20..90u64, 2)],
            chunk_bytes in 1..9000u64,
        ) {
            let len: u64 = shape.iter().product();
            let bytes: Vec<u8> = (0..len as u16).flat_map(u16::to_le_bytes).collect();
            let array = Array::from_bytes(DType::UInt16, shape.clone(), Order::RowMajor, &bytes, ByteOrder::Little);
            let cx = Context::new(&ReadOptions::default(), Losses::Refused, 0);
            let [found, from_bands] = [through_chunks(&array, chunk_bytes, &cx)?, in_bands(&array, None, chunk_bytes, &cx)].map(|source| {
                let mut found = vec![0; bytes.len()];
                let mut fill = filling(&mut found);
                for range in [0..len / 3, len / 3..len] {
                    source.read(range, &mut fill).unwrap();
                }
                drop(fill);
                found
            });
            prop_assert_eq!(&from_bands, &found);

            let row_major = |position: u64| shape.iter().fold((0, position), |(to, rest), dim| (to * dim + rest % dim, rest / dim)).0;
            let expected: Vec<u8> = (0..len).flat_map(|position| (row_major(position) as u16).to_le_bytes()).collect();
            prop_assert_eq!(found, expected);
        }
    }
}
