//! Looking at a file, and reading it whole.

use std::path::{Path, PathBuf};

use gridfiles::convert::frontend::{allow_changes, facts, for_values};
use gridfiles::convert::{Column, ColumnIndices, Graph, Metadata, Setting, Texts, read_labels};
use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::call::{run, run_reading};
use crate::error::Error;
use crate::layout::{Memory, NumpyArray};
use crate::memory::{letter, to_list, to_numpy, to_signed};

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

/// A graph, in parts that can go to Python.
pub(crate) struct Rows {
    offsets: Vec<u64>,
    targets: Vec<u64>,
    weights: Option<NumpyArray>,
    is_directed: bool,
    names: Option<Vec<String>>,
    ids: Option<Vec<u64>>,
    edge_names: Option<Vec<String>>,
    metadata: Metadata,
}

impl Rows {
    pub(crate) fn of(graph: Graph) -> Result<Self, Error> {
        let metadata = graph.metadata().clone();
        let is_directed = graph.is_directed();
        let names = graph.names().map(<[String]>::to_vec);
        let ids = graph.ids().map(<[u64]>::to_vec);
        let edge_names = graph.edge_names().map(<[String]>::to_vec);
        let (offsets, targets, weights) = graph.into_parts();
        Ok(Self {
            offsets,
            targets,
            weights: weights.map(NumpyArray::of).transpose()?,
            is_directed,
            names,
            ids,
            edge_names,
            metadata,
        })
    }

    pub(crate) fn into_dict<'py>(
        self,
        py: Python<'py>,
        path: &Path,
    ) -> PyResult<Bound<'py, PyDict>> {
        let weights = self.weights.map(|weights| to_numpy(py, weights, path));
        let dict = PyDict::new(py);
        dict.set_item("indptr", to_signed(py, self.offsets))?;
        dict.set_item("indices", to_signed(py, self.targets))?;
        dict.set_item("weights", weights.transpose()?)?;
        dict.set_item("directed", self.is_directed)?;
        let names = self.names.map(|names| to_list(py, names));
        dict.set_item("names", names.transpose()?)?;
        dict.set_item("ids", self.ids.map(|ids| PyArray1::from_vec(py, ids)))?;
        let edge_names = self.edge_names.map(|names| to_list(py, names));
        dict.set_item("edge_names", edge_names.transpose()?)?;
        dict.set_item("metadata", self.metadata)?;
        Ok(dict)
    }
}

/// The values, the columns of the entries, the offsets of the rows, and the number of columns.
#[pyfunction]
pub(crate) fn read_sparse(
    py: Python<'_>,
    path: PathBuf,
    options: Options,
) -> PyResult<([Bound<'_, PyAny>; 3], u64)> {
    let (values, indices, offsets, columns) =
        run(py, &path, options.mapping(), |path, options| {
            let rows = options.open(path)?.sparse_matrix()?;
            Ok((
                (
                    NumpyArray::of(rows.values)?,
                    rows.indices,
                    rows.offsets,
                    rows.columns,
                ),
                rows.warnings,
            ))
        })?;
    let indices = match indices {
        ColumnIndices::Narrow(indices) => PyArray1::from_vec(py, indices).into_any(),
        ColumnIndices::Wide(indices) => PyArray1::from_vec(py, indices).into_any(),
    };
    let offsets = to_signed(py, offsets).into_any();
    Ok(([to_numpy(py, values, &path)?, indices, offsets], columns))
}

#[pyfunction]
pub(crate) fn read_graph(
    py: Python<'_>,
    path: PathBuf,
    options: Options,
) -> PyResult<Bound<'_, PyDict>> {
    let rows = run(py, &path, options, |path, options| {
        let graph = options.open(path)?.graph()?;
        if graph.column_count() != graph.vertex_count() {
            let rows = graph.vertex_count();
            let columns = graph.column_count();
            return Err(Error::NotSquare { rows, columns });
        }
        let warnings = graph.warnings().to_vec();
        Ok((Rows::of(graph)?, warnings))
    })?;
    rows.into_dict(py, &path)
}

enum Values {
    Numbers(NumpyArray),
    Text(Texts),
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
        let mut columns = Vec::new();
        for (name, column) in records.into_columns() {
            let values = match column {
                Column::Numbers(vector) => Values::Numbers(NumpyArray::of(vector)?),
                Column::Text(texts) => Values::Text(texts),
            };
            columns.push((name, values));
        }
        Ok((columns, warnings))
    })?;
    let mut objects = Vec::new();
    for (name, values) in columns {
        let object = match values {
            Values::Numbers(vector) => to_numpy(py, vector, &path)?,
            Values::Text(texts) => to_objects(py, &texts)?.into_any(),
        };
        objects.push((name, object));
    }
    Ok(objects)
}
