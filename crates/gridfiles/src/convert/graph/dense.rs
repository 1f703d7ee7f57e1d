//! A square array and a weighted graph turn into each other. Zero means no edge.

use std::borrow::Cow;
use std::collections::HashSet;

use super::{Gatherer, Graph, Numbered, Vertices, Weights};
use crate::Format;
use crate::convert::array::{Array, Filler, Order, describe_shape};
use crate::convert::context::Context;
use crate::convert::data::Extras;
use crate::convert::number::{DType, Number};
use crate::convert::{Error, Result};

pub(in crate::convert) fn not_square(shape: &[u64]) -> Error {
    let cause = format!(
        "only a square array is a graph, and this one's shape is {}",
        describe_shape(shape)
    );
    Error::unsuitable(
        cause,
        "ra, npy, mtrx and the other array formats would work",
    )
}

/// Row is source and column is target; ids count from 1. A table's names become the vertices'.
pub(in crate::convert) fn from_array<'a>(
    array: Array<'a>,
    extras: &mut Extras<'_>,
    cx: &'a Context<'a>,
) -> Result<Graph<'a>> {
    let array = array.squeezed(2);
    let [rows, columns] = array.shape[..] else {
        return Err(not_square(&array.shape));
    };
    array.dtype.require_numbers()?;
    array.check_expansion(cx)?;
    let is_matrix = cx.target == Some(Format::MatrixMarket);
    let names = if rows == columns && !is_matrix {
        take_names(extras)?
    } else {
        None
    };
    let weight_type = Some(array.dtype).filter(|&dtype| dtype != DType::Bool);
    let graph = Graph::new(Vertices::from_one(rows), move |visit| {
        let (mut gatherer, mut row, mut column) = (Gatherer::new(visit), 1, 1);
        array.for_each_number(Order::RowMajor, cx, |number| {
            if if is_matrix {
                number.is_entry()
            } else {
                !number.is_zero()
            } {
                gatherer.push(row, column, weight_type.map(|_| number))?;
            }
            (row, column) = if column == columns {
                (row + 1, 1)
            } else {
                (row, column + 1)
            };
            Ok(())
        })?;
        gatherer.flush()
    });
    Ok(Graph {
        names,
        columns: Some(columns),
        weight_type,
        ..graph
    })
}

fn take_names<'a>(extras: &mut Extras<'_>) -> Result<Option<Vec<Cow<'a, str>>>> {
    let (columns, rows) = (
        std::mem::take(&mut extras.column_names),
        extras.row_labels.take().unwrap_or_default(),
    );
    if !columns.is_empty() && !rows.is_empty() && columns != rows {
        let cause =
            "the row labels are not the column names in the same order, so they name no vertices";
        return Err(Error::unsuitable(
            cause,
            "make them agree, or remove one of the two",
        ));
    }
    let names = if columns.is_empty() { rows } else { columns };
    if names.iter().collect::<HashSet<_>>().len() < names.len() {
        return Err(Error::unsuitable(
            "two vertices would have the same name",
            "give each row and column its own",
        ));
    }
    Ok((!names.is_empty()).then(|| names.into_iter().map(Cow::Owned).collect()))
}

/// A graph without weights gives ones. A table keeps the vertices' names.
pub(in crate::convert) fn to_array<'a>(
    mut graph: Graph<'a>,
    extras: &mut Extras<'_>,
    cx: &'a Context<'a>,
) -> Result<Array<'a>> {
    if matches!(cx.target, Some(Format::Csv | Format::Tsv))
        && cx.write.id_map.is_none()
        && let Some(names) = graph.names.take()
    {
        extras.column_names = names.into_iter().map(Cow::into_owned).collect();
        extras.row_labels = Some(extras.column_names.clone());
    }
    // Parallel edges are counted in the type that was asked for, which may hold more than a byte.
    let dtype = graph.weight_type.or(cx.write.dtype).unwrap_or(DType::UInt8);
    dtype.require_numbers()?;
    let (columns, one) = (graph.columns, Number::ONE.cast(dtype).0);
    let numbered = Numbered::new(graph, cx)?;
    numbered.lose_labels(Weights::Kept, cx)?;
    let shape = [numbered.count, columns.unwrap_or(numbered.count)];

    let array =
        Array::new(
            dtype,
            shape.to_vec(),
            Order::RowMajor,
            move |range, visit| {
                let (mut filler, mut cells, mut bytes) =
                    (Filler::new(range, dtype, visit), Vec::new(), Vec::new());
                let (mut is_sum_told, mut is_overflow_told, mut is_zero_told) =
                    (false, false, false);
                numbered.for_each_vertex(|row, targets, weights| {
                    cells.clear();
                    cells.extend(targets.iter().enumerate().map(|(index, &target)| {
                        (target, weights.get(index).copied().unwrap_or(one))
                    }));
                    cells.sort_by_key(|&(column, _)| column);
                    for parallel in cells.chunk_by(|a, b| a.0 == b.0) {
                        let (column, mut weight) = parallel[0];
                        for &(_, more) in &parallel[1..] {
                            cx.lose_once(&mut is_sum_told, || {
                        format!(
                            "add up parallel edges, such as those from vertex {row} to {column}"
                        )
                    })?;
                            let (sum, is_exact) = weight
                                .checked_add(more)
                                .map_or((weight, false), |sum| sum.cast(dtype));
                            if !is_exact {
                                cx.lose_once(&mut is_overflow_told, || {
                            format!("change the sum from vertex {row} to {column} to fit {dtype}")
                        })?;
                            }
                            weight = sum;
                        }
                        // A sparse matrix's stored zero is no more than its other zeros.
                        if weight.is_zero() && columns.is_none() {
                            cx.lose_once(&mut is_zero_told, || {
                        format!(
                            "drop edges of weight 0, such as that from vertex {row} to {column}"
                        )
                    })?;
                        }
                        bytes.clear();
                        Number::encode(dtype, &[weight], &mut bytes);
                        filler.put((row - 1) * shape[1] + (column - 1), &bytes)?;
                    }
                    Ok(())
                })?;
                filler.finish()
            },
        );
    Ok(array.expanding())
}
