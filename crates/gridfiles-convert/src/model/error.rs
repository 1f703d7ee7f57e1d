//! The one error of this crate.

use std::io;
use std::path::{Path, PathBuf};

use gridfiles_detect::{Format, Setting};
use gridfiles_io::LimitError;
use gridfiles_io::support::{Limit, Shortage, raw_os_error};

use super::advice::restore;
use super::{Argument, DType, Explain, Message, Phrase};

/// Why a file could not be looked into or converted.
#[derive(Debug, thiserror::Error)]
#[error("{}", self.message())]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum Error {
    /// From the RawArray reader or writer.
    RawArray(rawarray::Error),
    /// From the mm-repr or mm-dist reader or writer.
    Mmg(mmg_formats::Error),
    /// From the .map reader or writer.
    Map(mapfile::Error),
    /// From the MGS reader or writer.
    Mgs(mgs::Error),
    /// From the MTRX reader or writer.
    Mtrx(iff_mtrx::Error),
    /// There is nothing in the file, or only white space.
    Empty,
    /// A file of an exchange format is truncated, damaged or of another format.
    Invalid { format: Format, cause: String },
    /// A line of text is not what its format has there.
    Syntax {
        line: u64,
        expected: String,
        found: String,
    },
    /// A table can be read in two ways.
    Ambiguous {
        line: u64,
        cause: String,
        option: &'static str,
    },
    /// The file has several matrices, and none that is there was chosen.
    Item { count: usize, items: Vec<String> },
    /// The conversion would change a value or drop data.
    Lossy { loss: String },
    /// The target has no such element type.
    DType {
        dtype: DType,
        format: Format,
        available: String,
    },
    /// The data does not suit the target, or the question that was asked of it.
    Unsuitable { cause: String, remedy: &'static str },
    /// The options contradict each other or the formats, whatever the file holds.
    Options(String),
    /// The file is past one of the [`Limits`](gridfiles_io::Limits).
    Limit(LimitError),
    /// An input, a second output, or a directory for temporary files could not be used.
    File { path: PathBuf, cause: io::Error },
    /// Writing or allocating failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The caller asked for the work to [stop](crate::ReadOptions::stop).
    Stopped,
}

/// These errors are shown in the message, so `#[from]` must not make them its source as well.
macro_rules! wrap {
    ($($variant:ident($error:ty)),+) => {$(
        impl From<$error> for Error {
            fn from(error: $error) -> Self {
                Self::$variant(error)
            }
        }
    )+};
}

wrap!(
    RawArray(rawarray::Error),
    Mmg(mmg_formats::Error),
    Map(mapfile::Error),
    Mgs(mgs::Error),
    Mtrx(iff_mtrx::Error),
    Limit(LimitError)
);

impl From<Shortage> for Error {
    fn from(shortage: Shortage) -> Self {
        shortage.into_error()
    }
}

impl Explain for Error {
    fn message(&self) -> Message {
        if let Some(error) = self.as_limit() {
            return limit_message(error);
        }
        match self {
            Self::RawArray(error) => rawarray_message(error),
            Self::Mmg(error) => mmg_message(error),
            Self::Mgs(error) => mgs_message(error),
            Self::Map(error) => Message::new(error),
            Self::Mtrx(error) => Message::new(error),
            Self::Limit(error) => limit_message(error),
            Self::Io(error) => Message::new(error),
            Self::Empty => Message::new("the file is empty"),
            Self::Stopped => Message::new("the work was stopped"),
            Self::Invalid { format, cause } => {
                Message::new(format!("not a valid {format} file: {cause}"))
            }
            Self::Syntax {
                line,
                expected,
                found,
            } => Message::new(format!("line {line}: expected {expected}, found "))
                .then(restore(found)),
            Self::Ambiguous {
                line,
                cause,
                option,
            } => Message::new(format!("line {line}: {cause}; choose with ")).then(restore(option)),
            Self::Item { count, items } => {
                let matrices = if *count == 1 { "matrix" } else { "matrices" };
                Message::new(format!("the file holds {count} {matrices}; choose with "))
                    .phrases(&[Phrase::Option(Setting::Item, Argument::Any)])
                    .words(format!(":\n{}", items.join("\n")))
            }
            Self::Lossy { loss } => Message::new("the conversion would ")
                .then(restore(loss))
                .words("; pass ")
                .option(Setting::Lossy)
                .words(" to allow that"),
            Self::DType {
                dtype,
                format,
                available,
            } => Message::new(format!("{format} cannot store {dtype}; pass "))
                .option(Setting::DType)
                .words(format!(" with one of these types: {available}")),
            Self::Unsuitable { cause, remedy } => {
                Message::new(format!("{cause}; ")).then(restore(remedy))
            }
            Self::Options(rule) => restore(rule),
            Self::File { path, cause } => {
                Message::new(format!("{}: ", path.display())).then(cause.message())
            }
        }
    }
}

