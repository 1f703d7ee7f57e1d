use std::io;

use super::DType;
use crate::{Format, LimitError};

/// Why a file could not be looked into or converted.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum Error {
    /// From the RawArray reader or writer.
    #[error(transparent)]
    RawArray(#[from] rawarray::Error),
    /// From the mm-repr or mm-dist reader or writer.
    #[error(transparent)]
    Mmg(#[from] mmg_formats::Error),
    /// From the .map reader or writer.
    #[error(transparent)]
    Map(#[from] mapfile::Error),
    /// From the MGS reader or writer.
    #[error(transparent)]
    Mgs(#[from] mgs::Error),
    /// From the MTRX reader or writer.
    #[error(transparent)]
    Mtrx(#[from] iff_mtrx::Error),
    /// There is nothing in the file, or only white space.
    #[error("the file is empty")]
    Empty,
    /// A file of an exchange format is cut off, damaged or of another format.
    #[error("not a valid {format} file: {cause}")]
    Invalid { format: Format, cause: String },
    /// A line of text is not what its format has there.
    #[error("line {line}: expected {expected}, found {found}")]
    Syntax {
        line: u64,
        expected: String,
        found: String,
    },
    /// A table can be read in two ways.
    #[error("line {line}: {cause}; settle it with {option}")]
    Ambiguous {
        line: u64,
        cause: String,
        option: &'static str,
    },
    /// The file has several matrices, and none that is there was chosen.
    #[error("the file holds {count} {}; choose with --item N:\n{}", if *count == 1 { "matrix" } else { "matrices" }, items.join("\n"))]
    Item { count: usize, items: Vec<String> },
    /// The conversion would change a value or drop data.
    #[error("the conversion would {loss}; pass --lossy to allow that")]
    Lossy { loss: String },
    /// The target has no such element type.
    #[error("{format} has no {dtype}; choose with --dtype from {available}")]
    DType {
        dtype: DType,
        format: Format,
        available: String,
    },
    /// The data does not suit the target, or the question that was asked of it.
    #[error("{cause}; {remedy}")]
    Unsuitable { cause: String, remedy: &'static str },
    /// The options contradict each other or the formats, whatever the file holds.
    #[error("{0}")]
    Options(String),
    /// The file is past one of the [`Limits`](crate::Limits).
    #[error(transparent)]
    Limit(#[from] LimitError),
    /// Writing or allocating failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl Error {
    /// The failed write or allocation, if that is the cause, whichever writer met it.
    pub fn as_io(&self) -> Option<&io::Error> {
        match self {
            Self::Io(error)
            | Self::RawArray(rawarray::Error::Io(error))
            | Self::Mmg(mmg_formats::Error::Io(error))
            | Self::Map(mapfile::Error::Io(error))
            | Self::Mgs(mgs::Error::Io(error))
            | Self::Mtrx(iff_mtrx::Error::Io(error)) => Some(error),
            _ => None,
        }
    }

    /// The faulty line's text before, at and after the fault, if the reader keeps that.
    pub fn excerpt(&self) -> Option<[&str; 3]> {
        let Self::Map(error) = self else { return None };
        error.place().map(mapfile::Place::excerpt)
    }

    pub(super) fn unsuitable(cause: impl Into<String>, remedy: &'static str) -> Self {
        Self::Unsuitable {
            cause: cause.into(),
            remedy,
        }
    }

    pub(super) fn syntax(line: u64, expected: impl Into<String>, found: &str) -> Self {
        Self::Syntax {
            line,
            expected: expected.into(),
            found: quoted(found),
        }
    }
}

/// The start of users' text, fit for a message.
pub(super) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        match error {
            Error::Io(error) => error,
            error => Self::new(
                error
                    .as_io()
                    .map_or(io::ErrorKind::InvalidData, io::Error::kind),
                error,
            ),
        }
    }
}

/// Something that the user should know about work that succeeded.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Warning {
    /// From the .map reader.
    #[error(transparent)]
    Map(mapfile::Warning),
    /// From the MTRX reader.
    #[error(transparent)]
    Mtrx(iff_mtrx::Warning),
    /// How an input was read, where it left a choice or was incomplete.
    #[error("{0}")]
    Reading(String),
    /// Something beside the values, which the target cannot hold.
    #[error("dropped {0}")]
    Dropped(String),
    /// What [`lossy`](super::WriteOptions::lossy) allowed.
    #[error("--lossy let the conversion {0}")]
    Lost(String),
    /// The vertices have new ids, as the target's have no gaps and start at 1.
    #[error(
        "the {0} vertices were renumbered from 1, in order of their old ids; the mapping is what --id-map FILE saves"
    )]
    Renumbered(u64),
    /// The output is whole, but some reader of it needs care.
    #[error("{0}")]
    Compatibility(String),
}

impl Warning {
    /// The line's text before, at and after the cause, if the reader keeps that.
    pub fn excerpt(&self) -> Option<[&str; 3]> {
        let Self::Map(warning) = self else {
            return None;
        };
        warning.place().map(mapfile::Place::excerpt)
    }
}
