//! Errors as exceptions and warnings as Python's, with keywords where the command has flags.

use std::ffi::CString;
use std::io;
use std::path::Path;

use gridfiles::convert::{self, Setting};
use pyo3::PyTypeInfo;
use pyo3::exceptions::{PyFileExistsError, PyOSError};
use pyo3::prelude::*;

use crate::exceptions::{Error, Warning};
use crate::options::Options;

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

pub(crate) fn to_exception(py: Python<'_>, error: &convert::Error, paths: Paths<'_>) -> PyErr {
    let message = match (error, error.as_io()) {
        (convert::Error::File { path, cause }, _) => return to_os_error(py, path, cause),
        (_, Some(cause)) => return to_os_error(py, paths.target, cause),
        (convert::Error::Options(rule), _) => respell(rule),
        _ => describe(paths.source, error),
    };
    let exception = Error::new_err(message);
    let option = error.setting().map(keyword);
    match exception.value(py).setattr("option", option) {
        Ok(()) => exception,
        Err(failure) => failure,
    }
}

fn to_os_error(py: Python<'_>, path: &Path, cause: &io::Error) -> PyErr {
    if cause.kind() == io::ErrorKind::AlreadyExists {
        let message = "File exists, and force=False keeps it";
        return PyFileExistsError::new_err((EEXIST, message, path.as_os_str().to_owned()));
    }
    let Some(code) = cause.raw_os_error() else {
        return io::Error::new(cause.kind(), describe(path, cause)).into();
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
        let message = CString::new(describe(path, warning))?;
        PyErr::warn(py, &Warning::type_object(py), &message, USERS_FRAME)?;
    }
    Ok(())
}

/// A message about a file. It can quote the file, so its control characters are escaped.
pub(crate) fn describe(path: &Path, message: impl ToString) -> String {
    let message = format!("{}: {}", path.display(), respell(&message.to_string()));
    let mut escaped = String::new();
    for character in message.chars() {
        if character.is_control() && character != '\n' {
            escaped.extend(character.escape_default());
        } else {
            escaped.push(character);
        }
    }
    escaped
}

fn keyword(setting: Setting) -> String {
    match setting {
        Setting::From => "from_".to_owned(),
        _ => setting.flag().trim_start_matches('-').replace('-', "_"),
    }
}

/// Spells the flags in a message as keywords, but not in the users' text that it quotes.
fn respell(message: &str) -> String {
    let message = match message.rsplit_once(" on the command line") {
        Some((advice, rest)) if rest.ends_with(" in code") => advice,
        _ => message,
    };
    let mut spelled = String::new();
    let mut rest = message;
    while let Some(start) = rest.find(['"', '-']) {
        spelled.push_str(&rest[..start]);
        rest = &rest[start..];
        let (text, len) = match spell_flag(rest) {
            Some(flag) => flag,
            None => {
                let len = quoted_len(rest).unwrap_or(1);
                (rest[..len].to_owned(), len)
            }
        };
        spelled.push_str(&text);
        rest = &rest[len..];
    }
    spelled + rest
}

/// The length of the quoted text that `text` starts with, if it does.
fn quoted_len(text: &str) -> Option<usize> {
    let mut characters = text.strip_prefix('"')?.char_indices();
    while let Some((index, character)) = characters.next() {
        match character {
            '"' => return Some(index + 2),
            '\\' => drop(characters.next()),
            _ => {}
        }
    }
    None
}

/// If `text` starts with a flag: it as a keyword, with any value after it, and their length.
fn spell_flag(text: &str) -> Option<(String, usize)> {
    let mut words =
        text.split(|character: char| character != '-' && !character.is_ascii_lowercase());
    let flag = words.next()?;
    let setting = Setting::ALL.iter().find(|setting| setting.flag() == flag)?;
    let keyword = keyword(*setting);
    let mut trial = Options::default();
    if trial.switch(&keyword).is_some() {
        return Some((format!("{keyword}=True"), flag.len()));
    }
    let after = text[flag.len()..].strip_prefix(' ').unwrap_or_default();
    let word = after.split(' ').next().unwrap_or_default();
    let value = match word.trim_end_matches([',', ';', ')']) {
        "" => word,
        value => value,
    };
    let with_value = flag.len() + 1 + value.len();
    Some(match value {
        "N" | "FILE" => (format!("{keyword}={value}"), with_value),
        "" => (format!("{keyword}="), flag.len()),
        _ if trial.parse(&keyword, value).is_ok() => (format!("{keyword}={value:?}"), with_value),
        _ => (format!("{keyword}="), flag.len()),
    })
}
