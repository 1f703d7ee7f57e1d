//! `IndexedGraph`, which keeps an opened file together with its index.

use std::fmt;

use self_cell::self_cell;

use crate::{CompactIndex, Error, Graph, GraphFile};

self_cell!(
    struct Indexed {
        owner: GraphFile,
        #[covariant]
        dependent: CompactIndex,
    }
);

/// An opened file with random access to its lists. It borrows nothing, and threads can share it.
///
/// The file stays compressed, as with [`Graph::compact_index`]. With the feature `petgraph`,
/// petgraph's `Bfs` and `Dfs` take a reference to this.
///
/// ```
/// use mgs::{Header, IndexedGraph};
/// # let directory = tempfile::tempdir()?;
/// # let path = directory.path().join("links.mgs");
///
/// struct Service {
///     links: IndexedGraph,
/// }
///
/// mgs::save(&path, &Header::new(3), &vec![vec![2u32, 3], vec![3], vec![]])?;
/// let service = Service { links: IndexedGraph::new(mgs::open(&path)?)? };
/// let children = std::thread::spawn(move || service.links.neighbors(1)).join().unwrap()?;
/// assert_eq!(children, [2, 3]);
/// # Ok::<(), mgs::Error>(())
/// ```
pub struct IndexedGraph {
    indexed: Indexed,
    /// What an undirected graph lacks to list each edge from both ends, sorted.
    mirrors: Vec<(u64, u64)>,
}

impl IndexedGraph {
    /// Indexes `file`, in a pass that checks every list.
    ///
    /// # Errors
    ///
    /// Fails if a list is damaged, or if the graph is past the limits that it was opened under.
    pub fn new(file: GraphFile) -> Result<Self, Error> {
        let graph = file.graph();
        // petgraph's traversals take a mark for every id, and cannot fail.
        graph.check_vertex_table(graph.largest_id)?;
        if graph.header().chunk_len().is_some() {
            graph.validate()?;
        }
        Ok(Self {
            mirrors: graph.missing_mirrors()?,
            indexed: Indexed::try_new(file, |file| file.graph().compact_index())?,
        })
    }

    /// The view of the file.
    pub fn graph(&self) -> &Graph<'_> {
        self.indexed.borrow_owner().graph()
    }

    /// The index, whose [reader](CompactIndex::reader) gives stored lists without allocating.
    pub fn index(&self) -> &CompactIndex<'_> {
        self.indexed.borrow_dependent()
    }

    /// The children of `vertex`. In an undirected graph, these are all its neighbours, whichever end
    /// of an edge the file lists it from.
    ///
    /// # Errors
    ///
    /// Fails with [`Error::NoSuchVertex`] if the graph has no such vertex.
    pub fn neighbors(&self, vertex: u64) -> Result<Vec<u64>, Error> {
        let mut children = self.index().reader()?.neighbors(vertex)?.to_vec();
        let first = self.mirrors.partition_point(|mirror| mirror.0 < vertex);
        let mirrors = self.mirrors[first..]
            .iter()
            .take_while(|mirror| mirror.0 == vertex);
        children.extend(mirrors.map(|mirror| mirror.1));
        Ok(children)
    }
}

impl fmt::Debug for IndexedGraph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("IndexedGraph").field(self.graph()).finish()
    }
}
