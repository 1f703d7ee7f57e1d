//! The neutral shape of a graph, which is also a sparse matrix: blocks of edges in stored order.

use std::sync::{Arc, OnceLock};

use gridfiles_io::support::Meter;

use super::{
    BREAK, CONTINUE, Context, DType, Edges, Flow, Place, Result, Survey, Texts, Vertices,
    VisitEdges, print_whole, quoted,
};

/// What a vertex counts against the limits, where each takes room whether it has edges or not.
pub(crate) const VERTEX_BYTES: u64 = 8;

/// What an edge of a whole list takes, with the copies that its visitor makes.
const HELD_EDGE_BYTES: u64 = 32;

type Read<'a> = Arc<dyn Fn(VisitEdges<'_>) -> Result<Flow> + Send + Sync + 'a>;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Direction {
    Directed,
    /// Undirected, with each edge listed from both of its ends.
    BothEnds,
    /// Undirected, with each edge listed from one end or from both.
    AsStored,
}

type ReadLists<'a> =
    Arc<dyn Fn(&mut dyn FnMut(u32, &[u32]) -> Result) -> Result + Send + Sync + 'a>;

/// The lists of a graph as its source has them: in order, with ids from 1 and nothing else.
/// Without this second way to the edges, the benchmark's row for `to_scipy` takes nearly twice as long.
#[derive(Clone)]
pub(crate) struct NarrowLists<'a> {
    pub(crate) read: ReadLists<'a>,
    /// A guess at how many edges there are at most.
    pub(crate) likely_most_entries: u64,
}

#[derive(Clone)]
pub(crate) struct Graph<'a> {
    pub(crate) vertices: Vertices,
    /// A name for each vertex, in order of id.
    pub(crate) names: Option<Arc<Texts>>,
    /// The ids that the input had, if the vertices have been renumbered. Messages use them.
    pub(crate) old_ids: Option<Vertices>,
    /// For a matrix, whose targets count from 1 to this.
    pub(crate) columns: Option<u64>,
    /// Whether it is on its way to a sparse array that can store an edge of weight 0.
    pub(crate) keeps_zeros: bool,
    pub(crate) direction: Direction,
    pub(crate) weight_type: Option<DType>,
    /// A way to the edges that spares making blocks of them.
    pub(crate) lists: Option<NarrowLists<'a>>,
    read: Read<'a>,
    /// A way to the survey that is shorter than a pass over the edges.
    shortcut: Option<Arc<dyn Fn() -> Result<Survey> + Send + Sync + 'a>>,
    survey: Arc<OnceLock<Survey>>,
}

/// The edges from one vertex.
pub(crate) struct List<'l> {
    pub(crate) source: u64,
    pub(crate) targets: &'l mut [u64],
    pub(crate) weights: &'l [u8],
}

