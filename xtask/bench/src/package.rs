//! The Python package, beside what its users would call without it.

use std::fs;
use std::path::Path;

use gridfiles::mmg_formats::{dist, repr};
use gridfiles::rawarray;

use crate::measure::{Row, Table, require};
use crate::python::{cost, cost_of_convert, in_turn, succeeds};
use crate::{Args, Result, random};

const SIDE: u64 = 8192;
const POINTS: u64 = 10_000;
/// Their distances take 1,099 MiB, more than two workers may use together.
const GENOMES: u64 = 24_000;
const KMERS: u64 = 64;
const WORKER_MEMORY: &str = "500MiB";
const EXAMPLE: &str = "crates/gridfiles-py/examples/pairwise_distances.py";

fn floats(count: u64) -> Vec<f32> {
    let floats = std::iter::repeat_with(random()).map(|word| (word >> 40) as f32);
    floats.take(count as usize).collect()
}

/// Times the reader `ours` on one file, and `peer` on another that has the same values.
fn compare(args: &Args, table: &mut Table, row: Row<'_>, sides: [(&str, &Path); 2]) -> Result {
    let [(ours, our_path), (peer, peer_path)] = sides;
    let agree = succeeds(args, "same_reading", &[&ours, &our_path, &peer, &peer_path]);
    require(agree, row.work)?;
    let [our_cost, peer_cost] = in_turn(
        || cost(args, "reading", &[&ours, &our_path]),
        || cost(args, "reading", &[&peer, &peer_path]),
    )?;
    table.add(row, our_cost, peer_cost);
    Ok(())
}

pub(crate) fn reading(args: &Args, table: &mut Table) -> Result {
    if !succeeds(args, "has", &[&"gridfiles", &"scipy", &"kameris_formats"]) {
        table.skip(
            "the Python package",
            "pass --python with it, SciPy and kameris-formats",
        );
        return Ok(());
    }
    let [ra, npy, distances] = ["a.ra", "a.npy", "a.mm-dist"].map(|name| args.folder.join(name));

    rawarray::save(
        &ra,
        &rawarray::Header::of::<f32>(&[SIDE, SIDE]),
        &floats(SIDE * SIDE),
    )?;
    cost_of_convert(args, &ra, &npy, &[])?;
    let row = Row {
        work: "Python: `read_array` of a 256 MiB `.ra`",
        peer: "`numpy.load`",
        target: 1.3,
    };
    compare(args, table, row, [("read_array", &ra), ("load", &npy)])?;

    let triangle = floats(POINTS * (POINTS - 1) / 2);
    dist::save(&distances, &dist::Header::of::<f32>(POINTS), &triangle)?;
    drop(triangle);
    let row = Row {
        work: "Python: `read_array` of a 10,000-point `.mm-dist`",
        peer: "`kameris-formats`",
        target: 10.0,
    };
    compare(
        args,
        table,
        row,
        [("read_array", &distances), ("kameris", &distances)],
    )
}

/// Runs the example once each way. Memory is the peak of its largest process.
pub(crate) fn cluster(args: &Args, table: &mut Table) -> Result {
    let row = Row {
        work: "Dask: 1,099 MiB of distances, on two workers of 500 MiB",
        peer: "one worker",
        target: 1.5,
    };
    if !succeeds(args, "has", &[&"gridfiles", &"scipy", &"distributed"]) {
        table.skip(row.work, "pass --python with the package, SciPy and Dask");
        return Ok(());
    }
    let [counts, by_one, by_two] =
        ["counts.mm-repr", "one.mm-dist", "two.mm-dist"].map(|name| args.folder.join(name));
    let header = repr::Header::of::<f32>([GENOMES, 1, KMERS]);
    repr::save(&counts, &header, &floats(GENOMES * KMERS))?;
    let run = |target: &Path, workers: &str| {
        let memory = format!("--memory={WORKER_MEMORY}");
        let workers = format!("--workers={workers}");
        cost(
            args,
            "command",
            &[&args.python, &EXAMPLE, &counts, &target, &memory, &workers],
        )
    };
    let one = run(&by_one, "1")?;
    let two = run(&by_two, "2")?;
    require(fs::read(&by_one)? == fs::read(&by_two)?, row.work)?;
    table.add(row, two, one);
    fs::remove_file(by_one)?;
    Ok(fs::remove_file(by_two)?)
}
