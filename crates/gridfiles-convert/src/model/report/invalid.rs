//! The ways in which a file of an exchange format can be damaged.

use super::{describe_shape, quoted};

/// What is wrong with an `.npy`, Matrix Market or BART file.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its variant")]
pub enum Invalid {
    #[error("it starts with {}, not {expected}", quoted(found))]
    Signature {
        found: String,
        expected: &'static str,
    },
    #[error("it is truncated: its {part} needs {needed} bytes, but there are {found}")]
    Truncated {
        part: &'static str,
        needed: u64,
        found: u64,
    },
    #[error("its version is {major}.{minor}, not 1.0, 2.0 or 3.0")]
    NpyVersion { major: u8, minor: u8 },
    #[error(
        "its header is not a dictionary of descr, fortran_order and shape: {}",
        quoted(header)
    )]
    NpyHeader { header: String },
    #[error("it is truncated before the line with its size")]
    NoSize,
    #[error(
        "it is truncated: its {bytes} bytes cannot hold the {entries} entries that it declares"
    )]
    TooShort { bytes: usize, entries: u64 },
    #[error("it is truncated: it declares {declared} entries, but has {found}")]
    MissingEntries { declared: u64, found: u64 },
    #[error(
        "a {symmetry} matrix stores one triangle, but this has row {low}, column {high} and also row {high}, column {low}; if it stores both, its first line must say general"
    )]
    BothTriangles {
        symmetry: &'static str,
        low: u64,
        high: u64,
    },
    #[error("its .hdr file has no line \"# Dimensions\"")]
    NoDimensions,
    #[error("its .hdr file has two Dimensions sections")]
    TwoDimensions,
    #[error("its .hdr file has {} where a dimension should be", quoted(found))]
    Dimension { found: String },
    #[error("the dimensions {} in its .hdr file need {needed} bytes, but there are {found}{}", describe_shape(dims), blame(next_word.as_deref()))]
    DataLength {
        dims: Vec<u64>,
        needed: u64,
        found: u64,
        next_word: Option<String>,
    },
}

fn blame(next_word: Option<&str>) -> String {
    match next_word {
        Some(word) => format!(
            "; the word after them, {}, is not a valid dimension",
            quoted(word)
        ),
        None => String::new(),
    }
}
