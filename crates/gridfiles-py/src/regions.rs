//! Writing a file in parts, for Dask's tasks.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use gridfiles::convert::{self, Asymmetry, Regions, Warning};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::call::{run, run_quietly};
use crate::error::Error;
use crate::layout::parse_descr;
use crate::lent::Lent;
use crate::memory::letter;
use crate::messages::{Paths, describe, with_keywords};
use crate::options::Options;

/// The type and the shape of the whole array that is written.
#[derive(FromPyObject)]
pub(crate) struct Whole(String, Vec<u64>);

impl Whole {
    fn plan(self, target: &Path, options: &Options) -> Result<(Regions, Vec<Warning>), Error> {
        let Self(descr, shape) = self;
        let (dtype, _) = parse_descr(&descr)?;
        Ok(Regions::plan(
            target,
            dtype,
            &shape,
            &options.values.read,
            &options.values.write,
        )?)
    }
}

/// Writes a block to the unfinished file at `path`. Gives its asymmetry, and its first loss of each kind.
#[pyfunction]
pub(crate) fn write_region(
    py: Python<'_>,
    target: PathBuf,
    whole: Whole,
    path: PathBuf,
    start: Vec<u64>,
    block: Lent,
    options: Options,
) -> PyResult<(u64, [Option<String>; 2])> {
    let owned = target.clone();
    let options = options.borrowing([&block]);
    let receipt = run_quietly(py, Paths::both(&target), options, move |options| {
        let (regions, _) = whole.plan(&owned, &options)?;
        Ok(regions.write(&path, &start, &block.array()?)?)
    })?;
    let losses = receipt
        .losses
        .map(|loss| Some(describe(&target, &with_keywords(&loss?))));
    Ok((receipt.asymmetry.0, losses))
}

/// An unfinished file that workers fill, and that then replaces its target.
#[pyclass(frozen, module = "gridfiles._native")]
pub(crate) struct RegionFile {
    target: PathBuf,
    file: Mutex<Option<convert::RegionFile>>,
    #[pyo3(get)]
    path: PathBuf,
    #[pyo3(get)]
    order: char,
}

#[pymethods]
impl RegionFile {
    #[new]
    fn new(py: Python<'_>, target: PathBuf, whole: Whole, options: Options) -> PyResult<Self> {
        let (file, order) = run(py, &target, options, move |target, options| {
            let (regions, warnings) = whole.plan(target, &options)?;
            Ok(((regions.create()?, regions.order()), warnings))
        })?;
        Ok(Self {
            target,
            path: file.path().to_owned(),
            order: letter(order),
            file: Mutex::new(Some(file)),
        })
    }

    fn commit(&self, py: Python<'_>, asymmetries: Vec<u64>, options: Options) -> PyResult<()> {
        let file = self.lock().take();
        let file = file.ok_or_else(|| PyValueError::new_err("the file is closed"))?;
        let blocks: Vec<Asymmetry> = asymmetries.into_iter().map(Asymmetry).collect();
        run(py, &self.target, options, move |_, options| {
            Ok((
                (),
                file.commit(&blocks, &options.values.read, &options.values.write)?,
            ))
        })
    }

    /// Removes the file, unless it was committed.
    fn close(&self) {
        self.lock().take();
    }
}

impl RegionFile {
    fn lock(&self) -> MutexGuard<'_, Option<convert::RegionFile>> {
        self.file.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
