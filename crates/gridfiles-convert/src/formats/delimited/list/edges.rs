//! A list's rows as edges, a block at a time.

use std::ops::Range;

use super::dictionary;
use crate::formats::delimited::advice;
use crate::formats::delimited::interpretation::{Columns, Layout, Weights};
use crate::model::{
    Advice, CONTINUE, DType, Decimal, Edges, Flow, PackedEdges, Result, ShortName, Texts,
};
use crate::text::{
    Delimiter, Fault, NumberRules, Numbers, Reading, Row, Totals, is_missing, is_number,
    plain_number, words,
};

pub(super) struct EdgeReading<'r, 'a> {
    pub(super) layout: &'r Layout<'a>,
    pub(super) columns: &'r Columns,
    pub(super) has_names: bool,
    pub(super) rules: NumberRules,
    pub(super) empty_as_nan: bool,
    pub(super) keeps_edges: bool,
}

/// An id that is written with leading zeros.
pub(super) struct Padded {
    /// Twice the edge's index in its block, and one more for its target.
    pub(super) slot: usize,
    pub(super) len: usize,
}

/// What some rows have shown beside their edges.
#[derive(Default)]
pub(super) struct Notes {
    /// The unread columns that have something in them.
    pub(super) filled_columns: Vec<usize>,
    /// Where the first comment is that may be an edge.
    pub(super) doubtful_comment: Option<usize>,
    /// Where the first row is that repeats the header.
    pub(super) repeated_header: Option<usize>,
    /// Whether a dictionary has a weight, and whether one has none.
    pub(super) has_weight: bool,
    pub(super) lacks_weight: bool,
    pub(super) other_key: Option<String>,
}

impl Notes {
    fn add_filled_column(&mut self, column: usize) {
        if let Err(index) = self.filled_columns.binary_search(&column) {
            self.filled_columns.insert(index, column);
        }
    }

    pub(super) fn append(&mut self, later: Self) {
        for column in later.filled_columns {
            self.add_filled_column(column);
        }
        self.doubtful_comment = self.doubtful_comment.or(later.doubtful_comment);
        self.repeated_header = self.repeated_header.or(later.repeated_header);
        self.has_weight |= later.has_weight;
        self.lacks_weight |= later.lacks_weight;
        self.other_key = self.other_key.take().or(later.other_key);
    }
}

pub(super) struct Block {
    edges: Edges,
    names: Texts,
    weights: Numbers,
    padded: Vec<Padded>,
    notes: Notes,
}

pub(super) struct Output {
    /// Without ids, if the vertices have names.
    pub(super) edges: Edges,
    /// The source and the target of each edge, if they are names.
    pub(super) names: Texts,
    pub(super) short_names: Vec<Option<ShortName>>,
    pub(super) weight_type: Option<DType>,
    pub(super) totals: Totals,
    /// The edges, if they have their ids and are to be kept.
    pub(super) packed: Option<PackedEdges>,
    pub(super) padded: Vec<Padded>,
    pub(super) notes: Notes,
}

impl EdgeReading<'_, '_> {
    #[cold]
    fn wrong_cells(&self, row: &Row<'_>) -> Fault {
        let width = self.layout.width;
        let expected = match self.columns.weights {
            Weights::None if width <= 2 => "a source and a target".to_owned(),
            Weights::Column(_) if width == 3 => "a source, a target and a weight".to_owned(),
            _ => format!("{width} cells, as in the other rows"),
        };
        let lacks_only_weight = self
            .columns
            .ends
            .iter()
            .all(|&end| !row.bytes(end).is_empty())
            && self
                .columns
                .weights
                .column()
                .is_some_and(|column| row.bytes(column).is_empty());
        let can_be_nan = lacks_only_weight && !self.layout.rows.dialect.is_spaced();
        let advice = if self.layout.may_be_counts(row.offset) && row.width() != width {
            Some(advice::SKIP_COUNTS)
        } else {
            can_be_nan.then_some(advice::MISSING_WEIGHT)
        };
        Fault::advising(row.offset, &expected, row.line(), advice)
    }

