//! An array and a weighted graph turn into each other: the row is the source, the column is the
//! target, and zero means no edge.

use std::ops::Range;

use super::cast::Caster;
use super::mirror::list_from_both_ends;
use super::sort::sort_by_source;
use super::stored::for_each_entry;
use crate::model::{
    Array, BREAK, CONTINUE, Context, DType, EdgeSpool, Edges, Entries, FirstLoss, Graph, Loss,
    Number, PackedEdges, Result, Survey, Vertices,
};

/// What an entry takes while its row is sorted.
const CELL_BYTES: u64 = 128;

/// A square array as a graph whose ids count from 1. Distances have an edge for every pair, even at 0.
pub(crate) fn array_to_graph<'a>(square: &Array<'a>, cx: &Context) -> Result<Graph<'a>> {
    if square.is_symmetric() {
        square.check_expansion(cx)?;
        return Ok(graph_of_distances(square.clone(), square.shape[0], |_| 1));
    }
    let is_edge = |weight: &[u8]| !Number::read(square.dtype, weight).is_zero();
    collect_entries(square, [square.shape[0]; 2], is_edge, cx)
}

/// Condensed distances as a graph with an edge for each pair of points, even at distance 0. It goes
/// from the smaller id to the larger, and ids count from 1.
pub(crate) fn distances_to_pairs(vector: Array<'_>, points: u64) -> Graph<'_> {
    let mut survey = Survey::of_lists(vector.len());
    survey.has_weights = true;
    graph_of_distances(vector, points, |source| source + 1).with_survey(move || Ok(survey))
}

/// Each point has its `distances` to those from its `first_target` on. Only a loop at 0 is no edge.
fn graph_of_distances(
    distances: Array<'_>,
    points: u64,
    first_target: fn(u64) -> u64,
) -> Graph<'_> {
    let dtype = distances.dtype;
    let mut graph = Graph::new(Vertices::from_one(points), move |visit| {
        let mut edges = Edges::default();
        let mut flow = CONTINUE;
        let mut cells = (1..=points)
            .flat_map(|source| (first_target(source)..=points).map(move |target| (source, target)));
        distances.read(0..distances.len(), &mut |block| {
            for (weight, (source, target)) in
                block.chunks_exact(dtype.size() as usize).zip(&mut cells)
            {
                if flow.is_continue()
                    && (source != target || !Number::read(dtype, weight).is_zero())
                {
                    edges.push(source, target, weight);
                    flow = edges.flush_if_full(visit)?;
                }
            }
            Ok(())
        })?;
        if flow.is_break() {
            return Ok(BREAK);
        }
        visit(&mut edges)
    });
    graph.weight_type = Some(dtype);
    graph
}

/// An array of up to two dimensions as a sparse matrix. A vector is one column.
pub(crate) fn array_to_matrix(array: &Array<'_>, cx: &Context) -> Result<Graph<'static>> {
    let dim = |axis: usize| array.shape.get(axis).copied().unwrap_or(1);
    collect_entries(array, [dim(0), dim(1)], |_| true, cx)
}

fn collect_entries(
    array: &Array<'_>,
    [rows, columns]: [u64; 2],
    is_wanted: impl Fn(&[u8]) -> bool,
    cx: &Context,
) -> Result<Graph<'static>> {
    array.dtype.require_numbers()?;
    let weight_type = (array.dtype != DType::Bool).then_some(array.dtype);
    let mut spool = EdgeSpool::new();
    let mut edges = Edges::default();
    for_each_entry(array, cx, |position, value| {
        if !is_wanted(value) {
            return Ok(());
        }
        let row = (position / u128::from(columns)) as u64;
        let column = (position % u128::from(columns)) as u64;
        let weight = if weight_type.is_some() { value } else { &[] };
        edges.push(row + 1, column + 1, weight);
        if edges.is_full() {
            spool.push(PackedEdges::new(&edges, weight_type), cx)?;
            edges.clear();
        }
        Ok(())
    })?;
    spool.push(PackedEdges::new(&edges, weight_type), cx)?;
    let mut graph = spool.into_graph(Vertices::from_one(rows), weight_type, cx);
    graph.columns = Some(columns);
    Ok(graph)
}

/// A sparse matrix as a sparse array, with both halves if it is symmetric.
pub(crate) fn matrix_to_array<'a>(matrix: Graph<'a>, cx: &Context) -> Result<Array<'a>> {
    graph_to_array(list_from_both_ends(matrix, cx)?, None, cx)
}

