//! A graph in memory, as compressed sparse rows.

use std::fmt;
use std::path::Path;

use super::{Array, GraphView, convert_data};
use crate::model::{
    Context, Data, Direction, Metadata, ReadOptions, Result, STRING_BYTES, Warning, WriteOptions,
    result_meter,
};
use crate::plan::Planner;
use crate::transform::compress_rows;

/// A graph, or a sparse matrix of any shape, as compressed sparse rows.
///
/// Vertices count from 0, in order of their ids in the file. The edges from vertex `v` are
/// `offsets[v]..offsets[v + 1]` of the targets and of the weights, in stored order. An undirected
/// graph lists each edge from both ends.
///
/// ```
/// use gridfiles_convert::Input;
/// use gridfiles_detect::Format;
///
/// let graph = Input::new(b"ash elm 4\nelm fir 7\nash fir 2\n", Format::Edges).graph()?;
/// assert_eq!(graph.names().unwrap(), ["ash", "elm", "fir"]);
/// assert_eq!(graph.neighbors(0), Some(&[1, 2][..]));
/// assert_eq!(graph.weights().unwrap().to_vec::<f64>()?, [4.0, 2.0, 7.0]);
/// # Ok::<(), gridfiles_convert::Error>(())
/// ```
#[derive(Clone)]
pub struct Graph {
    offsets: Vec<u64>,
    targets: Vec<u64>,
    /// For a matrix, whose stored zeros mean nothing.
    columns: Option<u64>,
    is_directed: bool,
    weights: Option<Array<'static>>,
    names: Option<Vec<String>>,
    edge_names: Option<Vec<String>>,
    ids: Option<Vec<u64>>,
    metadata: Metadata,
    warnings: Vec<Warning>,
}

impl Graph {
    /// A directed graph. Fails unless the offsets rise from 0 to the number of targets, and each
    /// target is a vertex.
    pub fn new(offsets: Vec<u64>, targets: Vec<u64>) -> Result<Self> {
        Self::checked(offsets, targets, None)
    }

    /// Like [`new`](Self::new), for a sparse matrix with so many columns.
    pub fn new_matrix(offsets: Vec<u64>, targets: Vec<u64>, columns: u64) -> Result<Self> {
        Self::checked(offsets, targets, Some(columns))
    }

    fn checked(offsets: Vec<u64>, targets: Vec<u64>, columns: Option<u64>) -> Result<Self> {
        let graph = Self::unchecked(offsets, targets, columns);
        graph.view().check_rows(None)?;
        Ok(graph)
    }

    fn unchecked(offsets: Vec<u64>, targets: Vec<u64>, columns: Option<u64>) -> Self {
        Self {
            offsets,
            targets,
            columns,
            is_directed: true,
            weights: None,
            names: None,
            edge_names: None,
            ids: None,
            metadata: Metadata::new(),
            warnings: Vec::new(),
        }
    }

    /// Copies in a vector with a number for each target.
    pub fn with_weights(mut self, weights: Array<'_>) -> Result<Self> {
        self.weights = Some(weights.into_owned());
        self.check_parts()
    }

    /// Names the vertices. Fails unless each gets a name of its own.
    pub fn with_names(mut self, names: Vec<String>) -> Result<Self> {
        self.names = Some(names);
        self.ids = None;
        self.check_parts()
    }

    /// Gives the vertices the ids that they are saved with. Fails unless there is one for each, in
    /// increasing order.
    pub fn with_ids(mut self, ids: Vec<u64>) -> Result<Self> {
        self.ids = Some(ids);
        self.names = None;
        self.check_parts()
    }

    /// Names the edges. Fails unless there is a name for each target; an empty one stands for none.
    pub fn with_edge_names(mut self, names: Vec<String>) -> Result<Self> {
        self.edge_names = Some(names);
        self.check_parts()
    }

    /// Marks the graph as undirected. An edge may be listed from one of its ends or from both.
    pub fn into_undirected(mut self) -> Result<Self> {
        self.is_directed = false;
        self.check_parts()
    }

    fn check_parts(self) -> Result<Self> {
        self.view().check_parts()?;
        Ok(self)
    }

