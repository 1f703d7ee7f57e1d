//! A graph that stays compressed in its file, and gives the neighbours of any vertex.

use std::fmt;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use gridfiles_detect::Format;
use gridfiles_io::support::{empty_vec, for_each_parallel, zeroed_vec};
use self_cell::self_cell;

use super::finder::Finder;
use super::stored::if_intact;
use super::{DataFile, Graph, Input, open_with};
use crate::formats::ListIndex;
use crate::model::{
    self, Content, Context, Direction, Edges, Losses, ReadOptions, Request, Result, Shape,
    Unsuitable, Usage, VERTEX_BYTES, Vertices, Warning, get_or_make,
};
use crate::plan::select;
use crate::transform::list_from_both_ends;

/// So many lists make a job for a thread.
const BATCH: usize = 512;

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
        let (graph, cx) = if_intact(&self.files, || stored_graph(&self.input().for_values()))?;
        let mut is_directed = graph.direction == Direction::Directed;
        if self.files.len() > 1 {
            // A pair has no place for the fact that its graph is undirected.
            is_directed &= !self.input().side_extras(&cx)?.is_undirected;
        }
        if self.options.select.is_some() || (self.options.undirected && is_directed) {
            return Err(Usage::NotForOpenGraph.into());
        }
        let vertices = graph.vertices.clone();
        drop(graph);
        Ok(LazyGraph {
            vertices,
            keys: OnceLock::new(),
            is_directed,
            warnings: cx.take_warnings(),
            file: Arc::new(self),
            indexed: OnceLock::new(),
        })
    }
}

