//! Reading and writing text, beside Polars and SciPy.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::measure::{Cost, Row, Table, require};
use crate::python::{cost, cost_of_convert, cost_of_writing, in_turn, succeeds};
use crate::{Args, Result, random};

const EDGES: u64 = 50_000_000;
const VERTICES: u64 = 5_000_000;
const FLOAT_ROWS: u64 = 200_000;
const FLOAT_COLUMNS: u64 = 50;
const ENTRIES: u64 = 10_000_000;
const MATRIX_SIDE: u64 = 1_000_000;

pub(crate) fn run(args: &Args, table: &mut Table) -> Result {
    if !succeeds(args, "has", &[&"polars", &"scipy"]) {
        table.skip(
            "reading and writing text",
            "pass --python with Polars and SciPy",
        );
        return Ok(());
    }
    edges(args, table)?;
    floats(args, table)?;
    matrix_market(args, table)
}

fn add(table: &mut Table, work: &str, peer: &str, [ours, theirs]: [Cost; 2]) {
    let target = 1.0;
    table.add(Row { work, peer, target }, ours, theirs);
}

/// Writes a file, and syncs it so that its writing does not slow the first row.
pub(crate) fn generate(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
) -> Result {
    let mut out = BufWriter::new(File::create(path)?);
    write(&mut out)?;
    Ok(out.into_inner()?.sync_all()?)
}

/// A float between -1 and 1, with all its 16 or 17 digits.
fn float(word: u64) -> f64 {
    word.cast_signed() as f64 / i64::MAX as f64
}

fn edges(args: &Args, table: &mut Table) -> Result {
    let [list, graph, ours, peer] = ["sorted.edges", "sorted.mgs", "ours.edges", "peer.edges"]
        .map(|name| args.folder.join(name));
    let mut random = random();
    generate(&list, |out| {
        // The degrees vary, with a mean of ten.
        let mut source = 1;
        for _ in 0..EDGES {
            writeln!(out, "{source}\t{}", random() % VERTICES + 1)?;
            source += u64::from(random().is_multiple_of(EDGES / VERTICES));
        }
        Ok(())
    })?;

    let costs = in_turn(
        || cost_of_convert(args, &list, &graph, &[]),
        || cost(args, "read_csv", &[&list]),
    )?;
    add(
        table,
        "50 million sorted edges, text to `.mgs`",
        "Polars `read_csv` alone",
        costs,
    );

    let work = "the same back to text, both synced";
    let costs = in_turn(
        || cost_of_convert(args, &graph, &ours, &[]),
        || cost_of_writing(args, "write_csv", &list, &peer),
    )?;
    require(succeeds(args, "same_tables", &[&ours, &peer]), work)?;
    add(table, work, "Polars `write_csv` alone", costs);
    for path in [list, graph, ours, peer] {
        fs::remove_file(path)?;
    }
    Ok(())
}

fn floats(args: &Args, table: &mut Table) -> Result {
    let [csv, npy, ours, peer] =
        ["floats.csv", "floats.npy", "ours.csv", "peer.csv"].map(|name| args.folder.join(name));
    let mut random = random();
    generate(&csv, |out| {
        for position in 1..=FLOAT_ROWS * FLOAT_COLUMNS {
            let end = if position.is_multiple_of(FLOAT_COLUMNS) {
                '\n'
            } else {
                ','
            };
            write!(out, "{:?}{end}", float(random()))?;
        }
        Ok(())
    })?;

    let work = "200,000 x 50 floats, CSV to `.npy`";
    let costs = in_turn(
        || cost_of_convert(args, &csv, &npy, &[]),
        || cost(args, "read_csv", &[&csv]),
    )?;
    require(succeeds(args, "same_values", &[&csv, &npy]), work)?;
    add(table, work, "Polars `read_csv` alone", costs);

    let work = "the same back to CSV, both synced";
    let costs = in_turn(
        || cost_of_convert(args, &npy, &ours, &[]),
        || cost_of_writing(args, "write_csv", &csv, &peer),
    )?;
    require(succeeds(args, "same_tables", &[&ours, &peer]), work)?;
    add(table, work, "Polars `write_csv` alone", costs);
    for path in [csv, npy, ours, peer] {
        fs::remove_file(path)?;
    }
    Ok(())
}

fn matrix_market(args: &Args, table: &mut Table) -> Result {
    let path = args.folder.join("entries.mtx");
    let mut random = random();
    generate(&path, |out| {
        writeln!(out, "%%MatrixMarket matrix coordinate real general")?;
        writeln!(out, "{MATRIX_SIDE} {MATRIX_SIDE} {ENTRIES}")?;
        for _ in 0..ENTRIES {
            let [row, column] = [random(), random()].map(|word| word % MATRIX_SIDE + 1);
            writeln!(out, "{row} {column} {:e}", float(random()))?;
        }
        Ok(())
    })?;
    let costs = in_turn(
        || cost(args, "command", &[&args.gridfiles, &"check", &path]),
        || cost(args, "mmread", &[&path]),
    )?;
    add(
        table,
        "`check` a 10-million-entry `.mtx`",
        "SciPy `mmread`",
        costs,
    );
    Ok(fs::remove_file(path)?)
}
