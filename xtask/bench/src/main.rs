//! Runs each piece of work beside its peer, checks that they agree, and prints the ratios.

mod arrays;
mod calls;
mod distances;
mod graphs;
mod growth;
mod heap;
mod measure;
mod opening;
mod package;
mod parts;
mod python;
mod range;
mod slicing;
mod sorting;
mod text;
#[cfg(feature = "webgraph")]
mod web;

use std::path::PathBuf;

use clap::Parser;
use measure::Table;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

type Group = (&'static str, fn(&Args, &mut Table) -> Result);

const GROUPS: [Group; 22] = [
    ("python", package::reading),
    ("calls", calls::everyday),
    ("small", calls::small_files),
    ("names", calls::side_files),
    ("others", calls::others),
    ("dask", package::cluster),
    ("text", text::run),
    ("sort", sorting::beside_polars),
    ("spill", sorting::past_memory),
    ("order", sorting::bisection),
    ("slice", slicing::run),
    ("growth", growth::run),
    ("open", opening::run),
    ("ra", arrays::files),
    ("lz4", arrays::lz4),
    ("sum", arrays::sums),
    ("dist", distances::run),
    ("ids", graphs::ids),
    ("walk", graphs::walk),
    ("parts", parts::run),
    ("mgz", command_stream),
    ("range", range::run),
];

/// Measures gridfiles beside its peers.
#[derive(Parser)]
#[command(name = "cargo xtask bench", bin_name = "cargo xtask bench")]
struct Args {
    /// The groups of rows to run [default: all]; spill takes 18 GB of disk
    #[arg(value_parser = GROUPS.map(|group| group.0))]
    rows: Vec<String>,
    /// The cnr-2000 graph, as any MGS 3 file
    #[arg(long, value_name = "FILE")]
    cnr: Option<PathBuf>,
    /// SNAP's Cit-HepPh graph, as any MGS 3 file
    #[arg(long, value_name = "FILE")]
    hepph: Option<PathBuf>,
    /// A Python with gridfiles and its extras, Polars and kameris-formats
    #[arg(long, default_value = "python3")]
    python: PathBuf,
    /// The folder for the inputs and outputs [default: the system's temporary one]
    #[arg(long, default_value_os_t = std::env::temp_dir(), hide_default_value = true)]
    folder: PathBuf,
    #[arg(long, env = "GRIDFILES", hide = true)]
    gridfiles: PathBuf,
}

fn main() -> Result {
    let mut args = Args::parse();
    let scratch = tempfile::tempdir_in(&args.folder)?;
    args.folder = scratch.path().to_owned();
    let mut table = Table::start();
    for (name, run) in GROUPS {
        if args.rows.is_empty() || args.rows.iter().any(|row| row == name) {
            run(&args, &mut table)?;
        }
    }
    Ok(())
}

fn command_stream(args: &Args, table: &mut Table) -> Result {
    match &args.cnr {
        #[cfg(feature = "webgraph")]
        Some(path) => web::run(path, args, table)?,
        _ => table.skip("walk, and write, cnr-2000 as `.mgz`", "pass --cnr FILE"),
    }
    Ok(())
}

/// The same numbers on every run (SplitMix64).
fn random() -> impl FnMut() -> u64 {
    let mut state = 0u64;
    move || {
        state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (state ^ state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    }
}
