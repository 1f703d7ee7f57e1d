//! The rules that tell a table's titles and header from the data below them.
//!
//! The later rows of the sample surely are data, and show which columns hold numbers. A row at the
//! top is judged by what it has above those columns.

use super::first_row::{YEARS, like_table_header};
use super::layout::{Preamble, counts_rows, has_distinct_labels};
use crate::formats::delimited::advice;
use crate::model::{Advice, Error, ReadOptions, Result};
use crate::text::CellKind::{self, Empty, Missing, NearNumber, Number, Text};
use crate::text::{Delimiter, Dialect, SampleRow};

/// Returns the rows above the data, and what the data looks like.
pub(super) fn find(
    samples: &[SampleRow],
    dialect: Dialect,
    options: &ReadOptions,
) -> Result<(Preamble, Body)> {
    let rules = Rules {
        samples,
        body: Body::of(samples),
        has_header: options.header,
        empty_as_nan: options.empty_as_nan,
        dialect,
    };
    Ok((rules.preamble()?, rules.body))
}

/// What the data looks like.
pub(super) struct Body {
    is_numeric: Vec<bool>,
    starts_with_text: bool,
}

impl Body {
    fn of(samples: &[SampleRow]) -> Self {
        let mut rows: Vec<&SampleRow> = samples.iter().filter(|row| !row.is_comment).collect();
        if rows.is_empty() {
            rows.extend(samples);
        }
        rows.drain(..rows.len() / 2);
        let extent = rows.iter().map(|row| row.extent()).max().unwrap_or(0);
        // Above a short table, the titles reach into the later half.
        rows.retain(|row| row.extent() >= extent.min(2));

        let count = |column, kind| rows.iter().filter(|row| row.kind(column) == kind).count();
        let texts = |column| count(column, Text) + count(column, NearNumber);
        let is_numeric: Vec<bool> = (0..extent)
            .map(|column| count(column, Number) >= texts(column).max(1))
            .collect();
        let starts_with_text = is_numeric.first() == Some(&false) && texts(0) > 0;
        Self {
            is_numeric,
            starts_with_text,
        }
    }

    pub(super) fn extent(&self) -> usize {
        self.is_numeric.len()
    }

    fn has_numbers(&self) -> bool {
        self.is_numeric.contains(&true)
    }

    pub(super) fn has_above_numbers(&self, row: &SampleRow, kind: CellKind) -> bool {
        let mut cells = row.kinds.iter().zip(&self.is_numeric);
        cells.any(|(&own, &is_numeric)| is_numeric && own == kind)
    }

    fn has_text_above_text(&self, row: &SampleRow) -> bool {
        let mut cells = row.kinds.iter().zip(&self.is_numeric);
        cells.any(|(&own, &is_numeric)| !is_numeric && own == Text)
    }
}

/// What a row would be at the top of the file.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Title,
    Names,
    /// Faulty data, unless a header follows or the user says that it is one.
    Doubtful,
    Data,
}

struct Rules<'s> {
    samples: &'s [SampleRow],
    body: Body,
    has_header: Option<bool>,
    empty_as_nan: bool,
    dialect: Dialect,
}

