//! The values of options as users type them, after a flag or a keyword.

use mgs::{CgRevision, IdWidth, Scheme, Version, Window};
use rawarray::Codec;

use crate::model::{Decimal, VertexOrder};

/// The values that an option can take, each with its name.
pub type Choices<T> = &'static [(&'static str, T)];

/// RawArray's codecs.
pub const CODECS: Choices<Codec> = &[
    ("none", Codec::Plain),
    ("lz4", Codec::Lz4),
    ("leb128", Codec::Leb128),
    ("bits", Codec::Bits),
];
/// The versions of MGS.
pub const MGS_VERSIONS: Choices<Version> = &[
    ("1", Version::V1),
    ("2", Version::V2),
    ("3.0", Version::V3_0),
    ("3.1", Version::V3_1),
    ("3.2", Version::V3_2),
];
/// The versions of MGS that are two files.
pub const PAIR_VERSIONS: Choices<Version> = MGS_VERSIONS.split_at(2).0;
/// How MGS lists end.
pub const SCHEMES: Choices<Scheme> = &[("lists", Scheme::Lists), ("index", Scheme::Index)];
/// The meanings of a CG header.
pub const CG_REVISIONS: Choices<CgRevision> = &[
    ("early", CgRevision::Early),
    ("current", CgRevision::Current),
];
/// The orders of vertices.
pub const ORDERS: Choices<VertexOrder> = &[
    ("degree", VertexOrder::Degree),
    ("bisection", VertexOrder::Bisection),
];
/// The kinds of map.
pub const MAP_KINDS: Choices<mapfile::Kind> =
    &[("nv", mapfile::Kind::Nv), ("matrix", mapfile::Kind::Matrix)];
/// The versions of a map.
pub const MAP_VERSIONS: Choices<mapfile::Version> =
    &[("2", mapfile::Version::V2), ("3", mapfile::Version::V3)];
/// The decimal marks.
pub const DECIMALS: Choices<Decimal> = &[("point", Decimal::Point), ("comma", Decimal::Comma)];
/// The answers to a question.
pub const ANSWERS: Choices<bool> = &[("yes", true), ("no", false)];

/// Parses the bytes in an id.
pub fn id_width(text: &str) -> Result<IdWidth, &'static str> {
    text.parse()
        .ok()
        .and_then(IdWidth::new)
        .ok_or("an id has 1, 2, 3, 4, 5 or 8 bytes")
}

/// Parses the window of a command stream.
pub fn window(text: &str) -> Result<Window, &'static str> {
    text.parse()
        .ok()
        .and_then(Window::new)
        .ok_or("the window is 4, 8, 16, 32, 64, 128, 256 or 512")
}

/// Parses the character between cells, or its name.
pub fn delimiter(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        b"space" => Ok(b' '),
        [byte] if !matches!(byte, b'"' | b'\n' | b'\r') => Ok(*byte),
        _ => Err("a delimiter is one ASCII character, or tab or space"),
    }
}

/// Parses the memory for a conversion.
pub fn memory(text: &str) -> Result<u64, &'static str> {
    let bytes = byte_count(text)?;
    if bytes < 64 << 20 {
        return Err("a conversion needs at least 64M");
    }
    Ok(bytes)
}

/// Parses a size such as `512M`, `8GB` or `8GiB`. Every unit is a power of 1024.
pub fn byte_count(text: &str) -> Result<u64, &'static str> {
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
