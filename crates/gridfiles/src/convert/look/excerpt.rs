use gridfiles_io::support::{Text, saturating_product};

use crate::Format;
use crate::convert::array::{Array, Order};
use crate::convert::context::Enough;
use crate::convert::data::{Content, Data};
use crate::convert::graph::Graph;
use crate::convert::number::Number;
use crate::convert::number::print::hexadecimal;
use crate::convert::records::{Cell, Records};
use crate::convert::{Error, Result, Warning, text};

/// A text is read whole up to this length, and past it only so far.
const TEXT_BYTES: usize = 4 << 20;
/// How much of a record is shown.
const RECORD_BYTES: usize = 32;

/// The start of a file's data as a table, from [`Input::excerpt`](crate::convert::Input::excerpt).
/// Text may come from the file, with any character in it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Excerpt {
    /// The headings. May be empty.
    pub columns: Vec<String>,
    /// The cells. An array's rows start with their index.
    pub rows: Vec<Vec<String>>,
    /// Whether the file holds more.
    pub is_partial: bool,
    /// What is odd about the file.
    pub warnings: Vec<Warning>,
}

pub(in crate::convert) fn excerpt(data: Data<'_>, limit: usize) -> Result<Excerpt> {
    match data.content {
        Content::Array(array) => of_array(&array, &data.extras.column_names, limit as u64),
        Content::Graph(graph) => of_graph(&graph, limit),
        Content::Records(records) => of_records(&records, limit),
    }
}

/// The last dim runs across, and all others down.
fn of_array(array: &Array<'_>, names: &[String], limit: u64) -> Result<Excerpt> {
    let (down, across) = match &array.shape[..] {
        [down @ .., across] if !down.is_empty() => (down, Some(*across)),
        down => (down, None),
    };
    let row_count = if array.len() == 0 {
        0
    } else {
        saturating_product(down)
    };
    let (height, width) = (row_count.min(limit), across.unwrap_or(1).min(limit));
    let mut rows = Vec::new();
    // Each cell's position in the array, with its row and column here.
    let mut cells = Vec::new();
    for row in 0..height {
        let mut index = down.to_vec();
        index
            .iter_mut()
            .rev()
            .fold(row, |rest, dim| rest / std::mem::replace(dim, rest % *dim));
        let column_major = index
            .iter()
            .zip(down)
            .rev()
            .fold(0, |position, (index, dim)| position * dim + index);
        cells.extend((0..width).map(|column| match array.order {
            Order::ColumnMajor => (column_major + column * row_count, row, column),
            Order::RowMajor | Order::Distances => (row * across.unwrap_or(1) + column, row, column),
        }));
        let label = index
            .iter()
            .map(u64::to_string)
            .collect::<Vec<_>>()
            .join(",");
        rows.push(
            [
                vec![format!("[{label}]")],
                vec![String::new(); width as usize],
            ]
            .concat(),
        );
    }

    cells.sort_unstable();
    let (size, mut numbers) = (array.dtype.size() as usize, Vec::new());
    // Near cells are read together, since some sources start from their beginning each time.
    for near in cells.chunk_by(|a, b| (b.0 - a.0).saturating_mul(size as u64) <= 1 << 20) {
        let (mut wanted, mut start) = (near.iter().peekable(), near[0].0);
        array.read(start..near[near.len() - 1].0 + 1, &mut |block| {
            let end = start + (block.len() / size) as u64;
            while let Some(&(position, row, column)) = wanted.next_if(|cell| cell.0 < end) {
                let element = &block[(position - start) as usize * size..][..size];
                Number::decode(array.dtype, element, &mut numbers);
                let record = || {
                    hexadecimal(&element[..size.min(RECORD_BYTES)])
                        + if size > RECORD_BYTES { "..." } else { "" }
                };
                rows[row as usize][column as usize + 1] = numbers
                    .first()
                    .map_or_else(record, |number| number.to_text(array.dtype));
            }
            start = end;
            Ok(())
        })?;
    }
    let heading = |column: u64| {
        names
            .get(column as usize)
            .cloned()
            .unwrap_or_else(|| format!("[{column}]"))
    };
    let columns = across.filter(|_| height > 0).map(|_| {
        [String::new()]
            .into_iter()
            .chain((0..width).map(heading))
            .collect()
    });
    Ok(Excerpt {
        columns: columns.unwrap_or_default(),
        rows,
        is_partial: height * width < array.len(),
        warnings: Vec::new(),
    })
}

