//! Compares two graphs, or a graph with a matrix.
//!
//! The vertices are first given common ids. Then the edges of both are marked with their side and
//! sorted together, which brings each beside its counterpart.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use gridfiles_detect::Setting;

use super::tally::Value;
use super::{Difference, Side, Tally};
use crate::formats::remedy::{not_square, records_cannot_become};
use crate::model::{
    BREAK, CONTINUE, Content, Contents, Context, DType, Direction, Graph, IdSet, Number, Result,
    Texts, VERTEX_BYTES, Vertices,
};
use crate::transform::{array_to_matrix, list_from_both_ends, renumber, sort_by_source};

/// What an edge that one side lacks stands for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Absent {
    Edge,
    Zero,
}

pub(super) fn compare(sides: &[Side<'_>; 2], mut tally: Tally) -> Result<Difference> {
    let cx = &sides[0].cx;
    let graphs = [graph_of(&sides[0])?, graph_of(&sides[1])?];
    let contents = [contents_of(&graphs[0])?, contents_of(&graphs[1])?];
    let dims = graphs
        .each_ref()
        .map(|graph| [graph.vertices.count(), graph.column_count()]);
    let absent = if graphs.iter().any(|graph| graph.columns.is_some()) {
        Absent::Zero
    } else {
        Absent::Edge
    };
    let graphs = with_common_ids(graphs, sides.each_ref().map(|side| side.renumbers), cx)?;
    // Messages use the terms of the side that has names, or ids of its own.
    let has_own_terms = |graph: &&Graph<'_>| graph.names.is_some() || graph.old_ids.is_some();
    let terms = graphs.iter().find(has_own_terms).unwrap_or(&graphs[0]);
    let place = |source, target| {
        if terms.vertices.contains(source)
            && (terms.vertices.contains(target) || !terms.is_square())
        {
            terms.describe_edge(source, target)
        } else {
            format!("from vertex {source} to {target}")
        }
    };
    let compared = compare_edges(&graphs, absent, &place, &mut tally, cx)?;
    Ok(tally.finish(contents, dims[0] == dims[1], Some(compared)))
}

fn graph_of<'a>(side: &Side<'a>) -> Result<Graph<'a>> {
    match &side.content {
        Content::Graph(graph) => {
            side.cx.mark_used(&[Setting::Undirected]);
            let mut graph = graph.clone();
            if side.cx.options().undirected
                && graph.direction == Direction::Directed
                && graph.is_square()
            {
                graph.direction = Direction::AsStored;
            }
            list_from_both_ends(graph, &side.cx)
        }
        Content::Array(array) => {
            let matrix = array.clone().squeezed(2);
            if matrix.shape.len() > 2 {
                return Err(not_square(&matrix.shape));
            }
            array_to_matrix(&matrix, &side.cx)
        }
        Content::Records(_) => Err(records_cannot_become("a graph")),
    }
}

fn contents_of(graph: &Graph<'_>) -> Result<Contents> {
    let vertices = graph.vertices.count();
    Ok(match graph.columns {
        Some(columns) => Contents::Array {
            dtype: graph.weight_type.unwrap_or(DType::Bool),
            shape: vec![vertices, columns],
        },
        None => Contents::Graph {
            vertices,
            edges: Some(graph.survey()?.entries),
        },
    })
}

/// Vertices are matched by name if they can be. Otherwise they are matched by id, after any
/// renumbering that a conversion to the other format would do.
fn with_common_ids<'a>(
    mut graphs: [Graph<'a>; 2],
    renumbers: [bool; 2],
    cx: &Context,
) -> Result<[Graph<'a>; 2]> {
    let is_named = graphs.each_ref().map(|graph| graph.names.is_some());
    if is_named == [true; 2] || (is_named.contains(&true) && renumbers == [false; 2]) {
        for graph in &graphs {
            cx.check_expansion("the list of vertices", graph.vertices.count(), VERTEX_BYTES)?;
        }
        let by_name = with_ids_by_name(&graphs);
        // A map of nodes named by their old ids, for one, matches a list that has those ids.
        if is_named == [true; 2] || by_name[0].vertices.count() == graphs[0].vertices.count() {
            return Ok(by_name);
        }
    }
    let has_same_count = graphs[0].vertices.count() == graphs[1].vertices.count();
    for (graph, other_renumbers) in graphs.iter_mut().zip([renumbers[1], renumbers[0]]) {
        if other_renumbers && has_same_count && !graph.vertices.is_from_one() {
            *graph = renumber(graph);
        }
    }
    Ok(graphs)
}