impl<'a> Graph<'a> {
    /// `read` gives every edge, in stored order, as often as it is called.
    pub(crate) fn new(
        vertices: Vertices,
        read: impl Fn(VisitEdges<'_>) -> Result<Flow> + Send + Sync + 'a,
    ) -> Self {
        Self {
            vertices,
            names: None,
            old_ids: None,
            columns: None,
            keeps_zeros: false,
            direction: Direction::Directed,
            weight_type: None,
            lists: None,
            read: Arc::new(read),
            shortcut: None,
            survey: Arc::default(),
        }
    }

    pub(crate) fn with_survey(
        self,
        survey: impl Fn() -> Result<Survey> + Send + Sync + 'a,
    ) -> Self {
        Self {
            shortcut: Some(Arc::new(survey)),
            ..self
        }
    }

    /// The same vertices, with other edges. This graph's own are let go.
    pub(crate) fn with_edges(
        self,
        read: impl Fn(VisitEdges<'_>) -> Result<Flow> + Send + Sync + 'a,
    ) -> Self {
        Self {
            lists: None,
            read: Arc::new(read),
            shortcut: None,
            survey: Arc::default(),
            ..self
        }
    }

    /// The same vertices, with the edges that `read` makes of this graph's.
    pub(crate) fn derive(
        &self,
        read: impl Fn(&Self, VisitEdges<'_>) -> Result<Flow> + Send + Sync + 'a,
    ) -> Self {
        let original = self.clone();
        self.clone().with_edges(move |visit| read(&original, visit))
    }

    /// The same vertices, with each block of edges passed through `change`.
    pub(crate) fn map_blocks(&self, change: impl Fn(&mut Edges) + Send + Sync + 'a) -> Self {
        self.derive(move |original, visit| {
            original.read(&mut |edges| {
                change(edges);
                visit(edges)
            })
        })
    }

    pub(crate) fn without_weights(&self) -> Self {
        if self.weight_type.is_none() {
            return self.clone();
        }
        let mut bare = self.map_blocks(|edges| edges.weights.clear());
        bare.weight_type = None;
        let original = self.clone();
        bare.with_survey(move || {
            let mut survey = original.survey()?;
            survey.has_weights = false;
            Ok(survey)
        })
    }

    pub(crate) fn column_count(&self) -> u64 {
        self.columns.unwrap_or(self.vertices.count())
    }

    pub(crate) fn is_square(&self) -> bool {
        self.column_count() == self.vertices.count()
    }

    pub(crate) fn read(&self, visit: VisitEdges<'_>) -> Result<Flow> {
        (self.read)(visit)
    }

    /// Like [`read`](Self::read), for a visitor that wants every edge.
    pub(crate) fn for_each_block(&self, mut visit: impl FnMut(&mut Edges) -> Result) -> Result {
        let _ = self.read(&mut |edges| visit(edges).map(|()| CONTINUE))?;
        Ok(())
    }

    /// Visits each run of edges with the same source, whole, however many blocks it spans.
    pub(crate) fn for_each_list(
        &self,
        cx: &Context,
        mut visit: impl FnMut(List<'_>) -> Result<Flow>,
    ) -> Result<Flow> {
        let size = self.weight_type.map_or(0, DType::size) as usize;
        // The last run of a block waits here, as the next block may go on with it.
        let mut held = HeldList::new(cx);
        let flow = self.read(&mut |edges| {
            let len = edges.len();
            let mut start = 0;
            for run in edges.sources.chunk_by(|a, b| a == b) {
                let source = run[0];
                let end = start + run.len();
                let list = List {
                    source,
                    targets: &mut edges.targets[start..end],
                    weights: &edges.weights[start * size..end * size],
                };
                start = end;
                if source != held.source && held.release(&mut visit)?.is_break() {
                    return Ok(BREAK);
                }
                if end == len || !held.targets.is_empty() {
                    held.extend(&list)?;
                } else if visit(list)?.is_break() {
                    return Ok(BREAK);
                }
            }
            Ok(CONTINUE)
        })?;
        if flow.is_break() {
            return Ok(BREAK);
        }
        held.release(&mut visit)
    }

    /// Surveys the edges, once. Any fault in the input shows here, before anything is written.
    pub(crate) fn survey(&self) -> Result<Survey> {
        if let Some(survey) = self.survey.get() {
            return Ok(*survey);
        }
        let mut survey = Survey::default();
        match &self.shortcut {
            Some(shortcut) => survey = shortcut()?,
            None => self.for_each_block(|edges| {
                survey.append(Survey::of(edges, self.weight_type));
                Ok(())
            })?,
        }
        Ok(*self.survey.get_or_init(|| survey))
    }

    pub(crate) fn labels(&self) -> Labels<'_> {
        Labels {
            vertices: &self.vertices,
            names: self.names.as_deref(),
        }
    }

    /// The id of the vertex that has this name, or this id if the vertices have no names.
    pub(crate) fn find(&self, key: &str) -> Option<u64> {
        match &self.names {
            Some(names) => Some(
                self.vertices
                    .id(names.iter().position(|name| name == key)? as u64),
            ),
            None => key.parse().ok().filter(|&id| self.vertices.contains(id)),
        }
    }

    /// A vertex as the input names it, for a message.
    pub(crate) fn describe_vertex(&self, id: u64) -> String {
        match (self.labels().name(id), &self.old_ids) {
            (Some(name), _) => quoted(name),
            (None, Some(old_ids)) => old_ids.id(self.vertices.rank(id)).to_string(),
            (None, None) => id.to_string(),
        }
    }

    /// Where an edge is, in the input's terms, for a message.
    pub(crate) fn describe_edge(&self, source: u64, target: u64) -> Place {
        if self.columns.is_some() && self.names.is_none() {
            return Place::Cell {
                row: source,
                column: target,
            };
        }
        let ends = [source, target].map(|id| self.describe_vertex(id));
        Place::Edge {
            ends: Box::new(ends),
        }
    }
}

struct HeldList {
    source: u64,
    targets: Vec<u64>,
    weights: Vec<u8>,
    meter: Meter,
}

impl HeldList {
    fn new(cx: &Context) -> Self {
        Self {
            source: 0,
            targets: Vec::new(),
            weights: Vec::new(),
            meter: cx.meter("the edges of one vertex"),
        }
    }

    fn extend(&mut self, list: &List<'_>) -> Result {
        let len = self.targets.len() + list.targets.len();
        let weight_bytes = self.weights.len() + list.weights.len();
        self.meter
            .set(len as u64 * HELD_EDGE_BYTES + weight_bytes as u64)?;
        self.source = list.source;
        self.targets.extend_from_slice(list.targets);
        self.weights.extend_from_slice(list.weights);
        Ok(())
    }

    #[inline]
    fn release(&mut self, visit: &mut impl FnMut(List<'_>) -> Result<Flow>) -> Result<Flow> {
        if self.targets.is_empty() {
            return Ok(CONTINUE);
        }
        let flow = visit(List {
            source: self.source,
            targets: &mut self.targets,
            weights: &self.weights,
        })?;
        self.targets.clear();
        self.weights.clear();
        Ok(flow)
    }
}

/// What a graph's vertices are called.
#[derive(Clone, Copy)]
pub(crate) struct Labels<'g> {
    vertices: &'g Vertices,
    names: Option<&'g Texts>,
}

impl<'g> Labels<'g> {
    /// The same vertices under other names, such as escaped ones.
    pub(crate) fn with_names(self, names: Option<&'g Texts>) -> Self {
        Self { names, ..self }
    }

    #[inline]
    pub(crate) fn name(self, id: u64) -> Option<&'g str> {
        Some(&self.names?[self.vertices.rank(id) as usize])
    }

    /// Appends the vertex's name, or else its id.
    #[inline(always)]
    pub(crate) fn print(self, id: u64, out: &mut Vec<u8>) {
        match self.name(id) {
            Some(name) => out.extend_from_slice(name.as_bytes()),
            None => print_whole(id, out),
        }
    }

    pub(crate) fn text(self, id: u64) -> String {
        match self.name(id) {
            Some(name) => name.to_owned(),
            None => id.to_string(),
        }
    }
}