/// A graph whose ids count from 1 as a sparse array of `dtype`, or of its weights' type. Edges
/// without weights give ones. Parallel edges add up, if that is allowed, before they are cast.
pub(crate) fn graph_to_array<'a>(
    graph: Graph<'a>,
    dtype: Option<DType>,
    cx: &Context,
) -> Result<Array<'a>> {
    let dtype = dtype.or(graph.weight_type).unwrap_or(DType::UInt8);
    dtype.require_numbers()?;
    let graph = sort_by_source(graph, cx)?;
    let shape = vec![graph.vertices.count(), graph.column_count()];
    let cx = cx.clone();
    Ok(Array::from_entries(dtype, shape, move |range, visit| {
        read_cells(&graph, dtype, range, &cx, visit)
    }))
}

fn read_cells(
    graph: &Graph<'_>,
    dtype: DType,
    range: Range<u128>,
    cx: &Context,
    visit: &mut dyn FnMut(&mut Entries) -> Result,
) -> Result {
    let mut adder = Adder::new(graph, dtype, cx);
    let mut entries = Entries::default();
    let mut cells = Vec::new();
    let mut weights = Vec::new();
    let mut meter = cx.meter("the entries of one row");
    let _ = graph.for_each_list(cx, |list| {
        let row_start = u128::from(list.source - 1) * u128::from(graph.column_count());
        if row_start >= range.end {
            return Ok(BREAK);
        }
        meter.set(list.targets.len() as u64 * CELL_BYTES)?;
        match graph.weight_type {
            Some(own_type) => Number::decode(own_type, list.weights, &mut weights),
            None => weights.resize(list.targets.len(), Number::ONE),
        }
        cells.clear();
        cells.extend(list.targets.iter().copied().zip(weights.iter().copied()));
        cells.sort_by_key(|&(column, _)| column);
        for parallel in cells.chunk_by(|a, b| a.0 == b.0) {
            let value = adder.add_up(list.source, parallel)?;
            let column = u128::from(parallel[0].0 - 1);
            entries.push_position(row_start + column);
            Number::encode(dtype, &[value], &mut entries.values);
        }
        entries.flush_if_full(visit)?;
        Ok(CONTINUE)
    })?;
    entries.flush(visit)
}

/// Makes one cell's value of its edges.
struct Adder<'g, 'a> {
    graph: &'g Graph<'a>,
    dtype: DType,
    cx: &'g Context,
    caster: Caster<'g>,
    sum: FirstLoss,
    overflow: FirstLoss,
    zero: FirstLoss,
}

impl<'g, 'a> Adder<'g, 'a> {
    fn new(graph: &'g Graph<'a>, dtype: DType, cx: &'g Context) -> Self {
        Self {
            graph,
            dtype,
            cx,
            caster: Caster::new(dtype, cx),
            sum: FirstLoss::default(),
            overflow: FirstLoss::default(),
            zero: FirstLoss::default(),
        }
    }

    /// `parallel` has the targets, which are all the same, and the weights.
    fn add_up(&mut self, source: u64, parallel: &[(u64, Number)]) -> Result<Number> {
        let Self {
            graph, dtype, cx, ..
        } = *self;
        let (target, mut sum) = parallel[0];
        let place = || graph.describe_edge(source, target);
        let value = if parallel.len() == 1 {
            let own_type = graph.weight_type.unwrap_or(DType::UInt8);
            self.caster.cast(sum, own_type, place)?
        } else {
            let loss = || match graph.columns {
                Some(_) => Loss::RepeatedEntries { place: place() },
                None => Loss::ParallelEdges { place: place() },
            };
            self.sum.require_lossy(cx, loss)?;
            let mut has_overflowed = false;
            for &(_, weight) in &parallel[1..] {
                match sum.checked_add(weight) {
                    Some(larger) => sum = larger,
                    None => has_overflowed = true,
                }
            }
            let (value, is_exact) = sum.cast(dtype);
            if has_overflowed || !is_exact {
                let loss = || Loss::Sum {
                    place: place(),
                    dtype,
                };
                self.overflow.require_lossy(cx, loss)?;
            }
            value
        };
        // A sparse matrix's stored zero is no more than its other zeros.
        if value.is_zero() && graph.columns.is_none() && !graph.keeps_zeros {
            let loss = || Loss::ZeroWeight { place: place() };
            self.zero.require_lossy(cx, loss)?;
        }
        Ok(value)
    }
}
