//! The neutral shape of a graph, which is also a sparse matrix: lists of edges that share a source.

mod dense;
mod numbered;
mod vertices;

use std::borrow::Cow;

pub(super) use dense::{from_array, not_square, to_array};
pub(super) use mgs::Direction;
pub(super) use numbered::{Numbered, Weights};
pub(super) use vertices::{IdSet, Vertices};

use super::Result;
use super::array::describe_loss;
use super::context::Context;
use super::number::{DType, Number};

/// What a vertex counts against the limits, where each is written whether it has edges or not.
pub(super) const VERTEX_BYTES: u64 = 8;
const LONGEST_LIST: usize = 1 << 14;

/// Edges from one vertex. A vertex may have several lists, or none.
#[derive(Clone, Copy)]
pub(super) struct List<'l> {
    pub(super) source: u64,
    pub(super) targets: &'l [u64],
    /// Empty if the graph has no weights.
    pub(super) weights: &'l [Number],
    /// Empty if the graph has no edge names.
    pub(super) names: &'l [Option<&'l str>],
}

#[derive(Clone, Copy)]
pub(super) struct Edge<'l> {
    pub(super) source: u64,
    pub(super) target: u64,
    pub(super) weight: Option<Number>,
    pub(super) name: Option<&'l str>,
}

pub(super) type Visit<'v> = &'v mut dyn FnMut(List<'_>) -> Result;

/// Gives every list, in stored order. It can be called again and again.
type Read<'a> = Box<dyn Fn(Visit<'_>) -> Result + 'a>;

pub(super) struct Graph<'a> {
    pub(super) vertices: Vertices,
    /// A name for each vertex, in order of id.
    pub(super) names: Option<Vec<Cow<'a, str>>>,
    /// For a sparse matrix, whose targets count from 1 to this.
    pub(super) columns: Option<u64>,
    /// An undirected graph lists each edge from both ends, unless it is read as stored.
    pub(super) direction: Direction,
    pub(super) weight_type: Option<DType>,
    read: Read<'a>,
}

/// What a sink must know of a graph before it starts.
#[derive(Default)]
pub(super) struct Survey {
    pub(super) entries: u64,
    /// The entries that [`Graph::is_written_once`] keeps.
    pub(super) edges: u64,
    pub(super) is_out_of_order: bool,
    pub(super) has_edge_names: bool,
    pub(super) has_unnamed_edges: bool,
    /// Weights that are all 1 say nothing that the edges do not.
    pub(super) has_weights: bool,
    pub(super) exceeds_int64: bool,
}

