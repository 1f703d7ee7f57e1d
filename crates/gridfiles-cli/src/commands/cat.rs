//! `gridfiles cat`: prints the first rows or edges of a file, in right-aligned columns.

use gridfiles::convert::frontend::Options;

use crate::args::CatArgs;
use crate::files::{InputFile, reading};
use crate::report::{self, Failure};
use crate::terminal::{escape, width};

const DEFAULT_LIMIT: usize = 10;
/// A longer cell does not widen its column.
const WIDEST_COLUMN: usize = 80;

pub(crate) fn cat(args: &CatArgs, options: Options) -> Result<(), Failure> {
    let file = InputFile::new(&args.file, &reading(options)?)?;
    let excerpt = file.inspect(|input| match &args.vertex {
        Some(vertex) => input.excerpt_of_vertex(vertex, args.limit.unwrap_or(usize::MAX)),
        None => input.excerpt(args.limit.unwrap_or(DEFAULT_LIMIT)),
    })?;
    report::warn(&args.file, &excerpt.warnings);

    let mut rows = Vec::new();
    if !excerpt.columns.is_empty() {
        rows.push(escape_row(&excerpt.columns));
    }
    for row in &excerpt.rows {
        rows.push(escape_row(row));
    }
    let mut text = align(&rows);
    if excerpt.is_partial {
        text.push_str("... (--limit N shows more)\n");
    } else if excerpt.rows.is_empty() {
        text.push_str("(empty)\n");
    }
    report::print(&text)
}

fn escape_row(row: &[String]) -> Vec<String> {
    row.iter().map(|cell| escape(cell)).collect()
}

/// Lays out `rows` as lines, with each cell right-aligned in its column.
fn align(rows: &[Vec<String>]) -> String {
    let column_count = rows.iter().map(Vec::len).max().unwrap_or(0);
    let mut widths = vec![0; column_count];
    for row in rows {
        for (widest, cell) in widths.iter_mut().zip(row) {
            *widest = width(cell).min(WIDEST_COLUMN).max(*widest);
        }
    }

    let mut text = String::new();
    for row in rows {
        let mut cells = Vec::new();
        for (cell, widest) in row.iter().zip(&widths) {
            let padding = widest.saturating_sub(width(cell));
            cells.push(" ".repeat(padding) + cell);
        }
        text.push_str(cells.join("  ").trim_end());
        text.push('\n');
    }
    text
}
