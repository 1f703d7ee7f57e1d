//! Compressed sparse rows in borrowed memory, as a source.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use super::Array;
use super::output::Conversion;
use crate::model::{
    self, BREAK, CONTINUE, Content, Context, Data, Direction, Edges, Entries, Extras, Flow, IdSet,
    Metadata, Result, Survey, Usage, Vertices, VisitEdges, VisitEntries, is_increasing, to_native,
    with_type,
};

/// A [`Graph`](crate::Graph) whose parts are borrowed, and whose targets may have 32 bits. With
/// [`convert_data`](crate::convert_data), it saves another library's graph or matrix without a copy.
///
/// Each field means what the method of `Graph` with that name does. They are checked when the graph
/// is saved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GraphView<'a> {
    /// Where each vertex's edges start, and then where the last one's end.
    pub offsets: &'a [u64],
    /// A vector of integers of 32 or 64 bits, with the target of each edge.
    pub targets: Array<'a>,
    /// A vector with the weight of each edge.
    pub weights: Option<&'a Array<'a>>,
    /// The number of columns, if this is a matrix.
    pub columns: Option<u64>,
    /// Whether the edges have a direction.
    pub is_directed: bool,
    /// The name of each vertex.
    pub names: Option<&'a [String]>,
    /// The id of each vertex, in increasing order.
    pub ids: Option<&'a [u64]>,
    /// The name of each edge. An empty one stands for none.
    pub edge_names: Option<&'a [String]>,
    /// What the graph has besides vertices and edges.
    pub metadata: Option<&'a Metadata>,
}

/// Whether the targets of each row increase.
#[derive(PartialEq)]
pub(super) enum RowOrder {
    Increasing,
    Any,
}

impl<'a> GraphView<'a> {
    /// A directed graph with nothing but these edges.
    pub fn new(offsets: &'a [u64], targets: Array<'a>) -> Self {
        Self {
            offsets,
            targets,
            weights: None,
            columns: None,
            is_directed: true,
            names: None,
            ids: None,
            edge_names: None,
            metadata: None,
        }
    }

    fn vertex_count(&self) -> u64 {
        self.offsets.len().saturating_sub(1) as u64
    }

    fn entry_count(&self) -> u64 {
        self.offsets.last().copied().unwrap_or(0)
    }

    /// Fails unless the weights, names, ids and direction suit the rows.
    pub(super) fn check_parts(&self) -> Result {
        let count = self.vertex_count();
        let is_square = self.columns.is_none_or(|columns| columns == count);
        if let Some(weights) = self.weights {
            weights.dtype().require_numbers()?;
            if weights.shape() != [self.entry_count()] {
                return Err(Usage::Weights.into());
            }
        }
        if let Some(names) = self.names {
            let distinct = names.iter().collect::<HashSet<_>>().len();
            if names.len() as u64 != count || distinct != names.len() || !is_square {
                return Err(Usage::VertexNames.into());
            }
        }
        if let Some(ids) = self.ids
            && (ids.len() as u64 != count || !is_increasing(ids) || self.columns.is_some())
        {
            return Err(Usage::VertexIds.into());
        }
        if self
            .edge_names
            .is_some_and(|names| names.len() as u64 != self.entry_count())
        {
            return Err(Usage::EdgeNames.into());
        }
        if !self.is_directed && !is_square {
            return Err(Usage::UndirectedMatrix.into());
        }
        Ok(())
    }

    pub(super) fn to_data(&self, conversion: &Conversion) -> Result<Data<'_>> {
        let cx = conversion.cx.clone();
        let order = self.check_rows(Some(&cx))?;
        self.check_parts()?;

        // A plain matrix whose rows are in order goes to a sparse array as it is.
        let wants_array = conversion.options.sparse && conversion.module.graphs().is_none();
        let is_plain = self.is_directed && self.names.is_none() && self.edge_names.is_none();
        if let (Some(columns), Some(weights)) = (self.columns, self.weights)
            && wants_array
            && is_plain
            && order == RowOrder::Increasing
            && columns <= 1 << 32
        {
            let shape = vec![self.vertex_count(), columns];
            let array = model::Array::from_entries(weights.dtype(), shape, move |_, visit| {
                self.read_entries(columns, &cx, visit)
            });
            return Ok(Content::Array(array).into());
        }

