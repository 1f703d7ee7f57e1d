use crate::args::CatArgs;
use crate::files::Opened;
use crate::report::{self, Failure};
use crate::terminal::{escape, width};

/// A longer cell does not widen its column.
const WIDEST_COLUMN: usize = 80;

pub(crate) fn cat(args: &CatArgs) -> Result<(), Failure> {
    let excerpt =
        Opened::new(&args.file, &args.input)?.inspect(|input| input.excerpt(args.limit))?;
    report::warn(&args.file, &excerpt.warnings);
    let heading = Some(&excerpt.columns).filter(|columns| !columns.is_empty());
    let rows: Vec<Vec<String>> = heading
        .into_iter()
        .chain(&excerpt.rows)
        .map(|row| row.iter().map(|cell| escape(cell)).collect())
        .collect();
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in &rows {
        widths
            .iter_mut()
            .zip(row)
            .for_each(|(widest, cell)| *widest = width(cell).min(WIDEST_COLUMN).max(*widest));
    }

    let mut text = String::new();
    for row in &rows {
        let cells = row
            .iter()
            .zip(&widths)
            .map(|(cell, widest)| " ".repeat(widest.saturating_sub(width(cell))) + cell);
        text.extend([cells.collect::<Vec<_>>().join("  ").trim_end(), "\n"]);
    }
    if excerpt.is_partial {
        text.push_str("... (--limit N shows more)\n");
    } else if excerpt.rows.is_empty() {
        text.push_str("(empty)\n");
    }
    report::print(&text)
}