    /// Between spaces a missing cell shifts the others, so there a row must have them all.
    #[cold]
    fn check_width(&self, row: &Row<'_>) -> Result<(), Fault> {
        let width = self.layout.width.max(2);
        let is_short = row.width() < width && self.layout.rows.dialect.is_spaced();
        if is_short || row.extent() > width {
            return Err(self.wrong_cells(row));
        }
        Ok(())
    }

    #[inline(always)]
    fn id(&self, row: &Row<'_>, end: usize, block: &mut Block) -> Result<u64, Fault> {
        let column = self.columns.ends[end];
        let id = match row.digits(column) {
            Some(id) => id,
            None => self.unusual_id(row, column)?,
        };
        if let cell @ [b'0', b'0'..=b'9', ..] = row.bytes(column) {
            let slot = 2 * block.edges.len() + end;
            let len = cell.len();
            block.padded.push(Padded { slot, len });
        }
        Ok(id)
    }

    #[inline(never)]
    fn unusual_id(&self, row: &Row<'_>, column: usize) -> Result<u64, Fault> {
        let cell = row.cell(column);
        if cell.is_empty() {
            return Err(self.wrong_cells(row));
        }
        let mut buffer = String::new();
        let decimal = self.rules.decimal.unwrap_or(Decimal::Point);
        let plain = plain_number(cell, decimal, &mut buffer);
        let id = plain.and_then(|plain| plain.parse().ok().or_else(|| id_as_float(plain)));
        id.ok_or_else(|| {
            let advice = advice_for_names(self.layout);
            let expected = "a vertex id (a whole number that is not negative)";
            Fault::advising(row.offset, expected, cell, Some(advice))
        })
    }

    #[inline(never)]
    fn unusual_weight(&self, row: &Row<'_>, column: usize, block: &mut Block) -> Result<(), Fault> {
        let cell = row.cell(column);
        if self.empty_as_nan && is_missing(cell) {
            block.weights.push_text("nan", row.offset);
            return Ok(());
        }
        let advice = match cell {
            "" => return Err(self.wrong_cells(row)),
            _ if is_missing(cell) => Some(advice::MISSING_WEIGHT),
            _ => None,
        };
        Err(Fault::advising(
            row.offset,
            "a weight (a number)",
            cell,
            advice,
        ))
    }

    /// An edge without a weight weighs 1, as it does in NetworkX.
    fn read_dictionary(
        &self,
        row: &Row<'_>,
        column: usize,
        block: &mut Block,
    ) -> Result<(), Fault> {
        let cell = row.cell(column);
        let fault = |expected| Fault::syntax(row.offset, expected, cell);
        let attributes = dictionary::parse(cell).ok_or_else(|| fault("a dictionary"))?;
        let notes = &mut block.notes;
        notes.has_weight |= attributes.weight.is_some();
        notes.lacks_weight |= attributes.weight.is_none();
        if notes.other_key.is_none() {
            notes.other_key = attributes.other_key.map(str::to_owned);
        }
        let weight = block
            .weights
            .push_text(attributes.weight.unwrap_or("1"), row.offset);
        weight
            .map(drop)
            .ok_or_else(|| fault("a number as the weight"))
    }

    /// Whether a comment line could be an edge from a vertex whose name starts with the mark.
    #[cold]
    fn may_be_edge(&self, row: &Row<'_>) -> bool {
        let line = row.cell(0);
        let cells: Vec<&str> = match self.layout.rows.dialect.delimiter {
            Delimiter::Byte(byte) => line.split(char::from(byte)).collect(),
            Delimiter::Spaces => words(line).collect(),
        };
        let first_edge = self.layout.samples.first();
        let have_edges_begun = first_edge.is_some_and(|first| first.offset < row.offset);
        // Above the edges, a comment may be a header, but that has no numbers.
        let ends_in_number = cells.last().is_some_and(|last| is_number(last.trim()));
        let is_set_off = line[1..].starts_with(char::is_whitespace);
        (have_edges_begun || ends_in_number) && !is_set_off && cells.len() == self.layout.width
    }
}

