//! Reading a file in parts, each of which any process can read on its own.

use std::fs::File;
use std::ops::Range;
use std::path::Path;

use gridfiles_io::ByteOrder;

use super::numpy::{Layout, can_be_plain, find_in, wanted_array};
use super::square::StoredTriangle;
use crate::formats::Parts;
use crate::input::{DataFile, read_native};
use crate::model::{
    Content, Context, Data, Error, Losses, ReadOptions, Request, Result, Shape, Warning,
};

/// Fails unless a part of the array can be had without reading all of it into memory.
fn lazy_data(file: &DataFile) -> Result<(Data<'_>, Context)> {
    if can_be_plain(file) {
        let (data, cx) = file.input().read_array()?;
        if let Content::Array(array) = &data.content {
            let is_decoded_whole = array.as_bytes().is_some() && find_in(file, array).is_none();
            if !is_decoded_whole {
                return Ok((data, cx));
            }
        }
    }
    let cause = "text, graphs and compressed files have no parts that can be read as arrays";
    Err(Error::unsuitable(
        cause,
        "convert it to a plain .ra or .npy first",
    ))
}

/// The triangle that a file of distances holds.
fn stored_triangle(file: &DataFile, path: &Path) -> Result<Option<StoredTriangle>> {
    let input = file.input().with_options(ReadOptions::default());
    let cx = input.context(Losses::Reading);
    let data = input
        .open(&cx)?
        .data(&Request::new(&[Shape::Distances]), &cx)?;
    let Content::Array(vector) = data.content else {
        return Ok(None);
    };
    let (Some(points), Some((range, ByteOrder::Little))) = (vector.points, find_in(file, &vector))
    else {
        return Ok(None);
    };
    Ok(Some(StoredTriangle {
        file: File::open(path).map_err(|cause| Error::of_file(path, cause))?,
        offset: range.start as u64,
        points,
        element_size: vector.dtype.size(),
    }))
}

/// What [`read_elements`] gives ranges of.
pub fn array_layout(file: &DataFile) -> Result<(Layout, Vec<Warning>)> {
    let (data, cx) = lazy_data(file)?;
    let array = wanted_array(data, &cx)?;
    let layout = Layout::of_model(&array, ByteOrder::NATIVE)?;
    Ok((layout, cx.take_warnings()))
}

/// A range of the elements of the array in `file`, which is at `path`, in their own order.
pub fn read_elements(
    file: &DataFile,
    path: &Path,
    range: Range<u64>,
) -> Result<(Vec<u8>, Vec<Warning>)> {
    let (mut data, cx) = lazy_data(file)?;
    if let Content::Array(array) = &mut data.content
        && array.is_symmetric
        && let Some(triangle) = stored_triangle(file, path)?
    {
        *array = triangle.behind(array, &cx);
    }
    let array = wanted_array(data, &cx)?;
    // `array_layout` has given these.
    cx.take_warnings();
    if range.start > range.end || range.end > array.len() {
        let len = array.len();
        return Err(Error::Options(format!(
            "{range:?} is no range of {len} elements"
        )));
    }
    let bytes = read_native(&array, range, &cx)?;
    Ok((bytes, cx.take_warnings()))
}

/// Splits a graph into at most `count` parts, or else into parts of a handy size. It takes a pass.
pub fn split_graph(file: &DataFile, count: Option<usize>) -> Result<Parts> {
    if file.is_unpacked {
        let cause = "a gzipped file would be unpacked for each of its parts";
        return Err(Error::unsuitable(cause, "unpack it first"));
    }
    let input = file.input();
    input.open(&input.context(Losses::Reading))?.split(count)
}

/// The sources and the targets of the edges in one of the graph's [`Parts`], with ids as stored.
pub fn edges_in(file: &DataFile, start: &[u8]) -> Result<[Vec<u64>; 2]> {
    let input = file.input();
    let cx = input.context(Losses::Reading);
    let edges = input.open(&cx)?.edges_in(start, &cx)?;
    Ok([edges.sources, edges.targets])
}
