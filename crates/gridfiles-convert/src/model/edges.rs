//! A block of a graph's edges, and what a pass over all the blocks finds.

use gridfiles_io::support::zeroed_vec;

use super::{CONTINUE, DType, Flow, Number, Result, Texts};

/// Takes a block of edges, which it may change or empty.
pub(crate) type VisitEdges<'v> = &'v mut dyn FnMut(&mut Edges) -> Result<Flow>;

/// Edges, as a column for each of their properties.
#[derive(Clone, Default)]
pub(crate) struct Edges {
    pub(crate) sources: Vec<u64>,
    pub(crate) targets: Vec<u64>,
    /// Little-endian elements of the graph's weight type, or none.
    pub(crate) weights: Vec<u8>,
    /// None, or one for each edge, where an empty one stands for no name.
    pub(crate) names: Texts,
}

impl Edges {
    /// How many edges make a block.
    pub(crate) const BLOCK: usize = 1 << 14;

    /// No edges, with room for `count` that have neither weights nor names.
    pub(crate) fn with_capacity(count: u64) -> Result<Self> {
        let mut edges = Self {
            sources: zeroed_vec(count)?,
            targets: zeroed_vec(count)?,
            ..Self::default()
        };
        edges.clear();
        Ok(edges)
    }

    pub(crate) fn len(&self) -> usize {
        self.sources.len()
    }

    pub(crate) fn is_full(&self) -> bool {
        self.len() >= Self::BLOCK
    }

    /// Hands these edges on if they make a block, and then starts again with none.
    #[inline]
    pub(crate) fn flush_if_full(&mut self, visit: VisitEdges<'_>) -> Result<Flow> {
        if !self.is_full() {
            return Ok(CONTINUE);
        }
        let flow = visit(self)?;
        self.clear();
        Ok(flow)
    }

    pub(crate) fn clear(&mut self) {
        self.sources.clear();
        self.targets.clear();
        self.weights.clear();
        self.names.clear();
    }

    #[inline]
    pub(crate) fn push(&mut self, source: u64, target: u64, weight: &[u8]) {
        self.sources.push(source);
        self.targets.push(target);
        if !weight.is_empty() {
            self.weights.extend_from_slice(weight);
        }
    }

    /// Adds edges that share a source, and have neither weights nor names.
    #[inline]
    pub(crate) fn push_list(&mut self, source: u64, targets: &[impl Copy + Into<u64>]) {
        self.targets
            .extend(targets.iter().map(|&target| target.into()));
        self.sources.resize(self.targets.len(), source);
    }

    /// A copy of some of the edges.
    pub(crate) fn part(&self, range: std::ops::Range<usize>) -> Self {
        let size = self.weights.len() / self.len().max(1);
        Self {
            sources: self.sources[range.clone()].to_vec(),
            targets: self.targets[range.clone()].to_vec(),
            weights: self.weights[range.start * size..range.end * size].to_vec(),
            names: self
                .names
                .iter()
                .take(range.end)
                .skip(range.start)
                .collect(),
        }
    }

    /// Keeps the edges whose source and target are wanted.
    pub(crate) fn retain(&mut self, is_wanted: impl Fn(u64, u64) -> bool) {
        let mut kept = Self::default();
        for (index, (source, target, weight)) in self.iter().enumerate() {
            if is_wanted(source, target) {
                kept.push(source, target, weight);
                if !self.names.is_empty() {
                    kept.names.push(&self.names[index]);
                }
            }
        }
        *self = kept;
    }

    /// Each edge's source, target and weight. The weight has no bytes if there is none.
    #[inline]
    pub(crate) fn iter(&self) -> impl Iterator<Item = (u64, u64, &[u8])> {
        let size = self.weights.len().checked_div(self.len()).unwrap_or(0);
        let ends = self.sources.iter().zip(&self.targets).enumerate();
        ends.map(move |(index, (&source, &target))| {
            (source, target, &self.weights[index * size..][..size])
        })
    }
}

/// What a sink must know of a graph before it starts.
#[derive(Clone, Copy, Default)]
pub(crate) struct Survey {
    /// The stored edges. An undirected one may be stored twice.
    pub(crate) entries: u64,
    pub(crate) is_out_of_order: bool,
    pub(crate) has_edge_names: bool,
    pub(crate) has_unnamed_edges: bool,
    /// Weights that are all 1 say nothing that the edges do not.
    pub(crate) has_weights: bool,
    first_source: u64,
    last_source: u64,
}

impl Survey {
    /// For so many edges in order of source, without weights or names.
    pub(crate) fn of_lists(entries: u64) -> Self {
        Self {
            entries,
            has_unnamed_edges: entries > 0,
            ..Self::default()
        }
    }

    pub(crate) fn of(edges: &Edges, weight_type: Option<DType>) -> Self {
        let is_weighted = |dtype| {
            let mut weights = edges.iter().map(|(.., weight)| Number::read(dtype, weight));
            weights.any(|weight| !weight.is_one())
        };
        let named = edges.names.iter().filter(|name| !name.is_empty()).count();
        Self {
            entries: edges.len() as u64,
            is_out_of_order: !edges.sources.is_sorted(),
            has_edge_names: named > 0,
            has_unnamed_edges: named < edges.len(),
            has_weights: weight_type.is_some_and(is_weighted),
            first_source: edges.sources.first().copied().unwrap_or(0),
            last_source: edges.sources.last().copied().unwrap_or(0),
        }
    }

    /// Takes in the survey of the edges that come next.
    pub(crate) fn append(&mut self, next: Self) {
        if next.entries == 0 {
            return;
        }
        self.entries += next.entries;
        self.is_out_of_order |= next.is_out_of_order || next.first_source < self.last_source;
        self.has_edge_names |= next.has_edge_names;
        self.has_unnamed_edges |= next.has_unnamed_edges;
        self.has_weights |= next.has_weights;
        self.last_source = next.last_source;
    }
}
