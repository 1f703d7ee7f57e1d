//! The start of some data as a table, without a pass over the rest.

use gridfiles_io::support::saturating_product;

use crate::model::{
    Array, BREAK, CONTINUE, Content, Context, Data, Extras, Graph, Number, Order, Records, Result,
    Run, Warning, hexadecimal,
};
use crate::text::{Text, words};

/// How much of a record is shown.
const RECORD_BYTES: usize = 32;

/// The start of a file's data as a table, from [`Input::excerpt`](crate::Input::excerpt).
/// Text may come from the file, with any character in it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Excerpt {
    /// The headings. May be empty.
    pub columns: Vec<String>,
    /// The cells. An array's rows start with their label, or their index without the dimensions of 1.
    pub rows: Vec<Vec<String>>,
    /// Whether the file holds more.
    pub is_partial: bool,
    /// What is odd about the file.
    pub warnings: Vec<Warning>,
}

pub(crate) fn excerpt(data: Data<'_>, limit: usize, cx: &Context) -> Result<Excerpt> {
    match data.content {
        Content::Array(array) => of_array(&array.squeezed(2), &data.extras, limit as u64),
        Content::Graph(graph) => of_graph(&graph, limit, cx),
        Content::Records(records) => of_records(&records, limit),
    }
}

/// The last dimension runs across, and all others down.
fn of_array(array: &Array<'_>, extras: &Extras<'_>, limit: u64) -> Result<Excerpt> {
    let (down, across) = match &array.shape[..] {
        [down @ .., across] if !down.is_empty() => (down, Some(*across)),
        down => (down, None),
    };
    let row_count = if array.len() == 0 {
        0
    } else {
        saturating_product(down)
    };
    let height = row_count.min(limit);
    let width = across.unwrap_or(1).min(limit);
    let labels = &extras.row_labels;
    let is_labelled = extras.labels_rows_of(array);
    let mut rows = Vec::new();
    let mut runs = Vec::new();
    for row in 0..height {
        let index = row_major_index(row, down);
        let (first, step) = match array.order {
            Order::RowMajor => (row.saturating_mul(across.unwrap_or(1)), 1),
            Order::ColumnMajor => (column_major_position(&index, down), row_count),
        };
        runs.push(Run {
            first,
            step: step.cast_signed(),
            len: width,
        });
        rows.push(vec![match &index[..] {
            [first] if is_labelled => labels[*first as usize].to_owned(),
            [first, rest @ ..] if is_labelled => {
                labels[*first as usize].to_owned() + &describe_index(rest)
            }
            _ => describe_index(&index),
        }]);
    }
    let elements = array.gather(&runs)?;
    for (index, element) in elements.chunks(array.dtype.size() as usize).enumerate() {
        rows[index / width as usize].push(describe_element(array, element));
    }

    let names = &extras.column_names;
    let mut columns = Vec::new();
    if across.is_some() && height > 0 {
        columns.push(String::new());
        columns.extend((0..width as usize).map(|column| match names.get(column) {
            "" if names.is_empty() => format!("[{column}]"),
            name => name.to_owned(),
        }));
    }
    Ok(Excerpt {
        columns,
        rows,
        is_partial: height * width < array.len(),
        warnings: Vec::new(),
    })
}

fn describe_index(index: &[u64]) -> String {
    let numbers: Vec<String> = index.iter().map(u64::to_string).collect();
    format!("[{}]", numbers.join(","))
}

fn row_major_index(mut position: u64, dims: &[u64]) -> Vec<u64> {
    let mut index = vec![0; dims.len()];
    for (slot, dim) in index.iter_mut().zip(dims).rev() {
        *slot = position % dim;
        position /= dim;
    }
    index
}

fn column_major_position(index: &[u64], dims: &[u64]) -> u64 {
    let axes = index.iter().zip(dims).rev();
    axes.fold(0, |position, (index, dim)| position * dim + index)
}

fn describe_element(array: &Array<'_>, element: &[u8]) -> String {
    if !array.dtype.is_opaque() {
        return Number::read(array.dtype, element).to_text(array.dtype);
    }
    match element.split_at_checked(RECORD_BYTES) {
        Some((start, [_, ..])) => hexadecimal(start) + "...",
        _ => hexadecimal(element),
    }
}

fn of_graph(graph: &Graph<'_>, limit: usize, cx: &Context) -> Result<Excerpt> {
    let labels = graph.labels();
    let mut rows = Vec::new();
    let mut has_names = false;
    let mut name_bytes = 0;
    let flow = graph.read(&mut |edges| {
        for (index, (source, target, weight)) in edges.iter().enumerate() {
            if rows.len() == limit {
                return Ok(BREAK);
            }
            let mut row = vec![labels.text(source), labels.text(target)];
            name_bytes += (row[0].len() + row[1].len()) as u64;
            cx.check_expansion("the names in the excerpt", name_bytes, 1)?;
            if let Some(dtype) = graph.weight_type {
                row.push(Number::read(dtype, weight).to_text(dtype));
            }
            let name = edges.names.get(index);
            if !name.is_empty() {
                row.push(name.to_owned());
                has_names = true;
            }
            rows.push(row);
        }
        Ok(CONTINUE)
    })?;
    let mut columns = vec!["source".to_owned(), "target".to_owned()];
    if graph.weight_type.is_some() {
        columns.push("weight".to_owned());
    }
    if has_names {
        columns.push("name".to_owned());
    }
    Ok(Excerpt {
        columns,
        rows,
        is_partial: flow.is_break(),
        warnings: Vec::new(),
    })
}

fn of_records(records: &Records<'_>, limit: usize) -> Result<Excerpt> {
    let mut columns = Vec::new();
    let _ = records.source.read_columns(&mut |name, _| {
        if columns.len() == limit {
            return Ok(BREAK);
        }
        columns.push(name.to_owned());
        Ok(CONTINUE)
    })?;

    let height = records.rows.min(limit as u64) as usize;
    let mut rows: Vec<Vec<String>> = Vec::new();
    let mut indices = (0..records.columns).cycle();
    let _ = records.source.read_cells(&mut |cells| {
        for (cell, column) in cells.iter().zip(&mut indices) {
            let is_shown = column < limit as u64;
            if rows.len() == height && (column == 0 || !is_shown) {
                return Ok(BREAK);
            }
            if column == 0 {
                rows.push(Vec::new());
            }
            if is_shown && let Some(row) = rows.last_mut() {
                row.push(cell.to_text());
            }
        }
        Ok(CONTINUE)
    })?;
    Ok(Excerpt {
        columns,
        rows,
        is_partial: records.rows.max(records.columns) > limit as u64,
        warnings: Vec::new(),
    })
}

/// The words of the first lines, as they stand, but for lines that start with one of `comment_marks`.
pub(crate) fn first_lines(text: &Text<'_>, comment_marks: &[char], limit: usize) -> Excerpt {
    let text = String::from_utf8_lossy(text.bytes());
    let lines = text
        .split(['\n', '\r'])
        .filter(|line| !line.starts_with(comment_marks));
    let words_of = |line| Vec::from_iter(words(line).take(limit.max(4)).map(str::to_owned));
    Excerpt {
        rows: lines
            .map(words_of)
            .filter(|row| !row.is_empty())
            .take(limit)
            .collect(),
        ..Excerpt::default()
    }
}
