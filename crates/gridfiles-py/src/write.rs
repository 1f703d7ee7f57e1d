//! Saving data from memory, and converting a file.

use std::path::{Path, PathBuf};

use gridfiles::Format;
use gridfiles::convert::{
    Array, Column, DType, GraphView, Metadata, Records, Setting, Texts, WriteOptions,
};
use gridfiles_io::support::saturating_product;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::call::{Outcome, run, run_briefly, run_quietly};
use crate::error::Error;
use crate::layout::parse_descr;
use crate::lent::{Held, Lent};
use crate::messages::{Paths, warn};
use crate::options::{Options, Saved};

/// Writing so few elements takes less time than starting a thread for it.
const BRIEF_ELEMENTS: u64 = 1 << 16;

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
        Ok(gridfiles::convert_file(
            from,
            to,
            &options.values.read,
            &options.values.write,
        )?)
    })?;
    warn(py, &source, &warnings)
}

/// The labels of a data frame.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct FrameLabels {
    rows: Option<Vec<String>>,
    heading: String,
    columns: Option<Vec<String>>,
}

#[pyfunction]
pub(crate) fn write_array(
    py: Python<'_>,
    path: PathBuf,
    array: Lent,
    labels: Option<FrameLabels>,
    options: Options,
) -> PyResult<Saved> {
    let is_small = saturating_product(&array.layout.shape) <= BRIEF_ELEMENTS;
    if is_small && labels.is_none() && options.are_plain() && !may_not_stop(&path, &options) {
        let target = path.as_path();
        return run_briefly(py, target, move || options.save(&array.array()?, target));
    }
    run(
        py,
        &path,
        options.borrowing([&array]),
        move |path, options| {
            let held = array.hold(may_not_stop(path, &options), &options)?;
            let mut array = held.array()?;
            if let Some(FrameLabels {
                rows,
                heading,
                columns,
            }) = labels
            {
                if let Some(rows) = rows {
                    array = array.with_row_labels(rows.iter().collect(), &heading)?;
                }
                if let Some(columns) = columns {
                    array = array.with_column_names(&columns.iter().collect())?;
                }
            }
            options.save(&array, path)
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

fn whole_numbers(name: &'static str, vector: Lent, options: &Options) -> Result<Vec<u64>, Error> {
    if vector.layout.shape.len() != 1 {
        return Err(Error::NotIndices { name });
    }
    vector.into_numbers(options).map_err(|error| match error {
        Error::Library(gridfiles::convert::Error::Stopped | gridfiles::convert::Error::Io(_)) => {
            error
        }
        _ => Error::NotIndices { name },
    })
}

impl LentRows {
    fn arrays(&self) -> impl Iterator<Item = &Lent> {
        [&self.indptr, &self.indices]
            .into_iter()
            .chain(&self.weights)
            .chain(&self.ids)
    }

    fn save(self, path: &Path, options: &Options) -> Outcome<Saved> {
        let offsets = whole_numbers("indptr", self.indptr, options)?;
        let [entry_count] = self.indices.layout.shape[..] else {
            return Err(Error::NotIndices { name: "indices" });
        };

        let is_copied = may_not_stop(path, options);
        let targets = match parse_descr(&self.indices.layout.descr)?.0 {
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
        let ids = self
            .ids
            .map(|ids| whole_numbers("ids", ids, options))
            .transpose()?;
        let weights = weights.as_ref().map(Held::array).transpose()?;
        let mut graph = GraphView::new(&offsets, targets.array()?);
        graph.weights = weights.as_ref();
        graph.columns = self.columns;
        graph.is_directed = self.directed;
        graph.names = self.names.as_deref();
        graph.ids = ids.as_deref();
        graph.edge_names = self.edge_names.as_deref();
        graph.metadata = Some(&self.metadata);
        options.save(graph, path)
    }
}

#[pyfunction]
pub(crate) fn write_graph(
    py: Python<'_>,
    path: PathBuf,
    graph: LentRows,
    options: Options,
) -> PyResult<Saved> {
    let options = options.borrowing(graph.arrays());
    run(py, &path, options, move |path, options| {
        graph.save(path, &options)
    })
}

/// Unless told otherwise, it asks of the format whatever makes `read_sparse` give the same back.
#[pyfunction]
pub(crate) fn write_sparse(
    py: Python<'_>,
    path: PathBuf,
    matrix: LentRows,
    mut options: Options,
) -> PyResult<Saved> {
    let format = options
        .values
        .write
        .format
        .or_else(|| Format::from_path(&path));
    let is_taken = |set: fn(&mut WriteOptions)| {
        let mut trial = WriteOptions::default();
        set(&mut trial);
        format.is_some_and(|format| trial.check(format).is_ok())
    };
    if !options.given.contains(&Setting::Sparse) {
        options.values.write.sparse = is_taken(|trial| trial.sparse = true);
    }
    if !options.given.contains(&Setting::MatrixPerRow) {
        options.values.write.matrix_per_row = is_taken(|trial| trial.matrix_per_row = true);
    }
    write_graph(py, path, matrix, options)
}

pub(crate) enum LentColumn {
    Numbers(Lent),
    Text(Texts),
}

/// By hand, so that text that is no Unicode gives Python's own error.
impl FromPyObject<'_, '_> for LentColumn {
    type Error = PyErr;

    fn extract(column: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if column.is_instance_of::<PyList>() {
            let mut texts = Texts::default();
            for text in column.try_iter()? {
                texts.push(text?.extract()?);
            }
            Ok(Self::Text(texts))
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
) -> PyResult<Saved> {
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
            options.save(&Records::new(owned)?, path)
        },
    )
}
