//! A graph in memory, as compressed sparse rows.
//!
//! One pass counts each vertex's edges, and keeps them for as long as they come in order of source.
//! Only if they do not is there a second, which puts each in its place.

use std::io;

use gridfiles_io::support::zeroed_vec;

use crate::model::{Edges, Graph, Result, Vertices};

/// Vertices count from 0, and each one's edges are in stored order.
#[derive(Default)]
pub(crate) struct CompressedRows {
    pub(crate) offsets: Vec<u64>,
    pub(crate) targets: Vec<u64>,
    pub(crate) weights: Vec<u8>,
    /// None, or one for each edge.
    pub(crate) edge_names: Vec<String>,
}

pub(crate) fn compress_rows(graph: &Graph<'_>) -> Result<CompressedRows> {
    let vertices = &graph.vertices;
    let mut degrees = zeroed_vec::<u64>(vertices.count() + 1)?;
    let mut rows = CompressedRows::default();
    let mut is_in_order = true;
    let mut last_source = 0;
    graph.for_each_block(|edges| {
        for run in edges.sources.chunk_by(|a, b| a == b) {
            degrees[vertices.rank(run[0]) as usize + 1] += run.len() as u64;
            is_in_order &= run[0] >= last_source;
            last_source = run[0];
        }
        if is_in_order {
            rows.append(edges, vertices)?;
        }
        Ok(())
    })?;

    let mut total = 0;
    for degree in &mut degrees {
        total += *degree;
        *degree = total;
    }
    if !is_in_order {
        drop(rows);
        return scatter(graph, degrees);
    }
    if !rows.edge_names.is_empty() {
        rows.edge_names.resize(rows.targets.len(), String::new());
    }
    rows.offsets = degrees;
    Ok(rows)
}

impl CompressedRows {
    fn append(&mut self, edges: &Edges, vertices: &Vertices) -> io::Result<()> {
        if edges.names.iter().any(|name| !name.is_empty()) {
            self.edge_names.resize(self.targets.len(), String::new());
            self.edge_names
                .extend(edges.names.iter().map(str::to_owned));
        }
        self.targets.try_reserve(edges.len())?;
        self.targets
            .extend(edges.targets.iter().map(|&target| vertices.rank(target)));
        self.weights.try_reserve(edges.weights.len())?;
        self.weights.extend_from_slice(&edges.weights);
        Ok(())
    }
}

fn scatter(graph: &Graph<'_>, mut offsets: Vec<u64>) -> Result<CompressedRows> {
    let vertices = &graph.vertices;
    let count = offsets[offsets.len() - 1];
    let size = graph.weight_type.map_or(0, |dtype| dtype.size());
    let mut targets = zeroed_vec(count)?;
    let mut weights = zeroed_vec(count * size)?;
    let mut edge_names = Vec::new();
    // Each offset moves to the end of its list as that is filled, which is where the next starts.
    graph.for_each_block(|edges| {
        for (index, (source, target, weight)) in edges.iter().enumerate() {
            let next = &mut offsets[vertices.rank(source) as usize];
            let slot = *next as usize;
            *next += 1;
            targets[slot] = vertices.rank(target);
            if !weight.is_empty() {
                weights[slot * weight.len()..][..weight.len()].copy_from_slice(weight);
            }
            let name = edges.names.get(index);
            if !name.is_empty() {
                edge_names.resize(targets.len(), String::new());
                edge_names[slot].push_str(name);
            }
        }
        Ok(())
    })?;
    offsets.rotate_right(1);
    offsets[0] = 0;
    Ok(CompressedRows {
        offsets,
        targets,
        weights,
        edge_names,
    })
}
