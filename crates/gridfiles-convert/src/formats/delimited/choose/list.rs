//! Rules 12, 13 and 15: which columns of a list are its ends and its weight.

use super::grid::{is_mostly, whole};
use super::table::evidence_in;
use super::top::Body;
use super::{Question, Refusal, decimal, refuse};
use crate::formats::delimited::columns::resolve;
use crate::formats::delimited::counter::counts;
use crate::formats::delimited::interpretation::{Excuse, List, Naming, Role, Weights};
use crate::formats::delimited::list::id_of;
use crate::model::{Doubt, Error, Usage};

const WEIGHT_NAMES: [&str; 5] = ["weight", "value", "score", "count", "distance"];
/// So many rows that count are too many to be the sources by chance.
const MANY_ROWS: usize = 10;

/// Rule 12. The ends are the columns that the header names, and otherwise the first two.
pub(super) fn choose<'a>(
    body: Body<'_, 'a>,
    role: Role,
    mut is_undirected: bool,
    question: &Question<'_>,
) -> Result<List<'a>, Refusal> {
    let layout = &body.layout;
    let named = body.named_ends();
    let picked = resolve(&question.options.columns, layout)?;
    let dictionary = layout
        .rows
        .dialect
        .has_dictionaries
        .then(|| layout.width.saturating_sub(1));
    let has_row_numbers = picked.is_empty() && has_row_numbers(&body, named.is_some(), question)?;
    let mut free: Vec<usize> = (usize::from(has_row_numbers)..layout.width)
        .filter(|&column| Some(column) != dictionary)
        .collect();
    // A column that is headed as a weight is no end, wherever it is.
    free.sort_by_key(|&column| layout.width > 2 && is_headed_as_weight(&body, column));
    let ends = match (&picked[..], named, &free[..]) {
        ([source, target] | [source, target, _], ..) => [*source, *target],
        ([_, ..], ..) => return Err(Error::from(Usage::EdgeColumns).into()),
        (_, Some(ends), _) => ends,
        (_, _, [source, target, ..]) => [*source, *target],
        _ if body.lines.is_empty() => [0, 1],
        _ => return refuse(body.first_offset(), Doubt::OneEnd),
    };
    free.retain(|column| picked.is_empty() && !ends.contains(column));
    free.sort_unstable();

    let mut unread = Vec::new();
    if let Some((column, word)) = column_of_types(&body, &free) {
        is_undirected |= word == "undirected";
        free.retain(|&other| other != column);
        unread.push((column, Excuse::Constant(word)));
    }
    let weight = picked
        .get(2)
        .copied()
        .or_else(|| weight_column(&body, &free, named.is_some(), role));
    let weights = match (
        dictionary.filter(|column| picked.is_empty() || weight == Some(*column)),
        weight,
    ) {
        (Some(column), _) => Weights::Dictionary(column),
        (None, Some(column)) => {
            free.retain(|&other| other != column);
            Weights::Column(
                column,
                decimal::marks(
                    &[evidence_in(&body, column)],
                    layout.rows.dialect.delimiter,
                    question,
                )?[0],
            )
        }
        (None, None) => Weights::None,
    };
    // Row numbers are dropped if they stand beside named ends.
    let excuse = if named.is_some() {
        Excuse::RowNumbers
    } else {
        Excuse::None
    };
    unread.extend(free.into_iter().map(|column| (column, excuse.clone())));

    let is_id = |column: usize| {
        body.column(column)
            .all(|cell| cell.text.is_empty() || id_of(cell.text, cell.is_quoted, layout).is_some())
    };
    let naming = match ends.into_iter().all(is_id) {
        _ if question.has_declared_names => Naming::Declared,
        true => Naming::Ids,
        false => Naming::Names,
    };
    Ok(List {
        ends,
        are_ends_named: (named.is_some() && !has_row_numbers) || !picked.is_empty(),
        naming,
        weights,
        unread,
        has_row_numbers,
        is_undirected,
        role,
        doubted_row: doubted_row(&body, question),
        layout: body.layout,
    })
}

/// Rule 12. Row numbers are dropped if they are labels. Before ten rows without a header they are in doubt.
fn has_row_numbers(
    body: &Body<'_, '_>,
    has_named_ends: bool,
    question: &Question<'_>,
) -> Result<bool, Refusal> {
    let Some(first) = body.lines.first() else {
        return Ok(false);
    };
    let counts_rows = body.layout.width > 2 && counts(body.column(0).map(|cell| cell.text));
    let are_quoted = !body.grid.is_number(first.cell(0)) && body.grid.is_number(first.cell(1));
    let are_whole = body.column(0).all(|cell| whole(cell.text).is_some());
    if question.options.row_labels
        || (counts_rows && are_quoted && !has_named_ends)
        || (body.has_marked_labels && are_whole)
    {
        return Ok(true);
    }
    if body.has_marked_labels && !has_named_ends {
        return refuse(first.offset, Doubt::LabelledList);
    }
    if counts_rows
        && body.lines.len() >= MANY_ROWS
        && body.layout.names.is_none()
        && !question.is_list
    {
        return refuse(first.offset, Doubt::RowNumbers);
    }
    Ok(false)
}

/// Rule 15. Gephi's column `Type` says whether the edges are directed.
fn column_of_types(body: &Body<'_, '_>, free: &[usize]) -> Option<(usize, String)> {
    let &column = free
        .iter()
        .find(|&&column| body.layout.name(column).eq_ignore_ascii_case("type"))?;
    let word = body.lines.first()?.texts.get(column).to_lowercase();
    matches!(word.as_str(), "directed" | "undirected").then_some((column, word))
}

/// Rule 12. A heading that ends in `weight`, `value`, `score`, `count` or `distance` marks the weight. If
/// the ends are not named, a third column of numbers is the weight.
fn weight_column(
    body: &Body<'_, '_>,
    free: &[usize],
    has_named_ends: bool,
    role: Role,
) -> Option<usize> {
    let is_only_choice = !has_named_ends || (role != Role::Edges && free.len() == 1);
    let third = free.first().filter(|&&column| {
        is_only_choice && is_mostly(body.column(column), |cell| cell.is_numeral)
    });
    let headed = free
        .iter()
        .find(|&&column| is_headed_as_weight(body, column));
    headed.or(third).copied()
}

fn is_headed_as_weight(body: &Body<'_, '_>, column: usize) -> bool {
    let heading = body.layout.name(column).to_lowercase();
    WEIGHT_NAMES.iter().any(|name| heading.ends_with(name))
}

/// Rule 7. In a list that is no `.edges` file, a first row of words is in doubt unless one of its names
/// occurs again.
fn doubted_row(body: &Body<'_, '_>, question: &Question<'_>) -> Option<usize> {
    let first = body.lines.first().filter(|_| body.lines.len() > 1)?;
    let is_open =
        body.layout.names.is_none() && question.options.header.is_none() && !question.is_list_file;
    (is_open && first.marked.is_none() && !first.cells().any(|cell| cell.is_numeral))
        .then_some(first.offset)
}
