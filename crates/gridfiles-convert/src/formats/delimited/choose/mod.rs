//! Decides what a text is, by a closed list of rules. `docs/text.md` has them under the same numbers.
//!
//! A file is either read in silence, or refused with the line and the option that settles it. An option
//! always wins. The rules look at the first rows. One that is about the whole file leaves a note in the
//! interpretation, and the reader settles it.
//!
//! If a file is misread, make a rule more general or refuse the file. Add no rule for one program's habit.

mod comments;
mod decimal;
mod delimiter;
mod distances;
mod first_row;
mod grid;
mod list;
mod table;
mod top;

use std::sync::Arc;

use gridfiles_detect::Format;

pub(super) use self::comments::{CommentRule, Notes};
pub(super) use self::delimiter::CANDIDATES;
use self::first_row::named_ends;
pub(super) use self::first_row::{is_like_header, names_ends};

use self::top::Body;
use super::counter::counts;
use super::interpretation::{Interpretation, Role, TableShape};
use crate::formats::source::Origin;
use crate::model::{
    Context, Doubt, Error, ReadOptions, Request, Result, Shape, Unsuitable, check_delimiter,
};
use crate::text::{Dialect, Fault, Remarks, Rows, Sample, Style, Text};

/// The rules look at so many rows.
const SAMPLED: usize = 100;

/// What is known besides the text.
#[derive(Clone, Copy)]
pub(super) struct Question<'q> {
    cx: &'q Context,
    options: &'q ReadOptions,
    request: &'q Request,
    extension: Option<Format>,
    /// Whether the text is known to be a list of edges, and whether it is one from a program, which
    /// writes no header.
    is_list: bool,
    is_list_file: bool,
    /// Whether a comment says that the ends are names, and that there is no header.
    has_declared_names: bool,
    /// Whether we have written the table, so that it has nothing but its rows and any header.
    is_own: bool,
    /// Whether the side file says that the table is the matrix of a graph.
    is_adjacency_matrix: bool,
}

impl<'q> Question<'q> {
    pub(super) fn new(
        origin: &Origin<'_>,
        options: &'q ReadOptions,
        request: &'q Request,
        cx: &'q Context,
    ) -> Self {
        Self {
            cx,
            options,
            is_own: origin.table.is_some()
                && cx.options().header.is_none()
                && options.skip_rows == 0,
            is_adjacency_matrix: origin.table.is_some_and(|table| table.is_matrix),
            request,
            extension: origin.extension,
            is_list: origin.format == Format::Edges,
            is_list_file: origin.extension == Some(Format::Edges),
            has_declared_names: false,
        }
    }

    fn is_spreadsheet(&self) -> bool {
        matches!(self.extension, Some(Format::Csv | Format::Tsv))
    }

    fn wants_distances(&self) -> bool {
        self.request.prefers(Shape::Distances)
    }

    /// Returns true if the rows will be edges or pairs, or those of an adjacency matrix.
    fn is_graph(&self) -> bool {
        self.is_list || self.request.prefers(Shape::Graph) || self.wants_distances()
    }

    fn takes_records(&self) -> bool {
        self.request.accepts(Shape::Records) && !self.is_graph()
    }

    /// Returns true if the text's own comments or header may make it a list.
    fn lets_text_declare(&self) -> bool {
        self.request.shapes == [Shape::Graph]
            || (self.request.accepts(Shape::Graph) && !self.is_spreadsheet())
    }
}

/// Why no interpretation was found.
enum Refusal {
    AtLine(Fault),
    Other(Error),
}

impl From<Fault> for Refusal {
    fn from(fault: Fault) -> Self {
        Self::AtLine(fault)
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::Other(error)
    }
}

fn refuse<T>(offset: usize, doubt: Doubt) -> Result<T, Refusal> {
    Err(Fault::ambiguous(offset, doubt).into())
}

pub(super) fn choose<'a>(
    text: &Arc<Text<'a>>,
    question: Question<'_>,
) -> Result<Interpretation<'a>> {
    apply_rules(text, question).map_err(|refusal| match refusal {
        Refusal::AtLine(fault) => fault.into_error(text),
        Refusal::Other(error) => error,
    })
}

