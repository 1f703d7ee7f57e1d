//! A graph that stays compressed in its file, and gives the neighbours of any vertex.

use std::fmt;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use gridfiles_detect::Format;
use gridfiles_io::support::zeroed_vec;
use self_cell::self_cell;

use super::stored::if_intact;
use super::{DataFile, Graph, open_with};
use crate::formats::{ListIndex, Parts};
use crate::model::{
    self, Content, Context, Direction, Edges, Losses, ReadOptions, Request, Result, Shape,
    Unsuitable, Usage, VERTEX_BYTES, Vertices, Warning, get_or_make,
};
use crate::plan::read_selected;
use crate::transform::list_from_both_ends;

/// Opens an MGS file of any kind as a graph that stays compressed.
///
/// The first request for neighbours builds an index, as [`mgs::Graph::compact_index`] does.
///
/// ```
/// use gridfiles_convert::{Graph, ReadOptions, WriteOptions, open_graph};
/// # let directory = tempfile::tempdir()?;
/// # let path = directory.path().join("links.mgz");
/// Graph::new(vec![0, 2, 3, 3], vec![1, 2, 2])?.save(&path, &WriteOptions::default())?;
///
/// let graph = open_graph(&path, &ReadOptions::default())?;
/// assert_eq!(graph.neighbors(0)?, [1, 2]);
/// assert_eq!(graph.in_degrees()?, [0, 1, 2]);
/// assert_eq!(graph.subgraph(&[1, 2])?.ids(), Some(&[2, 3][..]));
/// # Ok::<(), gridfiles_convert::Error>(())
/// ```
///
/// # Errors
///
/// Fails if the file cannot be opened, is of another format, or has a damaged header. The options
/// cannot select a part of the graph, or make a directed graph undirected.
pub fn open_graph(path: impl AsRef<Path>, options: &ReadOptions) -> Result<LazyGraph> {
    open_with(path, options)?.into_lazy_graph()
}

impl DataFile {
    /// Like [`open_graph`], for a file that is open already.
    pub fn into_lazy_graph(self) -> Result<LazyGraph> {
        let (graph, cx) = if_intact(&self.files, || stored_graph(&self))?;
        let is_directed = graph.direction == Direction::Directed;
        if self.options.select.is_some() || (self.options.undirected && is_directed) {
            return Err(Usage::NotForOpenGraph.into());
        }
        let vertices = graph.vertices.clone();
        let names = graph.names.as_ref().map(|names| names.to_vec());
        drop(graph);
        Ok(LazyGraph {
            vertices,
            names,
            is_directed,
            warnings: cx.take_warnings(),
            file: Arc::new(self),
            indexed: OnceLock::new(),
        })
    }
}

fn stored_graph(file: &DataFile) -> Result<(model::Graph<'_>, Context)> {
    let input = file.input();
    let cx = input.context(Losses::Reading);
    let source = input.open(&cx)?;
    if !source.has_lists() {
        return Err(Unsuitable::NoLists.into());
    }
    match read_selected(source, &Request::new(&[Shape::Graph]), &cx)?.content {
        Content::Graph(graph) => Ok((graph, cx)),
        Content::Array(_) | Content::Records(_) => Err(Unsuitable::NoLists.into()),
    }
}

/// A graph from [`open_graph`]. Threads can share it.
///
/// As in a [`Graph`], vertices count from 0 in order of their ids, and an undirected edge counts from
/// both ends. A method fails if a vertex is not in the graph, if a list that it reads is damaged,
/// or if the file is mapped and another program has changed it.
pub struct LazyGraph {
    file: Arc<DataFile>,
    vertices: Vertices,
    names: Option<Vec<String>>,
    is_directed: bool,
    warnings: Vec<Warning>,
    indexed: OnceLock<IndexedFile>,
}

type BoxedIndex<'a> = Box<dyn ListIndex + 'a>;

self_cell!(
    struct IndexedFile {
        owner: Arc<DataFile>,
        #[covariant]
        dependent: BoxedIndex,
    }
);

impl LazyGraph {
    /// The number of vertices.
    pub fn vertex_count(&self) -> u64 {
        self.vertices.count()
    }

    /// Whether the edges have a direction.
    pub fn is_directed(&self) -> bool {
        self.is_directed
    }

    /// The name of each vertex, if the options had labels.
    pub fn names(&self) -> Option<&[String]> {
        self.names.as_deref()
    }

    /// The file's format.
    pub fn format(&self) -> Format {
        self.file.format()
    }

