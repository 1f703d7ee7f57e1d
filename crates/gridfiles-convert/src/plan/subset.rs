//! Finds the rows or the vertices that the user has listed, and keeps only those.

use std::collections::{HashMap, HashSet};

use crate::model::{
    Array, ColumnType, Context, Extras, Graph, Pick, Records, Result, STRING_BYTES, Texts,
    Unsuitable,
};
use crate::transform::{
    Axes, match_columns_to_rows, renumber, subgraph, subset_of_array, subset_of_records, take,
};

/// Where `labels` have each of `wanted`.
fn find_labels<'l>(
    labels: impl Iterator<Item = &'l str>,
    wanted: &[String],
    unknown: fn(String) -> Unsuitable,
) -> Result<Vec<u64>> {
    let mut found: HashMap<&str, Option<u64>> = wanted.iter().map(|name| (&**name, None)).collect();
    for (index, label) in (0..).zip(labels) {
        if let Some(slot) = found.get_mut(label)
            && let Some(earlier) = slot.replace(index)
        {
            let label = label.to_owned();
            return Err(Unsuitable::RepeatedLabel {
                label,
                indices: [earlier, index],
            }
            .into());
        }
    }
    let index_of = |name: &String| found[&**name].ok_or_else(|| unknown(name.clone()).into());
    wanted.iter().map(index_of).collect()
}

/// Whole numbers are indices from 0, unless a label is a whole number or the user has given the labels.
fn are_labels(wanted: &[String], labels: &Texts, cx: &Context) -> bool {
    let is_number = |word: &str| word.parse::<u64>().is_ok();
    !cx.options().labels.is_empty()
        || labels.iter().any(is_number)
        || !wanted.iter().all(|word| is_number(word))
}

/// Finds `wanted` among `count` rows.
fn find_rows(wanted: &[String], count: u64, labels: &Texts, cx: &Context) -> Result<Vec<u64>> {
    if count > 0 && labels.len() as u64 == count && are_labels(wanted, labels, cx) {
        return find_labels(labels.iter(), wanted, |label| Unsuitable::UnknownLabel {
            label,
        });
    }
    let indices: Option<Vec<u64>> = wanted.iter().map(|word| word.parse().ok()).collect();
    let Some(indices) = indices else {
        let word = wanted.iter().find(|word| word.parse::<u64>().is_err());
        return Err(Unsuitable::NotAnIndex {
            word: word.cloned().unwrap_or_default(),
        }
        .into());
    };
    match indices.iter().find(|&&index| index >= count) {
        Some(&index) => Err(Unsuitable::SelectedIndex { index, count }.into()),
        None => Ok(indices),
    }
}

pub(super) fn select_rows<'a>(
    array: Array<'a>,
    wanted: &[String],
    extras: &mut Extras<'_>,
    cx: &Context,
) -> Result<Array<'a>> {
    if selects_frames(&array, wanted, extras, cx) {
        return select_frames(array, wanted, &mut extras.column_names, cx);
    }
    if extras.labels_only_matrix_of(&array) && are_labels(wanted, &extras.row_labels, cx) {
        let mut table = select_rows(array.squeezed(2), wanted, extras, cx)?;
        table.shape.insert(0, 1);
        return Ok(table);
    }
    let count = array.shape.first().copied().unwrap_or(0);
    let axes = if extras.has_like_axes(&array) {
        Axes::RowsAndColumns
    } else {
        Axes::Rows
    };
    let array = match axes {
        Axes::RowsAndColumns => match_columns_to_rows(array, extras, cx)?,
        Axes::Rows => array,
    };

    let has_only_columns = extras.row_labels.is_empty() && axes == Axes::RowsAndColumns;
    let known = if has_only_columns {
        &extras.column_names
    } else if extras.labels_rows_of(&array) {
        &extras.row_labels
    } else {
        &Texts::default()
    };
    let indices = find_rows(wanted, count, known, cx)?;
    if array.shape.is_empty() {
        return Ok(array);
    }
    extras.is_undirected &= axes == Axes::RowsAndColumns;
    extras.counts_from_zero = known.iter().any(|label| label == "0");
    pick_labels(&mut extras.row_labels, count, &indices, cx)?;
    if axes == Axes::RowsAndColumns {
        pick_labels(&mut extras.column_names, count, &indices, cx)?;
    }
    let expands = array.expands || indices.len() as u64 > count;
    let mut subset = subset_of_array(array, &indices, axes, cx)?;
    subset.expands |= expands;
    Ok(subset)
}

/// Keeps the labels at `indices`, if there are `count` of them. A list can repeat one long label without end.
fn pick_labels(labels: &mut Texts, count: u64, indices: &[u64], cx: &Context) -> Result {
    if labels.len() as u64 == count {
        let bytes = indices
            .iter()
            .map(|&index| labels[index as usize].len() as u64)
            .sum();
        cx.check_expansion("the selected labels", bytes, 1)?;
        *labels = labels.pick(indices.iter().copied());
    }
    Ok(())
}

