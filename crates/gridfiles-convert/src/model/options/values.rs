//! The values of options, as users type them after a flag or a keyword.

use std::num::NonZeroU32;
use std::path::PathBuf;
use std::str::FromStr;

use gridfiles_detect::Format;
use gridfiles_io::Encoding;
use mgs::{CgRevision, IdWidth, Scheme, Version, Window};
use rawarray::Codec;

use super::{ColumnChoice, Decimal, VertexOrder};
use crate::model::Usage;

type Parsed<T> = Result<T, Usage>;

/// The kind of value that an option takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueKind {
    /// The option is on or off.
    Switch,
    /// `yes` or `no`.
    Answer,
    /// One of these words.
    Choice(&'static [&'static str]),
    /// A whole number.
    Count,
    /// A number of bytes, such as `8G`.
    Size,
    /// The name of a format.
    Format,
    /// The name of a type.
    DType,
    /// NumPy's basic indexing.
    Slice,
    /// Any other text.
    Text,
    /// A path.
    Path,
    /// The names or numbers of columns.
    Columns,
    /// A list of names, or the path of a file that has them.
    Names,
    /// Any bytes, or the path of a file that has them.
    Bytes,
}

/// The value that a user has given to an option.
#[derive(Clone, Debug)]
pub enum Value {
    /// For [`ValueKind::Switch`].
    Switch(bool),
    /// For [`ValueKind::Path`], [`ValueKind::Names`] and [`ValueKind::Bytes`].
    Path(PathBuf),
    /// For [`ValueKind::Columns`].
    Columns(Vec<ColumnChoice>),
    /// For [`ValueKind::Names`].
    Names(Vec<String>),
    /// For [`ValueKind::Bytes`].
    Bytes(Vec<u8>),
    /// For any other kind, and for columns with commas between them.
    Text(String),
}

/// The values that an option can take, and the name of each.
pub(super) struct Choices<T: 'static> {
    pub(super) names: &'static [&'static str],
    values: &'static [T],
}

pub(super) const CODECS: Choices<Codec> = Choices {
    names: &["none", "lz4", "leb128", "bits"],
    values: &[Codec::Plain, Codec::Lz4, Codec::Leb128, Codec::Bits],
};
pub(super) const MGS_VERSIONS: Choices<Version> = Choices {
    names: &["1", "2", "3.0", "3.1", "3.2", "3.3"],
    values: &[
        Version::V1,
        Version::V2,
        Version::V3_0,
        Version::V3_1,
        Version::V3_2,
        Version::V3_3,
    ],
};
pub(super) const PAIR_VERSIONS: Choices<Version> = Choices {
    names: &["1", "2"],
    values: &[Version::V1, Version::V2],
};
pub(super) const SCHEMES: Choices<Scheme> = Choices {
    names: &["lists", "index"],
    values: &[Scheme::Lists, Scheme::Index],
};
pub(super) const CG_REVISIONS: Choices<CgRevision> = Choices {
    names: &["early", "current"],
    values: &[CgRevision::Early, CgRevision::Current],
};
pub(super) const ORDERS: Choices<VertexOrder> = Choices {
    names: &["degree", "bisection"],
    values: &[VertexOrder::Degree, VertexOrder::Bisection],
};
pub(super) const MAP_KINDS: Choices<mapfile::Kind> = Choices {
    names: &["nv", "matrix"],
    values: &[mapfile::Kind::Nv, mapfile::Kind::Matrix],
};
pub(super) const MAP_VERSIONS: Choices<mapfile::Version> = Choices {
    names: &["2", "3"],
    values: &[mapfile::Version::V2, mapfile::Version::V3],
};
pub(super) const DECIMALS: Choices<Decimal> = Choices {
    names: &["point", "comma"],
    values: &[Decimal::Point, Decimal::Comma],
};
pub(super) const FIRST_IDS: Choices<u64> = Choices {
    names: &["0", "1"],
    values: &[0, 1],
};
const ANSWERS: Choices<bool> = Choices {
    names: &["yes", "no"],
    values: &[true, false],
};

fn expected(expected: &'static str) -> Usage {
    Usage::WrongValue { expected }
}

impl Value {
    pub(super) fn switch(self) -> Parsed<bool> {
        match self {
            Self::Switch(is_on) => Ok(is_on),
            _ => Err(expected("on or off")),
        }
    }

    pub(super) fn path(self) -> Parsed<PathBuf> {
        match self {
            Self::Path(path) => Ok(path),
            _ => Err(expected("a path")),
        }
    }

    pub(super) fn names(self) -> Parsed<Vec<String>> {
        match self {
            Self::Names(names) => Ok(names),
            _ => Err(expected("a list of names")),
        }
    }