fn apply_rules<'a>(
    text: &Arc<Text<'a>>,
    mut question: Question<'_>,
) -> Result<Interpretation<'a>, Refusal> {
    let options = question.options;
    let declared = delimiter::declared(text.bytes());
    let mut given = options.delimiter.or(declared);
    given
        .map(check_delimiter)
        .transpose()
        .map_err(Error::from)?;
    let start = text.skip_lines(options.skip_rows.max(declared.is_some().into()));
    let notes = Notes::of(&text.bytes()[start..]);
    if notes.is_empty_file {
        return Err(Error::Empty.into());
    }

    let may_be_list =
        question.is_list || question.lets_text_declare() || question.wants_distances();
    let mut dialect = Dialect::new(b'\t', Style::Table);
    dialect.has_comments = options.comments != Some(false) || notes.has_names;
    dialect.has_dictionaries = notes.has_dictionaries && may_be_list && !notes.has_names;
    dialect.has_quotes = !notes.has_names || notes.has_quoted_names;
    if notes.has_names && notes.is_above_tabs {
        given = given.or(Some(b'\t'));
    }
    question.has_declared_names = notes.has_names;
    question.is_list_file |= notes.has_names || dialect.has_dictionaries;
    question.is_list |=
        question.is_list_file || (notes.declares_graph && question.lets_text_declare());
    question.is_list &= !options.matrix;
    if question.is_list && notes.is_bipartite {
        return Err(Error::from(Unsuitable::Bipartite).into());
    }
    dialect.remarks = if !question.is_graph() || (notes.has_names && notes.is_above_tabs) {
        Remarks::None
    } else if question.is_list_file && dialect.has_comments {
        Remarks::Anywhere
    } else {
        Remarks::BetweenCells
    };

    let rows = Rows::new(text, dialect, question.cx).starting_at(start);
    let samples = delimiter::sample_each(rows, given, &question);

    let may_be_distances =
        !question.is_list && options.columns.is_empty() && !names_ends_early(&samples, &question);
    if may_be_distances && let Some(distances) = distances::choose(&samples, start, &question)? {
        return Ok(Interpretation::Distances(distances));
    }
    let body = delimiter::choose(&samples, given.is_some(), &question)
        .and_then(|sample| top::find(sample, &question));
    if may_be_distances
        && (body.is_err() || question.wants_distances())
        && let Some((offset, points)) = distances::count_above_rows(&samples)
    {
        return refuse(offset, Doubt::Count { points });
    }
    let body = body?;
    // Distances may have titles above their header.
    if let Some(header) = body
        .header_offset
        .filter(|&offset| offset > start && may_be_distances && question.wants_distances())
        && let Some(distances) = distances::choose(&samples, header, &question)?
    {
        return Ok(Interpretation::Distances(distances));
    }
    let is_undirected = notes.is_undirected || options.undirected;
    list_or_table(body, is_undirected, &question)
}

/// Returns true if one of the first lines names two ends, so that the text is no matrix of distances.
fn names_ends_early(samples: &[Sample<'_>], question: &Question<'_>) -> bool {
    let mut lines = samples.iter().flat_map(|sample| sample.unmarked().take(3));
    lines.any(|line| {
        named_ends(
            &line.texts,
            (!question.wants_distances() && line.width() <= 4).then_some(&[]),
        )
        .is_some()
    })
}

/// Rule 14. The text is a list by its extension, an option, named ends, NetworkX's braces, or SNAP's or
/// KONECT's comment; and if it is not square and the target holds only graphs. A square is a matrix if its
/// axes have the same labels, or if it has four rows, or only 0 and 1.
fn list_or_table<'a>(
    body: Body<'_, 'a>,
    is_undirected: bool,
    question: &Question<'_>,
) -> Result<Interpretation<'a>, Refusal> {
    let options = question.options;
    let list =
        |body, role| list::choose(body, role, is_undirected, question).map(Interpretation::List);
    if question.wants_distances()
        && body.has_marked_labels
        && body.has_like_axes()
        && options.columns.is_empty()
    {
        // It would be distances but for some cell, which reading it will name.
        return Ok(Interpretation::Table(table::choose(body, question)?));
    }
    if question.wants_distances() {
        return list(
            body,
            if question.is_list_file {
                Role::PairsById
            } else {
                Role::Pairs
            },
        );
    }
    let is_declared =
        question.lets_text_declare() && body.layout.names.as_ref().is_some_and(names_ends);
    if !question.is_graph() && !is_declared {
        return Ok(Interpretation::Table(table::choose(body, question)?));
    }

    let labels = table::count_labels(&body, &Vec::from_iter(0..body.layout.width), question);
    let side = body.layout.width - labels;
    let has_both_axes = labels == 1 && body.layout.names.is_some();
    // If there are more rows than the sample has, they are counted when they are read.
    let is_square = labels < 2
        && side > 0
        && (has_both_axes || body.grid.are_numbers.contains(&true))
        && if body.is_whole {
            side == body.lines.len()
        } else {
            side > body.lines.len()
        };

    let is_told_list = !options.columns.is_empty()
        || (question.is_list && counts(body.column(0).map(|cell| cell.text)));
    if !options.matrix && (is_told_list || !(is_square && has_both_axes && body.has_like_axes())) {
        if question.is_list || !options.columns.is_empty() || body.named_ends().is_some() {
            return list(body, Role::Edges);
        }
        if !is_square && question.request.shapes == [Shape::Graph] {
            return list(body, Role::Edges);
        }
        let offset = body.first_offset();
        if !is_square {
            return refuse(offset, Doubt::NotSquare);
        }
        let headings = body
            .layout
            .names
            .iter()
            .flat_map(|names| names.iter().skip(1));
        if has_both_axes && !counts(body.column(0).map(|cell| cell.text)) && !counts(headings) {
            return refuse(offset, Doubt::DifferentAxes);
        }
        let is_bit = |text: &str| {
            text.parse::<f64>()
                .is_ok_and(|value| value == 0.0 || value == 1.0)
                || text.eq_ignore_ascii_case("true")
                || text.eq_ignore_ascii_case("false")
        };
        if side < 4
            && !(labels..body.layout.width)
                .all(|column| body.column(column).all(|cell| is_bit(cell.text)))
        {
            return refuse(offset, Doubt::ListOrMatrix);
        }
    }
    let mut table = table::choose(body, question)?;
    table.shape = TableShape::AdjacencyMatrix;
    Ok(Interpretation::Table(table))
}
