//! Compares labels, and finds the order in which the second file's rows and columns match the first's.

use super::{Side, Tally};
use crate::model::{Array, Context, Result, quoted};
use crate::transform::{counterparts, is_symmetric, permute};

/// What a label takes in memory besides its text, in a list and in a hash table.
const LABEL_BYTES: u64 = 160;

/// Tallies the labels that differ, and returns the index of each label's counterpart. Returns
/// `None` unless both sides have all their labels. `what` is "row" or "column".
pub(super) fn match_labels(
    [ours, theirs]: [&[String]; 2],
    what: &str,
    tally: &mut Tally,
) -> Option<Vec<usize>> {
    if ours.is_empty() || ours.len() != theirs.len() {
        return None;
    }
    let order = counterparts(ours, theirs);
    for (index, (label, &counterpart)) in ours.iter().zip(&order).enumerate() {
        let labels = [label, &theirs[counterpart]];
        if labels[0] != labels[1] {
            let place = format!("the label of {what} {index}");
            tally.add_label(place, labels.map(|label| Some(quoted(label))));
        }
    }
    Some(order)
}

/// Fails if `count` labels of so many `bytes` in all cannot be matched in memory.
pub(super) fn require_memory(count: u64, bytes: u64, cx: &Context) -> Result {
    let needed = count.saturating_mul(LABEL_BYTES).saturating_add(bytes);
    Ok(cx.meter("matching the rows by their labels").add(needed)?)
}

/// Tallies the labels of two arrays, and returns the second with its rows and columns in the order
/// of the first's.
pub(super) fn align<'a>(
    [one, other]: [&Array<'a>; 2],
    sides: &[Side<'a>; 2],
    tally: &mut Tally,
) -> Result<Array<'a>> {
    let cx = &sides[0].cx;
    if !sides.iter().all(|side| side.extras.has_labels()) {
        return Ok(other.clone());
    }
    // A table keeps its labels when it becomes the only matrix of an `.mm-repr`.
    let [one, other] = &[(one, &sides[0]), (other, &sides[1])].map(|(array, side)| {
        let is_labelled = side.extras.labels_rows_of(array);
        array
            .clone()
            .squeezed(if is_labelled { usize::MAX } else { 2 })
    });
    if one.shape != other.shape || one.shape.is_empty() {
        return Ok(other.clone());
    }
    let headings = sides
        .each_ref()
        .map(|side| Vec::from_iter(side.extras.label_headings.iter()).join("\t"));
    let headings = headings.each_ref().map(|heading| heading.trim());
    if headings[0] != headings[1] && !headings.contains(&"") {
        let place = "the heading of the labels".to_owned();
        tally.add_label(place, headings.map(|heading| Some(quoted(heading))));
    }
    if !one.is_square() && sides[0].extras.row_labels == sides[1].extras.row_labels {
        // Most tables are in the same order, and then their labels need no matching.
        let names = sides
            .each_ref()
            .map(|side| side.extras.column_names.to_vec());
        return permute(
            other.clone(),
            None,
            match_labels([&names[0], &names[1]], "column", tally),
            cx,
        );
    }
    let [our_rows, our_columns] = labels_of(one, &sides[0])?;
    let [their_rows, their_columns] = labels_of(other, &sides[1])?;
    let rows = match_labels([&our_rows, &their_rows], "row", tally);
    // The rows and the columns of a square may be the same points, which are then counted once.
    let columns = if our_rows == our_columns && their_rows == their_columns {
        rows.clone()
    } else {
        match_labels([&our_columns, &their_columns], "column", tally)
    };
    permute(other.clone(), rows, columns, cx)
}

/// The labels of the rows and of the columns. In a symmetric square, either stand for both.
fn labels_of(array: &Array<'_>, side: &Side<'_>) -> Result<[Vec<String>; 2]> {
    let labels = &side.extras.row_labels;
    require_memory(labels.len() as u64, labels.text_len() as u64, &side.cx)?;
    let mut rows = labels.to_vec();
    let mut columns = side.extras.column_names.to_vec();
    if array.shape[0] != rows.len() as u64 {
        rows.clear();
    }
    if array.shape[1..] != [columns.len() as u64] {
        columns.clear();
    }
    if rows.is_empty() != columns.is_empty() && is_symmetric(array, &side.cx)? {
        rows.append(&mut columns);
        columns = rows.clone();
    }
    Ok([rows, columns])
}
