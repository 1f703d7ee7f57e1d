//! Parsing a large `.map`, beside the parser that one would write with the standard library.

use std::collections::HashMap;
use std::fmt::Write;

use gridfiles::mapfile::Map;

use crate::measure::{Row, Table};
use crate::{Args, Result, random};

const NODES: u64 = 100_000;
const EDGES: u64 = 1_000_000;

type Edge<'a> = (&'a str, usize, usize, i32);

fn parse_plainly(bytes: &[u8]) -> Option<(HashMap<String, usize>, Vec<Edge<'_>>)> {
    let mut lines = str::from_utf8(bytes).ok()?.lines().skip(1);
    let node_count: usize = lines.next()?.parse().ok()?;
    let edge_count: usize = lines.next()?.parse().ok()?;
    let nodes: HashMap<String, usize> = lines
        .by_ref()
        .take(node_count)
        .map(str::to_owned)
        .zip(0..)
        .collect();
    let mut edges = Vec::with_capacity(edge_count);
    for line in lines.take(edge_count) {
        let mut words = line.split_whitespace();
        edges.push((
            words.next()?,
            *nodes.get(words.next()?)?,
            *nodes.get(words.next()?)?,
            words.next()?.parse().ok()?,
        ));
    }
    Some((nodes, edges))
}

pub(crate) fn run(_: &Args, table: &mut Table) -> Result {
    let mut text = format!("NV\n{NODES}\n{EDGES}\n");
    let mut random = random();
    for node in 0..NODES {
        writeln!(text, "n{node}")?;
    }
    for edge in 0..EDGES {
        let from = random() % NODES;
        let to = random() % NODES;
        let weight = random() % 1000;
        writeln!(text, "e{edge} n{from} n{to} {weight}")?;
    }
    text.push_str("0 0\n");

    let row = Row {
        work: "parse a million-edge `.map`",
        peer: "`lines`, `split_whitespace` and a `HashMap<String, _>`",
        target: 3.0,
    };
    let ours = || Ok(Map::parse(text.as_bytes())?);
    let peer = || Ok(parse_plainly(text.as_bytes()).ok_or("not a map")?);
    table.compare_by(row, ours, peer, |map, (_, edges)| {
        let our_edges = map.edges().map(|edge| {
            let name = edge.name().unwrap_or_default();
            (name, edge.from().index(), edge.to().index(), edge.weight())
        });
        Ok(our_edges.eq(edges))
    })
}
