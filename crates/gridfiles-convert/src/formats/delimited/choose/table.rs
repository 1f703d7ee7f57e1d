//! The findings as a table of numbers or of records.

use super::distances::CountLine;
use super::edge_columns::names_ends;
use super::first_row::counted_rows;
use super::layout::{rows_of, title_doubt};
use super::{Choice, Flavor, Question, table_header};
use crate::formats::delimited::advice::{self, guess};
use crate::formats::delimited::columns::{has_empty_corner, resolve};
use crate::formats::delimited::interpretation::{Layout, Table};
use crate::model::{Decimal, Error, Result, Shape};
use crate::text::{CellKind, Cut, Dialect, Fault, Findings, Sample, SampleRow, Style, most_common};

pub(super) fn interpret<'a>(
    findings: &Findings<'a>,
    question: Question<'_>,
) -> Result<Choice<Table<'a>>> {
    let options = question.options;
    let Choice {
        value: sample,
        mut doubts,
    } = choose_sample(findings, question)?;
    let rows = rows_of(sample)?;
    if rows.is_empty() {
        return Err(Error::Empty);
    }
    let dialect = sample.rows.dialect;
    let (mut preamble, body) = table_header::find(rows, dialect, options)?;
    let mut layout = preamble.layout(sample);
    doubts.append(&mut preamble.doubts);
    let widths = layout.samples.iter().map(SampleRow::width);
    let width = most_common(widths).map_or(body.extent(), |(width, _)| width);
    layout.width = layout.width.max(width);
    if let Some(header) = preamble.header.map(|index| &rows[index]) {
        if header.width() > 1 && header.kinds.contains(&CellKind::Text) && !header.is_comment {
            layout.watch_for_repeats(header, body.has_above_numbers(header, CellKind::Text));
        }
    } else if dialect.is_spaced() && options.header.is_none() && options.skip_rows == 0 {
        layout.counted_rows = counted_rows(&layout.samples);
    }

    let picked = resolve(&options.columns, &layout)?;
    let last_above = rows[..preamble.data_start].last();
    let has_lone_heading = last_above.is_some_and(|row| row.width() == 1 && !row.is_comment);
    let mut table = Table {
        picked: (!picked.is_empty()).then_some(picked),
        has_marked_labels: options.row_labels,
        hints_one_column: has_lone_heading
            || question.expects_tabs
            || options.decimal == Some(Decimal::Comma),
        count: None,
        lists_edges: layout.width <= 3 && names_ends(layout.headings()),
        layout,
    };
    table.has_marked_labels |= has_empty_corner(&used_columns(&table), &table.layout);
    Ok(Choice {
        value: table,
        doubts,
    })
}

/// Spaces are everywhere in text, so a word and a number such as `AAAC 3` may be one cell or two.
fn choose_sample<'f, 'a>(
    findings: &'f Findings<'a>,
    question: Question<'_>,
) -> Result<Choice<&'f Sample<'a>>> {
    let mut choice = Choice {
        value: &findings.table,
        doubts: Vec::new(),
    };
    if let Cut::MayBeThousands(offset) = findings.table.cut {
        let cause = "the spaces may separate columns or thousands";
        let fault = Fault::ambiguous(offset, cause, advice::SPACES_OR_THOUSANDS);
        return Err(fault.into_error(&findings.table.rows.text));
    }
    let wants_square =
        question.request.prefers(Shape::Graph) || question.request.prefers(Shape::Distances);
    let spaces = Dialect::new(b' ', Style::Table);
    let spaced = findings
        .alternatives
        .iter()
        .find(|sample| sample.rows.dialect == spaces);
    let Some(spaced) = spaced else {
        return Ok(choice);
    };
    if findings.table.cut != Cut::Nothing {
        let may_be_spaced = findings.table.has_uncut_values()
            && is_label_and_numbers(spaced)
            && question.options.columns.is_empty();
        if may_be_spaced && !question.request.accepts(Shape::Records) {
            // The other delimiter leaves text in the last column, which only records can hold.
            choice.value = spaced;
        } else if may_be_spaced {
            let cause = "each row may be a label and then numbers, but was cut inside that label";
            choice.doubts.push(guess(cause, advice::SPLIT_AT_SPACES));
        }
        return Ok(choice);
    }
    if wants_square {
        return Ok(choice);
    }
    let rows: Vec<&SampleRow> = spaced
        .first_rows
        .iter()
        .filter(|row| !row.is_comment)
        .collect();
    let has_header = rows.len() > 1 && rows[0].kinds.iter().all(|&kind| kind == CellKind::Text);
    let data = &rows[usize::from(has_header)..];
    let Some(first) = data.first().filter(|_| spaced.fault.is_none()) else {
        return Ok(choice);
    };
    let is_even = rows.iter().all(|row| row.width() == first.width());
    if !is_even || data.iter().any(|row| row.kinds != first.kinds) {
        return Ok(choice);
    }
    let first_word = first.cells.get(0);
    if first.kinds[..] != [CellKind::Text, CellKind::Number] {
        let has_numbers = first.width() > 1 && first.kinds.contains(&CellKind::Number);
        if has_numbers && rows.len() > 1 && question.flavor == Flavor::Any {
            let cause =
                "each row has words and numbers in the same order, but was read as one cell";
            choice.doubts.push(guess(cause, advice::SPLIT_AT_SPACES));
        }
    } else if data.len() > 1 && data.iter().all(|row| row.cells.get(0) == first_word) {
        // These are names, such as `Gate 1` and `Gate 2`.
    } else if question.flavor == Flavor::Any || !question.request.accepts(Shape::Records) {
        choice.value = spaced;
    } else {
        let cause = "each row is a word and a number, but was read as one cell";
        choice.doubts.push(guess(cause, advice::SPLIT_AT_SPACES));
    }
    Ok(choice)
}