    pub(crate) fn load(data: Data<'_>, cx: &Context) -> Result<Self> {
        let options = WriteOptions::default();
        let mut planner = Planner::new(data.extras, &options, cx);
        let graph = planner.graph(data.content)?;
        let rows = compress_rows(&graph)?;
        let vertices = &graph.vertices;
        if let Some(names) = &graph.names {
            result_meter().add(names.len() as u64 * STRING_BYTES + names.text_len() as u64)?;
        }
        let has_edge_names = rows.edge_names.iter().any(|name| !name.is_empty());
        Ok(Self {
            is_directed: graph.direction == Direction::Directed,
            weights: graph
                .weight_type
                .map(|dtype| Array::vector(dtype, rows.weights)),
            names: graph.names.as_ref().map(|names| names.to_vec()),
            edge_names: has_edge_names.then_some(rows.edge_names),
            ids: (!vertices.is_from_one()).then(|| vertices.ids().collect()),
            metadata: planner.extras.into_metadata(&graph),
            warnings: cx.take_warnings(),
            ..Self::unchecked(rows.offsets, rows.targets, graph.columns)
        })
    }

    /// The number of vertices, or of a matrix's rows.
    pub fn vertex_count(&self) -> u64 {
        self.offsets.len() as u64 - 1
    }

    /// The number of a matrix's columns. For a graph, that is the number of vertices.
    pub fn column_count(&self) -> u64 {
        self.columns.unwrap_or(self.vertex_count())
    }

    /// Whether the edges have a direction.
    pub fn is_directed(&self) -> bool {
        self.is_directed
    }

    /// Where each vertex's edges start, and then where the last one's end.
    pub fn offsets(&self) -> &[u64] {
        &self.offsets
    }

    /// The target of each edge.
    pub fn targets(&self) -> &[u64] {
        &self.targets
    }

    /// The targets of the edges from `vertex`, if there is such a vertex.
    pub fn neighbors(&self, vertex: u64) -> Option<&[u64]> {
        let &[start, end] = self
            .offsets
            .get(usize::try_from(vertex).ok()?..)?
            .first_chunk()?;
        Some(&self.targets[start as usize..end as usize])
    }

    /// A vector with the weight of each edge.
    pub fn weights(&self) -> Option<&Array<'static>> {
        self.weights.as_ref()
    }

    /// The name of each vertex.
    pub fn names(&self) -> Option<&[String]> {
        self.names.as_deref()
    }

    /// The name of each edge. An empty one stands for none.
    pub fn edge_names(&self) -> Option<&[String]> {
        self.edge_names.as_deref()
    }

    /// The id that each vertex had in the file, unless those are 1, 2, 3 and so on.
    pub fn ids(&self) -> Option<&[u64]> {
        self.ids.as_deref()
    }

    /// What is odd about the file that this came from.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// What the file had besides vertices and edges, such as a map's description.
    pub fn metadata(&self) -> &Metadata {
        &self.metadata
    }

    /// Borrows all the parts.
    pub fn view(&self) -> GraphView<'_> {
        let targets = Array::new(&self.targets, &[self.targets.len() as u64]);
        GraphView {
            offsets: &self.offsets,
            targets: targets.expect("a vector has its length"),
            weights: self.weights.as_ref(),
            columns: self.columns,
            is_directed: self.is_directed,
            names: self.names(),
            ids: self.ids(),
            edge_names: self.edge_names(),
            metadata: Some(&self.metadata),
        }
    }

    /// Hands over the offsets, the targets and the weights.
    pub fn into_parts(self) -> (Vec<u64>, Vec<u64>, Option<Array<'static>>) {
        (self.offsets, self.targets, self.weights)
    }

    /// Saves the graph in the format that the extension of `path`, or [`WriteOptions::format`],
    /// names. Vertices get their [`ids`](Self::ids), or else count from 1. A graph that was read from
    /// a `.map` keeps its version, description, default endpoints and algorithm.
    pub fn save(&self, path: impl AsRef<Path>, options: &WriteOptions) -> Result<Vec<Warning>> {
        convert_data(self, path, &ReadOptions::default(), options)
    }
}

impl fmt::Debug for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Graph")
            .field("vertices", &self.vertex_count())
            .field("entries", &self.targets.len())
            .field("is_directed", &self.is_directed)
            .finish_non_exhaustive()
    }
}
