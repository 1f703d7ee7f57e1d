//! Signs that a first row which reads as data is really a header, or a line of counts.
//!
//! None of these is proof, so the row stays data and the user gets a warning.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::edge_columns::has_end_heading;
use super::layout::{are_distinct, counts_rows};
use crate::text::CellKind::{Number, Text};
use crate::text::{Delimiter, SampleRow};

pub(super) const YEARS: RangeInclusive<u64> = 1800..=2200;

/// What a header calls a column of row labels.
const LABEL_HEADINGS: [&str; 12] = [
    "id", "name", "label", "sample", "gene", "kmer", "otu", "taxon", "species", "feature",
    "marker", "probe",
];

/// Returns why the first of a table's `rows` may be a header of numbers.
pub(super) fn like_table_header(rows: &[SampleRow]) -> Option<&'static str> {
    let [first, below @ ..] = rows else {
        return None;
    };
    let next = below.first()?;
    // A square of distances that starts 0, 1, 2 has the same numbers in its first column.
    let is_symmetric = rows.len() == first.width() && counts_rows(rows);
    if first.counts_from(0) == Some(0) && !is_symmetric {
        Some("counts up from 0, like a header from pandas, but was read as data")
    } else if is_like_times(first, next) {
        Some("has rising whole numbers, like a header of times, but was read as data")
    } else if is_like_ids(first, below) {
        Some(
            "has whole numbers that are unlike the rest, like a header of ids, but was read as data",
        )
    } else {
        None
    }
}

/// Returns the row's cells after any name, if there are several and all are whole numbers.
fn whole_numbers(row: &SampleRow) -> Option<Vec<u64>> {
    let columns = usize::from(row.kind(0) == Text)..row.width();
    let numbers: Vec<u64> = columns
        .map(|column| row.whole(column))
        .collect::<Option<_>>()?;
    (numbers.len() > 1).then_some(numbers)
}

/// Years above values that are not years, or a name and rising whole numbers above fractions.
fn is_like_times(row: &SampleRow, next: &SampleRow) -> bool {
    let Some(times) = whole_numbers(row) else {
        return false;
    };
    let has_name = row.kind(0) == Text;
    let is_year = |number: &u64| YEARS.contains(number);
    let mut below = (usize::from(has_name)..row.width()).map(|column| next.whole(column));
    let is_unlike_below = if times.iter().all(is_year) {
        !below.flatten().any(|number| is_year(&number))
    } else {
        has_name && below.all(|number| number.is_none())
    };
    times.is_sorted_by(|time, later| time < later) && is_unlike_below
}

/// Distinct whole numbers that follow a heading, or that are unlike all the values below them.
fn is_like_ids(row: &SampleRow, below: &[SampleRow]) -> bool {
    let Some(ids) = whole_numbers(row).filter(|_| are_distinct(row.cells.iter())) else {
        return false;
    };
    let has_name = row.kind(0) == Text;
    if has_name && is_like_heading(row.cells.get(0), below) {
        return true;
    }
    if below.len() < 2 || (!has_name && ids.len() < 3) {
        return false;
    }
    let smallest = ids.iter().min().copied().unwrap_or(0);
    let is_unlike = |cell: &str| match cell.parse::<u64>() {
        Ok(value) => value.saturating_mul(10) < smallest,
        Err(_) => true,
    };
    let skipped = usize::from(has_name);
    below
        .iter()
        .all(|row| row.cells.iter().skip(skipped).all(is_unlike))
}

fn is_like_heading(corner: &str, below: &[SampleRow]) -> bool {
    let is_usual = |word: &str| {
        LABEL_HEADINGS
            .iter()
            .any(|known| word.eq_ignore_ascii_case(known))
    };
    let is_known = corner.split(|c: char| !c.is_alphanumeric()).any(is_usual);
    let labels = below.iter().map(|row| row.cells.get(0));
    (is_known && !corner.contains(char::is_numeric))
        || is_alone_of_its_kind(corner, labels, is_plain_word)
}

