//! A list's rows as edges, a block at a time.

use std::ops::Range;

use super::dictionary;
use super::ends::id_of;
use crate::formats::delimited::counter::Counter;
use crate::formats::delimited::interpretation::{Excuse, List, Weights};
use crate::formats::delimited::layout::not_a_number;
use crate::model::{BREAK, CONTINUE, DType, Edges, Flow, PackedEdges, Result, ShortName, Texts};
use crate::text::{Fault, Mark, NumberRules, Numbers, Reading, Row, is_missing};

/// The reading breaks off at an end that is no id, unless it takes them all as names.
pub(super) struct EdgeReading<'r, 'a> {
    pub(super) list: &'r List<'a>,
    pub(super) has_names: bool,
    pub(super) rules: NumberRules,
    pub(super) empty_as_nan: bool,
    pub(super) keeps_edges: bool,
}

/// What some rows have shown beside their edges.
#[derive(Default)]
pub(super) struct Leftovers {
    /// For each unread column, whether it has something in it, and whether that counts the rows.
    pub(super) columns: Vec<(bool, Counter)>,
    /// Whether a dictionary has a weight.
    pub(super) has_weight: bool,
    pub(super) other_key: Option<String>,
}

impl Leftovers {
    pub(super) fn append(&mut self, later: Self) {
        self.columns.resize(later.columns.len(), Default::default());
        for (column, (is_filled, counter)) in self.columns.iter_mut().zip(later.columns) {
            column.0 |= is_filled;
            column.1.append(counter);
        }
        self.has_weight |= later.has_weight;
        self.other_key = self.other_key.take().or(later.other_key);
    }
}

pub(super) struct EdgeBlock {
    /// Without ids, if the vertices have names.
    pub(super) edges: Edges,
    /// The source and the target of each edge, if they are names.
    pub(super) names: Texts,
    pub(super) short_names: Vec<Option<ShortName>>,
    /// Their bytes move to `edges` when the block is finished.
    pub(super) weights: Numbers,
    pub(super) weight_type: Option<DType>,
    /// The edges, if they have their ids and are to be kept.
    pub(super) packed: Option<PackedEdges>,
    pub(super) leftovers: Leftovers,
}

impl EdgeReading<'_, '_> {
    #[inline(always)]
    fn id(&self, row: &Row<'_>, column: usize) -> Option<u64> {
        row.whole(column)
            .or_else(|| id_of(row.cell(column), row.is_quoted(column), &self.list.layout))
    }

    /// An edge without a weight weighs 1, as it does in NetworkX.
    fn read_dictionary(
        &self,
        row: &Row<'_>,
        column: usize,
        block: &mut EdgeBlock,
    ) -> Result<(), Fault> {
        let cell = row.cell(column);
        let fault = |expected| Fault::syntax(row.offset, expected, cell);
        let attributes = dictionary::parse(cell).ok_or_else(|| fault("a dictionary"))?;
        let leftovers = &mut block.leftovers;
        leftovers.has_weight |= attributes.weight.is_some();
        if leftovers.other_key.is_none() {
            leftovers.other_key = attributes.other_key.map(str::to_owned);
        }
        let weight = block.weights.push_text(
            attributes.weight.unwrap_or("1"),
            Mark::default(),
            row.offset,
        );
        weight
            .map(drop)
            .ok_or_else(|| fault("a number as the weight"))
    }
}

impl Reading for EdgeReading<'_, '_> {
    type Block = EdgeBlock;

    fn start(&self, range: Range<usize>) -> EdgeBlock {
        // Room for rows of eight bytes spares most blocks from growing.
        let rows = if self.has_names { 0 } else { range.len() / 8 };
        let mut edges = Edges::default();
        edges.sources.reserve(rows);
        edges.targets.reserve(rows);
        let leftovers = Leftovers {
            columns: vec![Default::default(); self.list.unread.len()],
            ..Leftovers::default()
        };
        EdgeBlock {
            edges,
            names: Texts::default(),
            short_names: Vec::new(),
            weights: Numbers::new(self.rules, 0),
            weight_type: None,
            packed: None,
            leftovers,
        }
    }

    fn read_first_rows(&self, block: &mut EdgeBlock, range: Range<usize>) -> usize {
        let list = self.list;
        if list.layout.width != 2
            || !matches!(list.weights, Weights::None)
            || self.has_names
            || list.ends != [0, 1]
        {
            return range.start;
        }
        let mut edges = std::mem::take(&mut block.edges);
        let rest = list
            .layout
            .rows
            .read_pairs(range, |source, target| edges.push(source, target, &[]));
        block.edges = edges;
        rest
    }

    #[inline(always)]
    fn read(&self, block: &mut EdgeBlock, row: &Row<'_>) -> Result<Flow, Fault> {
        let List {
            layout,
            ends,
            weights,
            unread,
            ..
        } = self.list;
        if !layout.is_data(row)? || row.is_empty() {
            return Ok(CONTINUE);
        }
        let [source, target] = *ends;
        if row.bytes(source).is_empty() || row.bytes(target).is_empty() {
            return Err(Fault::syntax(
                row.offset,
                "a source and a target",
                row.line(),
            ));
        }
        let mut ids = None;
        if !self.has_names {
            ids = self.id(row, source).zip(self.id(row, target));
            if ids.is_none() {
                return Ok(BREAK);
            }
        }
        match *weights {
            Weights::None => {}
            Weights::Column(column, mark)
                if block.weights.push_cell(row, column, mark).is_some() => {}
            Weights::Column(column, _) if self.empty_as_nan && is_missing(row.cell(column)) => {
                block.weights.push_nan(row.offset)
            }
            Weights::Column(column, _) => return Err(not_a_number(row, column, "a weight")),
            Weights::Dictionary(column) => self.read_dictionary(row, column, block)?,
        }
        for ((column, excuse), (is_filled, counter)) in
            unread.iter().zip(&mut block.leftovers.columns)
        {
            *is_filled |= match excuse {
                Excuse::Constant(word) => !row.cell(*column).eq_ignore_ascii_case(word),
                Excuse::None | Excuse::RowNumbers => !row.bytes(*column).is_empty(),
            };
            counter.add(row.whole(*column));
        }
        // The edge is added last, so that a faulty row leaves none of it.
        match ids {
            Some((source, target)) => block.edges.push(source, target, &[]),
            None => {
                block.names.push(layout.text(row, source));
                block.names.push(layout.text(row, target));
            }
        }
        Ok(CONTINUE)
    }

    fn finish(&self, block: &mut EdgeBlock) {
        let has_weights = !matches!(self.list.weights, Weights::None);
        block.weight_type = has_weights.then_some(block.weights.dtype);
        block.edges.weights = std::mem::take(&mut block.weights.bytes);
        block.short_names = block.names.iter().map(ShortName::of).collect();
        let is_packed = self.keeps_edges && !self.has_names;
        block.packed = is_packed.then(|| PackedEdges::new(&block.edges, block.weight_type));
    }
}
