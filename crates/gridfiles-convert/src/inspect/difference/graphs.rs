//! Compares two graphs, or a graph with a matrix.
//!
//! The vertices are first given common ids. Then the edges of both are marked with their side and
//! sorted together, which brings each beside its counterpart.

use std::cmp::Ordering;
use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;
use std::sync::Arc;

use gridfiles_detect::Setting;

use super::labels::match_labels;
use super::tally::Value;
use super::vertices::{LoneVertex, with_common_ids};
use super::{Difference, Side, Tally};
use crate::formats::remedy::{not_square, records_cannot_become};
use crate::model::{
    BREAK, CONTINUE, Content, Contents, Context, DType, Direction, Extras, Graph, IdSet, Number,
    Result, Texts,
};
use crate::transform::{
    array_to_matrix, list_from_both_ends, match_columns_to_rows, sort_by_source,
};

/// What an edge that one side lacks stands for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Absent {
    Edge,
    Zero,
}

pub(super) fn compare(sides: &mut [Side<'_>; 2], mut tally: Tally) -> Result<Difference> {
    let graphs = [graph_of(&mut sides[0])?, graph_of(&mut sides[1])?];
    let cx = &sides[0].cx;
    let contents = [contents_of(&graphs[0])?, contents_of(&graphs[1])?];
    let dims = graphs
        .each_ref()
        .map(|graph| [graph.vertices.count(), graph.column_count()]);
    let absent = if graphs.iter().any(|graph| graph.columns.is_some()) {
        Absent::Zero
    } else {
        Absent::Edge
    };
    if graphs.iter().all(|graph| graph.names.is_some()) {
        for side in &*sides {
            add_unlike_headings(&side.extras, &mut tally);
        }
    }
    let (graphs, lone_vertex) = with_common_ids(graphs, sides)?;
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
    // A vertex that one side lacks shows in its edges, unless it has none.
    if let Some(LoneVertex { name, side }) =
        lone_vertex.filter(|_| dims[0] == dims[1] && !tally.has_differences())
    {
        let mut values = [None, None];
        values[side] = Some(name.clone());
        tally.add_label(format!("vertex {name}"), values);
    }
    Ok(tally.finish(contents, dims[0] == dims[1], Some(compared)))
}

fn graph_of<'a>(side: &mut Side<'a>) -> Result<Graph<'a>> {
    let cx = &side.cx;
    let mut graph = match &side.content {
        Content::Graph(graph) => graph.clone(),
        Content::Array(array) => {
            let matrix = array.clone().squeezed(2);
            if matrix.shape.len() > 2 {
                return Err(not_square(&matrix.shape));
            }
            let matrix = match_columns_to_rows(matrix, &mut side.extras, cx)?;
            let mut graph = array_to_matrix(&matrix, cx)?;
            graph.names = names_of_square(&matrix.shape, &side.extras).map(Arc::new);
            graph
        }
        Content::Records(_) => return Err(records_cannot_become("a graph")),
    };
    cx.mark_used(&[Setting::Undirected]);
    if cx.options().undirected && graph.direction == Direction::Directed && graph.is_square() {
        graph.direction = Direction::AsStored;
    }
    list_from_both_ends(graph, cx)
}

/// The row labels of a square, or else its column names, if each is there once.
fn names_of_square(shape: &[u64], extras: &Extras<'_>) -> Option<Texts> {
    let names = extras.row_labels.as_ref().unwrap_or(&extras.column_names);
    let distinct: HashSet<&String> = names.iter().collect();
    (!names.is_empty() && shape == [distinct.len() as u64; 2]).then(|| names.iter().collect())
}

/// The rows of a matrix name its vertices, so a column with another name is a difference.
fn add_unlike_headings(extras: &Extras<'_>, tally: &mut Tally) {
    let labels = extras.row_labels.as_deref().unwrap_or_default();
    match_labels([labels, &extras.column_names], "column", tally);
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

/// Stands for an edge's name while the edges are sorted.
type NameHash = [u8; 8];

fn hash_of(name: &str) -> NameHash {
    let mut hasher = DefaultHasher::new();
    name.hash(&mut hasher);
    hasher.finish().to_le_bytes()
}

/// The edges of both graphs. Each weight is padded to `size` bytes, and followed by its side, and
/// then by `name_size` bytes of the hash of its name.
fn together<'a>(graphs: &[Graph<'a>; 2], size: usize, name_size: usize) -> Graph<'a> {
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
                for (index, (.., weight)) in edges.iter().enumerate() {
                    marked.extend_from_slice(weight);
                    marked.resize(marked.len() + size - weight.len(), 0);
                    marked.push(side);
                    if name_size > 0 {
                        marked.extend(hash_of(edges.names.get(index)));
                    }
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
    both.weight_type = Some(DType::record((size + 1 + name_size) as u64));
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
    let have_names = graphs[0].survey()?.has_edge_names && graphs[1].survey()?.has_edge_names;
    let name_size = if have_names { size_of::<NameHash>() } else { 0 };
    let mut compared = 0;
    let mut edges = Vec::new();
    let _ = sort_by_source(together(graphs, size, name_size), cx)?.for_each_list(|list| {
        edges.clear();
        for (&target, marked) in list
            .targets
            .iter()
            .zip(list.weights.chunks(size + 1 + name_size))
        {
            let side = usize::from(marked[size]);
            let weight = match weight_types[side] {
                Some(dtype) => (Number::read(dtype, &marked[..dtype.size() as usize]), dtype),
                None => (Number::Integer(1), DType::UInt8),
            };
            let name = marked[size + 1..].try_into().unwrap_or_default();
            edges.push(MarkedEdge {
                target,
                side,
                weight,
                name,
            });
        }
        edges.sort_by(MarkedEdge::order);
        for parallel in edges.chunk_by(|a, b| a.target == b.target) {
            let place = || place(list.source, parallel[0].target);
            let (ours, theirs) = parallel.split_at(parallel.partition_point(|edge| edge.side == 0));
            for index in 0..ours.len().max(theirs.len()) {
                let pair = [ours, theirs].map(|side| side.get(index));
                add_pair(
                    pair.map(|edge| edge.map(|edge| edge.weight)),
                    absent,
                    place,
                    tally,
                );
                if let [Some(one), Some(other)] = pair
                    && one.name != other.name
                {
                    let names = ["one name", "another"].map(|name| Some(name.to_owned()));
                    tally.add_label(place(), names);
                }
                compared += 1;
            }
        }
        Ok(CONTINUE)
    })?;
    Ok(compared)
}

/// An edge of either graph, in the list of its source.
struct MarkedEdge {
    target: u64,
    side: usize,
    weight: Value,
    name: NameHash,
}

impl MarkedEdge {
    /// Parallel edges are paired in order of name, and then of weight.
    fn order(&self, other: &Self) -> Ordering {
        let [ours, theirs] = [self.weight.0, other.weight.0];
        (self.target, self.side, self.name)
            .cmp(&(other.target, other.side, other.name))
            .then_with(|| ours.real().total_cmp(&theirs.real()))
            .then_with(|| ours.imaginary().total_cmp(&theirs.imaginary()))
            // Long integers that round to the same float have the same sign.
            .then_with(|| ours.bits().cmp(&theirs.bits()))
    }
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
