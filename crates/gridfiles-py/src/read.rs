//! Looking at a file, and reading it whole.

use std::path::{Path, PathBuf};

use gridfiles::convert::frontend::{allow_changes, facts, for_values};
use gridfiles::convert::{Array, Column, ColumnIndices, Graph, Setting, read_labels};
use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::call::{run, run_reading};
use crate::error::Error;
use crate::layout::{Memory, NumpyArray};
use crate::memory::{letter, to_list, to_numpy, to_signed};
use crate::messages::{Paths, to_exception};
use crate::options::Options;
use crate::strings::to_objects;

/// The facts about a file, each as JSON.
#[pyfunction]
pub(crate) fn info(
    py: Python<'_>,
    path: PathBuf,
    options: Options,
) -> PyResult<Vec<(&'static str, String)>> {
    run(py, &path, options.mapping(), |path, options| {
        let summary = options.open(path)?.input().summary()?;
        let facts = facts(&summary).into_iter();
        let facts = facts.map(|(key, value)| (key, value.to_string()));
        Ok((facts.collect(), summary.warnings))
    })
}

#[pyfunction]
pub(crate) fn check(py: Python<'_>, path: PathBuf, options: Options) -> PyResult<()> {
    run(py, &path, options.mapping(), |path, options| {
        Ok(((), options.open(path)?.input().validate()?))
    })
}

/// The names in a file for `labels=` or `select=`.
#[pyfunction]
pub(crate) fn read_names(py: Python<'_>, path: PathBuf, options: Options) -> PyResult<Vec<String>> {
    run(py, &path, options, |path, options| {
        Ok((read_labels(path, &options.values.read)?, Vec::new()))
    })
}

/// Only a part of a file needs it mapped, so as not to read the rest.
fn mapping_for_part(options: Options) -> Options {
    let is_part = |setting: &Setting| matches!(setting, Setting::Slice | Setting::Select);
    if options.given.iter().any(is_part) {
        options.mapping()
    } else {
        options
    }
}

#[pyfunction]
pub(crate) fn read_array(
    py: Python<'_>,
    path: PathBuf,
    options: Options,
) -> PyResult<Bound<'_, PyAny>> {
    let array = run_reading(py, &path, mapping_for_part(options), |path, options| {
        NumpyArray::read(options.open(path)?)
    })?;
    to_numpy(py, array, &path)
}

#[pyfunction]
pub(crate) fn map_array(
    py: Python<'_>,
    path: PathBuf,
    options: Options,
) -> PyResult<Bound<'_, PyAny>> {
    let array = run(py, &path, options.lending(), |path, options| {
        NumpyArray::map(options.open(path)?)
    })?;
    to_numpy(py, array, &path)
}

/// The type, shape and order of a plain array, and the offset of its elements in the file.
#[pyfunction]
pub(crate) fn locate_array(
    py: Python<'_>,
    path: PathBuf,
    options: Options,
) -> PyResult<(String, Vec<u64>, char, usize)> {
    let NumpyArray { layout, memory } = run(py, &path, options.lending(), |path, options| {
        let file = options.open(path)?;
        // The caller is about to change the values.
        if for_values(&file).as_array()?.is_some() {
            allow_changes(&file)?;
        }
        NumpyArray::map(file)
    })?;
    let Memory::File(_, range) = memory else {
        unreachable!("a mapped array is in its file");
    };
    Ok((
        layout.descr,
        layout.shape,
        letter(layout.order),
        range.start,
    ))
}

/// The arguments that make a Python `Graph`.
pub(crate) fn graph_to_dict<'py>(
    py: Python<'py>,
    graph: Graph,
    path: &Path,
) -> PyResult<Bound<'py, PyDict>> {
    let list = |names: Option<&[String]>| names.map(|names| to_list(py, names)).transpose();
    let dict = PyDict::new(py);
    dict.set_item("directed", graph.is_directed())?;
    dict.set_item("names", list(graph.names())?)?;
    dict.set_item("ids", graph.ids().map(|ids| PyArray1::from_slice(py, ids)))?;
    dict.set_item("edge_names", list(graph.edge_names())?)?;
    dict.set_item("metadata", graph.metadata())?;
    let (offsets, targets, weights) = graph.into_parts();
    let weights = weights.map(|weights| vector_to_numpy(py, weights, path));
    dict.set_item("indptr", to_signed(py, offsets))?;
    dict.set_item("indices", to_signed(py, targets))?;
    dict.set_item("weights", weights.transpose()?)?;
    Ok(dict)
}

fn vector_to_numpy<'py>(
    py: Python<'py>,
    vector: Array<'static>,
    path: &Path,
) -> PyResult<Bound<'py, PyAny>> {
    let array =
        NumpyArray::of(vector).map_err(|error| to_exception(py, &error, Paths::both(path)))?;
    to_numpy(py, array, path)
}

/// The values, the columns of the entries, the offsets of the rows, and the number of columns.
#[pyfunction]
pub(crate) fn read_sparse(
    py: Python<'_>,
    path: PathBuf,
    options: Options,
) -> PyResult<([Bound<'_, PyAny>; 3], u64)> {
    let rows = run(py, &path, options.mapping(), |path, options| {
        let mut rows = options.open(path)?.sparse_matrix()?;
        let warnings = std::mem::take(&mut rows.warnings);
        Ok((rows, warnings))
    })?;
    let indices = match rows.indices {
        ColumnIndices::Narrow(indices) => PyArray1::from_vec(py, indices).into_any(),
        ColumnIndices::Wide(indices) => PyArray1::from_vec(py, indices).into_any(),
    };
    let offsets = to_signed(py, rows.offsets).into_any();
    let values = vector_to_numpy(py, rows.values, &path)?;
    Ok(([values, indices, offsets], rows.columns))
}

#[pyfunction]
pub(crate) fn read_graph(
    py: Python<'_>,
    path: PathBuf,
    options: Options,
) -> PyResult<Bound<'_, PyDict>> {
    let graph = run(py, &path, options, |path, options| {
        let graph = options.open(path)?.graph()?;
        if graph.column_count() != graph.vertex_count() {
            let rows = graph.vertex_count();
            let columns = graph.column_count();
            return Err(Error::NotSquare { rows, columns });
        }
        let warnings = graph.warnings().to_vec();
        Ok((graph, warnings))
    })?;
    graph_to_dict(py, graph, &path)
}

/// Each column's name, with an array of its numbers or of its text.
#[pyfunction]
pub(crate) fn read_records(
    py: Python<'_>,
    path: PathBuf,
    options: Options,
) -> PyResult<Vec<(String, Bound<'_, PyAny>)>> {
    let columns = run(py, &path, options, |path, options| {
        let records = options.open(path)?.records()?;
        let warnings = records.warnings().to_vec();
        Ok((records.into_columns(), warnings))
    })?;
    let mut objects = Vec::new();
    for (name, column) in columns {
        let object = match column {
            Column::Numbers(vector) => vector_to_numpy(py, vector, &path)?,
            Column::Text(texts) => to_objects(py, &texts)?.into_any(),
        };
        objects.push((name, object));
    }
    Ok(objects)
}
