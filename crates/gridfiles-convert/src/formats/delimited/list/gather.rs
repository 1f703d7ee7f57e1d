//! Merges the blocks of a list: its vertices, and a spool of its edges.

use std::collections::BTreeMap;

use gridfiles_io::support::Meter;

use super::edges::{Notes, Output, advice_for_names};
use crate::formats::delimited::advice::guess;
use crate::formats::delimited::interpretation::Layout;
use crate::model::{Context, EdgeSpool, IdSet, Names, PackedEdges, Result, Texts, Vertices};
use crate::text::Totals;

/// What an entry of a map takes, besides the text of its name.
const ENTRY_BYTES: u64 = 64;

pub(super) struct Gathered {
    pub(super) spool: EdgeSpool,
    pub(super) len: u64,
    pub(super) totals: Totals,
    pub(super) notes: Notes,
    pub(super) vertices: VertexSet,
    meter: Meter,
}

impl Gathered {
    pub(super) fn new(cx: &Context) -> Self {
        Self {
            spool: EdgeSpool::new(),
            len: 0,
            totals: Totals::default(),
            notes: Notes::default(),
            vertices: VertexSet::default(),
            meter: cx.meter("the names or ids of the vertices"),
        }
    }

    pub(super) fn add(&mut self, mut block: Output, keeps_edges: bool, cx: &Context) -> Result {
        if block.names.is_empty() {
            self.vertices.add_ids(&block);
        } else {
            self.vertices.number_names(&mut block);
            block.packed = keeps_edges.then(|| PackedEdges::new(&block.edges, block.weight_type));
        }
        self.meter.set(self.vertices.bytes())?;
        if let Some(packed) = block.packed {
            self.spool.push(packed, cx)?;
        }
        self.len += block.edges.len() as u64;
        self.totals.append(block.totals);
        self.notes.append(block.notes);
        Ok(())
    }
}

/// The vertices that a list has mentioned so far.
#[derive(Default)]
pub(super) struct VertexSet {
    /// The ids that are written without leading zeros.
    ids: IdSet,
    /// The others, each with the lengths of its shortest and its longest spelling.
    padded: BTreeMap<u64, [usize; 2]>,
    /// The first of those, and the length of its spelling.
    first_padded: Option<(u64, usize)>,
    names: Names,
}

impl VertexSet {
    /// About how much memory this takes. Each name is held twice.
    fn bytes(&self) -> u64 {
        let entries = self.names.texts.len() + self.padded.len();
        entries as u64 * ENTRY_BYTES
            + 2 * self.names.texts.text_len() as u64
            + self.ids.large_bytes()
    }

    fn add_ids(&mut self, block: &Output) {
        let edges = &block.edges;
        if block.padded.is_empty() {
            return self.ids.insert_ends(edges);
        }
        let mut padded = block.padded.iter().peekable();
        let ids = edges
            .iter()
            .flat_map(|(source, target, _)| [source, target]);
        for (slot, id) in ids.enumerate() {
            let Some(spelling) = padded.next_if(|padded| padded.slot == slot) else {
                self.ids.insert(id);
                continue;
            };
            let len = spelling.len;
            self.first_padded.get_or_insert((id, len));
            let [shortest, longest] = self.padded.entry(id).or_insert([len; 2]);
            *shortest = len.min(*shortest);
            *longest = len.max(*longest);
        }
    }

    /// Gives the block's edges the ids of their names.
    fn number_names(&mut self, block: &mut Output) {
        for (edge, &[source, target]) in block.short_names.as_chunks().0.iter().enumerate() {
            let source = self.names.id_of_packed(source, || &block.names[2 * edge]);
            let target = self
                .names
                .id_of_packed(target, || &block.names[2 * edge + 1]);
            block.edges.push(source, target, &[]);
        }
    }

    /// The vertices, with their names if they have any. Warns if ids lose their leading zeros.
    pub(super) fn finish(mut self, layout: &Layout<'_>, cx: &Context) -> (Vertices, Option<Texts>) {
        if !self.names.texts.is_empty() {
            return (
                Vertices::from_one(self.names.texts.len() as u64),
                Some(self.names.texts),
            );
        }
        if self.padded.is_empty() {
            return (self.ids.finish(), None);
        }
        let unpadded = self.ids.clone().finish();
        let mut merged = None;
        for (id, [shortest, longest]) in self.padded {
            self.ids.insert(id);
            let shortest = if unpadded.contains(id) { 1 } else { shortest };
            if shortest != longest && merged.is_none() {
                let [long, short] = [longest, shortest].map(|len| spell(id, len));
                merged = Some(format!("the ids {long} and {short} became one vertex"));
            }
        }
        let (id, len) = self.first_padded.unwrap_or_default();
        let cause = merged
            .unwrap_or_else(|| format!("ids such as {} lose their leading zeros", spell(id, len)));
        cx.warn(guess(cause, advice_for_names(layout)));
        (self.ids.finish(), None)
    }
}

/// `id` with leading zeros up to `len` digits, or as many as a message can take.
fn spell(id: u64, len: usize) -> String {
    format!("{id:0width$}", width = len.min(60))
}
