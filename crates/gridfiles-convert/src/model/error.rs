//! The one error of this crate, and the advice that its messages give.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use gridfiles_detect::table::{self, Row};
use gridfiles_detect::{Format, Setting};
use gridfiles_io::LimitError;

use super::DType;

/// Why a file could not be looked into or converted.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum Error {
    /// From the RawArray reader or writer.
    #[error(transparent)]
    RawArray(#[from] rawarray::Error),
    /// From the mm-repr or mm-dist reader or writer.
    #[error(fmt = describe_mmg)]
    Mmg(mmg_formats::Error),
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
    /// The file is past one of the [`Limits`](gridfiles_io::Limits).
    #[error(transparent)]
    Limit(#[from] LimitError),
    /// An input, a second output, or a directory for temporary files could not be used.
    #[error("{}: {cause}", path.display())]
    File { path: PathBuf, cause: io::Error },
    /// Writing or allocating failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The caller asked for the work to [stop](crate::ReadOptions::stop).
    #[error("the work was stopped")]
    Stopped,
}

/// Whether `error` says that a square is not one of distances.
fn is_not_distances(error: &mmg_formats::Error) -> bool {
    use mmg_formats::Error::{Asymmetric, Diagonal};
    matches!(error, Asymmetric { .. } | Diagonal { .. })
}

fn describe_mmg(error: &mmg_formats::Error, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
    write!(f, "{error}")?;
    if is_not_distances(error) {
        f.write_str("; pass --lossy to keep only the upper triangle")?;
    }
    Ok(())
}

impl From<mmg_formats::Error> for Error {
    fn from(error: mmg_formats::Error) -> Self {
        Self::Mmg(error)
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

    /// The option that settles the error, if there is one.
    pub fn setting(&self) -> Option<Setting> {
        match self {
            Self::Lossy { .. } => Some(Setting::Lossy),
            Self::Mmg(error) if is_not_distances(error) => Some(Setting::Lossy),
            Self::DType { .. } => Some(Setting::DType),
            Self::Item { .. } => Some(Setting::Item),
            Self::Ambiguous { option: advice, .. } | Self::Unsuitable { remedy: advice, .. } => {
                setting_in(advice)
            }
            Self::Empty | Self::File { .. } | Self::Io(_) => None,
            // The format crates know no settings, so only their messages name one.
            _ => setting_in(&self.to_string()),
        }
    }

    pub(crate) fn of_file(path: &Path, cause: io::Error) -> Self {
        Self::File {
            path: path.to_owned(),
            cause,
        }
    }

    /// For records that are wanted as `shape`, such as "an array".
    pub(crate) fn of_records(shape: &str) -> Self {
        Self::unsuitable(
            format!("records cannot become {shape}"),
            RECORD_FORMATS.text(),
        )
    }

    pub(crate) fn unsuitable(cause: impl Into<String>, remedy: &'static str) -> Self {
        Self::Unsuitable {
            cause: cause.into(),
            remedy,
        }
    }
}

/// The first setting whose flag is in `message`, after all of users' text that it quotes.
pub(super) fn setting_in(message: &str) -> Option<Setting> {
    let advice = message.rsplit('"').next()?;
    let mut words = advice.split(|c: char| c != '-' && !c.is_ascii_alphabetic());
    words.find_map(|word| {
        let is_named = |setting: &Setting| setting.flag() == word;
        Setting::ALL.iter().copied().find(is_named)
    })
}

/// Advice that lists the formats that would hold some data. It is made from the table of formats,
/// so no format's code names another, and a new format lists itself.
pub(crate) struct Remedy {
    holds: fn(&Row) -> bool,
    text: OnceLock<String>,
}

pub(crate) static RECORD_FORMATS: Remedy = Remedy::new(|row| row.records.is_some());

impl Remedy {
    pub(crate) const fn new(holds: fn(&Row) -> bool) -> Self {
        Self {
            holds,
            text: OnceLock::new(),
        }
    }

    pub(crate) fn text(&'static self) -> &'static str {
        self.text.get_or_init(|| {
            let rows = Format::ALL.iter().map(|&format| table::row(format));
            let mut names: Vec<&str> = rows.filter(self.holds).map(|row| row.extension).collect();
            let last = names.pop().unwrap_or("no format");
            if names.is_empty() {
                format!("{last} would work")
            } else {
                format!("{} and {last} would work", names.join(", "))
            }
        })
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
