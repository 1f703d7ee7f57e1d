//! What a text is taken to be. `choose` makes these values, and the readers follow them.

use std::ops::Range;
use std::sync::Arc;

use crate::model::Texts;
use crate::text::{CellKind, Row, Rows, SampleRow};

/// A name of several words is looked for in so many cells.
const NAME_WORDS: usize = 8;

pub(crate) enum Interpretation<'a> {
    Table(Table<'a>),
    List(List<'a>),
    Distances(Distances<'a>),
}

impl<'a> Interpretation<'a> {
    pub(crate) fn layout(&self) -> &Layout<'a> {
        match self {
            Self::Table(table) => &table.layout,
            Self::List(list) => &list.layout,
            Self::Distances(distances) => &distances.layout,
        }
    }

    /// The columns that may be read as numbers.
    pub(crate) fn number_columns(&self) -> Vec<usize> {
        match self {
            Self::Table(table) => table.columns(),
            Self::List(list) => match list.columns.weights {
                Weights::Column(column) => vec![column],
                Weights::None | Weights::Dictionary(_) => Vec::new(),
            },
            Self::Distances(distances) => {
                let first = usize::from(distances.labels != Labels::None);
                Vec::from_iter(first..distances.layout.width)
            }
        }
    }
}

/// Where the data starts, how wide it is and what its columns are called.
#[derive(Clone)]
pub(crate) struct Layout<'a> {
    /// The rows after the titles and the header.
    pub(crate) rows: Rows<'a>,
    /// The first of those rows, without comments.
    pub(crate) samples: Vec<SampleRow>,
    /// The header's cells. Row labels that it leaves out have an empty one.
    pub(crate) names: Option<Texts>,
    /// The cells in a row.
    pub(crate) width: usize,
    /// The header as it is written, if a later row that repeats it is worth a warning.
    pub(crate) written_header: Option<Arc<Texts>>,
    /// Whether such a row cannot be data, and so is skipped.
    pub(crate) skips_repeats: bool,
    /// The first row may be a line of counts. It is one if so many rows follow it.
    pub(crate) counted_rows: Option<u64>,
}

impl<'a> Layout<'a> {
    /// Rows of data with nothing above them.
    pub(crate) fn new(rows: Rows<'a>, samples: Vec<SampleRow>) -> Self {
        Self {
            rows,
            samples,
            names: None,
            width: 0,
            written_header: None,
            skips_repeats: false,
            counted_rows: None,
        }
    }

    /// A column's heading, or nothing.
    pub(crate) fn name(&self, column: usize) -> &str {
        self.names.as_ref().map_or("", |names| names.get(column))
    }

    /// The headings of all the columns, or none if there is no header.
    pub(crate) fn headings(&self) -> impl Iterator<Item = &str> + Clone {
        self.names.iter().flat_map(Texts::iter)
    }

    /// Returns true if the row at `offset` is the first, and has only a few whole numbers.
    pub(crate) fn may_be_counts(&self, offset: usize) -> bool {
        self.samples.first().is_some_and(|first| {
            let are_whole = (0..first.extent()).all(|column| first.whole(column).is_some());
            first.offset == offset && first.extent() <= 3 && are_whole && self.names.is_none()
        })
    }

    /// Has the readers report a row that repeats `header`, and skip it if `skips`.
    pub(crate) fn watch_for_repeats(&mut self, header: &SampleRow, skips: bool) {
        self.written_header = Some(Arc::clone(&header.cells));
        self.skips_repeats = skips;
        // A repeat in the sample must not make its columns look like text.
        self.samples
            .retain(|row| !skips || row.cells != header.cells);
    }

    /// Returns true if `row` is the header again, as in files that were joined end to end.
    #[inline(always)]
    pub(crate) fn repeats_header(&self, row: &Row<'_>) -> bool {
        let Some(header) = &self.written_header else {
            return false;
        };
        let mut headings = header.iter().enumerate();
        headings.all(|(column, heading)| row.bytes(column) == heading.as_bytes())
    }

    /// Returns true if `row` repeats the header, and is not data.
    #[inline(always)]
    pub(crate) fn skips(&self, row: &Row<'_>) -> bool {
        self.skips_repeats && self.repeats_header(row)
    }
}

/// An array if it is all numbers except for its labels, and otherwise records.
pub(crate) struct Table<'a> {
    pub(crate) layout: Layout<'a>,
    /// The columns that the user picked.
    pub(crate) picked: Option<Vec<usize>>,
    /// Whether the first column holds row labels, even if they are numbers.
    pub(crate) has_marked_labels: bool,
    /// Whether something besides the rows suggests one column of numbers with commas in them.
    pub(crate) hints_one_column: bool,
    /// The number of rows, if a line above them gives it.
    pub(crate) count: Option<u64>,
    /// Whether the header names a source, a target and at most a weight.
    pub(crate) lists_edges: bool,
}

impl Table<'_> {
    /// The columns that were picked, or else all.
    pub(crate) fn columns(&self) -> Vec<usize> {
        match &self.picked {
            Some(picked) => picked.clone(),
            None => Vec::from_iter(0..self.layout.width),
        }
    }
}

