//! Chooses how delimited text is read.
//!
//! Each possible reading is tried on the first rows only, and without its warnings. The one that is
//! chosen then reads the text once.

use std::sync::Arc;

use gridfiles_detect::Format;

use super::list::{List, Role};
use super::table::{self, Table};
use super::triangle::Triangle;
use crate::formats::source::{Origin, Source};
use crate::model::{Context, Data, Description, Error, Request, Result, Shape, advice};
use crate::text::{Dialect, Layout, Sample, Style, Text, detect_delimiter};

/// So much of the start must look like text, where nothing else says that a file is.
const TEXT_START_BYTES: usize = 1024;

/// What a file's format says of its rows.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::formats) enum Flavor {
    Table,
    List,
    /// Nothing: the format is unknown.
    Any,
}

pub(in crate::formats) struct Delimited<'a> {
    text: Arc<Text<'a>>,
    flavor: Flavor,
    /// A table's dialect, if nothing in it is cut.
    usual: Dialect,
}

impl<'a> Delimited<'a> {
    pub(in crate::formats) fn open(
        origin: Origin<'a>,
        flavor: Flavor,
        cx: &Context,
    ) -> Result<Self> {
        let text = Text::decode(origin.bytes, origin.format, cx);
        if flavor == Flavor::Any && !text.as_ref().is_ok_and(has_no_controls) {
            let cause = "neither its content nor its extension is of a known format";
            return Err(Error::unsuitable(cause, advice::NAME_INPUT_FORMAT.text()));
        }
        let delimiter = if origin.format == Format::Tsv {
            b'\t'
        } else {
            b','
        };
        Ok(Self {
            text: Arc::new(text?),
            flavor,
            usual: Dialect::new(delimiter, Style::Table),
        })
    }

    fn read(&self, request: &Request, cx: &Context) -> Result<(Data<'a>, Description)> {
        let trial = &cx.on_trial();
        let list = || List::open(&self.text, Role::Edges, cx);
        if request.prefers(Shape::Distances) {
            return self.read_distances(request, cx);
        }
        if self.flavor == Flavor::List {
            return list()?.read(request, cx);
        }
        if request.prefers(Shape::Graph) && !self.is_adjacency_matrix(cx) {
            let list = list()?;
            if list.is_declared() || self.flavor == Flavor::Any {
                return list.read(request, cx);
            }
            return list.read(request, cx).map_err(explain_guess);
        }
        if self.flavor == Flavor::Any
            && request.accepts(Shape::Graph)
            && List::has_signs(&self.text, trial)
        {
            return list()?.read(request, cx);
        }
        if request.accepts(Shape::Distances)
            && let Some(triangle) = Triangle::detect(&self.text, cx)
            && triangle.is_unlike_a_table()
        {
            return triangle.read(request, cx);
        }
        self.read_table(request, cx)
    }

    fn table_layout(&self, cx: &Context) -> Result<Layout<'a>> {
        Layout::of_table(&detect_delimiter(&self.text, self.usual, cx)?, cx)
    }

    fn read_table(&self, request: &Request, cx: &Context) -> Result<(Data<'a>, Description)> {
        let expects_tabs = self.usual.delimiter == b'\t'.into();
        Table::new(self.table_layout(cx)?, expects_tabs, cx)?.read(request, cx)
    }

    fn read_distances(&self, request: &Request, cx: &Context) -> Result<(Data<'a>, Description)> {
        let trial = &cx.on_trial();
        let pairs = || List::open(&self.text, Role::Pairs, cx)?.read(request, cx);
        if self.flavor == Flavor::List {
            // A graph that has each edge in both directions is a symmetric matrix as it is.
            if List::open(&self.text, Role::Edges, trial)?.is_matrix(request, trial)? {
                return List::open(&self.text, Role::Matrix, cx)?.read(request, cx);
            }
            return pairs();
        }
        if cx.options().columns.is_empty()
            && let Some(triangle) = Triangle::detect(&self.text, cx)
        {
            return triangle.read(request, cx);
        }
        match List::open(&self.text, Role::Pairs, trial) {
            Ok(list) if list.looks_like_pairs() => pairs(),
            _ => self.read_table(request, cx),
        }
    }

    /// Whether the text, on its way to a graph, is a square of weights and not a list of edges.
    fn is_adjacency_matrix(&self, cx: &Context) -> bool {
        let trial = &cx.on_trial();
        if (1..=3).contains(&cx.options().columns.len()) || List::has_signs(&self.text, trial) {
            return false;
        }
        let layout = match self.table_layout(trial) {
            Ok(layout) => layout,
            // The error is the table's to report, if the text may be a square at all.
            Err(_) => return self.flavor == Flavor::Table && self.may_be_square(trial),
        };
        let Some(labels) = table::labels_of_square(&layout, cx) else {
            return false;
        };
        let could_be_list =
            (2..=3).contains(&layout.width) && !(labels > 0 && layout.names.is_some());
        if self.flavor == Flavor::Any {
            return !could_be_list;
        }
        if could_be_list && labels == 0 && is_unlike_a_matrix(&layout.samples) {
            let cause = "the table is square, so it was read as an adjacency matrix";
            cx.warn_of_reading(format!("{cause}; {}", advice::READ_AS_EDGES));
        }
        true
    }

    /// Whether the first rows are about as many as their cells.
    fn may_be_square(&self, cx: &Context) -> bool {
        let rows = detect_delimiter(&self.text, self.usual, cx);
        let Ok((samples, is_all)) = rows.and_then(|rows| Sample::take(&rows)) else {
            return false;
        };
        let width = samples.last().map_or(0, Sample::width);
        samples.len().abs_diff(width) <= 1 && width > 3 || (!is_all && width >= samples.len())
    }
}

/// Says why a table was read as a list, if it turns out to be none.
fn explain_guess(error: Error) -> Error {
    let Error::Syntax {
        line,
        expected,
        found,
    } = error
    else {
        return error;
    };
    let guess = "only a square array is a graph, so this was read as a list of edges";
    if advice::restore(&found).setting().is_some() {
        let expected = format!("{expected} ({guess})");
        return Error::Syntax {
            line,
            expected,
            found,
        };
    }
    let cause = format!("line {line}: expected {expected}, found {found}; {guess}");
    Error::unsuitable(cause, advice::PICK_EDGE_COLUMNS.text())
}

fn has_no_controls(text: &Text<'_>) -> bool {
    let is_control = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    !text.bytes().iter().take(TEXT_START_BYTES).any(is_control)
}

/// Whether a small square starts with two columns of ids, and has neither the zero diagonal nor the
/// zeros and ones of most adjacency matrices.
fn is_unlike_a_matrix(rows: &[Sample]) -> bool {
    let has_ids = rows
        .iter()
        .all(|row| row.whole(0).is_some() && row.whole(1).is_some());
    let has_loops = (0..rows.len()).any(|index| rows[index].whole(index) != Some(0));
    let is_bit = |cell: &str| matches!(cell, "0" | "1");
    let has_only_bits = rows.iter().all(|row| row.cells.iter().all(is_bit));
    has_ids && has_loops && !has_only_bits
}

impl<'a> Source<'a> for Delimited<'a> {
    fn describe(&self, cx: &Context) -> Result<Description> {
        Ok(self.read(&Request::check(), cx)?.1)
    }

    fn validate(&self, cx: &Context) -> Result {
        self.read(&Request::check(), cx).map(drop)
    }

    fn data(self: Box<Self>, request: &Request, cx: &Context) -> Result<Data<'a>> {
        Ok(self.read(request, cx)?.0)
    }
}