/// For the cause of an [`Error::File`], which a front end shows beside the path.
impl Explain for io::Error {
    fn message(&self) -> Message {
        restore(&self.to_string())
    }
}

// The alternate form of a format crate's error leaves out that crate's own advice.

/// What a limit on expansion calls the dense form of a graph.
pub(crate) const ADJACENCY_MATRIX: &str = "the adjacency matrix";

fn limit_message(error: &LimitError) -> Message {
    let cause = Message::new(format!("{error:#}"));
    let setting = match error.limit_to_raise() {
        Some(Limit::Bytes(_)) => Setting::MaxBytes,
        Some(Limit::Dims) => Setting::MaxDims,
        Some(Limit::Depth) => Setting::MaxDepth,
        Some(Limit::Line(_)) => Setting::MaxLine,
        Some(Limit::Memory(_)) => Setting::MaxMemory,
        None => return cause,
    };
    let message = cause.words("; raise it with ").option(setting);
    if error.limit_to_raise() != Some(Limit::Bytes(ADJACENCY_MATRIX)) {
        return message;
    }
    let alternative = message.words(", or write a CSV with a row for each edge, with ");
    alternative.option(Setting::Pairs)
}

fn rawarray_message(error: &rawarray::Error) -> Message {
    let cause = Message::new(format!("{error:#}"));
    match error {
        rawarray::Error::AmbiguousCodec { .. } => cause
            .words("; name the codec with ")
            .option(Setting::FromCodec),
        rawarray::Error::Truncated { part: "data", .. } => cause
            .words("; if the file is not compressed, you can read its complete frames with ")
            .option(Setting::Salvage),
        _ => cause,
    }
}

fn mmg_message(error: &mmg_formats::Error) -> Message {
    use mmg_formats::Error::{Asymmetric, Diagonal, MissingMatrices, MissingRows};
    let cause = Message::new(format!("{error:#}"));
    match error {
        MissingMatrices { .. } | MissingRows { .. } => {
            cause.words("; read those with ").option(Setting::Salvage)
        }
        Asymmetric { .. } | Diagonal { .. } => cause
            .words("; pass ")
            .option(Setting::Lossy)
            .words(" to keep only the upper triangle"),
        _ => cause,
    }
}

fn mgs_message(error: &mgs::Error) -> Message {
    let cause = Message::new(format!("{error:#}"));
    let layout = Message::default()
        .option(Setting::MgsVersion)
        .words(" and ")
        .option(Setting::IdBytes);
    match error {
        mgs::Error::NoLayout => cause
            .words("; to learn what is wrong, name the layout with ")
            .then(layout),
        mgs::Error::AmbiguousLayout { .. } => cause.words("; choose with ").then(layout),
        mgs::Error::AmbiguousCg => cause
            .words("; choose with ")
            .phrases(&[Phrase::Option(Setting::CgRevision, Argument::Word("early"))])
            .words(" (written 7 to 12 March 2026) or ")
            .phrases(&[Phrase::Option(
                Setting::CgRevision,
                Argument::Word("current"),
            )]),
        _ => cause,
    }
}

