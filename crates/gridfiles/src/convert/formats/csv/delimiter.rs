//! Tells the delimiter by how evenly each candidate cuts the first rows.

use std::io::Read;

use gridfiles_io::support::Text;

use super::cell::{is_missing, is_number};
use super::rows::{Row, Rows};
use super::sample::most_common;
use crate::Format;
use crate::convert::context::{Context, Enough};
use crate::convert::text::Lines;
use crate::convert::{Error, Result};

/// Among equals the last wins: semicolons, or tabs, beside commas mean that those are decimal.
pub(super) const CANDIDATES: [u8; 5] = *b" |,;\t";
const SAMPLE_ROWS: usize = 40;
const SAMPLE_CELLS: usize = 200;

pub(super) fn usual(format: Format) -> u8 {
    if format == Format::Tsv { b'\t' } else { b',' }
}

pub(super) fn detect<'a>(text: Text<'a>, format: Format, cx: &Context<'_>) -> Result<Rows<'a>> {
    let declared = declared(&text, cx)?;
    let skipped_lines = cx.read.skip_rows.max(declared.is_some().into());
    let rows_with = |delimiter| Rows::new(text, delimiter, skipped_lines);
    if let Some(delimiter) = cx.read.delimiter.or(declared) {
        return Ok(rows_with(delimiter));
    }
    let best = CANDIDATES
        .into_iter()
        .filter_map(|delimiter| Some((delimiter, score(&rows_with(delimiter), cx)?)))
        .max_by_key(|&(_, score)| score);
    let rows = rows_with(best.map_or(usual(format), |(delimiter, _)| delimiter));
    if rows.delimiter == b' ' {
        refuse_spaced_thousands(&rows, cx)?;
    }
    Ok(rows)
}

/// Excel names the delimiter on a first line, such as `sep=;`.
fn declared(text: &Text<'_>, cx: &Context<'_>) -> Result<Option<u8>> {
    let mut start = Vec::new();
    Lines::new(text, cx).take(8).read_to_end(&mut start)?;
    Ok(match start.strip_prefix(b"\"").unwrap_or(&start) {
        [
            b's' | b'S',
            b'e' | b'E',
            b'p' | b'P',
            b'=',
            delimiter,
            b'\n' | b'"',
            ..,
        ] => Some(*delimiter),
        _ => None,
    })
}

/// Maps the first rows but the comments. A wrong delimiter may well end them with an error; the
/// right one's is reported later.
fn map_first_rows<T>(rows: &Rows<'_>, cx: &Context<'_>, map: impl Fn(&Row<'_>) -> T) -> Vec<T> {
    let (mut mapped, enough) = (Vec::new(), Enough::default());
    let _ = rows.for_each(cx, |row| {
        mapped.extend((!row.is_comment()).then(|| map(row)));
        enough.stop_if(mapped.len() == SAMPLE_ROWS)
    });
    mapped
}

/// How many rows are cut into the same number of cells, if those rows can be the table.
fn score(rows: &Rows<'_>, cx: &Context<'_>) -> Option<usize> {
    let widths = map_first_rows(rows, cx, |row| width_if_cut(row, rows.delimiter));
    let (width, agreeing) = most_common(widths.iter().copied().flatten())?;
    let is_most = agreeing * 2 >= widths.len();
    let is_below_titles = widths.ends_with(&[Some(width); 2]);
    let is_only_in_title = agreeing == 1 && widths.len() > 1 && widths.last() == Some(&None);
    ((is_most || is_below_titles) && !is_only_in_title).then_some(agreeing)
}

fn width_if_cut(row: &Row<'_>, delimiter: u8) -> Option<usize> {
    let width = row.cells().count();
    let is_cut = width > 1
        && !row.cells().take(SAMPLE_CELLS).any(opens_quote_midway)
        && (delimiter != b' ' || has_spaced_values(row, width));
    is_cut.then_some(width)
}

/// `1,"a` is what a semicolon leaves of `1,"a;b"`.
fn opens_quote_midway(cell: &str) -> bool {
    let is_open = cell.matches('"').count() % 2 == 1;
    is_open
        && [",\"", ";\"", "\t\""]
            .into_iter()
            .any(|opening| cell.contains(opening))
}

/// Spaces are everywhere in text, so they part only values, of which two or more may have a label.
fn has_spaced_values(row: &Row<'_>, width: usize) -> bool {
    let is_value = |cell| is_number(cell) || is_missing(cell);
    row.cells()
        .skip(usize::from(width > 2))
        .take(SAMPLE_CELLS)
        .all(is_value)
}

/// `1 234` is two numbers only if some other row cannot be one.
fn refuse_spaced_thousands(rows: &Rows<'_>, cx: &Context<'_>) -> Result {
    let verdicts = map_first_rows(rows, cx, |row| {
        let joined = || row.cells().take(SAMPLE_CELLS).collect::<Vec<_>>().join(" ");
        width_if_cut(row, b' ').map(|_| (row.line, is_number(&joined())))
    });
    let cut: Vec<(u64, bool)> = verdicts.into_iter().flatten().collect();
    match cut.first() {
        Some(&(line, _)) if cut.iter().all(|&(_, is_one)| is_one) => Err(Error::Ambiguous {
            line,
            cause: "the spaces may part columns or thousands".to_owned(),
            option: "--delimiter ' ' for columns, or --delimiter ';' for thousands",
        }),
        _ => Ok(()),
    }
}
