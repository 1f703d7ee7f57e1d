//! Graphs and records, read with the `dtype` and `lossy` of some [`WriteOptions`].

use super::numpy::request_data;
use crate::input::{DataFile, Graph, Records};
use crate::model::{Content, Context, Data, Request, Result, Shape, WriteOptions};
use crate::transform::{cast_array, cast_records, cast_weights};

/// Like [`DataFile::graph`].
pub fn read_graph(file: &DataFile, options: &WriteOptions) -> Result<Graph> {
    let (data, cx) = typed_data(file, Request::new(&[Shape::Graph]), options)?;
    Graph::load(data, &cx)
}

/// Like [`DataFile::records`].
pub fn read_records(file: &DataFile, options: &WriteOptions) -> Result<Records> {
    let (data, cx) = typed_data(file, Request::columns(), options)?;
    Records::load(data, &cx)
}

fn typed_data<'a>(
    file: &'a DataFile,
    request: Request,
    options: &WriteOptions,
) -> Result<(Data<'a>, Context)> {
    let (mut data, cx) = request_data(file, request, options)?;
    if let Some(dtype) = options.dtype {
        data.content = match data.content {
            Content::Array(array) => Content::Array(cast_array(array, dtype, &cx)?),
            Content::Graph(graph) => Content::Graph(cast_weights(graph, dtype, &cx)?),
            Content::Records(records) => Content::Records(cast_records(records, dtype, &cx)?),
        };
    }
    Ok((data, cx))
}
