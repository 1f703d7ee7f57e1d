//! The one error of this crate.

use std::io;
use std::path::{Path, PathBuf};

use gridfiles_detect::Format;
use gridfiles_io::support::Shortage;
use gridfiles_io::{EncodingError, Limit, LimitError};

use super::words::with_commas;
use super::{Advice, Doubt, Explain, Invalid, Loss, Message, Unsuitable, Usage};
use crate::model::Setting;

/// Why a file could not be looked into or converted.
#[derive(Debug, thiserror::Error)]
#[error("{}", self.message())]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields have plain names")]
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
    /// Another program has changed the file since it was opened. Appending frames does not count.
    Changed,
    /// The `side` file was written for another file than the one that is now at `main`.
    StaleSideFile { side: PathBuf, main: PathBuf },
    /// A side file is not what we write. An [`Error::File`] around this has its path.
    DamagedSideFile { cause: String },
    /// A text has bytes that are not valid in its encoding.
    Encoding(EncodingError),
    /// A file of an exchange format is truncated, damaged or of another format.
    Invalid { format: Format, cause: Invalid },
    /// A line of text is not what its format has there.
    Syntax {
        line: u64,
        expected: String,
        found: String,
        advice: Option<Advice>,
    },
    /// A table can be read in two ways.
    Ambiguous { line: u64, doubt: Doubt },
    /// The file has several matrices, and none that is there was chosen.
    Item { count: usize, items: Vec<String> },
    /// The conversion would change a value or drop data.
    Lossy(Loss),
    /// Reading the file would change a value.
    LossyReading(Loss),
    /// The data does not suit the target, or the question that was asked of it.
    Unsuitable(Unsuitable),
    /// The options or the arguments are wrong, whatever the file holds.
    Usage(Usage),
    /// The file is past one of the [`Limits`](gridfiles_io::Limits).
    Limit(LimitError),
    /// Reading, writing or allocating failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// A temporary file could not be used. An [`Error::File`] around this has its directory.
    TempFile(io::Error),
    /// Any other error, with the file that it is about.
    File { path: PathBuf, cause: Box<Error> },
    /// The caller asked for the work to [stop](crate::ReadOptions::stop).
    Stopped,
}

/// A format crate's errors of I/O, limits and paths become this crate's own, so that a caller finds
/// each in one place.
macro_rules! from_format_error {
    ($($variant:ident($krate:ident)),+) => {$(
        impl From<$krate::Error> for Error {
            fn from(error: $krate::Error) -> Self {
                match error {
                    $krate::Error::Io(cause) => Self::Io(cause),
                    $krate::Error::Limit(cause) => Self::Limit(cause),
                    $krate::Error::File { path, cause } => Self::of_file(&path, *cause),
                    _ => Self::$variant(error),
                }
            }
        }
    )+};
}

from_format_error!(
    RawArray(rawarray),
    Mmg(mmg_formats),
    Map(mapfile),
    Mgs(mgs),
    Mtrx(iff_mtrx)
);

// These are shown in the message, so `#[from]` must not make them its source as well.

impl From<LimitError> for Error {
    fn from(error: LimitError) -> Self {
        Self::Limit(error)
    }
}

impl From<EncodingError> for Error {
    fn from(error: EncodingError) -> Self {
        Self::Encoding(error)
    }
}

impl From<Unsuitable> for Error {
    fn from(error: Unsuitable) -> Self {
        Self::Unsuitable(error)
    }
}

impl From<Usage> for Error {
    fn from(error: Usage) -> Self {
        Self::Usage(error)
    }
}

impl From<Shortage> for Error {
    fn from(shortage: Shortage) -> Self {
        shortage.into_error()
    }
}

