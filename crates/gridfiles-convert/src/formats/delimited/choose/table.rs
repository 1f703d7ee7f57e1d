//! Rules 8 and 11: which columns of a table are labels or text, and so whether it is an array or records.

use std::collections::{HashMap, HashSet};

use super::decimal::{self, Evidence};
use super::grid::{is_mostly, whole};
use super::top::Body;
use super::{Question, Refusal};
use crate::formats::delimited::columns::resolve;
use crate::formats::delimited::interpretation::{Field, Table, TableShape};
use crate::model::{Error, Shape};
use crate::text::{Mark, SampleCell, is_amount, is_code, is_missing, number_with};

pub(super) fn choose<'a>(
    body: Body<'_, 'a>,
    question: &Question<'_>,
) -> Result<Table<'a>, Refusal> {
    let Question {
        options, request, ..
    } = *question;
    let layout = &body.layout;
    if layout.width == 0 {
        return Err(Error::Empty.into());
    }
    let columns = match &options.columns[..] {
        [] => Vec::from_iter(0..layout.width),
        choices => resolve(choices, layout)?,
    };
    let labels = count_labels(&body, &columns, question);
    let are_text: Vec<bool> = columns
        .iter()
        .map(|&column| is_text(&body, column, question))
        .collect();
    let has_names = layout.names.is_some();
    let shape = if !request.accepts(Shape::Records) || question.is_graph() {
        TableShape::Array
    } else if are_text[labels..].contains(&true)
        || (request.prefers(Shape::Records) && (has_names || request.spelling.is_some()))
        || (request.keeps_columns
            && (request.prefers(Shape::Records) || !body.has_like_axes())
            && (labels > 0 || (has_names && has_mixed_types(&body, &columns))))
    {
        TableShape::Records
    } else {
        TableShape::ArrayOrRecords
    };

    let has_numbers = |index: usize| match shape {
        TableShape::Records => !are_text[index],
        _ => index >= labels,
    };
    let evidence = (0..columns.len()).map(|index| match has_numbers(index) {
        true => evidence_in(&body, columns[index]),
        false => Evidence::default(),
    });
    let marks = decimal::marks(
        &Vec::from_iter(evidence),
        layout.rows.dialect.delimiter,
        question,
    )?;
    let fields = columns.iter().zip(marks).zip(are_text).map(
        |((&column, mark), is_text): ((_, Mark), _)| Field {
            column,
            mark,
            is_text,
        },
    );
    Ok(Table {
        fields: fields.collect(),
        labels,
        // A column with a heading of its own is data, whatever it holds.
        may_count_rows: labels > 0
            && options.columns.is_empty()
            && !options.row_labels
            && options.select.is_none()
            && matches!(layout.name(0), "" | "Unnamed: 0")
            && (body.has_marked_labels || shape != TableShape::Records),
        shape,
        lists_edges: layout.width <= 3 + usize::from(body.has_marked_labels)
            && body.named_ends().is_some(),
        layout: body.layout,
    })
}

pub(super) fn evidence_in<'s>(body: &Body<'s, '_>, column: usize) -> Evidence<'s> {
    Evidence::of(
        body.lines
            .iter()
            .map(|line| (line.offset, line.texts.get(column))),
    )
}

/// Returns true if `cell` is a number, with the decimal mark that the user may have given.
fn is_number(cell: SampleCell<'_>, body: &Body<'_, '_>, question: &Question<'_>) -> bool {
    body.grid.is_number(cell)
        && question
            .options
            .decimal
            .is_none_or(|decimal| number_with(cell.text, decimal).is_some())
}

/// Rule 8. Row labels are the leading columns of text, and a first column whose heading is empty, missing,
/// `Unnamed: 0` or `#OTU ID`. A table that has nothing else has no labels.
pub(super) fn count_labels(
    body: &Body<'_, '_>,
    columns: &[usize],
    question: &Question<'_>,
) -> usize {
    let is_marked =
        body.has_marked_labels && (columns.first() == Some(&0) || question.options.row_labels);
    let is_label = |&&column: &&usize| {
        let cells = body.column(column);
        cells.clone().any(|cell| !is_missing(cell.text))
            && !is_mostly(cells, |cell| {
                is_number(cell, body, question) || is_amount(cell.text)
            })
    };
    let marked = usize::from(is_marked).min(columns.len());
    let labels = marked + columns[marked..].iter().take_while(is_label).count();
    if labels == columns.len() {
        marked
    } else {
        labels
    }
}

/// Rule 11. Codes stay text in records: `007`, `+44`, `2310009E13`, and a column with both `1.1` and `1.10`.
fn is_text(body: &Body<'_, '_>, column: usize, question: &Question<'_>) -> bool {
    let mut cells = body.column(column).filter(|cell| !is_missing(cell.text));
    if cells.clone().any(|cell| !is_number(cell, body, question)) {
        return true;
    }
    let mut spellings = HashMap::new();
    let mut has_twin = |text: &str| {
        let value = text.parse::<f64>().ok().filter(|_| {
            text.contains('.') && text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.'))
        });
        value.is_some_and(|value| {
            *spellings.entry(value.to_bits()).or_insert(text.len()) != text.len()
        })
    };
    question.request.keeps_columns
        && cells.any(|cell| is_code(cell.text.as_bytes()) || has_twin(cell.text))
}

/// Returns true if the columns would have different types, such as whole numbers and fractions.
fn has_mixed_types(body: &Body<'_, '_>, columns: &[usize]) -> bool {
    let type_of = |&column: &usize| {
        let mut cells = body.column(column);
        (
            cells.clone().all(|cell| whole(cell.text).is_some()),
            cells.all(|cell| {
                cell.text.eq_ignore_ascii_case("true") || cell.text.eq_ignore_ascii_case("false")
            }),
        )
    };
    HashSet::<(bool, bool)>::from_iter(columns.iter().map(type_of)).len() > 1
}