    pub(super) fn bytes(self) -> Parsed<Vec<u8>> {
        match self {
            Self::Bytes(bytes) => Ok(bytes),
            _ => Err(expected("bytes")),
        }
    }

    pub(super) fn text(self) -> Parsed<String> {
        match self {
            Self::Text(text) => Ok(text),
            _ => Err(expected("text")),
        }
    }

    pub(super) fn columns(self) -> Parsed<Vec<ColumnChoice>> {
        match self {
            Self::Columns(columns) => Ok(columns),
            _ => Ok(self.text()?.split(',').map(ColumnChoice::from).collect()),
        }
    }

    pub(super) fn choice<T: Copy>(self, choices: Choices<T>) -> Parsed<T> {
        let text = self.text()?;
        match choices.names.iter().position(|&name| name == text) {
            Some(index) => Ok(choices.values[index]),
            None => Err(Usage::UnknownChoice {
                choices: choices.names.iter().map(ToString::to_string).collect(),
            }),
        }
    }

    pub(super) fn answer(self) -> Parsed<bool> {
        self.choice(ANSWERS)
    }

    pub(super) fn format(self) -> Parsed<Format> {
        self.text()?.parse().map_err(|_| Usage::UnknownChoice {
            choices: Format::ALL.iter().map(ToString::to_string).collect(),
        })
    }

    pub(super) fn encoding(self) -> Parsed<&'static Encoding> {
        let encoding = Encoding::for_label_no_replacement(self.text()?.as_bytes());
        encoding.ok_or(expected(
            "the name of an encoding, such as windows-1252, cp1251, shift_jis or utf-16le",
        ))
    }

    pub(super) fn count(self) -> Parsed<usize> {
        self.number().ok_or(expected("a whole number from 0"))
    }

    pub(super) fn id_width(self) -> Parsed<IdWidth> {
        let width = self.number().and_then(IdWidth::new);
        width.ok_or(expected("an id of 1, 2, 3, 4, 5 or 8 bytes"))
    }

    pub(super) fn window(self) -> Parsed<Window> {
        let window = self.number().and_then(Window::new);
        window.ok_or(expected("a window of 4, 8, 16, 32, 64, 128, 256 or 512"))
    }

    pub(super) fn chunk_len(self) -> Parsed<NonZeroU32> {
        self.number()
            .ok_or(expected("a chunk of 1 to 4294967295 vertices"))
    }

    fn number<T: FromStr>(self) -> Option<T> {
        self.text().ok()?.parse().ok()
    }

    pub(super) fn delimiter(self) -> Parsed<u8> {
        match self.text()?.as_bytes() {
            b"tab" | b"\\t" => Ok(b'\t'),
            b"space" => Ok(b' '),
            [byte] => check_delimiter(*byte),
            _ => Err(expected(
                "a delimiter of one ASCII character, or tab or space",
            )),
        }
    }

    pub(super) fn written_delimiter(self) -> Parsed<u8> {
        check_written_delimiter(self.delimiter()?)
    }

    /// A size such as `512M`, `8GB` or `8GiB`. Every unit is a power of 1024.
    pub(super) fn size(self) -> Parsed<u64> {
        let size = parse_size::Config::new()
            .with_binary()
            .parse_size(self.text()?);
        size.map_err(|_| expected("a number of bytes, such as 1000000, 512M or 8G"))
    }

    pub(super) fn line_length(self) -> Parsed<usize> {
        Ok(self.size()?.try_into().unwrap_or(usize::MAX))
    }

    pub(super) fn memory(self) -> Parsed<u64> {
        match self.size()? {
            bytes if bytes < 64 << 20 => Err(expected("at least 64M, which any conversion needs")),
            bytes => Ok(bytes),
        }
    }
}

/// Fails if `byte` cannot separate cells.
pub(crate) fn check_delimiter(byte: u8) -> Parsed<u8> {
    if !byte.is_ascii() || b"\"\n\r\0".contains(&byte) {
        return Err(expected(
            "a delimiter that is an ASCII character other than a quote, a line end or NUL",
        ));
    }
    Ok(byte)
}

/// Fails if `byte` could not be told from the cells around it.
pub(crate) fn check_written_delimiter(byte: u8) -> Parsed<u8> {
    let is_separator = byte.is_ascii_punctuation() || matches!(byte, b'\t' | b' ');
    if !is_separator || b".+-()\"'".contains(&byte) {
        return Err(expected(
            "a delimiter that is neither a quote nor a character that a number can have",
        ));
    }
    Ok(byte)
}
