//! Gives rows and vertices their labels, and keeps the labels with them through a slice.

use std::collections::HashSet;
use std::sync::Arc;

use crate::model::{Array, Context, Extras, Graph, Result, Selection, Texts, Unsuitable};
use crate::transform::seems_symmetric;

/// Labels name the first dimension, and in a square of points the second too.
pub(super) fn label_array(array: &Array<'_>, extras: &mut Extras<'_>, cx: &Context) -> Result {
    let labels = &cx.options().labels;
    if std::mem::take(&mut extras.has_given_labels)
        || keeps_own(extras.row_labels.iter(), labels, extras)
    {
        return Ok(());
    }
    let count = labels.len() as u64;
    // Condensed distances have a label for each point.
    let is_condensed = cx.options().condensed
        && array.is_line()
        && array.len() == count * count.saturating_sub(1) / 2;
    if array.shape.first() != Some(&count) && !is_condensed {
        return Err(Unsuitable::ArrayLabels {
            count: labels.len(),
            shape: array.shape.clone(),
        }
        .into());
    }
    if is_condensed || takes_labels_on_both_axes(array, extras, cx)? {
        extras.column_names = labels.iter().collect();
    }
    extras.row_labels = labels.iter().collect();
    extras.label_headings.clear();
    extras.has_restored_keys = false;
    extras.labels_frames = false;
    Ok(())
}

/// Returns true if labels that the user gives would name the columns of `array` as well as its rows. A table
/// can be square by chance, so it must also be symmetric, or sparse, or be wanted as a graph or as distances.
pub(crate) fn takes_labels_on_both_axes(
    array: &Array<'_>,
    extras: &Extras<'_>,
    cx: &Context,
) -> Result<bool> {
    if !extras.column_names.is_empty() && !array.is_symmetric() {
        return Ok(array.is_square() && extras.column_names == extras.row_labels);
    }
    Ok(array.is_square()
        && (extras.has_like_axes(array) || array.is_sparse() || seems_symmetric(array, cx)?))
}

/// Returns true if the given labels were meant for another file about the same things. This file's
/// own labels may be in another order, so replacing them would mix up its rows.
fn keeps_own<'n>(
    mut own: impl Iterator<Item = &'n str>,
    given: &[String],
    extras: &Extras<'_>,
) -> bool {
    if !extras.prefers_own_labels {
        return false;
    }
    let given: HashSet<&str> = given.iter().map(String::as_str).collect();
    own.any(|label| given.contains(label))
}

/// Returns true if the graph's ids can be the numbers, from 1, of `count` labels. An edge list has
/// gaps where it has left out isolated vertices.
pub(crate) fn is_numbered_by(graph: &Graph<'_>, count: usize) -> bool {
    let vertices = &graph.vertices;
    if vertices.is_from_one() {
        vertices.count() == count as u64
    } else {
        vertices.first() > 0 && vertices.last() <= count as u64
    }
}

/// Labels name the vertices in order of their ids, in place of any names that they had.
pub(super) fn label_graph(graph: &mut Graph<'_>, labels: &[String], extras: &Extras<'_>) -> Result {
    if let Some(own_names) = &graph.names
        && keeps_own(own_names.iter(), labels, extras)
    {
        return Ok(());
    }

    let vertex_count = graph.vertices.count();
    let names: Texts = if vertex_count == labels.len() as u64 {
        labels.iter().collect()
    } else if is_numbered_by(graph, labels.len()) {
        let ids = graph.vertices.ids();
        ids.map(|id| &labels[id as usize - 1]).collect()
    } else {
        let count = labels.len();
        return Err(Unsuitable::GraphLabels {
            count,
            vertices: vertex_count,
        }
        .into());
    };
    require_distinct(&names)?;
    graph.names = Some(Arc::new(names));
    Ok(())
}

/// Keeps the names of what is picked. If the slice is one row, its columns' names become its labels.
pub(super) fn slice_names(array: &Array<'_>, selection: &Selection, extras: &mut Extras<'_>) {
    let pick = |names: &Texts, axis: usize, place: usize| {
        let is_kept = selection.kept.get(place) == Some(&Some(axis));
        if !is_kept || names.len() as u64 != array.shape[axis] {
            return Texts::default();
        }
        names.pick(selection.axes[axis].iter())
    };
    let rows = usize::from(extras.labels_only_matrix_of(array));
    let place = selection
        .kept
        .iter()
        .position(|&axis| axis == Some(rows))
        .filter(|&place| place <= rows);
    extras.row_labels = match place.filter(|_| rows > 0 || extras.labels_rows_of(array)) {
        Some(place) => pick(&extras.row_labels, rows, place),
        None => Texts::default(),
    };
    let last = array.shape.len().saturating_sub(1).max(1);
    let last_place = selection.kept.len().saturating_sub(1).max(1);
    let names_in_row = pick(&extras.column_names, last, 0);
    if !names_in_row.is_empty() {
        extras.row_labels = names_in_row;
        extras.label_headings.clear();
    }
    extras.column_names = pick(&extras.column_names, last, last_place);
    extras.is_undirected &= selection.has_like_axes();
    if extras.row_labels.is_empty() {
        extras.label_headings.clear();
    }
    let label_count = extras
        .units
        .len()
        .saturating_sub(array.shape.get(1).map_or(0, |&width| width as usize));
    if array.shape.len() == 2 && extras.units.len() as u64 >= array.shape[1].max(1) {
        let columns = selection.axes[1]
            .iter()
            .map(|column| label_count as u64 + column);
        extras.units = extras.units.pick((0..label_count as u64).chain(columns));
    }
}

/// An array of one row is about to become a vector, whose labels are the names of its columns.
pub(super) fn squeeze_names(array: &Array<'_>, extras: &mut Extras<'_>) {
    let width = extras.column_names.len() as u64;
    if width > 1 && array.shape.len() > 1 && array.is_line() && array.shape.last() == Some(&width) {
        extras.row_labels = std::mem::take(&mut extras.column_names);
        extras.labels_frames = false;
        extras.label_headings.clear();
    }
}

/// Fails if two vertices would have the same name.
pub(super) fn require_distinct(names: &Texts) -> Result {
    let mut seen = HashSet::new();
    match names.iter().find(|&name| !seen.insert(name)) {
        Some(name) => Err(Unsuitable::RepeatedName { name: name.into() }.into()),
        None => Ok(()),
    }
}