/// Returns true if `top` is of a kind, and there are several `names` and none of them is of it.
fn is_alone_of_its_kind<'n>(
    top: &str,
    mut names: impl ExactSizeIterator<Item = &'n str>,
    is_of_kind: fn(&str) -> bool,
) -> bool {
    is_of_kind(top) && names.len() > 1 && !names.any(is_of_kind)
}

fn is_plain_word(name: &str) -> bool {
    name.contains(char::is_lowercase) && !name.contains(char::is_numeric)
}

fn is_one_letter(name: &str) -> bool {
    name.chars().count() == 1
}

/// Returns true if the first of a list's `rows` may be a header. Headings such as R's `V1,V2` look
/// like a row of data. What gives them away is that they do not occur again.
pub(super) fn is_like_list_header(rows: &[SampleRow], delimiter: Delimiter) -> bool {
    let [first, below @ ..] = rows else {
        return false;
    };
    let [source, target] = [0, 1].map(|column| first.cells.get(column));
    let recurs = |name: &str| {
        let is_in = |row: &SampleRow| row.cells.get(0) == name || row.cells.get(1) == name;
        below.iter().any(is_in)
    };
    if below.is_empty() || recurs(source) {
        return false;
    }
    if first.counts_from(0) == Some(0) && delimiter == Delimiter::Byte(b',') {
        return true;
    }
    let is_heading = |column: usize| {
        let heading = first.cells.get(column);
        let names = below.iter().map(|row| row.cells.get(column));
        let names_ids = heading.to_lowercase().ends_with("_id");
        names_ids
            || has_end_heading(heading)
            || is_alone_of_its_kind(heading, names.clone(), is_one_letter)
            || is_alone_of_its_kind(heading, names, is_plain_word)
    };
    let is_text = first.kind(0) != Number && first.kind(1) != Number;
    let stands_out =
        differ_in_ending(source, target) || is_heading(0) || is_heading(1) || are_all_linked(below);
    is_text && !recurs(target) && stands_out
}

/// Returns true if each of several rows has a name that another of them has too.
fn are_all_linked(rows: &[SampleRow]) -> bool {
    let mut counts = HashMap::new();
    for row in rows {
        for column in 0..2 {
            *counts.entry(row.cells.get(column)).or_insert(0) += 1;
        }
    }
    let is_linked = |row: &SampleRow| (0..2).any(|column| counts[row.cells.get(column)] > 1);
    rows.len() > 1 && rows.iter().all(is_linked)
}

/// Returns true if two names share a start that is at least as long as what follows it in either.
fn differ_in_ending(one: &str, other: &str) -> bool {
    let pairs = one.chars().zip(other.chars());
    let shared = pairs.take_while(|(a, b)| a == b).count();
    let longest = one.chars().count().max(other.chars().count());
    one != other && shared > 0 && 2 * shared >= longest
}

/// If the first of a list's `rows` could count its vertices and edges, returns the number of edges.
/// With three numbers, it could be Matrix Market's line of rows, columns and entries.
pub(super) fn counted_edges(rows: &[SampleRow]) -> Option<u64> {
    let (first, below) = rows.split_first()?;
    let (largest_ids, edges) = match whole_numbers(first)?[..] {
        _ if first.kind(0) == Text => return None,
        [vertices, edges] => ([vertices; 2], edges),
        [rows, columns, entries] => ([rows, columns], entries),
        _ => return None,
    };
    let fits =
        |row: &SampleRow| (0..2).all(|end| row.whole(end).is_some_and(|id| id <= largest_ids[end]));
    (below.len() > 1 && below.iter().all(fits)).then_some(edges)
}

/// If the first of a table's `rows` could count its rows and columns, returns the number of rows.
pub(super) fn counted_rows(rows: &[SampleRow]) -> Option<u64> {
    let first = rows.first()?;
    match whole_numbers(first)?[..] {
        [count, 2] if count > 1 && first.kind(0) != Text => Some(count),
        _ => None,
    }
}
