//! The findings as a list of edges or of pairs.

use super::edge_columns::{find_ends, names_ends};
use super::first_row::counted_edges;
use super::layout::rows_of;
use super::list_header::Rules;
use super::{Choice, Question};
use crate::formats::delimited::advice::{self, guess};
use crate::formats::delimited::interpretation::{Columns, Layout, List, Role, Weights};
use crate::model::{ColumnChoice, Error, ReadOptions, Result, Texts, Unsuitable};
use crate::text::{CellKind, Cut, Delimiter, Findings, SampleRow, is_number, most_common, words};

pub(super) fn interpret<'a>(
    findings: &Findings<'a>,
    question: Question<'_>,
) -> Result<Choice<List<'a>>> {
    let Findings { comments, .. } = findings;
    let options = question.options;
    if comments.is_bipartite {
        return Err(Unsuitable::Bipartite.into());
    }
    let Choice {
        value: layout,
        mut doubts,
    } = layout(findings, options)?;
    let columns = Columns::choose(&layout, options, &mut doubts)?;
    let value = List {
        has_names: comments.naming.is_some() || is_mostly_named(&layout.samples, columns.ends),
        is_undirected: comments.is_undirected || options.undirected,
        is_guessed: false,
        role: Role::Edges,
        layout,
        columns,
    };
    Ok(Choice { value, doubts })
}

fn layout<'a>(findings: &Findings<'a>, options: &ReadOptions) -> Result<Choice<Layout<'a>>> {
    let sample = &findings.list;
    let rows = rows_of(sample)?;
    if rows.is_empty() && findings.comments.last.is_none() {
        return Err(Error::Empty);
    }
    let delimiter = sample.rows.dialect.delimiter;
    let commented = commented_header(findings, options);
    let is_first_row_data = commented.is_some() || findings.comments.naming.is_some();
    let has_header = match options.header {
        Some(true) if commented.is_none() => Some(true),
        _ if is_first_row_data => Some(false),
        given => given,
    };
    let mut preamble = Rules::new(rows, options).preamble(has_header, delimiter);
    let mut layout = preamble.layout(sample);
    let extents = layout.samples.iter().map(SampleRow::extent);
    layout.width = layout
        .width
        .max(most_common(extents).map_or(0, |(width, _)| width));
    if let Some(header) = preamble.header.map(|index| &rows[index]) {
        if !header.kinds.contains(&CellKind::Number) {
            layout.watch_for_repeats(header, true);
        }
    } else if options.header.is_none() && options.skip_rows == 0 {
        layout.counted_rows = counted_edges(&layout.samples);
    }
    layout.names = layout.names.or(commented);

    let mut doubts = preamble.doubts;
    if let Cut::SpacesOr(mark) = sample.cut {
        let doubt = guess(
            format!(
                "both spaces and {:?} can separate the cells, and the delimiter was taken to be \
             {delimiter}",
                char::from(mark)
            ),
            advice::CHOOSE_DELIMITER,
        );
        doubts.insert(0, doubt);
    }
    Ok(Choice {
        value: layout,
        doubts,
    })
}

/// Returns the headings in the last comment, such as STRING's `#node1 node2 score`, if that is the
/// header. It stays a comment wherever its headings would change nothing.
fn commented_header(findings: &Findings<'_>, options: &ReadOptions) -> Option<Texts> {
    let rows = &findings.list.first_rows;
    let delimiter = findings.list.rows.dialect.delimiter;
    let first = rows.first()?;
    let text = findings
        .comments
        .last
        .as_ref()?
        .trim_start_matches(['#', '%']);
    let headings: Vec<&str> = match delimiter {
        Delimiter::Byte(byte) => text.trim().split(char::from(byte)).map(str::trim).collect(),
        Delimiter::Spaces => words(text).collect(),
    };
    let has_own_header = Rules::new(rows, options)
        .preamble(None, delimiter)
        .header
        .is_some();
    let could_be_header =
        headings.len() == first.extent() && !headings.iter().any(|h| is_number(h));
    if !could_be_header || has_own_header || findings.comments.naming.is_some() {
        return None;
    }

    let ends = find_ends(headings.iter().copied());
    let is_picked = |choice: &ColumnChoice| match choice {
        ColumnChoice::Name(name) => headings.iter().any(|own| own.eq_ignore_ascii_case(name)),
        ColumnChoice::Number(_) => false,
    };
    let picks_by_name = options.columns.iter().any(is_picked);
    let is_like_prose = delimiter == Delimiter::Spaces && text.starts_with(' ');
    let first_is_like_data =
        first.kinds.contains(&CellKind::Number) && first.counts_from(0) != Some(0);
    let is_header = match options.header {
        Some(false) => false,
        Some(true) => picks_by_name || ends.is_some() || first_is_like_data || !is_like_prose,
        None => picks_by_name || (!is_like_prose && ends.is_some_and(|ends| ends != [0, 1])),
    };
    is_header.then(|| headings.into_iter().collect())
}

/// One slip among numbers must not turn them all into names.
fn is_mostly_named(rows: &[SampleRow], ends: [usize; 2]) -> bool {
    let is_named = |row: &&SampleRow| {
        let is_name = |&end: &usize| !matches!(row.kind(end), CellKind::Number | CellKind::Empty);
        ends.iter().any(is_name)
    };
    rows.iter().filter(is_named).count() * 2 > rows.len()
}

/// Returns true if a comment or the header says that the text is a list of edges.
pub(super) fn says_edges(findings: &Findings<'_>, options: &ReadOptions) -> bool {
    if findings.comments.is_graph || findings.comments.naming.is_some() {
        return true;
    }
    let names = layout(findings, options)
        .ok()
        .and_then(|layout| layout.value.names);
    names.is_some_and(|names| names_ends(names.iter()))
}

/// Returns true if each row is two ends and a dictionary, as NetworkX writes them.
pub(super) fn has_dictionaries(list: &List<'_>) -> bool {
    let is_like_networkx = |row: &SampleRow| {
        let cell = row.cells.get(2);
        row.width() == 3 && (cell == "{}" || cell.starts_with("{'"))
    };
    list.columns.weights == Weights::Dictionary(2)
        && list.layout.names.is_none()
        && list.layout.samples.iter().all(is_like_networkx)
}

/// Returns true if the rows are two points and a number, and cannot be a square of distances.
pub(super) fn looks_like_pairs(list: &List<'_>) -> bool {
    let List {
        columns, layout, ..
    } = list;
    let [source, target] = columns.ends;
    let later_rows = &layout.samples[layout.samples.len() / 2..];
    let are_names =
        |row: &SampleRow| [source, target].map(|end| row.kind(end)) == [CellKind::Text; 2];
    let are_ids = |row: &SampleRow| row.whole(source).is_some() && row.whole(target).is_some();
    let is_narrow = columns.unread.is_empty() && layout.samples.len() != 3;
    let has_weights = columns.weights != Weights::None && !layout.samples.is_empty();
    has_weights
        && (columns.are_declared
            || later_rows.iter().all(are_names)
            || (is_narrow && later_rows.iter().all(are_ids)))
}
