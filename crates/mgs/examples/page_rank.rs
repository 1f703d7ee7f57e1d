//! Prints the ten vertices with the highest PageRank, working on all cores over a file that stays
//! compressed. Beside the file, it takes 24 bytes of memory a vertex and 8 more for each core.
//!
//! `cargo run --release -p mgs --example page_rank -- web.mgz`

use std::error::Error;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use mgs::{FileBytes, Graph, Part};

const DAMPING: f64 = 0.85;
/// The ranks are final once a round moves less than this of their sum, which is 1.
const TOLERANCE: f64 = 1e-6;
/// With several parts for each thread, one that finishes early takes over some of the work.
const PARTS_PER_THREAD: usize = 8;

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: page_rank GRAPH")?;
    let bytes = FileBytes::read(path)?;
    let graph = Graph::parse(&bytes)?;
    let threads = thread::available_parallelism()?.get();
    let parts = graph.split(threads * PARTS_PER_THREAD)?;

    let count = usize::try_from(graph.vertex_count())?;
    let mut ranks = vec![1.0 / count as f64; count];
    loop {
        let received = spread_on_threads(&graph, &parts, &ranks, threads)?;
        // What no link passes on is shared among all vertices.
        let rest = (1.0 - received.iter().sum::<f64>()) / count as f64;
        let mut change = 0.0;
        for (rank, received) in ranks.iter_mut().zip(received) {
            change += (received + rest - *rank).abs();
            *rank = received + rest;
        }
        if change < TOLERANCE {
            break;
        }
    }

    let mut best: Vec<(u64, f64)> = (1..).zip(ranks).collect();
    best.sort_by(|a, b| b.1.total_cmp(&a.1));
    for (vertex, rank) in best.iter().take(10) {
        println!("{vertex}\t{rank:.6}");
    }
    Ok(())
}

/// What each vertex receives from its parents in one round.
fn spread_on_threads(
    graph: &Graph<'_>,
    parts: &[Part],
    ranks: &[f64],
    threads: usize,
) -> Result<Vec<f64>, mgs::Error> {
    let next_part = AtomicUsize::new(0);
    let work = || {
        let mut received = vec![0.0; ranks.len()];
        while let Some(part) = parts.get(next_part.fetch_add(1, Ordering::Relaxed)) {
            spread(graph, part, ranks, &mut received)?;
        }
        Ok::<_, mgs::Error>(received)
    };
    thread::scope(|scope| {
        let others: Vec<_> = (1..threads).map(|_| scope.spawn(work)).collect();
        let mut total = work()?;
        for other in others {
            let received = other.join().expect("a thread panicked")?;
            for (sum, share) in total.iter_mut().zip(received) {
                *sum += share;
            }
        }
        Ok(total)
    })
}

fn spread(
    graph: &Graph<'_>,
    part: &Part,
    ranks: &[f64],
    received: &mut [f64],
) -> Result<(), mgs::Error> {
    let mut lists = graph.lists_in::<u64>(part)?;
    while let Some((vertex, children)) = lists.next_list()? {
        let share = DAMPING * ranks[vertex as usize - 1] / children.len() as f64;
        for &child in children {
            received[child as usize - 1] += share;
        }
    }
    Ok(())
}
