//! Prints the ten vertices with the highest PageRank.
//!
//! `cargo run --release -p mgs --features petgraph --example rank_citations -- GRAPH ITERATIONS`
//!
//! petgraph's `page_rank` is quadratic: each iteration walks the whole graph once for every
//! vertex. On tens of thousands of vertices, start with one iteration.

use std::error::Error;

use mgs::{FileBytes, Graph};

const DAMPING: f64 = 0.85;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [path, iterations] = &arguments[..] else {
        return Err("usage: rank_citations GRAPH ITERATIONS".into());
    };
    let iterations = iterations.parse()?;
    let bytes = FileBytes::read(path)?;
    let csr = Graph::parse(&bytes)?.to_csr::<u32>()?;

    let scores = petgraph::algo::page_rank(&csr, DAMPING, iterations);
    let mut ranks: Vec<(u32, f64)> = (1..).zip(scores).collect();
    ranks.sort_by(|a, b| b.1.total_cmp(&a.1));
    for (vertex, rank) in ranks.iter().take(10) {
        println!("{vertex}\t{rank:.6}");
    }
    Ok(())
}
