//! The command line's grammar. Each command has its own arguments here, and gets the library's
//! options from their table.
//!
//! Doc comments on the clap types are the command's help, so a change to one is seen by users.

mod table;
mod values;

use std::ffi::OsString;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand};
use gridfiles::convert::Part;
use gridfiles::convert::frontend::Options;

use self::values::{one_of, range, tolerance};
use crate::plot::Colors;

const EXAMPLES: &str = "\
Examples:
  gridfiles info scan.ra
  gridfiles cat counts.mm-repr --limit 5
  gridfiles convert distances.mm-dist distances.npy
  gridfiles convert citations.edges citations.mgz
  gridfiles plot scan.ra scan.png --index 40 --log
  gridfiles diff scan.ra scan.cfl

Use - in place of a file name to read from stdin or to write to stdout.
The exit status is 0 for success, 1 for a bad file or failed I/O, and 2 for bad usage.";

const CONVERT_EXAMPLES: &str = "\
Examples:
  gridfiles convert scan.ra scan.npy
  gridfiles convert volume.cfl plane.npy --slice :,:,5 --squeeze
  gridfiles convert scans/*.ra arrays/ --to npy
  gridfiles convert web.mgz - --to edges | head";

const PARTS: &[(&str, Part)] = &[
    ("magnitude", Part::Magnitude),
    ("real", Part::Real),
    ("imaginary", Part::Imaginary),
    ("phase", Part::Phase),
];

/// Inspect, check, convert and plot RawArray, mm-repr, mm-dist, .map, MGS and IFF MTRX files.
#[derive(Parser)]
#[command(name = "gridfiles", version, after_help = EXAMPLES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Show what files hold
    #[command(
        after_help = "Examples:\n  gridfiles info scan.ra web.mgz\n  gridfiles info --json *.mm-dist"
    )]
    Info(InfoArgs),
    /// Read whole files, and report any errors and warnings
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
    #[command(
        override_usage = "gridfiles convert [OPTIONS] <IN>... <OUT>",
        after_help = CONVERT_EXAMPLES
    )]
    Convert(ConvertArgs),
    /// Draw an array, a distance matrix or a graph's adjacency matrix as a PNG
    #[command(
        after_help = "Examples:\n  gridfiles plot scan.ra scan.png --index 40\n  gridfiles plot web.mgz web.png --log"
    )]
    Plot(PlotArgs),
    /// Compare two files of any formats by value
    #[command(
        after_help = "Examples:\n  gridfiles diff scan.ra scan.npy --squeeze\n  gridfiles diff old.mm-dist new.mm-dist --tolerance 1e-6\n\nThe exit status is 0 if the files are the same, 1 if they differ, and 2 after an error."
    )]
    Diff(DiffArgs),
    /// Print completions for a shell
    #[command(after_help = "Example:\n  source <(gridfiles completions bash)")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub(crate) struct InfoArgs {
    /// The files to read
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// Print one JSON object for each file
    #[arg(long)]
    pub(crate) json: bool,
}

#[derive(Args)]
pub(crate) struct CheckArgs {
    /// The files to read
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
}

#[derive(Args)]
pub(crate) struct CatArgs {
    /// The file to read
    pub(crate) file: PathBuf,
    /// How many rows and columns, or edges, to print [default: 10, or all the edges of a vertex]
    #[arg(long, value_name = "N")]
    pub(crate) limit: Option<usize>,
    /// Print only the edges from this vertex, given by its name or by its id in the file
    #[arg(long, value_name = "V")]
    pub(crate) vertex: Option<String>,
}

#[derive(Args)]
pub(crate) struct PlotArgs {
    /// The file to read
    #[arg(value_name = "IN")]
    pub(crate) source: PathBuf,
    /// The picture to write
    #[arg(value_name = "OUT.png")]
    pub(crate) target: PathBuf,
    /// Which slice of a volume, or which matrix, from 0 [default: a mosaic of them]
    #[arg(long, value_name = "N")]
    pub(crate) index: Option<u64>,
    /// Use a logarithmic colour scale, which is the default for a large graph
    #[arg(long)]
    pub(crate) log: bool,
    /// Use a linear colour scale, even for a large graph
    #[arg(long, conflicts_with = "log")]
    pub(crate) linear: bool,
    /// The values at the two ends of the colour scale [default: the smallest and the largest]
    #[arg(long, value_name = "LOW:HIGH", value_parser = range, allow_hyphen_values = true)]
    pub(crate) range: Option<RangeInclusive<f64>>,
    /// What to show of complex numbers [default: magnitude, or real if there are no imaginary parts]
    #[arg(long, value_parser = one_of(PARTS))]
    pub(crate) part: Option<Part>,
    /// The colours
    #[arg(long, default_value = "viridis", value_parser = one_of(&[("viridis", Colors::Viridis), ("gray", Colors::Gray)]))]
    pub(crate) colors: Colors,
    /// The longest side of the picture, without its axes; a larger input is averaged down [default: 768]
    #[arg(long, value_name = "PIXELS", value_parser = clap::value_parser!(u32).range(1..=4096))]
    pub(crate) size: Option<u32>,
    /// Draw one pixel for each value, up to --size, without axes or a colour bar
    #[arg(long)]
    pub(crate) bare: bool,
    /// Replace OUT if it exists
    #[arg(long)]
    pub(crate) force: bool,
}

#[derive(Args)]
pub(crate) struct ConvertArgs {
    // This is one list because clap allows no option between a list and the argument that follows it.
    /// The file to read (IN), and then the file to write (OUT). There may be several inputs if OUT is a
    /// directory. An option marked "ra:" applies only to that format
    #[arg(value_name = "PATH", required = true)]
    pub(crate) paths: Vec<PathBuf>,
}

#[derive(Args)]
pub(crate) struct DiffArgs {
    /// The first file
    #[arg(value_name = "A")]
    pub(crate) one: PathBuf,
    /// The second file
    #[arg(value_name = "B")]
    pub(crate) other: PathBuf,
    /// How far apart two numbers may be and still count as equal
    #[arg(long, value_name = "X", default_value = "0", value_parser = tolerance)]
    pub(crate) tolerance: f64,
}

/// The whole grammar.
pub(crate) fn command() -> clap::Command {
    Cli::command().mut_subcommands(table::add_options)
}

/// Parses the arguments, or exits with a usage error.
pub(crate) fn parse(arguments: impl IntoIterator<Item = OsString>) -> (Command, Options) {
    let matches = command().get_matches_from(arguments);
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let (name, own_matches) = matches.subcommand().expect("a command is required");
    (cli.command, table::read_options(name, own_matches))
}
