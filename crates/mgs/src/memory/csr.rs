//! `Csr`, a whole graph in memory as compressed sparse rows.
//!
//! It is built from edges by a counting sort on their sources, or copied from a `Graph`'s lists.

use foldhash::quality::RandomState;
use gridfiles_io::support::{Counts, SymmetryCheck, zeroed_vec};

use crate::error::out_of_memory;
use crate::{Direction, Error, Graph, Header, Id, ids};

/// A graph in memory, as compressed sparse rows. Vertices are numbered from 1, and an undirected
/// edge is listed from both of its ends.
///
/// ```
/// use mgs::{Csr, Direction};
///
/// let csr = Csr::<u32>::from_edges(3, Direction::Directed, [(2, 1), (1, 3), (2, 3)])?;
/// assert_eq!(csr.neighbors(2)?, [1, 3]);
/// assert_eq!(csr.offsets(), [0, 1, 3, 3]);
/// # Ok::<(), mgs::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Csr<I = u32> {
    offsets: Vec<usize>,
    targets: Vec<I>,
    direction: Direction,
}

impl<I: Id> Csr<I> {
    /// Builds a graph from edges in any order; each list keeps the order of its edges. Give an
    /// undirected edge once.
    pub fn from_edges(
        vertex_count: u64,
        direction: Direction,
        edges: impl IntoIterator<Item = (I, I)>,
    ) -> Result<Self, Error> {
        let mut entries = Vec::new();
        for (from, to) in edges {
            entries.push((from, to));
            if direction == Direction::Undirected && from != to {
                entries.push((to, from));
            }
        }
        Self::from_entries(vertex_count, direction, entries.iter().copied())
    }

    /// Builds a graph from its [`offsets`](Self::offsets) and [`targets`](Self::targets), which it
    /// checks and does not copy. An undirected edge must be listed from both ends.
    pub fn from_parts(
        offsets: Vec<usize>,
        targets: Vec<I>,
        direction: Direction,
    ) -> Result<Self, Error> {
        let spans_targets = offsets.first() == Some(&0) && offsets.last() == Some(&targets.len());
        if !spans_targets || !offsets.is_sorted() {
            let targets = targets.len();
            return Err(Error::Offsets { targets });
        }
        let csr = Self {
            offsets,
            targets,
            direction,
        };
        ids::require_fit::<I>(csr.vertex_count())?;
        for &target in &csr.targets {
            index_of(target, csr.vertex_count())?;
        }
        if direction == Direction::Undirected {
            let mut symmetry = SymmetryCheck::<RandomState>::default();
            for (vertex, child) in csr.entries() {
                symmetry.add(vertex.into(), child.into(), ());
            }
            if !symmetry.is_mirrored() {
                return Err(Error::OneEnded);
            }
        }
        Ok(csr)
    }

    fn from_entries(
        vertex_count: u64,
        direction: Direction,
        entries: impl Iterator<Item = (I, I)> + Clone,
    ) -> Result<Self, Error> {
        ids::require_fit::<I>(vertex_count)?;
        let mut counts = Counts::new(vertex_count)?;
        for (from, to) in entries.clone() {
            index_of(to, vertex_count)?;
            counts.add(index_of(from, vertex_count)?, 1);
        }
        let mut slots = counts.into_slots();
        let mut targets = zeroed_vec(slots.total() as u64)?;
        for (from, to) in entries {
            targets[slots.take(from.into() as usize - 1, 1)] = to;
        }
        Ok(Self {
            offsets: slots.into_offsets(),
            targets,
            direction,
        })
    }