/// Returns true if `wanted` are labels of frames. If the rows have labels too, the first one decides.
fn selects_frames(array: &Array<'_>, wanted: &[String], extras: &Extras<'_>, cx: &Context) -> bool {
    let labels = &extras.column_names;
    let is_frame = |word: &String| labels.iter().any(|label| label == word);
    extras.labels_frames
        && array.shape.last() == Some(&(labels.len() as u64))
        && !extras.has_like_axes(array)
        && are_labels(wanted, labels, cx)
        && (extras.row_labels.is_empty() || wanted.first().is_some_and(is_frame))
}

/// The frames of a `.ra` or a `.cfl` are along the last dimension, and so are their `labels`.
fn select_frames<'a>(
    array: Array<'a>,
    wanted: &[String],
    labels: &mut Texts,
    cx: &Context,
) -> Result<Array<'a>> {
    let indices = find_rows(wanted, labels.len() as u64, labels, cx)?;
    pick_labels(labels, labels.len() as u64, &indices, cx)?;
    let last = array.shape.len() - 1;
    let mut shape = array.shape.clone();
    shape[last] = indices.len() as u64;
    let mut picks = vec![Pick::All; last];
    picks.push(Pick::List(indices));
    take(array, picks, shape)
}

/// The first column has the labels if it is text or has no heading, or if the user says so. Where they are also the
/// names of the other columns, the records are a square.
pub(super) fn select_records(
    records: &Records<'_>,
    wanted: &[String],
    extras: &Extras<'_>,
    cx: &Context,
) -> Result<Records<'static>> {
    let mut meter = cx.meter("the row labels");
    let mut has_labels = cx.options().row_labels;
    let mut names = Vec::new();
    records.for_each_column(|name, column_type| {
        meter.add(STRING_BYTES + name.len() as u64)?;
        has_labels |=
            names.is_empty() && (name.is_empty() || matches!(column_type, ColumnType::Text { .. }));
        names.push(name.to_owned());
        Ok(())
    })?;
    let mut labels = Texts::default();
    if has_labels {
        records.for_each_cell(|column, cell| {
            if column == 0 {
                let label = cell.to_text();
                meter.add(STRING_BYTES + label.len() as u64)?;
                labels.push(&label);
            }
            Ok(())
        })?;
    }
    let indices = find_rows(wanted, records.rows, &labels, cx)?;
    let is_square = !labels.is_empty() && labels.len() + 1 == names.len();
    let headings = names.iter().skip(1).map(String::as_str);
    let columns =
        if is_square && HashSet::<&str>::from_iter(headings.clone()) == labels.iter().collect() {
            let picked = labels.pick(indices.iter().copied()).to_vec();
            // Repeated labels cannot be looked up, and are taken to be in the same order.
            Some(
                find_labels(headings, &picked, |label| Unsuitable::UnknownLabel {
                    label,
                })
                .unwrap_or(indices.clone()),
            )
        } else {
            (is_square && extras.is_of_points).then(|| indices.clone())
        };
    subset_of_records(records, &indices, columns.as_deref(), cx)
}

/// The ids of the vertices that have these names, or these ids if the vertices have no names.
pub(crate) fn find_vertices(graph: &Graph<'_>, wanted: &[String]) -> Result<Vec<u64>> {
    if let Some(names) = &graph.names {
        let ranks = find_labels(names.iter(), wanted, |name| Unsuitable::UnknownName {
            name,
        })?;
        return Ok(ranks
            .into_iter()
            .map(|rank| graph.vertices.id(rank))
            .collect());
    }
    let id_of = |word: &String| match word.parse() {
        Ok(id) if graph.vertices.contains(id) => Ok(id),
        _ => {
            let word = word.clone();
            let first = graph.vertices.first();
            let last = graph.vertices.last();
            Err(Unsuitable::UnknownId { word, first, last }.into())
        }
    };
    wanted.iter().map(id_of).collect()
}

/// Vertices without names keep their ids.
pub(super) fn select_vertices<'a>(
    graph: &Graph<'a>,
    wanted: &[String],
    extras: &mut Extras<'_>,
) -> Result<Graph<'a>> {
    let subgraph = subgraph(graph, &find_vertices(graph, wanted)?);
    extras.counts_from_zero = graph.vertices.first() == 0;
    let is_named = subgraph.names.is_some();
    for endpoint in &mut extras.endpoints {
        let kept = endpoint.filter(|&id| subgraph.vertices.contains(id));
        *endpoint = kept.map(|id| {
            if is_named {
                subgraph.vertices.rank(id) + 1
            } else {
                id
            }
        });
    }
    Ok(if is_named {
        renumber(&subgraph)
    } else {
        subgraph
    })
}