impl Rules<'_> {
    fn preamble(&self) -> Result<Preamble> {
        let roles: Vec<Role> = (0..self.samples.len())
            .map(|index| self.role(index))
            .collect();
        let is_title = |&(role, row): &(&Role, &SampleRow)| *role == Role::Title || row.is_comment;
        let titles = roles.iter().zip(self.samples).take_while(is_title).count();
        let mut preamble = Preamble::of_titles(titles);
        preamble.header = if self.has_header == Some(false) {
            None
        } else if let Some(header) = self.row_of_names(&roles)? {
            Some(header)
        } else {
            self.is_header_with_numbers(titles, &mut preamble)?
                .then_some(titles)
        };
        let Some(header) = preamble.header else {
            let data = &self.samples[titles..];
            if let Some(finding) = like_table_header(data).filter(|_| self.has_header.is_none()) {
                preamble.doubt_header(&data[0], finding);
            }
            return Ok(preamble);
        };

        preamble.lacks_corner = self.lacks_corner(header);
        if preamble.lacks_corner && !self.has_sure_labels(header) {
            let finding =
                "has one cell fewer than the rest, so the first column was read as row labels";
            preamble.doubt_header(&self.samples[header], finding);
        }
        let below = &self.samples[header + 1..];
        let units = below.iter().take_while(|row| self.is_units(row)).count();
        preamble.data_start = header + 1 + units;
        Ok(preamble)
    }

    fn role(&self, index: usize) -> Role {
        let row = &self.samples[index];
        let has = |kind| self.body.has_above_numbers(row, kind);
        let names_or_title = |is_names| if is_names { Role::Names } else { Role::Title };
        let is_short = row.width() < self.body.extent();
        if row.is_comment {
            names_or_title(row.width() == self.body.extent())
        } else if !self.body.has_numbers() || (has(Text) && !has(Number)) {
            names_or_title(self.spans_columns(index))
        } else if has(Text) || has(NearNumber) || (has(Number) && is_short) {
            Role::Doubtful
        } else if has(Number) || has(Missing) {
            Role::Data
        } else if is_short && self.lacks_corner(index) {
            Role::Names
        } else if is_short || row.filled(row.width()) == 1 {
            Role::Title
        } else {
            Role::Data
        }
    }

    /// A header reaches across the table. A title is one cell, padded or not, or runs past it.
    fn spans_columns(&self, index: usize) -> bool {
        let row = &self.samples[index];
        let extent = self.body.extent();
        let is_prose = row.extent() > extent && (self.dialect.is_spaced() || extent == 1);
        let is_across = row.extent() >= extent || (row.width() >= extent && row.filled(extent) > 1);
        !is_prose && (is_across || self.lacks_corner(index))
    }

    /// The rows of data, if the row at `index` is the header.
    fn below(&self, index: usize) -> &[SampleRow] {
        let rows = &self.samples[index + 1..];
        let last = rows.iter().rposition(|row| !row.is_comment);
        &rows[..last.map_or(0, |last| last + 1)]
    }

    /// R leaves out the cell above its row labels. One cell above two columns is far more often a
    /// title, so there the labels must look as R writes them.
    fn lacks_corner(&self, index: usize) -> bool {
        let row = &self.samples[index];
        if self.has_header == Some(false) || row.width() + 1 != self.body.extent() {
            return false;
        }
        let below = self.below(index);
        let is_quoted = below.iter().all(|row| row.starts_with_quote);
        let delimiter = self.dialect.delimiter;
        let is_spaced = matches!(delimiter, Delimiter::Spaces | Delimiter::Byte(b'\t'));
        let is_from_r = is_spaced && (is_quoted || counts_rows(below));
        row.width() > 1 || is_from_r || self.has_header == Some(true)
    }

    /// Whether the first column below the row at `index` could be nothing but labels.
    fn has_sure_labels(&self, index: usize) -> bool {
        let below = self.below(index);
        let header = &self.samples[index].cells;
        let names = header.iter().skip_while(|name| name.is_empty());
        let labels = below.iter().map(|row| row.cells.get(0));
        let repeats_names = names.zip(labels).all(|(name, label)| name == label);
        self.has_header == Some(true)
            || self.body.starts_with_text
            || counts_rows(below)
            || repeats_names
    }

    /// The fullest row of names above the data, and the lowest among equals.
    fn row_of_names(&self, roles: &[Role]) -> Result<Option<usize>> {
        // Among text alone, nothing shows that a later row is more of a header than a comment is.
        let gives_way = |row: &SampleRow| row.is_comment && self.body.has_numbers();
        let mut best: Option<usize> = None;
        for (index, (&role, row)) in roles.iter().zip(self.samples).enumerate() {
            let above = best.map(|best| &self.samples[best]);
            match (role, above.filter(|above| !gives_way(above))) {
                (Role::Data, _) | (Role::Doubtful, Some(_)) => break,
                (Role::Names, None) => best = Some(index),
                (Role::Names, Some(above)) if self.replaces(row, above)? => best = Some(index),
                (Role::Names, Some(_)) => break,
                (Role::Title | Role::Doubtful, _) => {}
            }
        }
        Ok(best)
    }

    /// Whether `row` is the header, which makes the names `above` it a title.
    fn replaces(&self, row: &SampleRow, above: &SampleRow) -> Result<bool> {
        let [own, other] = [row, above].map(|row| row.filled(self.body.extent()));
        let may_be_record = own == other && self.body.has_text_above_text(row);
        if !self.body.has_numbers() || row.is_comment {
            return Ok(false);
        }
        if may_be_record && self.has_header.is_none() {
            let cause = "this row may be faulty data, or a header below a title";
            return Err(ambiguous(row, cause, advice::HEADER_OR_TITLE));
        }
        Ok(own >= other && !may_be_record)
    }

    /// Words right below the header, and only above numbers.
    fn is_units(&self, row: &SampleRow) -> bool {
        self.body.has_above_numbers(row, Text)
            && row.kinds.iter().all(|kind| matches!(kind, Text | Empty))
            && !self.body.has_text_above_text(row)
    }

    /// Whether the row at `index`, which is no plain row of names, is a header all the same.
    fn is_header_with_numbers(&self, index: usize, preamble: &mut Preamble) -> Result<bool> {
        let [row, next, ..] = &self.samples[index..] else {
            return Ok(index < self.samples.len() && self.has_header == Some(true));
        };
        let below = self.below(index);
        let has = |kind| self.body.has_above_numbers(row, kind);
        let has_labels = below.iter().all(|row| row.kind(0) != Empty);
        if row.width() > 1 && row.kind(0) == Empty && has_labels {
            return Ok(self.is_header_by_empty_corner(index, preamble));
        }
        if self.lacks_corner(index) && below.iter().all(|later| later.width() > row.width()) {
            let are_names = |row: &SampleRow| row.kind(0) != Number || row.whole(0).is_some();
            if has_distinct_labels(below) && below.iter().all(are_names) {
                return Ok(true);
            }
            return self.ask(
                row,
                "this row has one cell fewer than the rest, so it may be a header or faulty data",
            );
        }
        if has(Text) || has(NearNumber) {
            let cause = "this row has text above numbers, so it may be a header or faulty data";
            return self.ask(row, cause);
        }
        if numbers_columns(row, next) {
            return self.ask(
                row,
                "this row counts up by one, so it may be a header or data",
            );
        }
        Ok(self.has_header == Some(true))
    }

    /// An empty corner marks a header, unless it can be a missing value.
    fn is_header_by_empty_corner(&self, index: usize, preamble: &mut Preamble) -> bool {
        if self.has_sure_labels(index) {
            return true;
        }
        let row = &self.samples[index];
        let is_data = self.empty_as_nan && !row.kinds.contains(&Text);
        let finding = if is_data {
            "starts with an empty cell, like a header, but was read as data"
        } else {
            "starts with an empty cell, so it was read as a header"
        };
        preamble.doubt_header(row, finding);
        !is_data
    }

    /// Leaves it to the user whether `row` is the header.
    fn ask(&self, row: &SampleRow, cause: &str) -> Result<bool> {
        self.has_header
            .ok_or_else(|| ambiguous(row, cause, advice::HEADER_OR_NOT))
    }
}

fn ambiguous(row: &SampleRow, cause: &str, advice: Advice) -> Error {
    Error::Ambiguous {
        line: row.line,
        cause: cause.to_owned(),
        advice,
    }
}

/// Years, or the numbers that pandas gives to columns without names, above values of another kind.
fn numbers_columns(row: &SampleRow, next: &SampleRow) -> bool {
    let Some(start) = row.counts_from(1) else {
        return false;
    };
    let mut values = next.cells.iter().skip(1);
    let is_above_fractions = values.all(|cell| cell.contains(['.', ',']));
    match row.kind(0) {
        Empty => start == 0,
        Text => row.width() > 2 && (YEARS.contains(&start) || is_above_fractions),
        _ => row.counts_from(0) == Some(0) && next.whole(0).is_none() && is_above_fractions,
    }
}
