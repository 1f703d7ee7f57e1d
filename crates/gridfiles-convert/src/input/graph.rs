//! A graph in memory, as compressed sparse rows.

use std::collections::HashSet;
use std::fmt;
use std::path::Path;
use std::sync::Arc;

use super::output::{format_of, save_from_memory};
use super::rows::{RowOrder, Rows};
use super::{Array, metadata};
use crate::formats;
use crate::model::{
    self, Content, Context, Data, Direction, Error, IdSet, Metadata, Result, STRING_BYTES, Survey,
    Vertices, Warning, WriteOptions, result_meter,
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

fn invalid(rule: impl Into<String>) -> Error {
    Error::Options(rule.into())
}

fn require_rising(offsets: &[u64], entry_count: u64) -> Result {
    if (offsets.first(), offsets.last()) != (Some(&0), Some(&entry_count)) || !offsets.is_sorted() {
        return Err(invalid(
            "the offsets must rise from 0 to the number of targets",
        ));
    }
    Ok(())
}

fn require_weights(weights: &Array<'_>, entry_count: u64) -> Result {
    weights.dtype().require_numbers()?;
    if weights.shape() != [entry_count] {
        return Err(invalid(
            "the weights must be a vector with one for each target",
        ));
    }
    Ok(())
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

    /// A graph that has all but its targets and weights, of which only [`save_with`](Self::save_with)
    /// and the `with_*` methods may be called.
    #[doc(hidden)]
    pub fn outline(offsets: Vec<u64>, entry_count: u64, columns: Option<u64>) -> Result<Self> {
        require_rising(&offsets, entry_count)?;
        Ok(Self::unchecked(offsets, Vec::new(), columns))
    }

    fn entry_count(&self) -> u64 {
        self.offsets[self.offsets.len() - 1]
    }

    fn checked(offsets: Vec<u64>, targets: Vec<u64>, columns: Option<u64>) -> Result<Self> {
        require_rising(&offsets, targets.len() as u64)?;
        let count = columns.unwrap_or(offsets.len() as u64 - 1);
        if let Some(target) = targets.iter().find(|&&target| target >= count) {
            return Err(invalid(format!(
                "the targets must be below {count}, but one is {target}"
            )));
        }
        Ok(Self::unchecked(offsets, targets, columns))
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
        require_weights(&weights, self.entry_count())?;
        self.weights = Some(weights.into_owned());
        Ok(self)
    }

    /// Names the vertices. Fails unless each gets a name of its own.
    pub fn with_names(mut self, names: Vec<String>) -> Result<Self> {
        let distinct = names.iter().collect::<HashSet<_>>().len();
        if names.len() as u64 != self.vertex_count() || distinct != names.len() || !self.is_square()
        {
            return Err(invalid("each vertex must have a name of its own"));
        }
        self.names = Some(names);
        self.ids = None;
        Ok(self)
    }

    /// Gives the vertices the ids that they are saved with. Fails unless there is one for each, in
    /// increasing order.
    pub fn with_ids(mut self, ids: Vec<u64>) -> Result<Self> {
        let is_increasing = ids.is_sorted_by(|one, next| one < next);
        if ids.len() as u64 != self.vertex_count() || !is_increasing || self.columns.is_some() {
            return Err(invalid("each vertex must have an id, in increasing order"));
        }
        self.ids = Some(ids);
        self.names = None;
        Ok(self)
    }

    /// Names the edges. Fails unless there is a name for each target; an empty one stands for none.
    pub fn with_edge_names(mut self, names: Vec<String>) -> Result<Self> {
        if names.len() as u64 != self.entry_count() {
            return Err(invalid("the edge names must be one for each target"));
        }
        self.edge_names = Some(names);
        Ok(self)
    }

    /// Marks the graph as undirected. An edge may be listed from one of its ends or from both.
    pub fn into_undirected(mut self) -> Result<Self> {
        if !self.is_square() {
            return Err(invalid("only a square matrix can be undirected"));
        }
        self.is_directed = false;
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
            metadata: metadata::of_extras(&planner.extras, &graph),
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

    fn is_square(&self) -> bool {
        self.column_count() == self.vertex_count()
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

    /// What the file had besides vertices and edges.
    #[doc(hidden)]
    pub fn metadata_mut(&mut self) -> &mut Metadata {
        &mut self.metadata
    }

    /// Hands over the offsets, the targets and the weights.
    pub fn into_parts(self) -> (Vec<u64>, Vec<u64>, Option<Array<'static>>) {
        (self.offsets, self.targets, self.weights)
    }

    /// Saves the graph in the format that the extension of `path`, or [`WriteOptions::format`],
    /// names. Vertices get their [`ids`](Self::ids), or else count from 1. A graph that was read from
    /// a `.map` keeps its version, description, default endpoints and algorithm.
    pub fn save(&self, path: impl AsRef<Path>, options: &WriteOptions) -> Result<Vec<Warning>> {
        let targets = Array::new(&self.targets, &[self.entry_count()])?;
        self.save_with(&targets, self.weights.as_ref(), path.as_ref(), options)
    }

    /// Like [`save`](Self::save), with borrowed targets, which are integers of 32 or 64 bits, and weights.
    #[doc(hidden)]
    pub fn save_with(
        &self,
        targets: &Array<'_>,
        weights: Option<&Array<'_>>,
        path: &Path,
        options: &WriteOptions,
    ) -> Result<Vec<Warning>> {
        require_rising(&self.offsets, targets.to_model().len())?;
        if let Some(weights) = weights {
            require_weights(weights, self.entry_count())?;
        }
        let rows = Rows {
            offsets: &self.offsets,
            targets: targets.to_model(),
            weights: weights.map(Array::to_model),
            ids: self.ids.as_deref(),
            edge_names: self.edge_names.as_deref(),
            stop: options.stop.as_deref(),
        };
        let order = rows.check(self.column_count())?;
        let wants_array = options.sparse
            && formats::module(format_of(path, options)?)
                .graphs()
                .is_none();
        if wants_array
            && order == RowOrder::Increasing
            && let Some(array) = self.as_sparse_array(&rows)
        {
            return save_from_memory(Content::Array(array).into(), path, options);
        }

        let graph = self.to_model(rows);
        let (extras, mut warnings) = metadata::to_extras(self.metadata.clone(), &graph);
        let content = Content::Graph(graph);
        warnings.extend(save_from_memory(Data { content, extras }, path, options)?);
        Ok(warnings)
    }

    /// The rows as they are, if this is a plain matrix. Those must be in order.
    fn as_sparse_array<'r>(&self, rows: &Rows<'r>) -> Option<model::Array<'r>> {
        let columns = self.columns.filter(|&columns| columns <= 1 << 32)?;
        let dtype = rows.weights.as_ref()?.dtype;
        let is_plain = self.is_directed && self.names.is_none() && self.edge_names.is_none();
        let rows = rows.clone();
        let shape = vec![self.vertex_count(), columns];
        is_plain.then(|| {
            model::Array::from_entries(dtype, shape, move |_, visit| {
                rows.read_entries(columns, visit)
            })
        })
    }

    fn to_model<'r>(&self, rows: Rows<'r>) -> model::Graph<'r> {
        let vertices = match &self.ids {
            None => Vertices::from_one(self.vertex_count()),
            Some(ids) => {
                let mut set = IdSet::default();
                set.extend(ids);
                set.finish()
            }
        };
        let weight_type = rows.weights.as_ref().map(|weights| weights.dtype);
        let mut graph = model::Graph::new(vertices, move |visit| rows.read_edges(visit));
        if weight_type.is_none() && self.edge_names.is_none() {
            let survey = Survey::of_lists(self.entry_count());
            graph = graph.with_survey(move || Ok(survey));
        }
        graph.columns = self.columns;
        graph.weight_type = weight_type;
        graph.names = self
            .names
            .as_ref()
            .map(|names| Arc::new(names.iter().collect()));
        if !self.is_directed {
            graph.direction = Direction::AsStored;
        }
        graph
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
