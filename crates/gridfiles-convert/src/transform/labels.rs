//! Matching the rows or the columns of a matrix by their labels.

use std::collections::{HashMap, VecDeque};
use std::ops::Range;

use super::order::Puller;
use crate::model::{Array, Context, Extras, Order, Result, ValueSpool, Visit};

/// Returns, for each of `labels`, the index of its counterpart among as many `others`. A repeated
/// label is matched in order of occurrence, and so are the labels that only one side has.
pub(crate) fn counterparts(labels: &[String], others: &[String]) -> Vec<usize> {
    let mut places: HashMap<&str, VecDeque<usize>> = HashMap::new();
    for (index, label) in others.iter().enumerate() {
        places.entry(label).or_default().push_back(index);
    }
    let mut found = Vec::new();
    for label in labels {
        found.push(places.get_mut(label.as_str()).and_then(VecDeque::pop_front));
    }
    let mut unmatched: Vec<usize> = places.into_values().flatten().collect();
    unmatched.sort_unstable();
    let mut unmatched = unmatched.into_iter();
    let or_unmatched = |index: Option<usize>| index.or_else(|| unmatched.next());
    found.into_iter().filter_map(or_unmatched).collect()
}

/// Returns the matrix that has these `rows` and `columns` of `matrix`. Each lists all its indices.
pub(crate) fn permute<'a>(
    matrix: Array<'a>,
    rows: Option<Vec<usize>>,
    columns: Option<Vec<usize>>,
    cx: &Context,
) -> Result<Array<'a>> {
    let [rows, columns] = [rows, columns].map(|order| order.filter(|order| !order.is_sorted()));
    if (rows.is_none() && columns.is_none()) || matrix.len() == 0 {
        return Ok(matrix);
    }
    matrix.check_expansion(cx)?;
    let width = matrix.len() / matrix.shape[0];
    let size = matrix.dtype.size() as usize;
    let mut puller = Puller::new(&matrix, Order::RowMajor, cx)?;
    let mut spool = ValueSpool::new();
    let mut row = vec![0; width as usize * size];
    for _ in 0..matrix.shape[0] {
        puller.fill(&mut row)?;
        if let Some(columns) = &columns {
            let values = columns
                .iter()
                .flat_map(|column| &row[column * size..][..size]);
            row = values.copied().collect();
        }
        spool.push(matrix.dtype, &row, cx)?;
    }
    let spooled = spool.into_array(matrix.dtype, matrix.shape.clone(), Order::RowMajor);
    let Some(rows) = rows else {
        return Ok(spooled);
    };
    let read = move |range: Range<u64>, visit: Visit<'_>| {
        for row in range.start / width..range.end.div_ceil(width) {
            let start = rows[row as usize] as u64 * width;
            let within = |position: u64| position.saturating_sub(row * width).min(width);
            spooled.read(
                start + within(range.start)..start + within(range.end),
                visit,
            )?;
        }
        Ok(())
    };
    Ok(Array::from_blocks(
        matrix.dtype,
        matrix.shape.clone(),
        Order::RowMajor,
        read,
    ))
}

/// Puts the columns of a square in the order of its rows, if the two have the same labels.
pub(crate) fn match_columns_to_rows<'a>(
    square: Array<'a>,
    extras: &mut Extras<'_>,
    cx: &Context,
) -> Result<Array<'a>> {
    let Extras {
        column_names: names,
        row_labels: labels,
        ..
    } = extras;
    if square.shape != [labels.len() as u64; 2] || names.len() != labels.len() || names == labels {
        return Ok(square);
    }
    let columns = counterparts(&labels.to_vec(), &names.to_vec());
    if !columns
        .iter()
        .map(|&column| &names[column])
        .eq(labels.iter())
    {
        return Ok(square);
    }
    names.clone_from(labels);
    permute(square, None, Some(columns), cx)
}
