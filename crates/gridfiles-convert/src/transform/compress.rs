//! A graph in memory, as compressed sparse rows.
//!
//! One pass counts each vertex's edges, and keeps them for as long as they come in order of source.
//! Only if they do not is there a second, which puts each in its place. The entries of an array always
//! come in order, so `input/sparse.rs` needs neither.

use std::io;

use gridfiles_io::support::{Counts, Slots, empty_vec, zeroed_vec};

use crate::model::{Edges, Graph, NarrowLists, Result, STRING_BYTES, Vertices, result_meter};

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
    let mut degrees = Counts::new(vertices.count())?;
    if let Some(lists) = &graph.lists {
        return of_lists(lists, degrees);
    }
    let mut rows = CompressedRows::default();
    let mut is_in_order = true;
    let mut last_source = 0;
    let mut names = result_meter();
    graph.for_each_block(|edges| {
        names.add(edges.names.len() as u64 * STRING_BYTES + edges.names.text_len() as u64)?;
        for run in edges.sources.chunk_by(|a, b| a == b) {
            degrees.add(vertices.rank(run[0]) as usize, run.len());
            is_in_order &= run[0] >= last_source;
            last_source = run[0];
        }
        if is_in_order {
            rows.append(edges, vertices)?;
        }
        Ok(())
    })?;

    if !is_in_order {
        drop(rows);
        return scatter(graph, degrees.into_slots());
    }
    if !rows.edge_names.is_empty() {
        rows.edge_names.resize(rows.targets.len(), String::new());
    }
    rows.offsets = widen(degrees.into_offsets());
    Ok(rows)
}

fn of_lists(lists: &NarrowLists<'_>, mut degrees: Counts) -> Result<CompressedRows> {
    // Room that is never used takes no memory, and the vector can grow if there is too little.
    let mut targets = empty_vec(lists.likely_most_entries).unwrap_or_default();
    (lists.read)(&mut |source, children| {
        degrees.add(source as usize - 1, children.len());
        targets
            .try_reserve(children.len())
            .map_err(io::Error::from)?;
        targets.extend(children.iter().map(|&child| u64::from(child - 1)));
        Ok(())
    })?;
    Ok(CompressedRows {
        offsets: widen(degrees.into_offsets()),
        targets,
        ..CompressedRows::default()
    })
}

impl CompressedRows {
    fn append(&mut self, edges: &Edges, vertices: &Vertices) -> io::Result<()> {
        if edges.names.iter().any(|name| !name.is_empty()) {
            self.edge_names.resize(self.targets.len(), String::new());
            self.edge_names
                .extend(edges.names.iter().map(str::to_owned));
        }
        self.targets.try_reserve(edges.len())?;
        vertices.extend_with_ranks(&mut self.targets, &edges.targets);
        self.weights.try_reserve(edges.weights.len())?;
        self.weights.extend_from_slice(&edges.weights);
        Ok(())
    }
}

fn scatter(graph: &Graph<'_>, mut slots: Slots) -> Result<CompressedRows> {
    let vertices = &graph.vertices;
    let count = slots.total() as u64;
    let size = graph.weight_type.map_or(0, |dtype| dtype.size());
    let mut targets = zeroed_vec(count)?;
    let mut weights = zeroed_vec(count * size)?;
    let mut edge_names = Vec::new();
    graph.for_each_block(|edges| {
        for (index, (source, target, weight)) in edges.iter().enumerate() {
            let slot = slots.take(vertices.rank(source) as usize, 1);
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
    Ok(CompressedRows {
        offsets: widen(slots.into_offsets()),
        targets,
        weights,
        edge_names,
    })
}

fn widen(offsets: Vec<usize>) -> Vec<u64> {
    offsets.into_iter().map(|offset| offset as u64).collect()
}
