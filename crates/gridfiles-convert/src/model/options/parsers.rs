//! The parsers of options' values, as users type them after a flag or a keyword.

use std::fmt::Display;
use std::num::NonZeroU32;
use std::path::PathBuf;
use std::str::FromStr;

use gridfiles_detect::Format;
use mgs::{CgRevision, IdWidth, Scheme, Version, Window};
use rawarray::Codec;

use super::{ColumnChoice, Decimal, VertexOrder};
use crate::model::{DType, Slice};

/// The kind of value that an option takes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ValueKind {
    /// The option is on or off.
    Switch,
    /// `yes` or `no`.
    Answer,
    /// One of these words.
    Choice(Vec<&'static str>),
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

/// Gives nothing for a [`Value`] of another kind, and otherwise the result or what was expected.
type Parse<T> = Box<dyn Fn(&Value) -> Option<Result<T, String>>>;

pub(super) struct Parser<T> {
    pub(super) kind: ValueKind,
    pub(super) value_name: &'static str,
    parse: Parse<T>,
}

impl<T> Parser<T> {
    fn new(
        kind: ValueKind,
        value_name: &'static str,
        parse: impl Fn(&Value) -> Option<T> + 'static,
    ) -> Self {
        let parse = Box::new(move |value: &Value| parse(value).map(Ok));
        Self {
            kind,
            value_name,
            parse,
        }
    }

    fn of_text<E: Display>(
        kind: ValueKind,
        value_name: &'static str,
        parse: impl Fn(&str) -> Result<T, E> + 'static,
    ) -> Self {
        let parse = Box::new(move |value: &Value| match value {
            Value::Text(text) => Some(parse(text).map_err(|rule| rule.to_string())),
            _ => None,
        });
        Self {
            kind,
            value_name,
            parse,
        }
    }

    pub(super) fn parse(&self, value: &Value) -> Result<T, String> {
        (self.parse)(value).unwrap_or_else(|| Err("this is the wrong kind of value".to_owned()))
    }
}

/// The values that an option can take, each with its name.
type Choices<T> = &'static [(&'static str, T)];

pub(super) const CODECS: Choices<Codec> = &[
    ("none", Codec::Plain),
    ("lz4", Codec::Lz4),
    ("leb128", Codec::Leb128),
    ("bits", Codec::Bits),
];
pub(super) const MGS_VERSIONS: Choices<Version> = &[
    ("1", Version::V1),
    ("2", Version::V2),
    ("3.0", Version::V3_0),
    ("3.1", Version::V3_1),
    ("3.2", Version::V3_2),
    ("3.3", Version::V3_3),
];
pub(super) const SCHEMES: Choices<Scheme> = &[("lists", Scheme::Lists), ("index", Scheme::Index)];
pub(super) const CG_REVISIONS: Choices<CgRevision> = &[
    ("early", CgRevision::Early),
    ("current", CgRevision::Current),
];
pub(super) const ORDERS: Choices<VertexOrder> = &[
    ("degree", VertexOrder::Degree),
    ("bisection", VertexOrder::Bisection),
];
pub(super) const MAP_KINDS: Choices<mapfile::Kind> =
    &[("nv", mapfile::Kind::Nv), ("matrix", mapfile::Kind::Matrix)];
pub(super) const MAP_VERSIONS: Choices<mapfile::Version> =
    &[("2", mapfile::Version::V2), ("3", mapfile::Version::V3)];
pub(super) const DECIMALS: Choices<Decimal> =
    &[("point", Decimal::Point), ("comma", Decimal::Comma)];
pub(super) const FIRST_IDS: Choices<u64> = &[("0", 0), ("1", 1)];

pub(super) fn switch() -> Parser<bool> {
    Parser::new(ValueKind::Switch, "", |value| match value {
        Value::Switch(is_on) => Some(*is_on),
        _ => None,
    })
}

/// For a switch that turns its field off.
pub(super) fn inverted_switch() -> Parser<bool> {
    Parser::new(ValueKind::Switch, "", |value| {
        switch().parse(value).ok().map(|is_on| !is_on)
    })
}

pub(super) fn path(value_name: &'static str) -> Parser<PathBuf> {
    Parser::new(ValueKind::Path, value_name, |value| match value {
        Value::Path(path) => Some(path.clone()),
        _ => None,
    })
}

pub(super) fn names() -> Parser<Vec<String>> {
    Parser::new(ValueKind::Names, "FILE", |value| match value {
        Value::Names(names) => Some(names.clone()),
        _ => None,
    })
}

pub(super) fn bytes() -> Parser<Vec<u8>> {
    Parser::new(ValueKind::Bytes, "FILE", |value| match value {
        Value::Bytes(bytes) => Some(bytes.clone()),
        _ => None,
    })
}