impl<'a> Graph<'a> {
    pub(super) fn new(vertices: Vertices, read: impl Fn(Visit<'_>) -> Result + 'a) -> Self {
        Self {
            vertices,
            names: None,
            columns: None,
            direction: Direction::Directed,
            weight_type: None,
            read: Box::new(read),
        }
    }

    pub(super) fn column_count(&self) -> u64 {
        self.columns.unwrap_or(self.vertices.count())
    }

    pub(super) fn for_each_list(&self, visit: Visit<'_>) -> Result {
        (self.read)(visit)
    }

    pub(super) fn for_each_edge(&self, mut visit: impl FnMut(Edge<'_>) -> Result) -> Result {
        self.for_each_list(&mut |List {
                                     source,
                                     targets,
                                     weights,
                                     names,
                                 }| {
            targets.iter().enumerate().try_for_each(|(index, &target)| {
                visit(Edge {
                    source,
                    target,
                    weight: weights.get(index).copied(),
                    name: names.get(index).copied().flatten(),
                })
            })
        })
    }

    /// Whether to write this entry, in a format that has an undirected edge once.
    pub(super) fn is_written_once(&self, edge: &Edge<'_>) -> bool {
        self.direction == Direction::Directed || edge.source >= edge.target
    }

    /// Appends the vertex's name, or else its id.
    pub(super) fn print_vertex(&self, id: u64, out: &mut String) {
        match &self.names {
            Some(names) => out.push_str(&names[self.vertices.rank(id) as usize]),
            None => out.push_str(itoa::Buffer::new().format(id)),
        }
    }

    pub(super) fn label(&self, id: u64) -> String {
        let mut label = String::new();
        self.print_vertex(id, &mut label);
        label
    }

    pub(super) fn weight_text(&self, weight: Number) -> String {
        weight.to_text(self.weight_type.unwrap_or(DType::Float64))
    }

    pub(super) fn warn_if_undirected(&self, cx: &Context<'_>) {
        if self.direction == Direction::Undirected {
            cx.warn_dropped(
                "the mark that the graph is undirected; each edge is written in both directions",
            );
        }
    }

    pub(super) fn survey(&self) -> Result<Survey> {
        let (mut survey, mut last_source) = (Survey::default(), 0);
        self.for_each_list(&mut |list| {
            let is_written =
                |&&target: &&u64| self.direction == Direction::Directed || list.source >= target;
            survey.entries += list.targets.len() as u64;
            survey.edges += list.targets.iter().filter(is_written).count() as u64;
            survey.is_out_of_order |=
                list.source < std::mem::replace(&mut last_source, list.source);
            survey.has_edge_names |= list.names.iter().any(Option::is_some);
            survey.has_unnamed_edges |= list.names.iter().any(Option::is_none);
            survey.has_weights =
                survey.has_weights || list.weights.iter().any(|weight| !weight.is_one());
            survey.exceeds_int64 |= list
                .weights
                .iter()
                .any(|weight| matches!(*weight, Number::Integer(value) if value > i64::MAX.into()));
            Ok(())
        })?;
        Ok(survey)
    }

    /// Changes the weights' type, as [`cast`](super::array::cast) does an array's.
    pub(super) fn with_weights_as(self, dtype: Option<DType>, cx: &'a Context<'a>) -> Self {
        let Some((from, to)) = self.weight_type.zip(dtype).filter(|(from, to)| from != to) else {
            return self;
        };
        let read = move |visit: Visit<'_>| {
            let (mut weights, mut is_told) = (Vec::new(), false);
            (self.read)(&mut |list| {
                weights.clear();
                for &weight in list.weights {
                    let (cast, is_exact) = weight.cast(to);
                    if !is_exact {
                        cx.lose_once(&mut is_told, || {
                            describe_loss(weight, from, to, "among the weights")
                        })?;
                    }
                    weights.push(cast);
                }
                visit(List {
                    weights: &weights,
                    ..list
                })
            })
        };
        Self {
            weight_type: Some(to),
            read: Box::new(read),
            ..self
        }
    }
}

/// Gathers edges that come one by one into lists.
pub(super) struct Gatherer<'v, 'n> {
    source: u64,
    targets: Vec<u64>,
    weights: Vec<Number>,
    names: Vec<Option<&'n str>>,
    visit: Visit<'v>,
}

impl<'v, 'n> Gatherer<'v, 'n> {
    pub(super) fn new(visit: Visit<'v>) -> Self {
        Self {
            source: 0,
            targets: Vec::new(),
            weights: Vec::new(),
            names: Vec::new(),
            visit,
        }
    }

    #[inline]
    pub(super) fn push(&mut self, source: u64, target: u64, weight: Option<Number>) -> Result {
        if source != self.source || self.targets.len() == LONGEST_LIST {
            self.flush()?;
        }
        self.source = source;
        self.targets.push(target);
        self.weights.extend(weight);
        Ok(())
    }

    /// Names the edge that was pushed last. Either every edge gets this call or none does.
    pub(super) fn name(&mut self, name: Option<&'n str>) {
        self.names.push(name);
    }

    pub(super) fn flush(&mut self) -> Result {
        if !self.targets.is_empty() {
            (self.visit)(List {
                source: self.source,
                targets: &self.targets,
                weights: &self.weights,
                names: &self.names,
            })?;
        }
        self.targets.clear();
        self.weights.clear();
        self.names.clear();
        Ok(())
    }
}