/// Returns true if the rows are even, and the last has only numbers after its first cell.
fn is_label_and_numbers(sample: &Sample<'_>) -> bool {
    let is_number = |&kind: &CellKind| kind == CellKind::Number;
    let has_numbers = |row: &SampleRow| row.kinds.iter().skip(1).all(is_number);
    sample.is_even() && sample.first_rows.last().is_some_and(has_numbers)
}

/// The line above a square of distances reads as a title, but it counts the rows.
pub(super) fn take_title_for_count(table: &mut Choice<Table<'_>>, count_line: CountLine) {
    table.value.count = Some(count_line.count);
    let title = guess(title_doubt(count_line.line), None);
    table.doubts.retain(|doubt| *doubt != title);
}

/// The columns that were picked, or else those with a heading or with a value in the sample.
fn used_columns(table: &Table<'_>) -> Vec<usize> {
    let layout = &table.layout;
    let mut columns = table.columns();
    if table.picked.is_none() {
        columns.retain(|&column| {
            let is_filled = layout
                .samples
                .iter()
                .any(|row| row.kind(column) != CellKind::Empty);
            is_filled || !layout.name(column).is_empty()
        });
    }
    columns
}

/// What a square of numbers could be as a graph.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Square {
    Matrix,
    /// It has two or three columns, as a list of edges has.
    MaybeList,
    /// Its values are also unlike those of most adjacency matrices.
    LikelyList,
}

/// Returns `None` if the table cannot be a square of numbers. `is_all` says if the sample is all of it.
pub(super) fn square(table: &Table<'_>, is_all: bool) -> Option<Square> {
    let Layout {
        samples: rows,
        names,
        width,
        ..
    } = &table.layout;
    let has = |column, kind| rows.iter().any(|row| row.kind(column) == kind);
    let is_text = |&column: &usize| has(column, CellKind::Text) && !has(column, CellKind::Number);
    let used = used_columns(table);
    let has_labels = table.has_marked_labels || used.first().is_some_and(is_text);
    let values = used.get(usize::from(has_labels)..)?;
    let is_square = if is_all {
        values.len() == rows.len()
    } else {
        values.len() > rows.len()
    };
    if !is_square || values.iter().any(is_text) {
        None
    } else if !(2..=3).contains(width) || (has_labels && names.is_some()) {
        Some(Square::Matrix)
    } else if !has_labels && is_unlike_a_matrix(rows) {
        Some(Square::LikelyList)
    } else {
        Some(Square::MaybeList)
    }
}

/// Returns true if a small square starts with two columns of ids, and has neither the zero diagonal
/// nor the zeros and ones of most adjacency matrices.
fn is_unlike_a_matrix(rows: &[SampleRow]) -> bool {
    let has_ids = rows
        .iter()
        .all(|row| row.whole(0).is_some() && row.whole(1).is_some());
    let has_loops = (0..rows.len()).any(|index| rows[index].whole(index) != Some(0));
    let is_bit = |cell: &str| matches!(cell, "0" | "1");
    let has_only_bits = rows.iter().all(|row| row.cells.iter().all(is_bit));
    has_ids && has_loops && !has_only_bits
}

/// Returns true if the rows are about as many as their cells, whichever of them is the header.
pub(super) fn may_be_square(sample: &Sample<'_>) -> bool {
    if sample.fault.is_some() || matches!(sample.cut, Cut::MayBeThousands(_)) {
        return false;
    }
    let height = sample.first_rows.len();
    let width = sample.first_rows.last().map_or(0, SampleRow::width);
    // With up to three columns, a list of edges is more likely.
    let looks_square = height.abs_diff(width) <= 1 && width > 3;
    // The rows after the sample may make up the difference.
    let may_become_square = !sample.is_all && width >= height;
    looks_square || may_become_square
}
