//! The native part of `gridfiles.ArrayWriter`.
//!
//! A frame is written on the calling thread, so Ctrl-C comes between two frames.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use gridfiles::convert::{self, Setting, Warning, frontend};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

use crate::call::{run, run_briefly};
use crate::error::Error;
use crate::lent::Lent;
use crate::options::Options;

#[pyclass(frozen, module = "gridfiles._native")]
pub(crate) struct ArrayWriter {
    path: PathBuf,
    /// There is none once it is closed.
    writer: Mutex<Option<convert::ArrayWriter>>,
}

#[pymethods]
impl ArrayWriter {
    #[new]
    fn new(py: Python<'_>, path: PathBuf, appends: bool, options: Options) -> PyResult<Self> {
        let writer = run(py, &path, options, move |path, options| {
            let write = &options.values.write;
            let mut writer = match (appends, options.values.read.salvage) {
                (false, _) => convert::ArrayWriter::create(path, write)?,
                (true, false) => convert::ArrayWriter::append(path, write)?,
                (true, true) => convert::ArrayWriter::salvage(path, write)?,
            };
            if !options.given.contains(&Setting::Sparse) {
                writer = writer.sparse_like_first_frame();
            }
            if let Some(dtype) = options.values.read.dtype {
                writer = writer.with_dtype(dtype);
            }
            Ok((writer, Vec::new()))
        })?;
        let writer = Mutex::new(Some(writer));
        Ok(Self { path, writer })
    }

    fn write(&self, py: Python<'_>, frame: Lent) -> PyResult<()> {
        self.with_writer(py, move |writer| Ok(writer.write(&frame.array()?)?))
    }

    fn write_named(&self, py: Python<'_>, frame: Lent, names: Vec<String>) -> PyResult<()> {
        self.with_writer(py, move |writer| {
            Ok(writer.write_named(&frame.array()?, names.iter().collect())?)
        })
    }

    fn write_sparse(
        &self,
        py: Python<'_>,
        shape: Vec<u64>,
        positions: PyReadonlyArray1<'_, u64>,
        values: Lent,
    ) -> PyResult<()> {
        let positions = positions.as_array().to_vec();
        self.with_writer(py, move |writer| {
            Ok(writer.write_sparse(&shape, &positions, &values.array()?)?)
        })
    }

    fn label_last(&self, py: Python<'_>, label: &str) -> PyResult<()> {
        self.with_writer(py, |writer| {
            Ok(writer.label_last(label).map(|()| Vec::new())?)
        })
    }

    #[getter]
    fn has_frames_last(&self, py: Python<'_>) -> bool {
        py.detach(|| self.lock().as_ref().is_some_and(frontend::has_frames_last))
    }

    fn flush(&self, py: Python<'_>) -> PyResult<()> {
        self.with_writer(py, |writer| Ok(writer.flush().map(|()| Vec::new())?))
    }

    /// Does nothing if the writer is closed.
    fn finish(&self, py: Python<'_>) -> PyResult<()> {
        run_briefly(py, &self.path, || {
            let writer = self.lock().take();
            writer.map(convert::ArrayWriter::finish).transpose()?;
            Ok(((), Vec::new()))
        })
    }

    /// Keeps the frames of a writer that nobody has closed. Gives their path, if it was still open.
    fn finish_apart(&self, py: Python<'_>) -> PyResult<Option<PathBuf>> {
        run_briefly(py, &self.path, || {
            let writer = self.lock().take();
            Ok((
                writer.map(convert::ArrayWriter::finish_apart).transpose()?,
                Vec::new(),
            ))
        })
    }

    /// Drops a new file. A file that is appended to keeps its frames.
    fn abandon(&self, py: Python<'_>) {
        py.detach(|| drop(self.lock().take()));
    }
}

impl ArrayWriter {
    /// Only a thread without the GIL may wait for this lock, as its holder may need the GIL next.
    fn lock(&self) -> MutexGuard<'_, Option<convert::ArrayWriter>> {
        self.writer.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn with_writer(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut convert::ArrayWriter) -> Result<Vec<Warning>, Error> + Send,
    ) -> PyResult<()> {
        run_briefly(py, &self.path, || match self.lock().as_mut() {
            Some(writer) => Ok(((), work(writer)?)),
            None => Err(Error::WriterClosed),
        })
    }
}
