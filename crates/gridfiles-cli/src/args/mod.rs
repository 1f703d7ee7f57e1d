//! The command line's grammar, and its translation into the library's options.
//!
//! Doc comments on the clap types are the command's help, so a change to one is seen by users.

mod values;

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use gridfiles::convert::support::words;
use gridfiles::convert::{DType, Decimal, Part, ReadOptions, Slice, VertexOrder, WriteOptions};
use gridfiles::mapfile::{self, Kind};
use gridfiles::mgs::{CgRevision, IdWidth, Scheme, Version, Window};
use gridfiles::rawarray::Codec;
use gridfiles::{Format, Limits};

use self::values::{formats, one_of, tolerance};
use crate::plot::Colors;

const EXAMPLES: &str = "\
Examples:
  gridfiles info scan.ra
  gridfiles cat counts.mm-repr --limit 5
  gridfiles convert distances.mm-dist distances.npy
  gridfiles convert citations.edges citations.mgz --id-map ids.tsv
  gridfiles plot scan.ra scan.png --index 40 --log
  gridfiles diff scan.ra scan.cfl

A FILE, IN or OUT of - is stdin or stdout.
Exit status: 0 for success, 1 for a bad file or failed I/O, 2 for bad usage.";

const CONVERT_EXAMPLES: &str = "\
Examples:
  gridfiles convert scan.ra scan.npy
  gridfiles convert volume.cfl plane.npy --slice :,:,5 --squeeze
  gridfiles convert table.csv table.ra --dtype float32 --codec lz4
  gridfiles convert distances.mm-dist condensed.npy --condensed
  gridfiles convert web.mgz - --to edges | head
  gridfiles convert town.map town.dot";

const PARTS: &[(&str, Part)] = &[
    ("magnitude", Part::Magnitude),
    ("real", Part::Real),
    ("imaginary", Part::Imaginary),
    ("phase", Part::Phase),
];

/// Inspect, check, convert and plot RawArray, mm-repr, mm-dist, .map, MGS and IFF MTRX files.
#[derive(Parser)]
#[command(name = "gridfiles", version, after_help = EXAMPLES, max_term_width = 100)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Show what files hold
    #[command(
        after_help = "Examples:\n  gridfiles info scan.ra web.mgz\n  gridfiles info --json *.mm-dist"
    )]
    Info(InfoArgs),
    /// Read files whole, and report their faults and oddities
    #[command(
        after_help = "Examples:\n  gridfiles check town.map\n  gridfiles check old.index --mgs-version 2 --id-bytes 4"
    )]
    Check(CheckArgs),
    /// Print the first values or edges of a file
    #[command(
        after_help = "Examples:\n  gridfiles cat scan.ra\n  gridfiles cat readings.mtrx --item 1 --limit 30"
    )]
    Cat(CatArgs),
    /// Convert a file to another format
    #[command(after_help = CONVERT_EXAMPLES)]
    Convert(Box<ConvertArgs>),
    /// Draw an array, a distance matrix or a graph's adjacency matrix as a PNG
    #[command(
        after_help = "Examples:\n  gridfiles plot scan.ra scan.png --index 40\n  gridfiles plot web.mgz web.png --log"
    )]
    Plot(PlotArgs),
    /// Compare two files of any formats by value
    #[command(
        after_help = "Examples:\n  gridfiles diff scan.ra scan.npy --squeeze\n  gridfiles diff old.mm-dist new.mm-dist --tolerance 1e-6\n\nExit status: 0 if the files are the same, 1 if they differ, 2 for trouble."
    )]
    Diff(DiffArgs),
    /// Print completions for a shell
    #[command(after_help = "Example:\n  source <(gridfiles completions bash)")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub(crate) struct InfoArgs {
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// Print a JSON object a line
    #[arg(long)]
    pub(crate) json: bool,
    #[command(flatten)]
    pub(crate) input: InputArgs,
}

#[derive(Args)]
pub(crate) struct CheckArgs {
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) input: InputArgs,
}

