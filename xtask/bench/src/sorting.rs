//! Sorting edge lists, and putting vertices in a new order.

use std::fs;
use std::io::Write;
use std::path::Path;

use gridfiles::FileBytes;
use gridfiles::mgs::Graph;

use crate::measure::{Cost, Row, Table, require};
use crate::python::{cost, cost_of_convert, in_turn, succeeds};
use crate::text::generate;
use crate::{Args, Result, random};

const EDGES: u64 = 50_000_000;
const MEAN_DEGREE: u64 = 10;

/// Writes edges with no repeats, whose sources jump about.
fn generate_unsorted(path: &Path, edges: u64) -> Result {
    let vertices = edges / MEAN_DEGREE;
    let mut random = random();
    generate(path, |out| {
        for index in 0..edges {
            // A prime that does not divide the count visits every number below it once.
            let shuffled = index * 2_654_435_761 % edges;
            let source = shuffled / MEAN_DEGREE + 1;
            let band = vertices / MEAN_DEGREE;
            let target = shuffled % MEAN_DEGREE * band + random() % band + 1;
            writeln!(out, "{source}\t{target}")?;
        }
        Ok(())
    })
}

fn edge_count(path: &Path) -> Result<u64> {
    Ok(Graph::parse(&FileBytes::read(path)?)?.edge_count()?)
}

pub(crate) fn beside_polars(args: &Args, table: &mut Table) -> Result {
    let work = "50 million unsorted edges, text to `.mgs`";
    if !succeeds(args, "has", &[&"polars"]) {
        table.skip(work, "pass --python with Polars");
        return Ok(());
    }
    let list = args.folder.join("unsorted.edges");
    let graph = args.folder.join("unsorted.mgs");
    generate_unsorted(&list, EDGES)?;
    let [ours, theirs] = in_turn(
        || cost_of_convert(args, &list, &graph, &[]),
        || cost(args, "read_and_sort", &[&list]),
    )?;
    require(edge_count(&graph)? == EDGES, work)?;
    let row = Row {
        work,
        peer: "Polars `read_csv` and `sort`",
        target: 1.0,
    };
    table.add(row, ours, theirs);
    fs::remove_file(list)?;
    Ok(fs::remove_file(graph)?)
}

/// Takes 18 GB of disk, and minutes.
pub(crate) fn past_memory(args: &Args, table: &mut Table) -> Result {
    let list = args.folder.join("unsorted.edges");
    let graph = args.folder.join("unsorted.mgz");
    let convert = |edges| -> Result<Cost> {
        generate_unsorted(&list, edges)?;
        let cost = cost(
            args,
            "own_memory",
            &[&args.gridfiles, &"convert", &list, &graph],
        )?;
        fs::remove_file(&list)?;
        require(edge_count(&graph)? == edges, "sorting past memory")?;
        fs::remove_file(&graph)?;
        Ok(cost)
    };
    let small = convert(EDGES)?;
    let large = convert(10 * EDGES)?;
    let row = Row {
        work: "500 million unsorted edges, text to `.mgz`",
        peer: "the same for 50 million",
        target: 0.08,
    };
    table.add(row, large, small);
    let row = Row {
        work: "its memory",
        peer: "the default `--max-memory`",
        target: 1.0,
    };
    let mebibytes = [(large.peak_bytes >> 20) as f64, 1024.0];
    table.add_amounts(row, mebibytes, |amount| format!("{amount} MiB"));
    Ok(())
}

pub(crate) fn bisection(args: &Args, table: &mut Table) -> Result {
    let work = "Cit-HepPh to `.mgz` with `--order bisection`";
    let Some(source) = &args.hepph else {
        table.skip(work, "pass --hepph FILE");
        return Ok(());
    };
    let target = args.folder.join("ordered.mgz");
    let limit = Cost {
        seconds: 2.0,
        peak_bytes: 0,
    };
    let convert = || cost_of_convert(args, source, &target, &["--order", "bisection"]);
    let [ours, _] = in_turn(convert, || Ok(limit))?;
    let edges = edge_count(&target)?;
    require(edges == edge_count(source)?, work)?;

    let row = |work| Row {
        work,
        peer: "a fixed limit",
        target: 1.0,
    };
    table.add_amounts(row(work), [ours.seconds, limit.seconds], |seconds| {
        format!("{seconds:.2} s")
    });
    let bits = fs::metadata(&target)?.len() as f64 * 8.0 / edges as f64;
    table.add_amounts(row("its bits an edge"), [bits, 7.15], |bits| {
        format!("{bits:.2}")
    });
    Ok(())
}
