//! Keywords as the facade's options. Each has its flag's name, and takes what the flag takes.
//!
//! The Python side has refused the keywords that are not the function's, and left out `None`s.

use std::path::Path;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Weak};

use gridfiles::convert::frontend::{self, Declaration, Value, ValueKind};
use gridfiles::convert::{self, ColumnChoice, InMemory, Setting, Usage, convert_data, write_data};
use gridfiles::{DataFile, FileBytes, Format};
use gridfiles_io::support::map_guarded;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyDict;

use crate::call::Outcome;
use crate::error::Error;
use crate::exceptions;
use crate::messages::with_keywords;

/// The output, if it is for a file object.
pub(crate) type Saved = Option<Vec<u8>>;

#[derive(Clone, Default)]
pub(crate) struct Options {
    pub(crate) values: frontend::Options,
    /// The options that were given, even as `False`.
    pub(crate) given: Vec<Setting>,
    /// The memory that the work borrows from Python.
    pub(crate) loans: Vec<Loan>,
    /// The content of a file object that is read. The path is then only its name.
    pub(crate) content: Option<Arc<PyBackedBytes>>,
    /// Whether the output is returned as bytes, for a file object.
    pub(crate) returns_bytes: bool,
}

/// Tells when the work has dropped an array that it borrowed.
#[derive(Clone)]
pub(crate) struct Loan(Weak<()>);

impl Loan {
    /// A loan that lasts for as long as `in_use` lives.
    pub(crate) fn of(in_use: &Arc<()>) -> Self {
        Self(Arc::downgrade(in_use))
    }

    pub(crate) fn is_returned(&self) -> bool {
        self.0.upgrade().is_none()
    }
}

#[derive(FromPyObject)]
enum Column {
    Number(usize),
    Name(String),
}

impl FromPyObject<'_, '_> for Options {
    type Error = PyErr;

    fn extract(keywords: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let mut options = Self::default();
        for (keyword, value) in keywords.cast::<PyDict>()?.iter() {
            let keyword: String = keyword.extract()?;
            match keyword.as_str() {
                "_content" => options.content = Some(Arc::new(value.extract()?)),
                "_returns_bytes" => options.returns_bytes = true,
                _ => options.set(&keyword, &value)?,
            }
        }
        Ok(options)
    }
}

impl Options {
    fn set(&mut self, keyword: &str, value: &Bound<'_, PyAny>) -> PyResult<()> {
        let row = Declaration::all()
            .iter()
            .find(|row| row.keyword() == keyword);
        let row =
            row.ok_or_else(|| PyTypeError::new_err(format!("there is no option {keyword}")))?;
        let outcome = self.values.set(row.setting, extract_value(row, value)?);
        outcome.map_err(|error| {
            exceptions::Error::new_err(format!("{keyword}={value:?}: {}", with_keywords(&error)))
        })?;
        self.given.push(row.setting);
        Ok(())
    }

    /// Returns true if the call has only its path and its data.
    pub(crate) fn are_plain(&self) -> bool {
        self.given.is_empty() && self.content.is_none() && !self.returns_bytes
    }

    /// Has the input mapped, so that only the pages in use take memory.
    pub(crate) fn mapping(mut self) -> Self {
        // SAFETY: the library checks the file after it has read it, and fails if it has changed.
        self.values.read.mapper = Some(|file| unsafe { map_guarded(file) });
        self
    }

    /// Has the input mapped for an array that Python then reads by itself. Nothing can check such
    /// reading, so zeros must not take the place of a part that the file has lost.
    pub(crate) fn lending(mut self) -> Self {
        // SAFETY: that no other program changes the file is a documented condition of `mmap=True`.
        self.values.read.mapper = Some(|file| unsafe { FileBytes::map_file(file) });
        self
    }

    /// Like [`mapping`](Self::mapping), for a handle. Any `versions` are those of an earlier one.
    pub(crate) fn reopening(mut self, versions: &[Vec<u8>]) -> Self {
        frontend::require_versions(&mut self.values.read, versions);
        self.mapping()
    }

