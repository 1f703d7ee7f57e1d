//! Compares records with records, or with a matrix, cell by cell.
//!
//! Cells cannot be asked for, only visited. So the second file's go to a spool, each as a code
//! and its bytes, and come back as the first file's are visited. If that finds differences, and the
//! rows start with text, the rows are matched by that text and compared again.

use super::cell_spool::{CellSpool, read_cell};
use super::labels::{match_labels, require_memory};
use super::{Difference, Side, Tally, are_comparable};
use crate::model::{
    Array, BREAK, CONTINUE, Cell, ColumnType, Content, Contents, Context, NAME_BYTES, Number,
    Order, Records, Result, as_numbers, default_name, quoted,
};
use crate::transform::{Puller, counterparts, read_in_order};

pub(super) fn compare(sides: &[Side<'_>; 2], empty: &Tally) -> Result<Difference> {
    let cx = &sides[0].cx;
    let names = [names_of(&sides[0])?, names_of(&sides[1])?];
    let sides = sides.each_ref().map(|side| &side.content);
    let mut tally = empty.clone();
    let [one, other] = sides.map(shape_of);
    let contents = sides.map(|content| match content {
        Content::Array(array) => Contents::Array {
            dtype: array.dtype,
            shape: array.shape.clone(),
        },
        _ => {
            let shape = shape_of(content);
            Contents::Table {
                rows: shape[0],
                columns: shape[1],
            }
        }
    });
    if !are_comparable(&one, &other) {
        return Ok(tally.finish(contents, false, None));
    }
    let mut matching = Matching::default();
    if one == other {
        matching.columns = match_labels([&names[0], &names[1]], "column", &mut tally);
    }
    let by_position = compare_cells(sides, &matching, tally.clone(), cx)?;
    if by_position.has_differences() && one == other {
        matching.rows = match_rows(sides, matching.columns.as_deref(), cx)?;
    }
    let tally = match matching.rows {
        Some(_) => compare_cells(sides, &matching, tally, cx)?,
        None => by_position,
    };
    Ok(tally.finish(contents, one == other, Some(one.iter().product())))
}

/// The second file's counterpart of each of the first's rows and columns, if those are not in order.
#[derive(Default)]
struct Matching {
    rows: Option<Vec<usize>>,
    columns: Option<Vec<usize>>,
}

fn compare_cells(
    sides: [&Content<'_>; 2],
    matching: &Matching,
    mut tally: Tally,
    cx: &Context,
) -> Result<Tally> {
    let width = shape_of(sides[0]).last().copied().unwrap_or(1);
    let spooled = spool(sides[1], matching, cx)?;
    let mut theirs = Puller::new(&spooled, Order::RowMajor, cx)?;
    let mut position = 0;
    for_each_cell(sides[0], cx, &mut |ours| {
        let place = || format!("at [{}, {}]", position / width, position % width);
        match (ours, &read_cell(&mut theirs)?) {
            (&Cell::Number(a, a_type), &Cell::Number(b, b_type)) => {
                tally.add_to_norm(a);
                tally.add_numbers([(a, a_type), (b, b_type)], place);
            }
            (a, b) if a.to_text() == b.to_text() => {}
            (a, b) => tally.add_unlike(place, || [a, b].map(|cell| Some(quoted(&cell.to_text())))),
        }
        position += 1;
        Ok(())
    })?;
    Ok(tally)
}

/// The names of the columns, if they came with the data.
fn names_of(side: &Side<'_>) -> Result<Vec<String>> {
    let mut names = side.extras.column_names.to_vec();
    if let Content::Records(records) = &side.content
        && records.has_names
    {
        side.cx
            .check_expansion("the column names", records.columns, NAME_BYTES)?;
        records.for_each_column(|name, _| {
            // A format that needs a name for each column makes one up for an empty corner.
            let is_made_up = name == default_name(names.len());
            names.push(if is_made_up {
                String::new()
            } else {
                name.to_owned()
            });
            Ok(())
        })?;
    }
    Ok(names)
}

/// Matches the rows by the text that they start with. Returns `None` if that changes nothing.
fn match_rows(
    sides: [&Content<'_>; 2],
    columns: Option<&[usize]>,
    cx: &Context,
) -> Result<Option<Vec<usize>>> {
    let [Content::Records(ours), Content::Records(theirs)] = sides else {
        return Ok(None);
    };
    let mut label_columns = Vec::new();
    let _ = ours
        .source
        .read_columns(&mut |_, column_type| match column_type {
            ColumnType::Text { .. } => {
                label_columns.push(label_columns.len());
                Ok(CONTINUE)
            }
            ColumnType::Number(_) => Ok(BREAK),
        })?;
    // Rows of nothing but text have no labels, so their order counts.
    if label_columns.is_empty() || label_columns.len() as u64 == ours.columns {
        return Ok(None);
    }
    let our_labels = row_labels(ours, &label_columns, cx)?;
    if let Some(columns) = columns {
        label_columns = columns[..label_columns.len()].to_vec();
    }
    let rows = counterparts(&our_labels, &row_labels(theirs, &label_columns, cx)?);
    Ok((!rows.is_sorted()).then_some(rows))
}

fn row_labels(records: &Records<'_>, columns: &[usize], cx: &Context) -> Result<Vec<String>> {
    require_memory(records.rows, 0, cx)?;
    let mut labels = Vec::new();
    let mut parts = vec![String::new(); columns.len()];
    records.for_each_cell(|column, cell| {
        if let Some(part) = columns.iter().position(|&own| own as u64 == column) {
            parts[part] = cell.to_text();
        }
        if column + 1 == records.columns {
            labels.push(parts.join("\t"));
        }
        Ok(())
    })?;
    Ok(labels)
}

fn shape_of(content: &Content<'_>) -> Vec<u64> {
    match content {
        Content::Array(array) => array.shape.clone(),
        Content::Records(records) => vec![records.rows, records.columns],
        Content::Graph(graph) => vec![graph.vertices.count(), graph.column_count()],
    }
}

fn for_each_cell(
    content: &Content<'_>,
    cx: &Context,
    visit: &mut dyn FnMut(&Cell) -> Result,
) -> Result {
    match content {
        Content::Records(records) => records.for_each_cell(|_, cell| visit(cell)),
        Content::Array(array) => {
            array.dtype.require_numbers()?;
            array.check_expansion(cx)?;
            let visit_all = |numbers: &mut [Number]| {
                for &number in &*numbers {
                    visit(&Cell::Number(number, array.dtype))?;
                }
                Ok(())
            };
            read_in_order(
                array,
                Order::RowMajor,
                cx,
                &mut as_numbers(array.dtype, visit_all),
            )
        }
        Content::Graph(_) => unreachable!("graphs are compared by their edges"),
    }
}

/// The cells as bytes, in the order of their counterparts.
fn spool(content: &Content<'_>, matching: &Matching, cx: &Context) -> Result<Array<'static>> {
    let columns = matching
        .columns
        .as_ref()
        .filter(|columns| !columns.is_sorted());
    let width = shape_of(content).last().copied().unwrap_or(1);
    let mut spool = CellSpool::default();
    let mut row = Vec::new();
    let mut row_ends = vec![0];
    let mut cells = 0;
    for_each_cell(content, cx, &mut |cell| {
        cells += 1;
        match columns {
            Some(_) => row.push(cell.clone()),
            None => spool.push(cell, cx)?,
        }
        if cells % width == 0 {
            for &column in columns.into_iter().flatten() {
                spool.push(&row[column], cx)?;
            }
            row.clear();
            row_ends.extend(matching.rows.is_some().then(|| spool.len()));
        }
        Ok(())
    })?;
    let spooled = spool.finish(cx)?;
    let Some(rows) = &matching.rows else {
        return Ok(spooled);
    };
    let mut reordered = CellSpool::default();
    for &row in rows {
        spooled.read(row_ends[row]..row_ends[row + 1], &mut |bytes| {
            reordered.push_bytes(bytes, cx)
        })?;
    }
    reordered.finish(cx)
}