    /// A header for writing this graph, as plain version 3.0 unless it is changed.
    pub fn header(&self) -> Header {
        Header::new(self.vertex_count()).with_direction(self.direction)
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> u64 {
        self.offsets.len() as u64 - 1
    }

    /// The number of edges. An undirected one counts once, which takes a pass.
    pub fn edge_count(&self) -> u64 {
        match self.direction {
            Direction::Directed => self.targets.len() as u64,
            Direction::Undirected => Self::edges(self).count() as u64,
        }
    }

    /// The children of `vertex`.
    #[inline]
    pub fn neighbors(&self, vertex: I) -> Result<&[I], Error> {
        index_of(vertex, self.vertex_count()).map(|index| self.list(index))
    }

    /// How many children `vertex` has.
    pub fn degree(&self, vertex: I) -> Result<usize, Error> {
        self.neighbors(vertex).map(<[I]>::len)
    }

    /// Every vertex and its children, in order.
    pub fn lists(&self) -> impl ExactSizeIterator<Item = (I, &[I])> + Clone {
        let each = self.offsets.windows(2).enumerate();
        each.map(|(index, ends)| (I::narrow(index as u64 + 1), &self.targets[ends[0]..ends[1]]))
    }

    /// Where lists start: the children of `v` are `targets[offsets[v - 1]..offsets[v]]`.
    pub fn offsets(&self) -> &[usize] {
        &self.offsets
    }

    /// All lists, end to end.
    pub fn targets(&self) -> &[I] {
        &self.targets
    }

    /// Takes the [`offsets`](Self::offsets) and [`targets`](Self::targets).
    pub fn into_parts(self) -> (Vec<usize>, Vec<I>) {
        (self.offsets, self.targets)
    }

    /// Every edge, in order of source. An undirected one comes once, from its smaller end.
    ///
    /// Call it as `Csr::edges(&csr)`: a method would hide petgraph's `csr.edges(vertex)`.
    pub fn edges(csr: &Self) -> impl Iterator<Item = (I, I)> + Clone {
        let is_directed = csr.direction == Direction::Directed;
        csr.entries()
            .filter(move |(from, to)| is_directed || from <= to)
    }

    /// The graph with every edge reversed. Its lists are sorted.
    pub fn transpose(&self) -> Result<Self, Error> {
        let reversed = self.entries().map(|(from, to)| (to, from));
        Self::from_entries(self.vertex_count(), self.direction, reversed)
    }

    /// Sorts each list and drops repeated edges, which a command stream cannot hold.
    pub fn dedup(&mut self) {
        let mut start = 0;
        let mut kept = 0;
        for end in &mut self.offsets[1..] {
            self.targets[start..*end].sort_unstable();
            let first = kept;
            for index in start..*end {
                if kept == first || self.targets[kept - 1] != self.targets[index] {
                    self.targets[kept] = self.targets[index];
                    kept += 1;
                }
            }
            start = std::mem::replace(end, kept);
        }
        self.targets.truncate(kept);
    }

    /// Renumbers the vertices so that the one at index `order[k]` becomes vertex `k + 1`. Returns
    /// the new graph, and each vertex's new id.
    pub(crate) fn relabel(&self, order: &[usize]) -> (Self, Vec<I>) {
        let mut new_ids = vec![I::zeroed(); order.len()];
        for (id, &index) in (1..).zip(order) {
            new_ids[index] = I::narrow(id);
        }

        let mut offsets = vec![0];
        let mut targets = Vec::with_capacity(self.targets.len());
        for &index in order {
            let children = self.list(index).iter();
            targets.extend(children.map(|&child| new_ids[child.into() as usize - 1]));
            offsets.push(targets.len());
        }
        let relabeled = Self {
            offsets,
            targets,
            direction: self.direction,
        };
        (relabeled, new_ids)
    }

    #[inline]
    pub(crate) fn list(&self, index: usize) -> &[I] {
        &self.targets[self.offsets[index]..self.offsets[index + 1]]
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = (I, I)> + Clone {
        self.lists()
            .flat_map(|(vertex, children)| children.iter().map(move |&child| (vertex, child)))
    }
}

#[inline]
fn index_of<I: Id>(vertex: I, vertex_count: u64) -> Result<usize, Error> {
    match vertex.into() {
        id if (1..=vertex_count).contains(&id) => Ok(id as usize - 1),
        id => Err(Error::NoSuchVertex {
            vertex: id,
            largest: vertex_count,
        }),
    }
}

/// Loads the whole of `graph`.
pub(crate) fn load<I: Id>(graph: &Graph<'_>) -> Result<Csr<I>, Error> {
    let mut lists = graph.lists_as::<I>()?;
    graph.check_vertex_table(graph.largest_id)?;
    let direction = graph.header.direction();
    let mut offsets = zeroed_vec::<usize>(graph.vertex_count() + 1)?;
    let mut targets = Vec::new();
    targets
        .try_reserve_exact(graph.ids().map_or(0, |ids| ids.len()))
        .map_err(out_of_memory)?;
    let mut ends = offsets[1..].iter_mut();
    while let (Some((_, children)), Some(end)) = (lists.next_list()?, ends.next()) {
        targets.try_reserve(children.len()).map_err(out_of_memory)?;
        targets.extend_from_slice(children);
        *end = targets.len();
    }
    targets.shrink_to_fit();
    let stored = Csr {
        offsets,
        targets,
        direction,
    };

    let mirrors = graph.missing_mirrors()?;
    if mirrors.is_empty() && graph.vertex_ids().is_none() {
        return Ok(stored);
    }
    // `stored` numbers its lists in file order, which in version 1 need not be their ids.
    let id_of = |number: I| match graph.vertex_ids() {
        Some(ids) => I::narrow(ids[number.into() as usize - 1]),
        None => number,
    };
    let entries = stored
        .entries()
        .map(|(number, child)| (id_of(number), child));
    let mirrors = mirrors
        .iter()
        .map(|&(vertex, child)| (I::narrow(vertex), I::narrow(child)));
    Csr::from_entries(graph.largest_id, direction, entries.chain(mirrors))
}
