//! Some of the rows of an array or of records, or some of the vertices of a graph.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use super::slice::spooled;
use super::take::take;
use crate::model::{
    Array, BREAK, CONTINUE, Cell, ColumnType, Context, Entries, Flow, Graph, IdSet, Meaning, Pick,
    RecordSource, Records, Result, VisitColumn,
};

/// Which axes a list of indices applies to.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Axes {
    Rows,
    RowsAndColumns,
}

/// For each index, the places at which `indices` have it.
fn places_of(indices: &[u64]) -> HashMap<u64, Vec<usize>> {
    let mut places: HashMap<u64, Vec<usize>> = HashMap::new();
    for (place, &index) in indices.iter().enumerate() {
        places.entry(index).or_default().push(place);
    }
    places
}

/// The array with only these indices, in this order. A sparse array stays sparse.
pub(crate) fn subset_of_array<'a>(
    array: Array<'a>,
    indices: &[u64],
    axes: Axes,
    cx: &Context,
) -> Result<Array<'a>> {
    let picked_axes = match axes {
        Axes::Rows => 1,
        Axes::RowsAndColumns => 2,
    };
    let mut shape = array.shape.clone();
    shape[..picked_axes].fill(indices.len() as u64);
    let mut subset = if array.is_sparse() {
        subset_of_entries(array.clone(), indices.to_vec(), axes, shape, cx)
    } else {
        let mut picks = vec![Pick::All; shape.len()];
        picks[..picked_axes].fill(Pick::List(indices.to_vec()));
        take(array.clone(), picks, shape)?
    };
    subset.meaning = match array.meaning {
        Meaning::Symmetric if axes == Axes::RowsAndColumns => Meaning::Symmetric,
        Meaning::Stack => Meaning::Stack,
        _ => Meaning::Plain,
    };
    Ok(subset)
}

fn subset_of_entries<'a>(
    mut array: Array<'a>,
    rows: Vec<u64>,
    axes: Axes,
    shape: Vec<u64>,
    cx: &Context,
) -> Array<'a> {
    if !array.is_seekable {
        array = spooled(array, cx);
    }
    let cells_in_row = |shape: &[u64]| shape[1..].iter().map(|&dim| u128::from(dim)).product();
    let old_width: u128 = cells_in_row(&array.shape);
    let width: u128 = cells_in_row(&shape);
    let new_columns = (axes == Axes::RowsAndColumns).then(|| places_of(&rows));
    let size = array.dtype.size() as usize;
    Array::from_entries(array.dtype, shape, move |range, visit| {
        if width == 0 {
            return Ok(());
        }
        let mut entries = Entries::default();
        let end = range.end.div_ceil(width).min(rows.len() as u128);
        for place in range.start / width..end {
            let start = u128::from(rows[place as usize]) * old_width;
            let wanted = start..start + old_width;
            // Each cell's new column, and where its value starts.
            let mut cells: Vec<(u128, usize)> = Vec::new();
            let mut values = Vec::new();
            array.read_entries(wanted.clone(), &mut |stored| {
                for (position, value) in stored.iter(size) {
                    if !wanted.contains(&position) {
                        continue;
                    }
                    let column = position - start;
                    match &new_columns {
                        None => cells.push((column, values.len())),
                        Some(places) => {
                            let places = places.get(&(column as u64)).into_iter().flatten();
                            cells.extend(places.map(|&place| (place as u128, values.len())));
                        }
                    }
                    values.extend_from_slice(value);
                }
                Ok(())
            })?;
            cells.sort_unstable();
            for (column, offset) in cells {
                entries.push(place * width + column, &values[offset..][..size]);
            }
            entries.flush(visit)?;
        }
        Ok(())
    })
}

/// The graph with only the vertices that have these ids, and the edges between them.
pub(crate) fn subgraph<'a>(graph: &Graph<'a>, ids: &[u64]) -> Graph<'a> {
    let mut set = IdSet::default();
    set.extend(ids);
    let vertices = set.finish();
    let kept = vertices.clone();
    let mut subgraph = graph.map_blocks(move |edges| {
        edges.retain(|source, target| kept.contains(source) && kept.contains(target));
    });
    if graph.names.is_some() {
        let names = vertices.ids().filter_map(|id| graph.labels().name(id));
        subgraph.names = Some(Arc::new(names.collect()));
    }
    subgraph.vertices = vertices;
    subgraph
}

/// The records with only these rows, in this order. They are held in memory. If there are
/// `picked_columns`, they count from the second column, and the first is kept for its labels.
pub(crate) fn subset_of_records(
    records: &Records<'_>,
    indices: &[u64],
    picked_columns: Option<&[u64]>,
    cx: &Context,
) -> Result<Records<'static>> {
    let mut meter = cx.meter("the selected rows");
    let cell_count = records.columns.saturating_mul(indices.len() as u64 + 1);
    meter.add(cell_count.saturating_mul(size_of::<Cell>() as u64))?;
    let mut columns = Vec::new();
    records.for_each_column(|name, column_type| {
        columns.push((name.to_owned(), column_type));
        Ok(())
    })?;

    let places = places_of(indices);
    let mut rows = vec![Vec::new(); indices.len()];
    let mut row = 0;
    records.for_each_cell(|column, cell| {
        for &place in places.get(&row).into_iter().flatten() {
            if let Cell::Text(text) | Cell::Digits(text) = cell {
                meter.add(text.len() as u64)?;
            }
            rows[place].push(cell.clone());
        }
        row += u64::from(column + 1 == records.columns);
        Ok(())
    })?;

    if let Some(picked) = picked_columns {
        columns = label_and_picked(&columns, picked);
        for row in &mut rows {
            *row = label_and_picked(row, picked);
        }
    }
    Ok(Records {
        rows: rows.len() as u64,
        columns: columns.len() as u64,
        has_names: records.has_names,
        source: Rc::new(HeldRows { columns, rows }),
    })
}

fn label_and_picked<T: Clone>(row: &[T], indices: &[u64]) -> Vec<T> {
    let mut kept = vec![row[0].clone()];
    kept.extend(indices.iter().map(|&index| row[index as usize + 1].clone()));
    kept
}

struct HeldRows {
    columns: Vec<(String, ColumnType)>,
    rows: Vec<Vec<Cell>>,
}

impl RecordSource for HeldRows {
    fn read_columns(&self, visit: VisitColumn<'_>) -> Result<Flow> {
        for (name, column_type) in &self.columns {
            if visit(name, *column_type)?.is_break() {
                return Ok(BREAK);
            }
        }
        Ok(CONTINUE)
    }

    fn read_cells(&self, visit: &mut dyn FnMut(&mut [Cell]) -> Result<Flow>) -> Result<Flow> {
        for row in &self.rows {
            if visit(&mut row.clone())?.is_break() {
                return Ok(BREAK);
            }
        }
        Ok(CONTINUE)
    }
}
