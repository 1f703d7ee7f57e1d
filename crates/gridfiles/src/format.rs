use std::fmt;
use std::path::Path;
use std::str::FromStr;

pub(crate) const NPY_SIGNATURE: &[u8] = b"\x93NUMPY";
pub(crate) const MATRIX_MARKET_SIGNATURE: &str = "%%matrixmarket";

/// A file format: one of ours, or one that `convert` exchanges data with. Displays as, and parses
/// from, its extension.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `ra`: RawArray.
    RawArray,
    /// `mm-repr`: k-mer counts and other matrices of one shape.
    MmRepr,
    /// `mm-dist`: a distance matrix.
    MmDist,
    /// `map`: an NV or MATRIX map.
    Map,
    /// `mgs`: MGS 3, plain or Huffman.
    Mgs,
    /// `mgz`: an MGS command stream; as an input, any of the reference's compressed files.
    Mgz,
    /// `index`: an MGS 1 or 2 pair, named by its index file.
    MgsPair,
    /// `mtrx`, also `iff`: IFF MTRX.
    Mtrx,
    /// `npy`: a NumPy array.
    Npy,
    /// `csv`: a table, as spreadsheets save it.
    Csv,
    /// `tsv`: a table with tabs.
    Tsv,
    /// `mtx`: Matrix Market.
    MatrixMarket,
    /// `edges`: an edge list.
    Edges,
    /// `dot`: Graphviz. Only written.
    Dot,
    /// `json`. Only written.
    Json,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::RawArray,
        Self::MmRepr,
        Self::MmDist,
        Self::Map,
        Self::Mgs,
        Self::Mgz,
        Self::MgsPair,
        Self::Mtrx,
        Self::Npy,
        Self::Csv,
        Self::Tsv,
        Self::MatrixMarket,
        Self::Edges,
        Self::Dot,
        Self::Json,
    ];

    /// Recognises a file by its first bytes. Ours are recognised if their feature is on; pairs,
    /// tables and edge lists have no signature.
    pub fn detect(bytes: &[u8]) -> Option<Self> {
        #[cfg(feature = "rawarray")]
        if rawarray::has_signature(bytes) {
            return Some(Self::RawArray);
        }
        #[cfg(feature = "mmg-formats")]
        if mmg_formats::repr::has_signature(bytes) {
            return Some(Self::MmRepr);
        }
        #[cfg(feature = "mmg-formats")]
        if mmg_formats::dist::has_signature(bytes) {
            return Some(Self::MmDist);
        }
        #[cfg(feature = "mgs")]
        if mgs::has_signature(bytes) {
            use mgs::Codec::{Bg, Cg, CommandStream, ReferenceHuffman, SplitCommandStream};
            // The reference names all its compressed files `.mgz`.
            let is_stream = mgs::Header::read(bytes).is_ok_and(|header| {
                matches!(
                    header.codec(),
                    CommandStream(_) | SplitCommandStream(_) | Bg(_) | Cg(_) | ReferenceHuffman
                )
            });
            return Some(if is_stream { Self::Mgz } else { Self::Mgs });
        }
        #[cfg(feature = "iff-mtrx")]
        if iff_mtrx::has_signature(bytes) {
            return Some(Self::Mtrx);
        }
        #[cfg(feature = "mapfile")]
        if mapfile::has_signature(bytes) {
            return Some(Self::Map);
        }
        if bytes.starts_with(NPY_SIGNATURE) {
            return Some(Self::Npy);
        }
        // Leaving out all but visible ASCII sees through byte-order marks and UTF-16.
        let visible = bytes
            .iter()
            .take(64)
            .filter(|byte| byte.is_ascii_graphic())
            .map(u8::to_ascii_lowercase);
        visible
            .take(MATRIX_MARKET_SIGNATURE.len())
            .eq(MATRIX_MARKET_SIGNATURE.bytes())
            .then_some(Self::MatrixMarket)
    }

    /// The format that a path's extension names, in either case.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        path.as_ref().extension()?.to_str()?.parse().ok()
    }

    /// The usual extension, without its dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::RawArray => "ra",
            Self::MmRepr => "mm-repr",
            Self::MmDist => "mm-dist",
            Self::Map => "map",
            Self::Mgs => "mgs",
            Self::Mgz => "mgz",
            Self::MgsPair => "index",
            Self::Mtrx => "mtrx",
            Self::Npy => "npy",
            Self::Csv => "csv",
            Self::Tsv => "tsv",
            Self::MatrixMarket => "mtx",
            Self::Edges => "edges",
            Self::Dot => "dot",
            Self::Json => "json",
        }
    }

    /// Whether files of this format are text.
    pub fn is_text(self) -> bool {
        matches!(
            self,
            Self::Map
                | Self::Csv
                | Self::Tsv
                | Self::MatrixMarket
                | Self::Edges
                | Self::Dot
                | Self::Json
        )
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.extension())
    }
}

impl FromStr for Format {
    type Err = ParseFormatError;

    fn from_str(name: &str) -> Result<Self, ParseFormatError> {
        let mut names = Self::ALL
            .iter()
            .map(|&format| (format.extension(), format))
            .chain([("iff", Self::Mtrx)]);
        names
            .find(|(known, _)| known.eq_ignore_ascii_case(name))
            .map(|(_, format)| format)
            .ok_or(ParseFormatError(()))
    }
}

/// A name is no [`Format`]. The message lists those that are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseFormatError(());

impl fmt::Display for ParseFormatError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<&str> = Format::ALL
            .iter()
            .map(|format| format.extension())
            .collect();
        write!(f, "the formats are {}", names.join(", "))
    }
}

impl std::error::Error for ParseFormatError {}
