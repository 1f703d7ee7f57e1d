use std::path::PathBuf;

use super::{DType, Error, Result};
use crate::{Format, Limits};

/// The mark before a number's fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// How to read an input. A format ignores the options that are not its own.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// What the input may expand to, and how many threads may work on it.
    pub limits: Limits,
    /// RawArray: the codec, where two readings fit.
    pub codec: Option<rawarray::Codec>,
    /// mm-repr and mm-dist: read what is whole of a file that is cut off.
    pub salvage: bool,
    /// MGS pairs: the version, where the files do not tell.
    pub mgs_version: Option<mgs::Version>,
    /// MGS pairs: the id width, where the files do not tell.
    pub id_width: Option<mgs::IdWidth>,
    /// MGS: the revision of a CG file, where two readings fit.
    pub cg_revision: Option<mgs::CgRevision>,
    /// MTRX: which of several matrices, from 0.
    pub item: Option<usize>,
    /// Tables: the byte between cells. A space stands for any run of spaces.
    pub delimiter: Option<u8>,
    /// Tables: the decimal mark.
    pub decimal: Option<Decimal>,
    /// Tables: whether a row of column names comes before the data.
    pub header: Option<bool>,
    /// Tables: the first column labels the rows, even if it holds numbers.
    pub row_labels: bool,
    /// Tables: how many lines to pass over at the top.
    pub skip_rows: u64,
    /// Tables: an empty cell among numbers is NaN.
    pub empty_as_nan: bool,
}

/// How to write an output. An option that is not the format's own is an error.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct WriteOptions {
    /// Allow values to change and data to be dropped.
    pub lossy: bool,
    /// The type of the values or weights, instead of the input's.
    pub dtype: Option<DType>,
    /// Distances as SciPy's condensed vector: the output's, or for mm-dist output the input's.
    pub condensed: bool,
    /// RawArray: the codec.
    pub codec: Option<rawarray::Codec>,
    /// RawArray: store the data big-endian.
    pub big_endian: bool,
    /// mm-repr and Matrix Market: leave out the zeros of an array.
    pub sparse: bool,
    /// .map: the kind, instead of the input's or NV.
    pub map_kind: Option<mapfile::Kind>,
    /// .map: the version, instead of the input's or 2.
    pub map_version: Option<mapfile::Version>,
    /// MGS: the version, instead of 3.0, 3.2 for a command stream, or 2 for a pair.
    pub mgs_version: Option<mgs::Version>,
    /// MGS pairs: the id width, instead of the smallest that will do.
    pub id_width: Option<mgs::IdWidth>,
    /// MGS 3: how lists end.
    pub scheme: Option<mgs::Scheme>,
    /// MGS 3.0: use this project's Huffman code.
    pub huffman: bool,
    /// MGS command streams: the window.
    pub window: Option<mgs::Window>,
    /// Graphs: keep ids that have gaps, which become vertices without edges.
    pub keep_ids: bool,
    /// Graphs: a file to save each vertex's old id or name in, and its new id.
    pub id_map: Option<PathBuf>,
    /// Where a transposition of over 32 MiB keeps its temporary file, instead of beside the
    /// output or, for a stream, in the system's folder.
    pub temp_dir: Option<PathBuf>,
}

impl WriteOptions {
    /// Fails if an option means nothing to `format`. Every conversion starts with this.
    pub fn check(&self, format: Format) -> Result {
        use Format::*;
        let arrays = &[
            RawArray,
            MmRepr,
            MmDist,
            Mtrx,
            Npy,
            Csv,
            Tsv,
            MatrixMarket,
            Json,
        ][..];
        let (mgs, numbered) = (
            &[Mgs, Mgz, MgsPair][..],
            &[Mgs, Mgz, MgsPair, MatrixMarket, Map][..],
        );
        let options = [
            ("--condensed", self.condensed, arrays),
            ("--codec", self.codec.is_some(), &[RawArray]),
            ("--big-endian", self.big_endian, &[RawArray]),
            ("--sparse", self.sparse, &[MmRepr, MatrixMarket]),
            ("--map-kind", self.map_kind.is_some(), &[Map]),
            ("--to-map-version", self.map_version.is_some(), &[Map]),
            ("--to-mgs-version", self.mgs_version.is_some(), mgs),
            ("--to-id-bytes", self.id_width.is_some(), mgs),
            ("--scheme", self.scheme.is_some(), &[Mgs, Mgz]),
            ("--huffman", self.huffman, &[Mgs]),
            ("--window", self.window.is_some(), &[Mgz]),
            ("--keep-ids", self.keep_ids, &[numbered, arrays].concat()),
            (
                "--id-map",
                self.id_map.is_some(),
                &[numbered, arrays].concat(),
            ),
        ];
        match options
            .into_iter()
            .find(|(_, is_set, formats)| *is_set && !formats.contains(&format))
        {
            Some((flag, ..)) => Err(Error::Options(format!(
                "{flag} does not apply to {format} output"
            ))),
            None => Ok(()),
        }
    }
}
