//! Saving data from memory, and converting a file.

use std::path::PathBuf;

use gridfiles::Format;
use gridfiles::convert::support::Metadata;
use gridfiles::convert::{Column, Error, Graph, Records, Setting, WriteOptions};
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::call::{run, run_quietly};
use crate::memory::Lent;
use crate::messages::{Paths, warn};
use crate::options::Options;

#[pyfunction]
pub(crate) fn convert(
    py: Python<'_>,
    source: PathBuf,
    target: PathBuf,
    options: Options,
) -> PyResult<()> {
    let paths = Paths {
        source: &source,
        target: &target,
    };
    let [from, to] = [source.clone(), target.clone()];
    let warnings = run_quietly(py, paths, options.mapping(), move |options| {
        gridfiles::convert_file(from, to, &options.values.read, &options.values.write)
    })?;
    warn(py, &source, &warnings)
}

#[pyfunction]
pub(crate) fn write_array(
    py: Python<'_>,
    path: PathBuf,
    array: Lent,
    options: Options,
) -> PyResult<()> {
    run(
        py,
        &path,
        options.borrowing([&array]),
        move |path, options| {
            // Nothing interrupts the wait for a pipe, so it must not hold the caller's memory.
            let may_block = path.metadata().is_ok_and(|metadata| !metadata.is_file());
            let array = if may_block {
                array.into_owned(&options)?
            } else {
                array.array()?
            };
            Ok(((), array.save(path, &options.saving())?))
        },
    )
}

/// A graph or a sparse matrix, as Python has it.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct LentRows {
    indptr: Lent,
    indices: Lent,
    weights: Option<Lent>,
    /// For a matrix.
    columns: Option<u64>,
    directed: bool,
    names: Option<Vec<String>>,
    ids: Option<Lent>,
    edge_names: Option<Vec<String>>,
    metadata: Metadata,
}

fn whole_numbers(name: &str, vector: Lent, options: &Options) -> Result<Vec<u64>, Error> {
    let invalid = || Error::Options(format!("{name} must be a vector of whole numbers from 0"));
    if vector.layout.shape.len() != 1 {
        return Err(invalid());
    }
    match vector.into_numbers(options) {
        Err(Error::Stopped) => Err(Error::Stopped),
        Err(error) if error.as_io().is_none() => Err(invalid()),
        outcome => outcome,
    }
}

impl LentRows {
    fn arrays(&self) -> impl Iterator<Item = &Lent> {
        [&self.indptr, &self.indices]
            .into_iter()
            .chain(&self.weights)
            .chain(&self.ids)
    }

    fn into_graph(self, options: &Options) -> Result<Graph, Error> {
        let offsets = whole_numbers("indptr", self.indptr, options)?;
        let targets = whole_numbers("indices", self.indices, options)?;
        let mut graph = match self.columns {
            Some(columns) => Graph::new_matrix(offsets, targets, columns)?,
            None => Graph::new(offsets, targets)?,
        };
        if let Some(weights) = self.weights {
            graph = graph.with_weights(weights.into_owned(options)?)?;
        }
        if let Some(ids) = self.ids {
            graph = graph.with_ids(whole_numbers("ids", ids, options)?)?;
        }
        if let Some(names) = self.names {
            graph = graph.with_names(names)?;
        }
        if let Some(names) = self.edge_names {
            graph = graph.with_edge_names(names)?;
        }
        if !self.directed {
            graph = graph.into_undirected()?;
        }
        *graph.metadata_mut() = self.metadata;
        Ok(graph)
    }
}

#[pyfunction]
pub(crate) fn write_graph(
    py: Python<'_>,
    path: PathBuf,
    graph: LentRows,
    options: Options,
) -> PyResult<()> {
    let options = options.borrowing(graph.arrays());
    run(py, &path, options, move |path, options| {
        let graph = graph.into_graph(&options)?;
        Ok(((), graph.save(path, &options.saving())?))
    })
}

/// Unless told otherwise, it asks of the format whatever makes `read_sparse` give the same back.
#[pyfunction]
pub(crate) fn write_sparse(
    py: Python<'_>,
    path: PathBuf,
    matrix: LentRows,
    mut options: Options,
) -> PyResult<()> {
    let format = options
        .values
        .write
        .format
        .or_else(|| Format::from_path(&path));
    let takes = |trial: WriteOptions| format.is_some_and(|format| trial.check(format).is_ok());
    if !options.given.contains(&Setting::Sparse) {
        options.values.write.sparse = takes(WriteOptions::default().with_sparse(true));
    }
    if !options.given.contains(&Setting::MatrixPerRow) {
        options.values.write.matrix_per_row =
            takes(WriteOptions::default().with_matrix_per_row(true));
    }
    write_graph(py, path, matrix, options)
}

pub(crate) enum LentColumn {
    Numbers(Lent),
    Text(Vec<String>),
}

/// By hand, so that text that is no Unicode gives Python's own error.
impl FromPyObject<'_, '_> for LentColumn {
    type Error = PyErr;

    fn extract(column: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if column.is_instance_of::<PyList>() {
            column.extract().map(Self::Text)
        } else {
            column.extract().map(Self::Numbers)
        }
    }
}

#[pyfunction]
pub(crate) fn write_records(
    py: Python<'_>,
    path: PathBuf,
    columns: Vec<(String, LentColumn)>,
    options: Options,
) -> PyResult<()> {
    let vectors = columns.iter().filter_map(|(_, column)| match column {
        LentColumn::Numbers(vector) => Some(vector),
        LentColumn::Text(_) => None,
    });
    run(
        py,
        &path,
        options.borrowing(vectors),
        move |path, options| {
            let mut owned = Vec::new();
            for (name, column) in columns {
                let column = match column {
                    LentColumn::Numbers(vector) => Column::Numbers(vector.into_owned(&options)?),
                    LentColumn::Text(texts) => Column::Text(texts),
                };
                owned.push((name, column));
            }
            Ok(((), Records::new(owned)?.save(path, &options.saving())?))
        },
    )
}