impl Explain for Error {
    fn message(&self) -> Message {
        match self {
            Self::RawArray(error) => rawarray_message(error),
            Self::Mmg(error) => mmg_message(error),
            Self::Mgs(error) => mgs_message(error),
            Self::Map(error) => Message::new(error, None),
            Self::Mtrx(error) => Message::new(error, None),
            Self::Empty => Message::new("the file is empty", None),
            Self::Encoding(error) => {
                let template = "save the file as UTF-8, or name its encoding with {_}";
                advised(error, template, &[Setting::Encoding])
            }
            Self::Invalid { format, cause } => {
                Message::new(format!("not a valid {format} file: {cause}"), None)
            }
            Self::Syntax {
                line,
                expected,
                found,
                advice,
            } => {
                let cause = format!("line {line}: expected {expected}, found {found}");
                Message::new(cause, advice.clone())
            }
            Self::Ambiguous { line, doubt } => {
                Message::new(format!("line {line}: {doubt}"), Some(doubt.advice()))
            }
            Self::Item { count, items } => {
                let matrices = if *count == 1 { "matrix" } else { "matrices" };
                let cause = format!("the file holds {count} {matrices}");
                let mut message = advised(cause, "choose with {_}", &[Setting::Item]);
                message.details.clone_from(items);
                message
            }
            Self::Lossy(loss) => {
                Message::new(format!("the conversion would {loss}"), Some(loss.advice()))
            }
            Self::LossyReading(loss @ Loss::Value { .. }) => advised(
                format!("reading it would {loss}"),
                "to allow that in a conversion, pass {}, or choose another type with {}",
                &[Setting::Lossy, Setting::DType],
            ),
            Self::LossyReading(loss) => {
                Message::new(format!("reading it would {loss}"), Some(loss.advice()))
            }
            Self::Unsuitable(error) => Message::new(error, error.advice()),
            Self::Usage(error) => error.message(),
            Self::Limit(error) => limit_message(error),
            Self::Io(error) => Message::new(error, None),
            Self::TempFile(cause) => advised(
                format!("a temporary file cannot be kept there: {cause}"),
                "make room, or name another directory with {}, which overrides TMPDIR",
                &[Setting::TempDir],
            ),
            Self::File { path, cause } => {
                let mut message = cause.message();
                if message.subject.is_none() {
                    message.cause = format!("{}: {}", path.display(), message.cause);
                }
                message
            }
            Self::Changed => Message::new(
                "the file has changed since it was opened; open it again",
                None,
            ),
            Self::StaleSideFile { side, main } => advised(
                format!(
                    "{} was not written for {} as that file is now, so its names may be wrong",
                    side.display(),
                    main.display()
                ),
                "remove it, or ignore it with {}, or pass its name as {} to use its names anyway",
                &[Setting::NoAux, Setting::Labels],
            ),
            Self::DamagedSideFile { cause } => advised(
                format!("the side file is damaged: {cause}"),
                "mend or remove it, or ignore it with {}",
                &[Setting::NoAux],
            ),
            Self::Stopped => Message::new("the work was stopped", None),
        }
    }
}

fn advised(
    cause: impl std::fmt::Display,
    template: &'static str,
    settings: &'static [Setting],
) -> Message {
    Message::new(cause, Some(Advice::new(template, settings)))
}

// A format crate's own message advises a Rust method. Where an option does that method's job, the
// message is made here from the error's fields.

fn limit_message(error: &LimitError) -> Message {
    if !error.can_be_raised() {
        return Message::new(error, None);
    }
    let needed = error.needed();
    let allowed = error.allowed();
    let (cause, setting): (_, &[Setting]) = match error.limit() {
        Limit::Bytes(what) => (
            format!("{what} would take at least {needed} bytes, over the limit of {allowed}"),
            &[Setting::MaxBytes],
        ),
        Limit::Dims => (
            format!("the array has {needed} dims, over the limit of {allowed}"),
            &[Setting::MaxDims],
        ),
        Limit::Depth => (
            format!("the nesting is deeper than the limit of {allowed} levels"),
            &[Setting::MaxDepth],
        ),
        Limit::Line(line) => (
            format!("line {line} is longer than the limit of {allowed} bytes"),
            &[Setting::MaxLine],
        ),
        Limit::Memory(what) => (
            format!(
                "{what} would take at least {} MiB of memory, over the limit of {} MiB",
                needed.div_ceil(1 << 20),
                allowed >> 20
            ),
            &[Setting::MaxMemory],
        ),
    };
    advised(cause, "raise it with {}", setting)
}

