//! What a text is taken to be. `choose` makes these values, and the readers follow them.

use super::layout::Layout;
use crate::model::Texts;
use crate::text::{Mark, Rows};

pub(crate) enum Interpretation<'a> {
    Table(Table<'a>),
    List(List<'a>),
    Distances(Distances<'a>),
}

/// An array with any labels, or records.
#[derive(Clone)]
pub(crate) struct Table<'a> {
    pub(super) layout: Layout<'a>,
    /// The columns that are read.
    pub(super) fields: Vec<Field>,
    /// How many of the first of those label the rows.
    pub(super) labels: usize,
    /// Whether the first is dropped if it only counts the rows.
    pub(super) may_count_rows: bool,
    pub(super) shape: TableShape,
    /// Whether the header names a source, a target and at most a weight.
    pub(super) lists_edges: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum TableShape {
    Array,
    /// An array, unless a later cell turns out to be no number, or cannot be part of a label.
    ArrayOrRecords,
    Records,
    /// An array in which an empty cell is no edge.
    AdjacencyMatrix,
}

/// A column of a table.
#[derive(Clone, Copy)]
pub(super) struct Field {
    pub(super) column: usize,
    pub(super) mark: Mark,
    /// Whether it is known to be text among records.
    pub(super) is_text: bool,
}

/// A row for each edge, or for each pair of points.
pub(crate) struct List<'a> {
    pub(super) layout: Layout<'a>,
    pub(super) ends: [usize; 2],
    /// Whether the header or the user has said which the ends are.
    pub(super) are_ends_named: bool,
    pub(super) naming: Naming,
    pub(super) weights: Weights,
    /// The other columns. To drop what is in one is a loss, unless it is excused.
    pub(super) unread: Vec<(usize, Excuse)>,
    pub(super) has_row_numbers: bool,
    pub(super) is_undirected: bool,
    pub(super) role: Role,
    /// Where the first row is, if it is a header unless one of its names occurs again.
    pub(super) doubted_row: Option<usize>,
}

/// What the ends of a list are.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Naming {
    /// Ids, unless a later row has another kind of cell.
    Ids,
    /// Names, since some are no ids.
    Names,
    /// Names, since the file says so.
    Declared,
}

#[derive(Clone, Copy)]
pub(super) enum Weights {
    None,
    Column(usize, Mark),
    /// NetworkX's dictionary of attributes.
    Dictionary(usize),
}

/// What an unread column may hold.
#[derive(Clone, PartialEq)]
pub(super) enum Excuse {
    None,
    RowNumbers,
    /// This word in every row, in any case.
    Constant(String),
}

/// What the rows of a list stand for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Edges,
    /// The distance between each two points, which are in order of first mention.
    Pairs,
    /// The same, but in order of their ids if they have ids.
    PairsById,
}

/// A row for each point, with its distances to some or all of the others.
#[derive(Clone)]
pub(crate) struct Distances<'a> {
    /// The rows below the count or the header.
    pub(super) rows: Rows<'a>,
    /// Where the comments above the matrix end.
    pub(super) comments_end: usize,
    /// The number of points, if a line above the rows gives it.
    pub(super) count: Option<u64>,
    pub(super) header: Option<Texts>,
    pub(super) names: RowNames,
    pub(super) wrapping: Wrapping,
    /// Whether each line ends with a delimiter.
    pub(super) has_trailing_delimiter: bool,
    pub(super) mark: Mark,
    /// Whether every line that starts with `#` or `%` is a comment.
    pub(super) skips_marked: bool,
    pub(super) has_guards: bool,
    /// Whether distances were asked for, so that less evidence will do.
    pub(super) are_wanted: bool,
    /// Whether a half of zeros stands for the mirror of the other. In a graph's matrix it stands for no edges.
    pub(super) mirrors_zeros: bool,
}

/// Which cells at the start of a row of distances are its name.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum RowNames {
    None,
    FirstCell,
    /// All cells up to the last word, as in `Grey alder 0.3`.
    Words,
}

/// Which lines of values continue the row above them.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wrapping {
    None,
    All,
    /// Those that start with a space. The names may then be numbers.
    Indented,
}
