//! Errors as exceptions and warnings as Python's, with keywords where the command has flags.

use std::ffi::CString;
use std::io;
use std::path::Path;

use gridfiles::convert::frontend::{Argument, Declaration, Explain, ValueKind, escape_controls};
use gridfiles::convert::{self, Setting};
use pyo3::PyTypeInfo;
use pyo3::exceptions::{PyFileExistsError, PyOSError};
use pyo3::prelude::*;

use crate::error::Error;
use crate::exceptions::{self, Warning};

/// The frame of whoever called the package's function, which called this module.
const USERS_FRAME: i32 = 2;
/// The same number on every system that Python runs on.
const EEXIST: i32 = 17;

/// The files that errors are blamed on, unless they name their own.
#[derive(Clone, Copy)]
pub(crate) struct Paths<'p> {
    /// For bad data.
    pub(crate) source: &'p Path,
    /// For failed I/O, since an input has been read or mapped by then.
    pub(crate) target: &'p Path,
}

impl<'p> Paths<'p> {
    pub(crate) fn both(path: &'p Path) -> Self {
        Self {
            source: path,
            target: path,
        }
    }
}

pub(crate) fn to_exception(py: Python<'_>, error: &Error, paths: Paths<'_>) -> PyErr {
    let (message, setting) = match error {
        Error::Library(error) => {
            let own_path = match error {
                convert::Error::File { path, .. } => Some(path.as_path()),
                _ => None,
            };
            let cause = error.without_path();
            if let Some(io_error) = error.as_io() {
                return to_os_error(py, own_path.unwrap_or(paths.target), cause, io_error);
            }
            let message = match cause {
                convert::Error::Usage(_) => with_keywords(cause),
                _ => describe(own_path.unwrap_or(paths.source), &with_keywords(cause)),
            };
            (message, error.setting())
        }
        Error::NotInNumpy(_) => (
            describe(paths.source, &error.to_string()),
            Some(Setting::DType),
        ),
        _ => (describe(paths.source, &error.to_string()), None),
    };
    let exception = exceptions::Error::new_err(message);
    let option = setting.map(|setting| Declaration::of(setting).keyword());
    match exception.value(py).setattr("option", option) {
        Ok(()) => exception,
        Err(failure) => failure,
    }
}

fn to_os_error(py: Python<'_>, path: &Path, error: &convert::Error, cause: &io::Error) -> PyErr {
    if cause.kind() == io::ErrorKind::AlreadyExists {
        let message = "File exists, and force=False keeps it";
        return PyFileExistsError::new_err((EEXIST, message, path.as_os_str().to_owned()));
    }
    let (convert::Error::Io(_), Some(code)) = (error, cause.raw_os_error()) else {
        return io::Error::new(cause.kind(), describe(path, &with_keywords(error))).into();
    };
    let message = cause.to_string();
    let message = message.trim_end_matches(&format!(" (os error {code})"));
    // `OSError` picks its subclass by the code, which on Windows is not an errno.
    let windows_code = cfg!(windows).then_some(code);
    let arguments = (code, message, path.as_os_str(), windows_code);
    match PyOSError::type_object(py).call1(arguments) {
        Ok(exception) => PyErr::from_value(exception),
        Err(failure) => failure,
    }
}

pub(crate) fn warn(py: Python<'_>, path: &Path, warnings: &[convert::Warning]) -> PyResult<()> {
    for warning in warnings {
        let message = CString::new(describe(path, &with_keywords(warning)))?;
        PyErr::warn(py, &Warning::type_object(py), &message, USERS_FRAME)?;
    }
    Ok(())
}

/// A message about a file. It can quote the file, so its control characters are escaped.
pub(crate) fn describe(path: &Path, message: &str) -> String {
    escape_controls(&format!("{}: {message}", path.display()), &['\n'])
}

/// The message of an error or a warning, with each option as it is passed in Python.
pub(crate) fn with_keywords(report: &impl Explain) -> String {
    report.message().spell(|option, argument| {
        let keyword = option.keyword();
        match argument {
            Argument::None if option.kind == ValueKind::Switch => format!("{keyword}=True"),
            Argument::None => format!("{keyword}="),
            Argument::Any => format!("{keyword}={}", option.value_name),
            Argument::Word(word) => format!("{keyword}={word:?}"),
        }
    })
}
