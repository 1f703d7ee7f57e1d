//! The list of formats, and their names.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::signature;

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
    /// `cfl`: a BART array, with its `.hdr` file beside it.
    Cfl,
    /// `phy`, also `phylip`: a square of distances for tree builders. It is read as any other text.
    Phylip,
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
        Self::Cfl,
        Self::Phylip,
    ];

    /// The other names that formats parse from.
    pub const ALIASES: &[(&str, Self)] = &[("iff", Self::Mtrx), ("phylip", Self::Phylip)];

    /// Recognises a file by its first bytes. Ours are recognised if their feature is on; pairs,
    /// tables and edge lists have no signature.
    pub fn detect(bytes: &[u8]) -> Option<Self> {
        signature::detect(bytes)
    }

    /// The format that a path's extension names, in either case. A last `.gz` is skipped.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let path = signature::without_gzip_extension(path.as_ref());
        path.extension()?.to_str()?.parse().ok()
    }

    /// The usual extension, without its dot.
    pub fn extension(self) -> &'static str {
        self.files().0
    }

    /// The extension of the second file, for a format that has two.
    pub fn partner_extension(self) -> Option<&'static str> {
        match self.files().1 {
            Storage::Pair(extension) => Some(extension),
            Storage::Binary | Storage::Text => None,
        }
    }

    /// Whether files of this format are text.
    pub fn is_text(self) -> bool {
        self.files().1 == Storage::Text
    }

    /// The extension, and how the data is stored.
    fn files(self) -> (&'static str, Storage) {
        match self {
            Self::RawArray => ("ra", Storage::Binary),
            Self::MmRepr => ("mm-repr", Storage::Binary),
            Self::MmDist => ("mm-dist", Storage::Binary),
            Self::Map => ("map", Storage::Text),
            Self::Mgs => ("mgs", Storage::Binary),
            Self::Mgz => ("mgz", Storage::Binary),
            Self::MgsPair => ("index", Storage::Pair("data")),
            Self::Mtrx => ("mtrx", Storage::Binary),
            Self::Npy => ("npy", Storage::Binary),
            Self::Csv => ("csv", Storage::Text),
            Self::Tsv => ("tsv", Storage::Text),
            Self::MatrixMarket => ("mtx", Storage::Text),
            Self::Edges => ("edges", Storage::Text),
            Self::Dot => ("dot", Storage::Text),
            Self::Json => ("json", Storage::Text),
            Self::Cfl => ("cfl", Storage::Pair("hdr")),
            Self::Phylip => ("phy", Storage::Text),
        }
    }
}

#[derive(PartialEq)]
enum Storage {
    Binary,
    Text,
    /// A binary file, and a second file with this extension.
    Pair(&'static str),
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.extension())
    }
}

impl FromStr for Format {
    type Err = ParseFormatError;

    fn from_str(name: &str) -> Result<Self, ParseFormatError> {
        let extensions = Self::ALL.iter().map(|&format| (format.extension(), format));
        let mut names = extensions.chain(Self::ALIASES.iter().copied());
        let named = names.find(|(own, _)| own.eq_ignore_ascii_case(name));
        named.map(|(_, format)| format).ok_or(ParseFormatError(()))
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