fn rawarray_message(error: &rawarray::Error) -> Message {
    match error {
        rawarray::Error::AmbiguousCodec { other } => {
            let cause = format!("the data decodes both as lz4 and as {other}");
            advised(cause, "name the codec with {}", &[Setting::FromCodec])
        }
        rawarray::Error::Truncated { part: "data", .. } => {
            let template =
                "if the file is not compressed, you can read its complete frames with {}";
            advised(error, template, &[Setting::Salvage])
        }
        _ => Message::new(error, None),
    }
}

fn mmg_message(error: &mmg_formats::Error) -> Message {
    let (whole, declared, offset, parts) = match error {
        mmg_formats::Error::MissingMatrices {
            whole,
            declared,
            offset,
        } => (whole, declared, offset, "matrices"),
        mmg_formats::Error::MissingRows {
            whole,
            declared,
            offset,
        } => (whole, declared, offset, "rows"),
        _ => return Message::new(error, None),
    };
    let cause = format!(
        "the file is truncated at byte {offset}: {whole} of its {declared} {parts} are whole"
    );
    advised(cause, "read those with {}", &[Setting::Salvage])
}

fn mgs_message(error: &mgs::Error) -> Message {
    const LAYOUT: &[Setting] = &[Setting::MgsVersion, Setting::IdBytes];
    match error {
        mgs::Error::NoLayout => advised(
            "the index and data files do not match any MGS 1 or 2 layout, so one of them is truncated or of another format",
            "to learn what is wrong, name the layout with {} and {}",
            LAYOUT,
        ),
        mgs::Error::AmbiguousLayout { candidates } => {
            let layouts: Vec<String> = candidates
                .iter()
                .map(|(version, width)| format!("version {version} with {width}-byte ids"))
                .collect();
            let cause = format!(
                "the index and data files fit several layouts ({})",
                with_commas(&layouts)
            );
            advised(cause, "choose with {} and {}", LAYOUT)
        }
        mgs::Error::AmbiguousCg => advised(
            "this CG file decodes to different graphs under the two meanings of its header",
            "choose with {early} (written 7 to 12 March 2026) or {current}",
            &[Setting::CgRevision, Setting::CgRevision],
        ),
        _ => Message::new(error, None),
    }
}

impl Error {
    /// What went wrong, without the path of a [`File`](Self::File).
    pub fn without_path(&self) -> &Self {
        match self {
            Self::File { cause, .. } => cause,
            _ => self,
        }
    }

    /// The failed read, write or allocation, if that is the cause.
    pub fn as_io(&self) -> Option<&io::Error> {
        match self.without_path() {
            Self::Io(error) | Self::TempFile(error) => Some(error),
            _ => None,
        }
    }

    /// The limit that was passed, if that is the cause.
    pub fn as_limit(&self) -> Option<&LimitError> {
        match self.without_path() {
            Self::Limit(error) | Self::Unsuitable(Unsuitable::LargeAdjacencyMatrix(error)) => {
                Some(error)
            }
            _ => None,
        }
    }

    /// The faulty line's text before, at and after the fault, if the reader keeps that.
    pub fn excerpt(&self) -> Option<[&str; 3]> {
        let Self::Map(error) = self.without_path() else {
            return None;
        };
        error.place().map(mapfile::Place::excerpt)
    }

    /// The option that resolves the error, if there is one.
    pub fn setting(&self) -> Option<Setting> {
        self.message().setting()
    }

    /// Adds `path` to an error, unless that is about another file.
    pub(crate) fn of_file(path: &Path, cause: impl Into<Self>) -> Self {
        match cause.into() {
            named @ Self::File { .. } => named,
            cause => Self::File {
                path: path.to_owned(),
                cause: Box::new(cause),
            },
        }
    }

    /// Adds `path` to an error of I/O, and leaves any other as it is.
    pub(crate) fn blame_io_on(self, path: &Path) -> Self {
        match self {
            Self::Io(_) => Self::of_file(path, self),
            _ => self,
        }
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
