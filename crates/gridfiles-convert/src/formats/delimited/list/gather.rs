//! Merges the blocks of a list: its vertices, and a spool of its edges.

use gridfiles_io::support::Meter;

use super::edges::{EdgeBlock, Leftovers};
use crate::model::{Context, EdgeSpool, IdSet, Names, PackedEdges, Result};
use crate::text::Totals;

/// What an entry of a map takes, besides the text of its name.
const ENTRY_BYTES: u64 = 64;

pub(super) struct Gathered {
    pub(super) spool: EdgeSpool,
    pub(super) len: u64,
    pub(super) totals: Totals,
    pub(super) leftovers: Leftovers,
    pub(super) ids: IdSet,
    pub(super) names: Names,
    /// The largest id in the rows after the first, and the smallest.
    pub(super) largest_later_id: u64,
    pub(super) smallest_later_id: u64,
    /// The larger id of the first edge.
    pub(super) first_id: u64,
    /// Whether those are needed.
    watches_first_row: bool,
    meter: Meter,
}

impl Gathered {
    pub(super) fn new(watches_first_row: bool, cx: &Context) -> Self {
        Self {
            spool: EdgeSpool::new(),
            len: 0,
            totals: Totals::default(),
            leftovers: Leftovers::default(),
            ids: IdSet::default(),
            names: Names::default(),
            largest_later_id: 0,
            smallest_later_id: u64::MAX,
            first_id: 0,
            watches_first_row,
            meter: cx.meter("the names or ids of the vertices"),
        }
    }

    pub(super) fn add(&mut self, mut block: EdgeBlock, keeps_edges: bool, cx: &Context) -> Result {
        if block.names.is_empty() {
            self.ids.insert_ends(&block.edges);
        } else {
            self.number_names(&mut block);
            block.packed = keeps_edges.then(|| PackedEdges::new(&block.edges, block.weight_type));
        }
        // Each name is held twice.
        let names = &self.names.texts;
        self.meter.set(
            names.len() as u64 * ENTRY_BYTES + 2 * names.text_len() as u64 + self.ids.large_bytes(),
        )?;
        if let Some(packed) = block.packed {
            self.spool.push(packed, cx)?;
        }
        let edges = &block.edges;
        if self.watches_first_row && edges.len() > 0 {
            let later = usize::from(self.len == 0);
            if self.len == 0 {
                self.first_id = edges.sources[0].max(edges.targets[0]);
            }
            for ends in [&edges.sources[later..], &edges.targets[later..]] {
                self.largest_later_id = ends.iter().copied().fold(self.largest_later_id, u64::max);
                self.smallest_later_id =
                    ends.iter().copied().fold(self.smallest_later_id, u64::min);
            }
        }
        self.len += edges.len() as u64;
        self.totals.append(block.weights.totals);
        self.leftovers.append(block.leftovers);
        Ok(())
    }

    /// Gives the block's edges the ids of their names.
    fn number_names(&mut self, block: &mut EdgeBlock) {
        for (edge, &[source, target]) in block.short_names.as_chunks().0.iter().enumerate() {
            let source = self.names.id_of_packed(source, || &block.names[2 * edge]);
            let target = self
                .names
                .id_of_packed(target, || &block.names[2 * edge + 1]);
            block.edges.push(source, target, &[]);
        }
    }
}