#[derive(Args)]
pub(crate) struct CatArgs {
    pub(crate) file: PathBuf,
    /// How many rows and columns, or edges, to print
    #[arg(long, value_name = "N", default_value_t = 10)]
    pub(crate) limit: usize,
    #[command(flatten)]
    pub(crate) select: SelectArgs,
    #[command(flatten)]
    pub(crate) input: InputArgs,
}

#[derive(Args)]
pub(crate) struct PlotArgs {
    #[arg(value_name = "IN")]
    pub(crate) source: PathBuf,
    #[arg(value_name = "OUT.png")]
    pub(crate) target: PathBuf,
    /// Which slice of a volume, or which matrix, from 0 [default: a mosaic of them]
    #[arg(long, value_name = "N")]
    pub(crate) index: Option<u64>,
    /// Use a logarithmic colour scale, as a large graph does anyway
    #[arg(long)]
    pub(crate) log: bool,
    /// Use a linear colour scale, even for a large graph
    #[arg(long, conflicts_with = "log")]
    pub(crate) linear: bool,
    /// What to show of complex numbers [default: magnitude, or real if that is all there is]
    #[arg(long, value_parser = one_of(PARTS))]
    pub(crate) part: Option<Part>,
    /// The colours
    #[arg(long, default_value = "viridis", value_parser = one_of(&[("viridis", Colors::Viridis), ("gray", Colors::Gray)]))]
    pub(crate) colors: Colors,
    /// The longest side of the picture; a larger input is averaged down to it
    #[arg(long, value_name = "PIXELS", default_value_t = 768, value_parser = clap::value_parser!(u32).range(1..=4096))]
    pub(crate) size: u32,
    /// Draw only the values, a pixel each, without axes or colour bar
    #[arg(long)]
    pub(crate) bare: bool,
    /// Replace an existing OUT
    #[arg(long)]
    pub(crate) force: bool,
    #[command(flatten)]
    pub(crate) select: SelectArgs,
    #[command(flatten)]
    pub(crate) input: InputArgs,
}

#[derive(Args)]
pub(crate) struct ConvertArgs {
    #[arg(value_name = "IN")]
    pub(crate) source: PathBuf,
    #[arg(value_name = "OUT")]
    pub(crate) target: PathBuf,
    /// The output's format, instead of its extension's
    #[arg(long, value_name = "FORMAT", value_parser = formats(), ignore_case = true)]
    pub(crate) to: Option<Format>,
    /// Replace an existing OUT
    #[arg(long)]
    pub(crate) force: bool,
    #[command(flatten)]
    pub(crate) output: OutputArgs,
    #[command(flatten)]
    pub(crate) select: SelectArgs,
    #[command(flatten)]
    pub(crate) input: InputArgs,
}

#[derive(Args)]
pub(crate) struct DiffArgs {
    #[arg(value_name = "A")]
    pub(crate) one: PathBuf,
    #[arg(value_name = "B")]
    pub(crate) other: PathBuf,
    /// How far apart two numbers may be, and still count as the same
    #[arg(long, value_name = "X", default_value = "0", value_parser = tolerance)]
    pub(crate) tolerance: f64,
    #[command(flatten)]
    pub(crate) select: SelectArgs,
    #[command(flatten)]
    pub(crate) input: InputArgs,
}