    /// Fails if the call has been interrupted.
    pub(crate) fn check_stop(&self) -> Result<(), Error> {
        match &self.values.read.stop {
            Some(stop) if stop.load(Ordering::Relaxed) => Err(convert::Error::Stopped.into()),
            _ => Ok(()),
        }
    }

    /// Reads the values of the options that were given as files.
    pub(crate) fn with_files_read(mut self) -> Result<Self, Error> {
        self.values.read_files()?;
        Ok(self)
    }

    pub(crate) fn open(&self, path: &Path) -> Result<DataFile, Error> {
        let frontend::Options { read, write, .. } = &self.values;
        let file = match &self.content {
            None => gridfiles::open_with(path, read)?,
            Some(content) => {
                let mut read = read.clone();
                read.format = read
                    .format
                    .or_else(|| Format::detect(content))
                    .or_else(|| Format::from_path(path));
                DataFile::from_reader(&content[..], &read)?
            }
        };
        Ok(file.allow_losses(write.lossy).keep_ids(write.keep_ids))
    }

    pub(crate) fn save<'a>(&self, data: impl Into<InMemory<'a>>, path: &Path) -> Outcome<Saved> {
        let frontend::Options { read, write, .. } = &self.values;
        if !self.returns_bytes {
            return Ok((None, convert_data(data, path, read, write)?));
        }
        let format = write.format.or_else(|| Format::from_path(path));
        let format = format.ok_or_else(|| {
            convert::Error::from(Usage::UnknownExtension {
                path: path.to_owned(),
            })
        })?;
        let mut bytes = Vec::new();
        let warnings = write_data(data, &mut bytes, format, read, write)?;
        Ok((Some(bytes), warnings))
    }
}

fn extract_value(row: &Declaration, value: &Bound<'_, PyAny>) -> PyResult<Value> {
    let (extracted, expected) = match row.kind {
        ValueKind::Switch => (value.extract().map(Value::Switch), "True or False"),
        ValueKind::Path => (value.extract().map(Value::Path), "a path"),
        ValueKind::Names => {
            let path = value.extract().map(Value::Path);
            let names = path.or_else(|_| value.extract().map(Value::Names));
            (names, "a path or a list of str")
        }
        ValueKind::Bytes => (bytes(value), "bytes, a str or a pathlib.Path"),
        ValueKind::Columns => (columns(value), "a list of names or of numbers from 1"),
        ValueKind::Answer if value.extract::<bool>().is_ok() => {
            let answer = if value.is_truthy()? { "yes" } else { "no" };
            return Ok(Value::Text(answer.to_owned()));
        }
        _ => return Ok(Value::Text(value.str()?.to_string())),
    };
    extracted.map_err(|_| {
        let keyword = row.keyword();
        PyTypeError::new_err(format!("{keyword} takes {expected}, not {value:?}"))
    })
}

/// A `str` is the text itself, and only another kind of path names a file.
fn bytes(value: &Bound<'_, PyAny>) -> PyResult<Value> {
    if let Ok(text) = value.extract::<String>() {
        return Ok(Value::Bytes(text.into_bytes()));
    }
    match value.extract::<PyBackedBytes>() {
        Ok(bytes) => Ok(Value::Bytes(bytes.to_vec())),
        Err(_) => value.extract().map(Value::Path),
    }
}

fn columns(value: &Bound<'_, PyAny>) -> PyResult<Value> {
    if let Ok(text) = value.extract::<String>() {
        return Ok(Value::Text(text));
    }
    let mut choices = Vec::new();
    for column in value.try_iter()? {
        choices.push(match column?.extract()? {
            Column::Number(number) => ColumnChoice::Number(number),
            Column::Name(name) => ColumnChoice::Name(name),
        });
    }
    Ok(Value::Columns(choices))
}