/// A row for each edge, or for each pair of points.
pub(crate) struct List<'a> {
    pub(crate) layout: Layout<'a>,
    pub(crate) columns: Columns,
    pub(crate) role: Role,
    /// Whether the ends are names, and not ids.
    pub(crate) has_names: bool,
    pub(crate) is_undirected: bool,
    /// Whether the text is a table that is taken for a list only because it is not square.
    pub(crate) is_guessed: bool,
}

/// What the rows of a list stand for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    Edges,
    /// The distance between each two points, which are numbered as they are first mentioned.
    Pairs,
    /// Pairs, unless each edge is listed in both directions or has no weight. The edges are then
    /// the entries of a matrix of distances, in which a missing entry is zero.
    PairsOrMatrix,
}

/// Which of a list's columns are which.
pub(crate) struct Columns {
    pub(crate) ends: [usize; 2],
    pub(crate) weights: Weights,
    /// The column that only numbers the rows.
    pub(crate) row_numbers: Option<usize>,
    /// The others, unless the user left them out. To drop what is in them is a loss.
    pub(crate) unread: Vec<usize>,
    /// Whether the user or the header said which the ends are.
    pub(crate) are_declared: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Weights {
    None,
    Column(usize),
    /// NetworkX's dictionary of attributes.
    Dictionary(usize),
}

impl Weights {
    pub(crate) fn column(self) -> Option<usize> {
        match self {
            Self::None => None,
            Self::Column(column) | Self::Dictionary(column) => Some(column),
        }
    }
}

/// A row for each point, with its distances to some or all of the others.
pub(crate) struct Distances<'a> {
    pub(crate) layout: Layout<'a>,
    pub(crate) part: Part,
    pub(crate) has_diagonal: bool,
    pub(crate) labels: Labels,
    pub(crate) wrapping: Wrapping,
    /// The number of points, if a line above the rows gives it.
    pub(crate) count: Option<u64>,
}

/// The part of the matrix that the rows have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Part {
    /// The first row has 0 or 1 values, and each row has one more than the last.
    Lower {
        first_len: usize,
    },
    /// The lower triangle and the diagonal, with zeros in place of the upper triangle.
    LowerWithZeros {
        len: usize,
    },
    /// Each row has one value fewer than the last, and they all start in the same column.
    Upper {
        first_len: usize,
    },
    /// Each row starts with one more blank cell than the last, and they all end in the same column.
    UpperPadded {
        first_padding: usize,
        end: usize,
    },
    Square {
        len: usize,
    },
}

impl Part {
    /// The cells after its label in which a row has values, or `None` past the last row.
    pub(crate) fn cells(self, row: usize) -> Option<Range<usize>> {
        match self {
            Self::Lower { first_len } => Some(0..first_len + row),
            Self::LowerWithZeros { len } => (row < len).then_some(0..row + 1),
            Self::Upper { first_len } => Some(0..first_len.checked_sub(row)?),
            Self::UpperPadded { first_padding, end } => {
                (first_padding + row <= end).then_some(first_padding + row..end)
            }
            Self::Square { len } => Some(0..len),
        }
    }

    /// The cell that is a row's distance to its own point, if the diagonal is there.
    pub(crate) fn diagonal(self, row: usize) -> Option<usize> {
        match self {
            Self::Lower { .. } | Self::LowerWithZeros { .. } => self.cells(row)?.last(),
            Self::Upper { .. } | Self::UpperPadded { .. } => self.cells(row)?.next(),
            Self::Square { .. } => Some(row),
        }
    }

    /// The number of values in the longest row, if there are `rows` rows.
    pub(crate) fn longest(self, rows: usize) -> usize {
        match self {
            Self::Lower { first_len } => (first_len + rows).saturating_sub(1),
            Self::Upper { first_len } => first_len,
            Self::UpperPadded { first_padding, end } => end - first_padding,
            Self::LowerWithZeros { len } | Self::Square { len } => len,
        }
    }

    pub(crate) fn is_lower(self) -> bool {
        matches!(self, Self::Lower { .. } | Self::LowerWithZeros { .. })
    }
}

/// Which cells at the start of a row of distances are its label.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Labels {
    None,
    FirstCell,
    /// All cells up to the last word, as in `Grey alder 0.3`.
    Words,
    /// Those, and the number after them, as in `Wild type 2 0.3`.
    WordsAndNumber,
}

impl Labels {
    /// The number of cells in a row's label. `is_word` tells whether a cell is text.
    pub(crate) fn width(self, is_word: impl Fn(&usize) -> bool) -> usize {
        let words = || (1..NAME_WORDS).rfind(&is_word).map_or(1, |last| last + 1);
        match self {
            Self::None => 0,
            Self::FirstCell => 1,
            Self::Words => words(),
            Self::WordsAndNumber => words() + 1,
        }
    }
}

/// Which lines continue the row above them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Wrapping {
    None,
    /// Those that start with a value.
    Unlabelled,
    /// Those that start with a space and a value. The labels may then be numbers.
    Indented,
}

impl Wrapping {
    pub(crate) fn continues(self, first_cell: CellKind, is_indented: bool) -> bool {
        let is_value = matches!(first_cell, CellKind::Number | CellKind::Missing);
        match self {
            Self::None => false,
            Self::Unlabelled => is_value,
            Self::Indented => is_value && is_indented,
        }
    }
}