    /// What is odd about the file.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The targets of the edges from `vertex`, in stored order.
    pub fn neighbors(&self, vertex: u64) -> Result<Vec<u64>> {
        if_intact(&self.file.files, || self.read_list(vertex))
    }

    fn read_list(&self, vertex: u64) -> Result<Vec<u64>> {
        self.require(vertex)?;
        let mut targets = Vec::new();
        self.index()?
            .neighbors(self.vertices.id(vertex), &mut targets)?;
        for target in &mut targets {
            *target = self.vertices.rank(*target);
        }
        Ok(targets)
    }

    /// The number of edges from each vertex. It takes a pass over the file.
    pub fn out_degrees(&self) -> Result<Vec<u64>> {
        self.count_ends(|edges| &edges.sources)
    }

    /// The number of edges to each vertex. It takes a pass over the file.
    pub fn in_degrees(&self) -> Result<Vec<u64>> {
        self.count_ends(|edges| &edges.targets)
    }

    /// The graph of these vertices and the edges between them. Its vertices are in order of their
    /// ids, whatever the order here, and keep their [ids](Graph::ids) or names.
    pub fn subgraph(&self, vertices: &[u64]) -> Result<Graph> {
        if_intact(&self.file.files, || self.read_subgraph(vertices))
    }

    fn read_subgraph(&self, vertices: &[u64]) -> Result<Graph> {
        let mut kept = vertices.to_vec();
        kept.sort_unstable();
        kept.dedup();
        let mut offsets = vec![0];
        let mut targets = Vec::new();
        for &vertex in &kept {
            for target in self.read_list(vertex)? {
                if let Ok(place) = kept.binary_search(&target) {
                    targets.push(place as u64);
                }
            }
            self.file
                .check_expansion("the subgraph", size_of_val(&targets[..]) as u64)?;
            offsets.push(targets.len() as u64);
        }
        let mut graph = Graph::new(offsets, targets)?;
        if !self.is_directed {
            graph = graph.into_undirected()?;
        }
        match &self.names {
            Some(names) => graph.with_names(
                kept.iter()
                    .map(|&vertex| names[vertex as usize].clone())
                    .collect(),
            ),
            None => graph.with_ids(
                kept.iter()
                    .map(|&vertex| self.vertices.id(vertex))
                    .collect(),
            ),
        }
    }

    /// Builds the index now, if no request has done so yet.
    pub fn build_index(&self) -> Result {
        if_intact(&self.file.files, || self.index().map(drop))
    }

    /// Splits the graph into at most `count` parts, or else into parts of a handy size.
    pub fn split(&self, count: Option<usize>) -> Result<Parts> {
        if self.file.is_unpacked {
            return Err(Unsuitable::GzippedParts.into());
        }
        let input = self.file.input();
        if_intact(input.files, || {
            input.open(&input.context(Losses::Reading))?.split(count)
        })
    }

    /// The sources and the targets of the edges in one of those parts, with ids as they are stored.
    pub fn edges_in(&self, start: &[u8]) -> Result<[Vec<u64>; 2]> {
        let input = self.file.input();
        let cx = input.context(Losses::Reading);
        let edges = if_intact(input.files, || input.open(&cx)?.edges_in(start, &cx))?;
        Ok([edges.sources, edges.targets])
    }

    fn require(&self, vertex: u64) -> Result {
        let count = self.vertex_count();
        if vertex < count {
            return Ok(());
        }
        Err(Unsuitable::UnknownVertex { vertex, count }.into())
    }

    fn index(&self) -> Result<&dyn ListIndex> {
        let build = || {
            IndexedFile::try_new(Arc::clone(&self.file), |file| {
                let input = file.input();
                input.open(&input.context(Losses::Reading))?.index()
            })
        };
        Ok(&**get_or_make(&self.indexed, build)?.borrow_dependent())
    }

    fn count_ends(&self, ends_of: fn(&Edges) -> &Vec<u64>) -> Result<Vec<u64>> {
        if_intact(&self.file.files, || {
            let (graph, cx) = stored_graph(&self.file)?;
            cx.check_expansion("the list of vertices", self.vertex_count(), VERTEX_BYTES)?;
            let mut degrees = zeroed_vec(self.vertex_count())?;
            list_from_both_ends(graph, &cx)?.for_each_block(|edges| {
                for &id in ends_of(edges) {
                    degrees[self.vertices.rank(id) as usize] += 1;
                }
                Ok(())
            })?;
            Ok(degrees)
        })
    }
}

impl fmt::Debug for LazyGraph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("LazyGraph").field(&self.file).finish()
    }
}
