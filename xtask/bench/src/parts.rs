//! Walking a graph in parts on two threads, beside two independent walks at once.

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
        "walk the plain `.mgs` twice, in parts on two threads",
        &plain,
        table,
    )?;
    let work = "walk cnr-2000 as `.mgz` twice, in parts on two threads";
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
        peer: "two independent walks at once",
        target: 0.9,
    };
    table.compare(
        row,
        || Ok(walk_on_two_threads(&graph, &parts)? + walk_on_two_threads(&graph, &parts)?),
        || two_walks_at_once(bytes),
    )
}

/// The cores of a virtual machine are not independent, so this is the most that two threads can do.
fn two_walks_at_once(bytes: &[u8]) -> Result<u64> {
    thread::scope(|scope| {
        let other = scope.spawn(|| walk_file(bytes).map_err(|error| error.to_string()));
        Ok(walk_file(bytes)? + other.join().map_err(|_| "a thread panicked")??)
    })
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
