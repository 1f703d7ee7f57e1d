//! Rule 16: whether a text is a matrix of distances, and what its rows look like.
//!
//! Distances are an optional count or header, and then rows of an optional name and values. Each way to take
//! the lines so is tried on the start of the text, the likeliest first, with the parser that reads them all.

use super::decimal::{self, Evidence};
use super::delimiter::Cut;
use super::{Question, Refusal, refuse};
use crate::formats::delimited::distances::{Trial, try_start};
use crate::formats::delimited::interpretation::{Distances, RowNames, Wrapping};
use crate::model::{Decimal, Doubt};
use crate::text::{Dialect, Line, Mark, Remarks, Sample, is_blank, unguard};

/// PHYLIP's own programs write a name in so many columns, where it may have spaces.
const NAME_WIDTH: usize = 10;

/// The distances from the line at `start` on, if they are any.
pub(super) fn choose<'a>(
    samples: &[Sample<'a>],
    start: usize,
    question: &Question<'_>,
) -> Result<Option<Distances<'a>>, Refusal> {
    let are_wanted =
        question.wants_distances() || (question.options.matrix && !question.is_graph());
    for sample in samples {
        let lines = lines_from(sample, start, question);
        let Some(&first) = lines.first().filter(|line| line.fault.is_none()) else {
            continue;
        };
        let count = count_in(first);
        // For other targets, only rows of different lengths are distances, or rows below a count.
        let is_cut = lines.iter().any(|line| line.width() > 1);
        let cut = Cut::of(sample);
        if !are_wanted
            && count.is_none()
            && cut.is_even()
            && (cut.start == 0 || cut.table().len() > 1)
        {
            return Ok(None);
        }
        if !is_cut
            && (!are_wanted
                || samples
                    .iter()
                    .any(|other| other.unmarked().any(|line| line.width() > 1)))
        {
            continue;
        }
        let cells = lines.iter().flat_map(|line| {
            line.cells()
                .filter(|cell| cell.is_numeral)
                .map(|cell| (line.offset, cell.text))
        });
        let marks = decimal::marks(
            &[Evidence::of(cells)],
            sample.rows.dialect.delimiter,
            question,
        );
        let plain = Distances {
            rows: sample.rows.starting_at(first.offset),
            comments_end: first.offset,
            count: None,
            header: None,
            names: RowNames::None,
            wrapping: Wrapping::None,
            has_trailing_delimiter: false,
            mark: marks.as_ref().map_or(
                Mark {
                    decimal: Some(Decimal::Point),
                    doubted: &[],
                },
                |marks| marks[0],
            ),
            skips_marked: question.options.comments == Some(true),
            has_guards: question.is_spreadsheet(),
            are_wanted,
            mirrors_zeros: are_wanted && !question.is_adjacency_matrix,
        };
        for candidate in candidates(&plain, &lines, question) {
            match try_start(&candidate, question.cx) {
                Trial::Misfit => {}
                Trial::NumberedRows => return refuse(first.offset, Doubt::NumberedRows),
                Trial::Fit => return marks.map(|_| Some(candidate)),
            }
        }
    }
    Ok(None)
}

/// The filled lines, from the first that is no comment. A comment at the top has a lone mark, or no values.
fn lines_from<'s>(sample: &'s Sample<'_>, start: usize, question: &Question<'_>) -> Vec<&'s Line> {
    let is_comment = |line: &&Line| {
        let last = line.cells().last();
        let has_value = last.is_some_and(|cell| cell.is_numeral || is_blank(cell.text));
        line.marked.is_some()
            && (line.has_lone_mark() || !has_value || question.options.comments == Some(true))
    };
    let filled = sample
        .lines
        .iter()
        .filter(|line| line.offset >= start && !line.is_bare());
    filled.skip_while(is_comment).collect()
}

/// The number on a line that has nothing else.
fn count_in(line: &Line) -> Option<u64> {
    let mut filled = line.cells().filter(|cell| !cell.text.is_empty());
    let count = filled
        .next()
        .filter(|cell| !cell.is_quoted && !cell.text.starts_with('+'))?
        .text
        .parse()
        .ok()?;
    (count > 0 && filled.next().is_none()).then_some(count)
}

/// Where a count is that stands above longer rows, and its value.
pub(super) fn count_above_rows(samples: &[Sample<'_>]) -> Option<(usize, u64)> {
    let sample = samples
        .iter()
        .find(|sample| sample.unmarked().skip(1).any(|line| line.width() > 1))?;
    let first = sample.unmarked().next().filter(|line| {
        line.width() == 1 || (line.texts.get(0).is_empty() && !Cut::of(sample).is_even())
    })?;
    Some((first.offset, count_in(first)?))
}

/// The name is the cells up to the last word. Below a count or a corner, it may instead be the first cell,
/// or PHYLIP's ten columns. Rows may wrap below a count.
fn candidates<'a>(
    plain: &Distances<'a>,
    lines: &[&Line],
    question: &Question<'_>,
) -> Vec<Distances<'a>> {
    let options = question.options;
    let first = lines[0];
    let below = plain.rows.starting_at(first.end);
    let mut tops = Vec::new();
    if options.header != Some(true) {
        tops.push(plain.clone());
    }
    if options.header != Some(false) && lines.len() > 1 {
        let header = first.texts.iter().map(|name| {
            if plain.has_guards {
                unguard(name)
            } else {
                name
            }
        });
        let place = if first.texts.get(0).is_empty() {
            0
        } else {
            tops.len()
        };
        tops.insert(
            place,
            Distances {
                rows: below.clone(),
                header: Some(header.collect()),
                ..plain.clone()
            },
        );
    }
    if let Some(count) = count_in(first) {
        tops.insert(
            0,
            Distances {
                rows: below,
                count: Some(count),
                ..plain.clone()
            },
        );
    }

    let ends_with_delimiter = lines
        .iter()
        .all(|line| line.width() > 1 && line.texts[line.width() - 1].is_empty());
    let starts_with_gaps = is_blank(first.texts.get(0))
        && lines
            .get(1)
            .is_some_and(|line| line.width() > 1 && is_blank(&line.texts[1]));
    let has_corner = (!first.cell(0).is_numeral && !starts_with_gaps)
        || lines.iter().any(|line| line.width() > first.width());
    let mut candidates = Vec::new();
    for mut top in tops {
        if ends_with_delimiter {
            top.has_trailing_delimiter = true;
            top.header = top
                .header
                .map(|header| header.pick(0..header.len() as u64 - 1));
        }
        let mut ways = vec![(RowNames::Words, None), (RowNames::None, None)];
        if options.row_labels {
            ways.clear();
        } else if top.rows.start == first.offset && count_in(first).is_some() {
            // A count that does not match is no name.
            ways.remove(0);
        }
        if options.row_labels || top.count.is_some() || (top.header.is_some() && has_corner) {
            ways.push((RowNames::FirstCell, None));
        }
        if top.count.is_some() && top.rows.dialect.is_spaced() {
            ways.push((RowNames::FirstCell, Some(NAME_WIDTH)));
        }
        let wrappings = [Wrapping::None, Wrapping::All, Wrapping::Indented];
        for (names, name_width) in ways {
            let dialect = Dialect {
                name_width,
                has_quotes: name_width.is_none(),
                remarks: Remarks::None,
                ..top.rows.dialect
            };
            for &wrapping in &wrappings[..if top.count.is_some() { 3 } else { 1 }] {
                candidates.push(Distances {
                    rows: top.rows.with_dialect(dialect),
                    names,
                    wrapping,
                    ..top.clone()
                });
            }
        }
    }
    candidates
}