/// Says how to have the ids read as names, just as they are written.
pub(super) fn advice_for_names(layout: &Layout<'_>) -> Advice {
    match layout.names {
        // That line stops the search for a header.
        Some(_) => advice::NAMES_AND_HEADER,
        None => advice::NAMES,
    }
}

/// NumPy and pandas write ids as `1.0e+00` and `1.0`. `1.000` may be a thousand, so it is none.
fn id_as_float(word: &str) -> Option<u64> {
    let is_float = word.ends_with(".0") || word.contains("e+") || word.contains("E+");
    let id: f64 = word.parse().ok().filter(|_| is_float)?;
    (id.fract() == 0.0 && (0.0..1e15).contains(&id)).then_some(id as u64)
}

impl Reading for EdgeReading<'_, '_> {
    type Block = Block;
    type Output = Output;

    fn start(&self, range: Range<usize>) -> Block {
        // Room for rows of eight bytes spares most blocks from growing.
        let rows = if self.has_names { 0 } else { range.len() / 8 };
        let mut edges = Edges::default();
        edges.sources.reserve(rows);
        edges.targets.reserve(rows);
        Block {
            edges,
            names: Texts::default(),
            weights: Numbers::new(self.rules, 0),
            padded: Vec::new(),
            notes: Notes::default(),
        }
    }

    fn read_first_rows(&self, block: &mut Block, range: Range<usize>) -> usize {
        let is_bare = self.layout.width == 2 && self.columns.weights == Weights::None;
        if !is_bare || self.has_names || self.columns.ends != [0, 1] {
            return range.start;
        }
        let mut edges = std::mem::take(&mut block.edges);
        let rest = self
            .layout
            .rows
            .read_pairs(range, |source, target| edges.push(source, target, &[]));
        block.edges = edges;
        rest
    }

    #[inline(always)]
    fn read(&self, block: &mut Block, row: &Row<'_>) -> Result<Flow, Fault> {
        if row.is_comment_line() {
            if block.notes.doubtful_comment.is_none() && self.may_be_edge(row) {
                block.notes.doubtful_comment = Some(row.offset);
            }
            return Ok(CONTINUE);
        }
        if row.is_empty() {
            return Ok(CONTINUE);
        }
        if self.layout.skips(row) {
            block.notes.repeated_header.get_or_insert(row.offset);
            return Ok(CONTINUE);
        }
        if row.width() != self.layout.width {
            self.check_width(row)?;
        }
        let [source, target] = self.columns.ends;
        let mut ids = None;
        if !self.has_names {
            ids = Some((self.id(row, 0, block)?, self.id(row, 1, block)?));
        } else if row.bytes(source).is_empty() || row.bytes(target).is_empty() {
            return Err(self.wrong_cells(row));
        }
        match self.columns.weights {
            Weights::None => {}
            Weights::Column(column) => {
                if block.weights.push_cell(row, column).is_none() {
                    self.unusual_weight(row, column, block)?;
                }
            }
            Weights::Dictionary(column) => self.read_dictionary(row, column, block)?,
        }
        for &column in &self.columns.unread {
            if !row.bytes(column).is_empty() {
                block.notes.add_filled_column(column);
            }
        }
        // The edge is added last, so that a faulty row leaves none of it.
        match ids {
            Some((source, target)) => block.edges.push(source, target, &[]),
            None => {
                block.names.push(row.cell(source));
                block.names.push(row.cell(target));
            }
        }
        Ok(CONTINUE)
    }

    fn finish(&self, block: Block) -> Output {
        let Block {
            mut edges,
            mut padded,
            ..
        } = block;
        let weights = block.weights.finish();
        let weight_type = self.columns.weights.column().map(|_| weights.dtype);
        edges.weights = weights.bytes;
        padded.retain(|padded| padded.slot < 2 * edges.len());
        let is_packed = self.keeps_edges && !self.has_names;
        Output {
            packed: is_packed.then(|| PackedEdges::new(&edges, weight_type)),
            edges,
            short_names: block.names.iter().map(ShortName::of).collect(),
            names: block.names,
            weight_type,
            totals: weights.totals,
            padded,
            notes: block.notes,
        }
    }
}
