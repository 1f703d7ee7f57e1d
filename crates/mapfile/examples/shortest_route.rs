//! Prints the shortest route between a map's default endpoints.
//!
//! `cargo run -p mapfile --features petgraph --example shortest_route -- FILE.map`

use std::error::Error;

use mapfile::{FileBytes, Map};
use petgraph::algo::bellman_ford;
use petgraph::graph::NodeIndex;

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os()
        .nth(1)
        .ok_or("usage: shortest_route FILE.map")?;
    let bytes = FileBytes::read(path)?;
    let map = Map::parse(&bytes)?;
    let (Some(first), Some(last)) = map.endpoints() else {
        return Err("the map has no default first and last node".into());
    };

    // Weights may be negative, which rules out Dijkstra's algorithm.
    let graph = map
        .to_petgraph()
        .map(|_, &name| name, |_, edge| f64::from(edge.weight()));
    let paths = bellman_ford(&graph, first.into())
        .map_err(|_| "a cycle of negative weight can be reached from the first node")?;
    let length = paths.distances[last.index()];
    if length.is_infinite() {
        return Err("no route leads from the first node to the last".into());
    }

    let previous = |node: &NodeIndex| paths.predecessors[node.index()];
    let mut route: Vec<&str> = std::iter::successors(Some(last.into()), previous)
        .map(|node| graph[node])
        .collect();
    route.reverse();
    println!("{} (length {length})", route.join(" -> "));
    Ok(())
}
