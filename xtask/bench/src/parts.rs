//! Walking a graph in parts on two threads, beside one walk on one.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use gridfiles::FileBytes;
use gridfiles::mgs::{self, Graph, Part};

use crate::graphs::{digest, graph, walk_file};
use crate::measure::{Row, Table};
use crate::{Args, Result};

const PARTS: usize = 8;

pub(crate) fn run(args: &Args, table: &mut Table) -> Result {
    let csr = graph()?;
    let plain = mgs::write(Vec::new(), &csr.header(), &csr)?;
    compare(
        "walk the plain `.mgs` in parts, on two threads",
        &plain,
        table,
    )?;
    let work = "walk cnr-2000 as `.mgz` in parts, on two threads";
    match &args.cnr {
        Some(path) => compare(work, &FileBytes::read(path)?, table)?,
        None => table.skip(work, "pass --cnr FILE"),
    }
    Ok(())
}

fn compare(work: &str, bytes: &[u8], table: &mut Table) -> Result {
    let graph = Graph::parse(bytes)?;
    let parts = graph.split(PARTS)?;
    let row = Row {
        work,
        peer: "one walk, on one",
        target: 1.7,
    };
    table.compare(
        row,
        || walk_on_two_threads(&graph, &parts),
        || walk_file(bytes),
    )
}

fn walk_on_two_threads(graph: &Graph<'_>, parts: &[Part]) -> Result<u64> {
    let next_part = AtomicUsize::new(0);
    let work = || {
        let mut sum = 0;
        while let Some(part) = parts.get(next_part.fetch_add(1, Ordering::Relaxed)) {
            let mut lists = graph.lists_in::<u32>(part)?;
            while let Some((vertex, children)) = lists.next_list()? {
                sum = digest(sum, vertex, children.iter().copied());
            }
        }
        Ok::<u64, mgs::Error>(sum)
    };
    thread::scope(|scope| {
        let other = scope.spawn(work);
        Ok(work()? + other.join().map_err(|_| "a thread panicked")??)
    })
}
