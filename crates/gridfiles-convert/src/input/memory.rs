//! Saving data that is in memory.

use std::io::Write;
use std::path::Path;

use gridfiles_detect::Format;

use super::output::{Conversion, Destination, Subject, format_of};
use super::{Array, Graph, GraphView, Records};
use crate::model::{Context, ReadOptions, Result, Warning, WriteOptions};

/// Data for [`convert_data`]. A reference to an array, a graph or records converts into this.
#[derive(Debug)]
#[non_exhaustive]
pub enum InMemory<'a> {
    /// An array.
    Array(&'a Array<'a>),
    /// A graph, or a sparse matrix.
    Graph(Box<GraphView<'a>>),
    /// Records.
    Records(&'a Records),
}

impl<'a> From<&'a Array<'_>> for InMemory<'a> {
    fn from(array: &'a Array<'_>) -> Self {
        Self::Array(array)
    }
}

impl<'a> From<&'a Graph> for InMemory<'a> {
    fn from(graph: &'a Graph) -> Self {
        graph.view().into()
    }
}

impl<'a> From<GraphView<'a>> for InMemory<'a> {
    fn from(graph: GraphView<'a>) -> Self {
        Self::Graph(Box::new(graph))
    }
}

impl<'a> From<&'a Records> for InMemory<'a> {
    fn from(records: &'a Records) -> Self {
        Self::Records(records)
    }
}

/// Like [`convert_file`](crate::convert_file), from data in memory. `read` can give the data another
/// type or labels, or select from it. With the default `read`, this is the data's own `save`.
///
/// ```
/// use gridfiles_convert::{Array, DType, ReadOptions, WriteOptions, convert_data};
/// # let directory = tempfile::tempdir()?;
/// # let path = directory.path().join("small.npy");
///
/// let mut read = ReadOptions::default();
/// read.dtype = Some(DType::UInt8);
/// convert_data(&Array::new(&[1.0, 2.0], &[2])?, &path, &read, &WriteOptions::default())?;
/// assert_eq!(gridfiles_convert::open(&path)?.array()?.dtype(), DType::UInt8);
/// # Ok::<(), gridfiles_convert::Error>(())
/// ```
pub fn convert_data<'a>(
    data: impl Into<InMemory<'a>>,
    target: impl AsRef<Path>,
    read: &ReadOptions,
    write: &WriteOptions,
) -> Result<Vec<Warning>> {
    let target = target.as_ref();
    convert(
        &data.into(),
        Destination::Path(target),
        format_of(target, write)?,
        read,
        write,
    )
}

/// Like [`convert_data`], to a stream. After an error, the stream holds an unfinished file.
pub fn write_data<'a>(
    data: impl Into<InMemory<'a>>,
    mut out: impl Write,
    format: Format,
    read: &ReadOptions,
    write: &WriteOptions,
) -> Result<Vec<Warning>> {
    convert(
        &data.into(),
        Destination::Stream(&mut out),
        format,
        read,
        write,
    )
}

fn convert(
    data: &InMemory<'_>,
    destination: Destination<'_>,
    format: Format,
    read: &ReadOptions,
    write: &WriteOptions,
) -> Result<Vec<Warning>> {
    let conversion = Conversion::new(format, read, write, &destination, Context::trusting)?;
    let data = match data {
        InMemory::Array(array) => array.to_data(),
        InMemory::Graph(graph) => graph.to_data(&conversion)?,
        InMemory::Records(records) => records.to_data(),
    };
    conversion.run(Subject::Memory(Box::new(data)), destination)
}