/// The first cell that keeps a square from being one of distances, with its values as text.
pub(crate) enum NotDistances {
    Diagonal {
        row: u64,
        found: String,
    },
    Asymmetric {
        row: u64,
        column: u64,
        found: String,
        mirrored: String,
    },
}

impl NotDistances {
    /// Programs know this fault as the one that an mm-dist writer has.
    pub(crate) fn into_cause(self) -> impl std::fmt::Display + Into<Error> {
        match self {
            Self::Diagonal { row, found } => mmg_formats::Error::Diagonal { row, found },
            Self::Asymmetric {
                row,
                column,
                found,
                mirrored,
            } => mmg_formats::Error::Asymmetric {
                row,
                column,
                found,
                mirrored,
            },
        }
    }
}

impl Error {
    /// The failed read, write or allocation, if that is the cause, whichever writer met it.
    pub fn as_io(&self) -> Option<&io::Error> {
        match self {
            Self::Io(error)
            | Self::File { cause: error, .. }
            | Self::RawArray(rawarray::Error::Io(error))
            | Self::Mmg(mmg_formats::Error::Io(error))
            | Self::Map(mapfile::Error::Io(error))
            | Self::Mgs(mgs::Error::Io(error))
            | Self::Mtrx(iff_mtrx::Error::Io(error)) => Some(error),
            _ => None,
        }
    }

    /// Returns true if memory was lacking, or was not allowed.
    pub(crate) fn is_shortage(&self) -> bool {
        let limit = self.as_limit().and_then(LimitError::limit_to_raise);
        let kind = self.as_io().map(io::Error::kind);
        matches!(limit, Some(Limit::Memory(_))) || kind == Some(io::ErrorKind::OutOfMemory)
    }

    /// The limit that was passed, if that is the cause, whichever reader or writer met it.
    pub fn as_limit(&self) -> Option<&LimitError> {
        match self {
            Self::Limit(error)
            | Self::RawArray(rawarray::Error::Limit(error))
            | Self::Mmg(mmg_formats::Error::Limit(error))
            | Self::Map(mapfile::Error::Limit(error))
            | Self::Mgs(mgs::Error::Limit(error))
            | Self::Mtrx(iff_mtrx::Error::Limit(error)) => Some(error),
            _ => None,
        }
    }

    /// The faulty line's text before, at and after the fault, if the reader keeps that.
    pub fn excerpt(&self) -> Option<[&str; 3]> {
        let Self::Map(error) = self else { return None };
        error.place().map(mapfile::Place::excerpt)
    }

    /// The option that resolves the error, if there is one.
    pub fn setting(&self) -> Option<Setting> {
        match self {
            // The loss may name another option first.
            Self::Lossy { .. } => Some(Setting::Lossy),
            _ => self.message().setting(),
        }
    }

    pub(crate) fn of_file(path: &Path, cause: io::Error) -> Self {
        Self::File {
            path: path.to_owned(),
            cause,
        }
    }

    /// Makes a failure of I/O one of the file at `path`, with the system's code if it has one.
    pub(crate) fn blame_io_on(self, path: &Path) -> Self {
        let Some(error) = self.as_io().filter(|_| !matches!(self, Self::File { .. })) else {
            return self;
        };
        // A format crate puts the path in the message, and keeps the cause as the source.
        let cause = std::error::Error::source(error).unwrap_or(error);
        let cause = match raw_os_error(error) {
            Some(code) => io::Error::from_raw_os_error(code),
            None => io::Error::new(error.kind(), cause.to_string()),
        };
        Self::of_file(path, cause)
    }

    pub(crate) fn unsuitable(cause: impl Into<String>, remedy: &'static str) -> Self {
        Self::Unsuitable {
            cause: cause.into(),
            remedy,
        }
    }
}

/// The start of users' text, fit for a message.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        if let Error::Io(error) = error {
            return error;
        }
        let kind = match error.as_io() {
            Some(cause) => cause.kind(),
            None => io::ErrorKind::InvalidData,
        };
        Self::new(kind, error)
    }
}