fn of_graph(graph: &Graph<'_>, limit: usize) -> Result<Excerpt> {
    let (mut rows, enough, mut has_names) = (Vec::new(), Enough::default(), false);
    let is_partial = enough.settle(graph.for_each_edge(|edge| {
        enough.stop_if(rows.len() == limit)?;
        let mut row = vec![graph.label(edge.source), graph.label(edge.target)];
        row.extend(edge.weight.map(|weight| graph.weight_text(weight)));
        row.extend(edge.name.map(str::to_owned));
        has_names |= edge.name.is_some();
        rows.push(row);
        Ok(())
    }))?;
    let columns = [
        ("source", true),
        ("target", true),
        ("weight", graph.weight_type.is_some()),
        ("name", has_names),
    ];
    let columns = columns
        .into_iter()
        .filter(|(_, is_there)| *is_there)
        .map(|(name, _)| name.to_owned())
        .collect();
    Ok(Excerpt {
        columns,
        rows,
        is_partial,
        warnings: Vec::new(),
    })
}

fn of_records(records: &Records<'_>, limit: usize) -> Result<Excerpt> {
    let (mut columns, mut rows, enough) =
        (Vec::new(), Vec::<Vec<String>>::new(), Enough::default());
    enough.settle(records.source.for_each_column(&mut |name, _| {
        enough.stop_if(columns.len() == limit)?;
        columns.push(name.to_owned());
        Ok(())
    }))?;
    let (height, enough) = (records.rows.min(limit as u64) as usize, Enough::default());
    enough.settle(records.for_each_cell(|column, cell| {
        enough.stop_if(rows.len() == height && !(1..limit as u64).contains(&column))?;
        if column == 0 {
            rows.push(Vec::new());
        }
        if let Some(row) = rows.last_mut().filter(|row| row.len() < limit) {
            row.push(match cell {
                Cell::Empty => String::new(),
                Cell::Number(number, dtype) => number.to_text(*dtype),
                Cell::Digits(text) | Cell::Text(text) => text.clone(),
            });
        }
        Ok(())
    }))?;
    Ok(Excerpt {
        columns,
        rows,
        is_partial: records.rows.max(records.columns) > limit as u64,
        warnings: Vec::new(),
    })
}

/// The first whole lines of a text that is too long to read for an excerpt.
pub(in crate::convert) fn start_of_long_text(bytes: &[u8], format: Format) -> Option<&[u8]> {
    let start = bytes.get(..TEXT_BYTES).filter(|_| format.is_text())?;
    let end = memchr::memrchr2(b'\n', b'\r', start)?;
    // A cut before the line end keeps UTF-16's units whole, in either byte order.
    Some(
        &start[..if start[..64].contains(&0) {
            end & !1
        } else {
            end
        }],
    )
}

pub(in crate::convert) fn first_lines(
    start: &[u8],
    format: Format,
    limit: usize,
) -> Result<Excerpt> {
    let text = Text::detect(start)
        .map_err(|cause| Error::Invalid {
            format,
            cause: cause.to_owned(),
        })?
        .to_str();
    let is_comment = |line: &str| format != Format::Map && line.starts_with(['#', '%']);
    let lines = text.split(['\n', '\r']).filter(|line| !is_comment(line));
    let rows = lines.map(|line| {
        text::words(line)
            .take(limit.max(4))
            .map(str::to_owned)
            .collect::<Vec<_>>()
    });
    Ok(Excerpt {
        rows: rows.filter(|row| !row.is_empty()).take(limit).collect(),
        ..Excerpt::default()
    })
}