#[derive(Args)]
#[command(next_help_heading = "Arrays")]
pub(crate) struct SelectArgs {
    /// Read only this part, in NumPy's basic indexing, such as :,:,5 or 0:100:2 or ...,-1
    #[arg(long, value_name = "INDICES", allow_hyphen_values = true)]
    pub(crate) slice: Option<Slice>,
    /// Leave out the dimensions of 1, after slicing
    #[arg(long)]
    pub(crate) squeeze: bool,
    /// Name the points or the matrices: a name on each line, an id map, or kameris's metadata.json
    #[arg(long, value_name = "FILE")]
    pub(crate) labels: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct OutputArgs {
    /// Allow values to change and data to be dropped
    #[arg(long)]
    lossy: bool,
    /// The type of the values or weights, by NumPy's name: uint8, float32, complex64, ...
    #[arg(long, value_name = "TYPE")]
    dtype: Option<DType>,
    /// Write distances as SciPy's condensed vector; for mm-dist output, read one
    #[arg(long)]
    condensed: bool,
    /// ra: how to encode the data
    #[arg(long, value_parser = one_of(words::CODECS))]
    codec: Option<Codec>,
    /// ra: store the data big-endian
    #[arg(long)]
    big_endian: bool,
    /// mm-repr, mtx: leave out the zeros
    #[arg(long)]
    sparse: bool,
    /// mm-repr: make each row of a table a matrix, as kameris does with genomes
    #[arg(long)]
    matrix_per_row: bool,
    /// map: which kind to write [default: the input's, or nv]
    #[arg(long, value_name = "KIND", value_parser = one_of(words::MAP_KINDS))]
    map_kind: Option<Kind>,
    /// map: the version; the authors' library reads only 3 [default: the input's, or 2]
    #[arg(long, value_name = "VERSION", value_parser = one_of(words::MAP_VERSIONS))]
    to_map_version: Option<mapfile::Version>,
    /// MGS: the version [default: 3.0 for mgs, 3.2 for mgz, 2 for index]
    #[arg(long, value_name = "VERSION", value_parser = one_of(words::MGS_VERSIONS))]
    to_mgs_version: Option<Version>,
    /// index: the bytes in an id [default: the least of 1, 2, 4 and 8 that will do]
    #[arg(long, value_name = "N", value_parser = words::id_width)]
    to_id_bytes: Option<IdWidth>,
    /// mgs: end lists with a zero, or put their degrees first [default: lists]
    #[arg(long, value_parser = one_of(words::SCHEMES))]
    scheme: Option<Scheme>,
    /// mgs: compress with this project's Huffman code
    #[arg(long)]
    huffman: bool,
    /// mgz: how many recent lists to search, a power of two from 4 to 512 [default: 64]
    #[arg(long, value_name = "N", value_parser = words::window)]
    window: Option<Window>,
    /// MGS: renumber the vertices; bisection makes most mgz files smaller
    #[arg(long, value_parser = one_of(words::ORDERS))]
    order: Option<VertexOrder>,
    /// Graphs: reverse every edge
    #[arg(long)]
    transpose: bool,
    /// Graphs: keep ids that have gaps, which become vertices without edges
    #[arg(long)]
    keep_ids: bool,
    /// Graphs: save each vertex's old id or name, a tab and its new id
    #[arg(long, value_name = "FILE")]
    id_map: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub(crate) struct InputArgs {
    /// The input's format, instead of what its content or extension says
    #[arg(long, value_name = "FORMAT", value_parser = formats(), ignore_case = true)]
    pub(crate) from: Option<Format>,
    /// ra: the codec, where two readings fit
    #[arg(long, value_name = "CODEC", value_parser = one_of(words::CODECS))]
    from_codec: Option<Codec>,
    /// mm-repr, mm-dist: read what is whole of a file that is cut off
    #[arg(long)]
    salvage: bool,
    /// index: the pair's version, where the files do not tell
    #[arg(long, value_name = "VERSION", value_parser = one_of(words::PAIR_VERSIONS))]
    mgs_version: Option<Version>,
    /// index: the bytes in an id, where the files do not tell
    #[arg(long, value_name = "N", value_parser = words::id_width)]
    id_bytes: Option<IdWidth>,
    /// mgz: the meaning of a CG header, where both decode the file
    #[arg(long, value_name = "REVISION", value_parser = one_of(words::CG_REVISIONS))]
    cg_revision: Option<CgRevision>,
    /// mtrx: which of several matrices, from 0
    #[arg(long, value_name = "N")]
    item: Option<usize>,
    /// Tables: the character between cells, or tab or space
    #[arg(long, value_name = "CHAR", value_parser = words::delimiter)]
    delimiter: Option<u8>,
    /// Tables: the decimal mark
    #[arg(long, value_name = "MARK", value_parser = one_of(words::DECIMALS))]
    decimal: Option<Decimal>,
    /// Tables: whether a row of column names comes first
    #[arg(long, value_parser = one_of(words::ANSWERS))]
    header: Option<bool>,
    /// Tables: the first column labels the rows, even if it holds numbers
    #[arg(long)]
    row_labels: bool,
    /// Tables: how many lines to skip at the top
    #[arg(long, value_name = "N")]
    skip_rows: Option<u64>,
    /// Tables: read an empty cell among numbers as NaN
    #[arg(long)]
    empty_as_nan: bool,
    /// Tables: the columns to read, by name or by number from 1; for edges, SOURCE,TARGET[,WEIGHT]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    columns: Vec<String>,
    /// Graphs: each edge goes both ways
    #[arg(long)]
    undirected: bool,
    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
struct LimitArgs {
    /// What a file may expand to, such as 8G [default: 512M or 128 times its size]
    #[arg(long, value_name = "N", value_parser = words::byte_count)]
    max_bytes: Option<u64>,
    /// The memory for sorting and other data that is kept, from 64M; the rest goes to disk [default: 1G]
    #[arg(long, value_name = "N", value_parser = words::memory)]
    max_memory: Option<u64>,
    /// How many dimensions an array may have [default: 128]
    #[arg(long, value_name = "N")]
    max_dims: Option<usize>,
    /// How deep chunks may nest, up to 512 [default: 128]
    #[arg(long, value_name = "N")]
    max_depth: Option<usize>,
    /// How long a line of text may be [default: 64M]
    #[arg(long, value_name = "N", value_parser = words::byte_count)]
    max_line: Option<u64>,
    /// How many threads may work at once [default: one a core]
    #[arg(long, value_name = "N")]
    max_threads: Option<usize>,
}

impl LimitArgs {
    fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        if let Some(bytes) = self.max_bytes {
            limits = limits.with_max_bytes(bytes);
        }
        if let Some(dims) = self.max_dims {
            limits = limits.with_max_dims(dims);
        }
        if let Some(levels) = self.max_depth {
            limits = limits.with_max_depth(levels);
        }
        if let Some(bytes) = self.max_line {
            limits = limits.with_max_line(bytes.try_into().unwrap_or(usize::MAX));
        }
        if let Some(threads) = self.max_threads {
            limits = limits.with_max_threads(threads);
        }
        limits
    }
}

impl InputArgs {
    pub(crate) fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.format = self.from;
        options.limits = self.limits.limits();
        options.max_memory = self.limits.max_memory;
        options.codec = self.from_codec;
        options.salvage = self.salvage;
        options.mgs_version = self.mgs_version;
        options.id_width = self.id_bytes;
        options.cg_revision = self.cg_revision;
        options.item = self.item;
        options.delimiter = self.delimiter;
        options.decimal = self.decimal;
        options.header = self.header;
        options.row_labels = self.row_labels;
        options.skip_rows = self.skip_rows.unwrap_or(0);
        options.empty_as_nan = self.empty_as_nan;
        options.undirected = self.undirected;
        options.with_columns(self.columns.iter().map(String::as_str))
    }
}

impl OutputArgs {
    pub(crate) fn options(&self) -> WriteOptions {
        let mut options = WriteOptions::default();
        options.lossy = self.lossy;
        options.dtype = self.dtype;
        options.condensed = self.condensed;
        options.codec = self.codec;
        options.big_endian = self.big_endian;
        options.sparse = self.sparse;
        options.matrix_per_row = self.matrix_per_row;
        options.map_kind = self.map_kind;
        options.map_version = self.to_map_version;
        options.mgs_version = self.to_mgs_version;
        options.id_width = self.to_id_bytes;
        options.scheme = self.scheme;
        options.huffman = self.huffman;
        options.window = self.window;
        options.order = self.order;
        options.transpose = self.transpose;
        options.keep_ids = self.keep_ids;
        options.id_map.clone_from(&self.id_map);
        options
    }
}