pub(super) fn columns() -> Parser<Vec<ColumnChoice>> {
    Parser::new(ValueKind::Columns, "A,B", |value| match value {
        Value::Columns(columns) => Some(columns.clone()),
        Value::Text(text) => Some(text.split(',').map(ColumnChoice::from).collect()),
        _ => None,
    })
}

pub(super) fn choice<T: Copy>(value_name: &'static str, choices: Choices<T>) -> Parser<T> {
    let names: Vec<&str> = choices.iter().map(|&(name, _)| name).collect();
    let rule = format!("the choices are {}", names.join(", "));
    Parser::of_text(ValueKind::Choice(names), value_name, move |text| {
        let chosen = choices.iter().find(|&&(name, _)| name == text);
        chosen.map(|&(_, value)| value).ok_or_else(|| rule.clone())
    })
}

pub(super) fn answer(value_name: &'static str) -> Parser<bool> {
    Parser {
        kind: ValueKind::Answer,
        ..choice(value_name, &[("yes", true), ("no", false)])
    }
}

pub(super) fn format() -> Parser<Format> {
    Parser::of_text(ValueKind::Format, "FORMAT", str::parse)
}

pub(super) fn dtype() -> Parser<DType> {
    Parser::of_text(ValueKind::DType, "TYPE", str::parse)
}

pub(super) fn slice() -> Parser<Slice> {
    Parser::of_text(ValueKind::Slice, "INDICES", str::parse)
}

pub(super) fn count<T: FromStr>() -> Parser<T> {
    Parser::of_text(ValueKind::Count, "N", |text| {
        text.parse().map_err(|_| "expected a whole number from 0")
    })
}

pub(super) fn id_width() -> Parser<IdWidth> {
    Parser::of_text(ValueKind::Count, "N", |text| {
        let width = text.parse().ok().and_then(IdWidth::new);
        width.ok_or("an id has 1, 2, 3, 4, 5 or 8 bytes")
    })
}

pub(super) fn window() -> Parser<Window> {
    Parser::of_text(ValueKind::Count, "N", |text| {
        let window = text.parse().ok().and_then(Window::new);
        window.ok_or("the window is 4, 8, 16, 32, 64, 128, 256 or 512")
    })
}

pub(super) fn chunk_len() -> Parser<NonZeroU32> {
    Parser::of_text(ValueKind::Count, "N", |text| {
        let len = text.parse().ok();
        len.ok_or("a chunk has from 1 to 4294967295 vertices")
    })
}

pub(super) fn delimiter() -> Parser<u8> {
    Parser::of_text(ValueKind::Text, "CHAR", parse_delimiter)
}

pub(super) fn written_delimiter() -> Parser<u8> {
    Parser::of_text(ValueKind::Text, "CHAR", |text| {
        check_written_delimiter(parse_delimiter(text)?)
    })
}

fn parse_delimiter(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        b"space" => Ok(b' '),
        [byte] if !matches!(byte, b'"' | b'\n' | b'\r') => Ok(*byte),
        _ => Err("a delimiter is one ASCII character, or tab or space"),
    }
}

/// Fails if `byte` could not be told from the cells around it.
pub(crate) fn check_written_delimiter(byte: u8) -> Result<u8, &'static str> {
    let is_separator = byte.is_ascii_punctuation() || matches!(byte, b'\t' | b' ');
    if !is_separator || b".+-()\"'".contains(&byte) {
        return Err("a delimiter cannot be a quote, or a character that a number can have");
    }
    Ok(byte)
}

pub(super) fn size() -> Parser<u64> {
    Parser::of_text(ValueKind::Size, "N", byte_count)
}

pub(super) fn line_length() -> Parser<usize> {
    Parser::of_text(ValueKind::Size, "N", |text| {
        byte_count(text).map(|bytes| bytes.try_into().unwrap_or(usize::MAX))
    })
}

pub(super) fn memory() -> Parser<u64> {
    Parser::of_text(ValueKind::Size, "N", |text| match byte_count(text)? {
        bytes if bytes < 64 << 20 => Err("a conversion needs at least 64M"),
        bytes => Ok(bytes),
    })
}

/// Parses a size such as `512M`, `8GB` or `8GiB`. Every unit is a power of 1024.
fn byte_count(text: &str) -> Result<u64, &'static str> {
    const EXPECTED: &str = "expected a number of bytes, such as 1000000, 512M or 8G";
    let upper = text.to_ascii_uppercase();
    let digits = upper.trim_end_matches(char::is_alphabetic);
    let unit = upper[digits.len()..]
        .trim_end_matches('B')
        .trim_end_matches('I');
    let units = ["", "K", "M", "G", "T"];
    let Some(power) = units.iter().position(|&known| known == unit) else {
        return Err(EXPECTED);
    };
    let count: u64 = digits.parse().map_err(|_| EXPECTED)?;
    count.checked_mul(1 << (10 * power)).ok_or(EXPECTED)
}