/// Both graphs, with all the vertices of either. An id stands in for a name that is lacking.
fn with_ids_by_name<'a>(graphs: &[Graph<'a>; 2]) -> [Graph<'a>; 2] {
    let mut names = Texts::default();
    let mut common_ids: HashMap<String, u64> = HashMap::new();
    let renamed = graphs.each_ref().map(|graph| {
        let mut new_ids = Vec::new();
        for id in graph.vertices.ids() {
            let entry = common_ids.entry(graph.labels().text(id));
            new_ids.push(*entry.or_insert_with_key(|name| {
                names.push(name);
                names.len() as u64
            }));
        }
        let old_ids = graph.vertices.clone();
        graph.map_blocks(move |edges| {
            for id in edges.sources.iter_mut().chain(&mut edges.targets) {
                *id = new_ids[old_ids.rank(*id) as usize];
            }
        })
    });
    let names = Arc::new(names);
    renamed.map(|mut graph| {
        graph.vertices = Vertices::from_one(names.len() as u64);
        graph.names = Some(Arc::clone(&names));
        graph
    })
}

/// The edges of both graphs. Each weight is padded to `size` bytes, and followed by its side.
fn together<'a>(graphs: &[Graph<'a>; 2], size: usize) -> Graph<'a> {
    let first = graphs[0].vertices.first().min(graphs[1].vertices.first());
    let last = graphs[0].vertices.last().max(graphs[1].vertices.last());
    // The sort needs only the range of the sources.
    let mut ends = IdSet::default();
    ends.extend(&[first, last]);
    let graphs = Rc::new(graphs.clone());
    let mut both = Graph::new(ends.finish(), move |visit| {
        for (side, graph) in (0..).zip(graphs.iter()) {
            let flow = graph.read(&mut |edges| {
                let mut marked = Vec::with_capacity(edges.len() * (size + 1));
                for (.., weight) in edges.iter() {
                    marked.extend_from_slice(weight);
                    marked.resize(marked.len() + size - weight.len(), 0);
                    marked.push(side);
                }
                edges.weights = marked;
                edges.names.clear();
                visit(edges)
            })?;
            if flow.is_break() {
                return Ok(BREAK);
            }
        }
        Ok(CONTINUE)
    });
    both.weight_type = Some(DType::record(size as u64 + 1));
    both
}

/// Returns how many edges there are in either graph. One without a weight has the weight 1.
pub(super) fn compare_edges(
    graphs: &[Graph<'_>; 2],
    absent: Absent,
    place: &dyn Fn(u64, u64) -> String,
    tally: &mut Tally,
    cx: &Context,
) -> Result<u64> {
    let weight_types = graphs.each_ref().map(|graph| graph.weight_type);
    let size = weight_types
        .iter()
        .flatten()
        .map(|dtype| dtype.size())
        .max()
        .unwrap_or(0) as usize;
    let mut compared = 0;
    // Each edge of a list, as its target, its side and its weight.
    let mut edges: Vec<(u64, usize, Value)> = Vec::new();
    let _ = sort_by_source(together(graphs, size), cx)?.for_each_list(|list| {
        edges.clear();
        for (&target, marked) in list.targets.iter().zip(list.weights.chunks(size + 1)) {
            let side = usize::from(marked[size]);
            let weight = match weight_types[side] {
                Some(dtype) => (Number::read(dtype, &marked[..dtype.size() as usize]), dtype),
                None => (Number::Integer(1), DType::UInt8),
            };
            edges.push((target, side, weight));
        }
        // Parallel edges are paired in order of weight.
        edges.sort_by(|a, b| {
            let by_part = |part: fn(Number) -> f64| part(a.2.0).total_cmp(&part(b.2.0));
            let by_ends = (a.0, a.1).cmp(&(b.0, b.1));
            by_ends
                .then(by_part(Number::real))
                .then(by_part(Number::imaginary))
        });
        for parallel in edges.chunk_by(|a, b| a.0 == b.0) {
            let place = || place(list.source, parallel[0].0);
            let (ours, theirs) = parallel.split_at(parallel.partition_point(|edge| edge.1 == 0));
            for index in 0..ours.len().max(theirs.len()) {
                let weights = [ours, theirs].map(|side| side.get(index).map(|edge| edge.2));
                add_pair(weights, absent, place, tally);
                compared += 1;
            }
        }
        Ok(CONTINUE)
    })?;
    Ok(compared)
}

fn add_pair(
    weights: [Option<Value>; 2],
    absent: Absent,
    place: impl FnOnce() -> String,
    tally: &mut Tally,
) {
    if absent == Absent::Edge && weights.contains(&None) {
        let text = |(number, dtype): Value| number.to_text(dtype);
        return tally.add_unlike(place, || weights.map(|weight| weight.map(text)));
    }
    let values = weights.map(|weight| weight.unwrap_or((Number::Integer(0), DType::UInt8)));
    tally.add_to_norm(values[0].0);
    tally.add_numbers(values, place);
}