        let graph = self.to_graph(&cx);
        let extras = Extras::of_metadata(self.metadata.cloned().unwrap_or_default(), &graph);
        Ok(Data {
            content: Content::Graph(graph),
            extras,
        })
    }

    fn to_graph(&self, cx: &Context) -> model::Graph<'_> {
        let vertices = match self.ids() {
            None => Vertices::from_one(self.vertex_count()),
            Some(ids) => IdSet::of(ids),
        };
        let cx = cx.clone();
        let mut graph = model::Graph::new(vertices, move |visit| self.read_edges(&cx, visit));
        if self.weights.is_none() && self.edge_names.is_none() {
            let survey = Survey::of_lists(self.entry_count());
            graph = graph.with_survey(move || Ok(survey));
        }
        graph.columns = self.columns;
        graph.weight_type = self.weights.map(Array::dtype);
        graph.names = self.names.map(|names| Arc::new(names.iter().collect()));
        if !self.is_directed {
            graph.direction = Direction::AsStored;
        }
        graph
    }

    /// Names take the place of ids.
    fn ids(&self) -> Option<&[u64]> {
        self.ids.filter(|_| self.names.is_none())
    }

    fn blocks(&self) -> impl Iterator<Item = Range<u64>> {
        let len = self.entry_count();
        (0..len)
            .step_by(Edges::BLOCK)
            .map(move |start| start..len.min(start + Edges::BLOCK as u64))
    }

    /// Each row that has entries in `block`, and which of the block's entries those are.
    fn rows_in(&self, block: Range<u64>) -> impl Iterator<Item = (u64, Range<usize>)> {
        let first = self
            .offsets
            .partition_point(|&offset| offset <= block.start)
            - 1;
        let rows = (first as u64..).zip(self.offsets[first..].windows(2));
        let within =
            move |offset: u64| (offset.clamp(block.start, block.end) - block.start) as usize;
        rows.take_while(move |(_, ends)| ends[0] < block.end)
            .map(move |(row, ends)| (row, within(ends[0])..within(ends[1])))
            .filter(|(_, entries)| !entries.is_empty())
    }

    /// The targets in `block`, as little-endian bytes.
    fn with_targets(
        &self,
        block: Range<u64>,
        mut visit: impl FnMut(&[u8]) -> Option<Result>,
    ) -> Result {
        let wrong_type = || Err(Usage::TargetType.into());
        // A block of edges is shorter than one of an array, so it comes in one piece.
        self.targets
            .to_model()
            .read(block, &mut |bytes| visit(bytes).unwrap_or_else(wrong_type))
    }

    /// Appends what `convert` makes of each target in `block`.
    #[allow(clippy::unnecessary_cast, reason = "it is needed for the other types")]
    fn read_targets<N>(
        &self,
        block: Range<u64>,
        out: &mut Vec<N>,
        convert: impl Fn(u64) -> N,
    ) -> Result {
        self.with_targets(block, |bytes| {
            with_type!(self.targets.dtype(), T in [u32, u64, i32, i64] => {
                out.extend(to_native::<T>(bytes).iter().map(|&target| convert(target as u64)));
                Ok(())
            })
        })
    }

    fn read_weights(&self, block: Range<u64>, out: &mut Vec<u8>) -> Result {
        let Some(weights) = &self.weights else {
            return Ok(());
        };
        weights.to_model().read(block, &mut |bytes| {
            out.extend_from_slice(bytes);
            Ok(())
        })
    }

    /// Fails unless the offsets divide the targets into rows, and every target is a vertex or a column.
    pub(super) fn check_rows(&self, cx: Option<&Context>) -> Result<RowOrder> {
        let &[entries] = self.targets.shape() else {
            return Err(Usage::TargetType.into());
        };
        if self.offsets.first() != Some(&0)
            || self.entry_count() != entries
            || !self.offsets.is_sorted()
        {
            return Err(Usage::Offsets.into());
        }
        let count = self.columns.unwrap_or(self.vertex_count());
        let mut order = RowOrder::Increasing;
        let mut last = None;
        for block in self.blocks() {
            cx.map_or(Ok(()), Context::check_stop)?;
            self.with_targets(block.clone(), |bytes| {
                with_type!(self.targets.dtype(), T in [u32, u64, i32, i64] => {
                    let targets = to_native::<T>(bytes);
                    self.rows_in(block.clone()).try_for_each(|(row, entries)| {
                        let ([least, largest], is_sorted) = extremes(&targets[entries]);
                        if !is_sorted || last >= Some((row, least)) {
                            order = RowOrder::Any;
                        }
                        last = Some((row, largest));
                        require_below(least, count).and(require_below(largest, count))
                    })
                })
            })?;
        }
        Ok(order)
    }

    fn read_edges(&self, cx: &Context, visit: VisitEdges<'_>) -> Result<Flow> {
        let id = |vertex: u64| self.ids().map_or(vertex + 1, |ids| ids[vertex as usize]);
        let mut edges = Edges::default();
        for block in self.blocks() {
            cx.check_stop()?;
            edges.clear();
            self.read_targets(block.clone(), &mut edges.targets, id)?;
            self.read_weights(block.clone(), &mut edges.weights)?;
            for (row, entries) in self.rows_in(block.clone()) {
                edges.sources.resize(entries.end, id(row));
            }
            if let Some(names) = self.edge_names {
                edges.names = names[block.start as usize..block.end as usize]
                    .iter()
                    .collect();
            }
            if visit(&mut edges)?.is_break() {
                return Ok(BREAK);
            }
        }
        Ok(CONTINUE)
    }

    /// For a matrix of at most 2^32 `columns`, whose rows have increasing targets.
    fn read_entries(&self, columns: u64, cx: &Context, visit: VisitEntries<'_>) -> Result {
        let mut entries = Entries::default();
        for block in self.blocks() {
            cx.check_stop()?;
            for (row, within) in self.rows_in(block.clone()) {
                let part = block.start + within.start as u64..block.start + within.end as u64;
                entries.start_span(u128::from(row) * u128::from(columns));
                self.read_targets(part, &mut entries.offsets, |column| column as u32)?;
            }
            self.read_weights(block, &mut entries.values)?;
            entries.flush(visit)?;
        }
        Ok(())
    }
}

/// The least and the largest of some targets, and whether they increase.
fn extremes<T: Copy + Ord + Into<i128>>(targets: &[T]) -> ([i128; 2], bool) {
    let is_sorted = is_increasing(targets);
    let ends = if is_sorted {
        [targets.first(), targets.last()]
    } else {
        [targets.iter().min(), targets.iter().max()]
    };
    (ends.map(|end| end.map_or(0, |&end| end.into())), is_sorted)
}

#[inline]
fn require_below(target: i128, count: u64) -> Result {
    if (0..count.into()).contains(&target) {
        return Ok(());
    }
    Err(Usage::Target {
        found: target,
        count,
    }
    .into())
}
