//! The native part of `gridfiles.LazyArray`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use gridfiles::convert::{self, Pick, frontend};
use gridfiles::{ByteOrder, Format};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList};

use crate::call::{opens_at_once, run, run_briefly};
use crate::layout::{Layout, NumpyArray};
use crate::memory::{letter, to_list, to_numpy};
use crate::options::{Options, Saved};

/// Reading fewer elements than this is over before anyone would interrupt it.
const BRIEF_ELEMENTS: u64 = 1 << 20;

/// The indices along one axis.
#[derive(FromPyObject)]
pub(crate) enum Indices<'py> {
    /// The first, the step and how many.
    Stepped(u64, i64, u64),
    List(PyReadonlyArray1<'py, u64>),
}

#[pyclass(frozen, module = "gridfiles._native")]
pub(crate) struct LazyArray {
    path: PathBuf,
    array: Arc<convert::LazyArray>,
    /// With these, another process opens the same data.
    #[pyo3(get)]
    versions: Vec<Vec<u8>>,
}

#[pymethods]
impl LazyArray {
    #[new]
    fn new(
        py: Python<'_>,
        path: PathBuf,
        options: Options,
        versions: Vec<Vec<u8>>,
    ) -> PyResult<Self> {
        let open = |path: &Path, options: Options| {
            let file = options.open(path)?;
            Ok((
                (frontend::versions(&file), file.into_lazy_array()?),
                Vec::new(),
            ))
        };
        let options = options.reopening(&versions);
        let (versions, array) = if options.are_plain() && py.detach(|| opens_at_once(&path)) {
            run_briefly(py, &path, || open(&path, options))?
        } else {
            run(py, &path, options, open)?
        };
        let array = Arc::new(array);
        Ok(Self {
            path,
            array,
            versions,
        })
    }

    #[getter]
    fn has_parts(&self) -> bool {
        self.array.has_parts()
    }

    /// Whether a frame of the file is an index of the last dimension, and not of the first.
    #[getter]
    fn has_frames_last(&self) -> bool {
        matches!(self.array.format(), Format::RawArray | Format::Cfl)
    }

    /// The type, the shape and the order. This decodes a file that has no parts, and gives the warnings.
    fn layout(&self, py: Python<'_>) -> PyResult<(String, Vec<u64>, char)> {
        let array = Arc::clone(&self.array);
        let work = move || {
            let layout = Layout::new(
                array.dtype()?,
                ByteOrder::NATIVE,
                array.shape()?,
                array.order()?,
            )?;
            Ok((layout, array.warnings()?.to_vec()))
        };
        let layout = if self.has_parts() {
            run_briefly(py, &self.path, work)?
        } else {
            run(py, &self.path, Options::default(), move |_, _| work())?
        };
        Ok((layout.descr, layout.shape, letter(layout.order)))
    }

    fn label_axis(&self, py: Python<'_>) -> PyResult<usize> {
        run_briefly(py, &self.path, || {
            Ok((self.array.label_axis()?, Vec::new()))
        })
    }

    fn row_labels<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let work = || Ok((self.array.row_labels()?.to_vec(), Vec::new()));
        to_list(py, &run_briefly(py, &self.path, work)?)
    }

    fn column_names<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let work = || Ok((self.array.column_names()?.to_vec(), Vec::new()));
        to_list(py, &run_briefly(py, &self.path, work)?)
    }

    fn metadata<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        let work = || Ok((self.array.metadata()?, Vec::new()));
        Ok(PyBytes::new(py, run_briefly(py, &self.path, work)?))
    }

    /// Saves all of it, with its labels and its metadata.
    fn save(&self, py: Python<'_>, path: PathBuf, options: Options) -> PyResult<Saved> {
        let array = Arc::clone(&self.array);
        let whole = run(py, &self.path, Options::default(), move |_, _| {
            let whole = array.to_array()?;
            let warnings = whole.warnings().to_vec();
            Ok((whole, warnings))
        })?;
        run(py, &path, options, move |path, options| {
            options.save(&whole, path)
        })
    }

    /// The elements at every combination of the indices.
    fn take<'py>(&self, py: Python<'py>, axes: Vec<Indices<'py>>) -> PyResult<Bound<'py, PyAny>> {
        let mut count = 1u64;
        let mut picks = Vec::new();
        for indices in axes {
            let (pick, len) = match indices {
                Indices::Stepped(first, step, len) => (Pick::Stepped { first, step, len }, len),
                Indices::List(list) => {
                    let list = list.as_array();
                    (Pick::List(list.to_vec()), list.len() as u64)
                }
            };
            count = count.saturating_mul(len);
            picks.push(pick);
        }
        let array = Arc::clone(&self.array);
        let work = move || {
            let part = array.take(&picks)?;
            let warnings = part.warnings().to_vec();
            Ok((NumpyArray::of(part)?, warnings))
        };
        let part = if count <= BRIEF_ELEMENTS {
            run_briefly(py, &self.path, work)?
        } else {
            run(py, &self.path, Options::default(), move |_, _| work())?
        };
        to_numpy(py, part, &self.path)
    }
}
