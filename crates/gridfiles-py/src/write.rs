//! Saving data from memory, and converting a file.

use std::path::{Path, PathBuf};

use gridfiles::Format;
use gridfiles::convert::support::Metadata;
use gridfiles::convert::{
    Array, Column, DType, Error, Graph, Records, Setting, Warning, WriteOptions,
};
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::call::{run, run_quietly};
use crate::lent::{Held, Lent};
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
            let array = array.hold(may_not_stop(path, &options), &options)?;
            Ok(((), array.array()?.save(path, &options.saving())?))
        },
    )
}

/// Nothing interrupts the wait for a pipe, or bisection, so those must not hold the caller's memory.
fn may_not_stop(path: &Path, options: &Options) -> bool {
    let is_special = path.metadata().is_ok_and(|metadata| !metadata.is_file());
    is_special || options.values.write.order.is_some()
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

    fn save(self, path: &Path, options: &Options) -> Result<Vec<Warning>, Error> {
        let offsets = whole_numbers("indptr", self.indptr, options)?;
        let [entry_count] = self.indices.layout.shape[..] else {
            return Err(Error::Options(
                "indices must be a vector of whole numbers from 0".to_owned(),
            ));
        };
        let mut graph = Graph::outline(offsets, entry_count, self.columns)?;
        let is_copied = may_not_stop(path, options);
        let targets = match self.indices.layout.element()?.0 {
            DType::Int32 | DType::Int64 => self.indices.hold(is_copied, options)?,
            _ => {
                let numbers = whole_numbers("indices", self.indices, options)?;
                Held::Copied(Array::new(&numbers, &[entry_count])?.into_owned())
            }
        };
        let weights = self
            .weights
            .map(|weights| weights.hold(is_copied, options))
            .transpose()?;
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
        let weights = weights.as_ref().map(Held::array).transpose()?;
        graph.save_with(
            &*targets.array()?,
            weights.as_deref(),
            path,
            &options.saving(),
        )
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
        Ok(((), graph.save(path, &options)?))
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