fn stored_graph<'a>(input: &Input<'a>) -> Result<(model::Graph<'a>, Context)> {
    let cx = input.context(Losses::Reading);
    let source = input.open(&cx)?;
    source.lists()?;
    match select(
        input.data_of(source, &Request::new(&[Shape::Graph]), &cx)?,
        &cx,
    )?
    .content
    {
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
    /// The ids as they are stored.
    vertices: Vertices,
    keys: OnceLock<OwnKeys>,
    is_directed: bool,
    warnings: Vec<Warning>,
    indexed: OnceLock<IndexedFile>,
}

/// What the vertices are called, by the options, the side file or the file.
enum OwnKeys {
    Ids(Vertices),
    Names(Finder),
}

/// The lists of some vertices, end to end, with the length of each.
#[derive(Default)]
struct Lists {
    degrees: Vec<usize>,
    ids: Vec<u64>,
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

    /// The name of each vertex, if the options or the side file give names. After
    /// [`order`](crate::WriteOptions::order), the old ids are names too, since they are no longer in order.
    pub fn names(&self) -> Result<Option<&[String]>> {
        Ok(match self.keys()? {
            OwnKeys::Names(finder) => Some(&finder.names),
            OwnKeys::Ids(_) => None,
        })
    }

    /// The id of each vertex, unless they have names or count from 1.
    pub fn ids(&self) -> Result<Option<Vec<u64>>> {
        Ok(match self.keys()? {
            OwnKeys::Ids(ids) if !ids.is_from_one() => Some(ids.ids().collect()),
            _ => None,
        })
    }

    /// The vertex that has this name, or this id in decimal digits.
    pub fn find(&self, key: &str) -> Result<Option<u64>> {
        match self.keys()? {
            OwnKeys::Names(finder) => finder.find(key),
            OwnKeys::Ids(ids) => Ok(key
                .parse()
                .ok()
                .filter(|&id| ids.contains(id))
                .map(|id| ids.rank(id))),
        }
    }

    /// The name or the id of `vertex`. It is the inverse of [`find`](Self::find).
    pub fn key(&self, vertex: u64) -> Result<String> {
        self.require(vertex)?;
        Ok(match self.keys()? {
            OwnKeys::Names(finder) => finder.names[vertex as usize].clone(),
            OwnKeys::Ids(ids) => ids.id(vertex).to_string(),
        })
    }

    fn keys(&self) -> Result<&OwnKeys> {
        get_or_make(&self.keys, || {
            let (graph, _) = if_intact(&self.file.files, || stored_graph(&self.file.input()))?;
            Ok(match &graph.names {
                Some(names) => OwnKeys::Names(Finder::new(names.to_vec())),
                None => OwnKeys::Ids(graph.vertices),
            })
        })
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

    /// The sources and the targets of the edges from each of `vertices`, in that order.
    pub fn edges(&self, vertices: &[u64]) -> Result<[Vec<u64>; 2]> {
        vertices
            .iter()
            .try_for_each(|&vertex| self.require(vertex))?;
        if_intact(&self.file.files, || self.read_edges(vertices))
    }

    fn read_edges(&self, vertices: &[u64]) -> Result<[Vec<u64>; 2]> {
        let index = self.index()?;
        let total = AtomicUsize::new(0);
        let mut batches = Vec::from_iter(
            vertices
                .chunks(BATCH)
                .map(|batch| (batch, Ok(Lists::default()))),
        );
        for_each_parallel(
            batches.iter_mut(),
            self.file.options.limits,
            |(batch, lists)| {
                *lists = self.read_batch(index, batch, &total);
            },
        );
        let total = total.into_inner() as u64;
        let (mut sources, mut targets) = (empty_vec(total)?, empty_vec(total)?);
        for (batch, lists) in batches {
            let lists = lists?;
            for (&vertex, degree) in batch.iter().zip(lists.degrees) {
                sources.resize(sources.len() + degree, vertex);
            }
            self.vertices.extend_with_ranks(&mut targets, &lists.ids);
        }
        Ok([sources, targets])
    }

    /// `total` counts the edges of all batches, for the limit on expansion.
    fn read_batch(
        &self,
        index: &dyn ListIndex,
        vertices: &[u64],
        total: &AtomicUsize,
    ) -> Result<Lists> {
        let ids = Vec::from_iter(vertices.iter().map(|&vertex| self.vertices.id(vertex)));
        let mut lists = Lists {
            degrees: vec![0; ids.len()],
            ids: Vec::new(),
        };
        let earlier = total.load(Ordering::Relaxed);
        index.visit_lists(&ids, &mut |place, list| {
            lists.degrees[place] += list.len();
            lists.ids.extend_from_slice(list);
            self.file.check_expansion(
                "the edges",
                (earlier + lists.ids.len()) as u64 * VERTEX_BYTES,
            )
        })?;
        total.fetch_add(lists.ids.len(), Ordering::Relaxed);
        Ok(lists)
    }

    fn read_list(&self, vertex: u64) -> Result<Vec<u64>> {
        self.require(vertex)?;
        let mut targets = Vec::new();
        self.index()?
            .visit_lists(&[self.vertices.id(vertex)], &mut |_, list| {
                self.vertices.extend_with_ranks(&mut targets, list);
                Ok(())
            })?;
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
        match self.keys()? {
            OwnKeys::Names(Finder { names, .. }) => graph.with_names(
                kept.iter()
                    .map(|&vertex| names[vertex as usize].clone())
                    .collect(),
            ),
            OwnKeys::Ids(ids) => {
                graph.with_ids(kept.iter().map(|&vertex| ids.id(vertex)).collect())
            }
        }
    }

    /// Builds the index now, if no request has done so yet.
    pub fn build_index(&self) -> Result {
        if_intact(&self.file.files, || self.index().map(drop))
    }

    /// Splits the graph into at most `count` parts, or else into parts of a handy size. Each is given as
    /// the bytes that any process needs to start a walk there.
    pub fn split(&self, count: Option<usize>) -> Result<Vec<Vec<u8>>> {
        if self.file.is_unpacked {
            return Err(Unsuitable::GzippedParts.into());
        }
        let input = self.file.input();
        if_intact(input.files, || {
            input
                .open(&input.context(Losses::Reading))?
                .lists()?
                .split(count)
        })
    }

    /// The sources and the targets of the edges in one of those parts. The vertices count from 0.
    pub fn edges_in(&self, start: &[u8]) -> Result<[Vec<u64>; 2]> {
        let input = self.file.input();
        let cx = input.context(Losses::Reading);
        let edges = if_intact(input.files, || {
            input.open(&cx)?.lists()?.edges_in(start, &cx)
        })?;
        Ok([edges.sources, edges.targets].map(|mut ids| {
            self.vertices.replace_by_ranks(&mut ids, 0);
            ids
        }))
    }

    pub(crate) fn check_names(&self, columns: &[Vec<u64>]) -> Result {
        let Some(names) = self.names()? else {
            return Ok(());
        };
        let mut bytes = 0;
        for &vertex in columns.iter().flatten() {
            self.require(vertex)?;
            bytes += names[vertex as usize].len() as u64;
        }
        self.file
            .check_expansion("the names of the edges' ends", bytes)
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
                input
                    .open(&input.context(Losses::Reading))?
                    .lists()?
                    .index()
            })
        };
        Ok(&**get_or_make(&self.indexed, build)?.borrow_dependent())
    }

    fn count_ends(&self, ends_of: fn(&Edges) -> &Vec<u64>) -> Result<Vec<u64>> {
        if_intact(&self.file.files, || {
            let (graph, cx) = stored_graph(&self.file.input().for_values())?;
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
