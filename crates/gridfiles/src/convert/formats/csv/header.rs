//! The rules that tell titles and a header from the data below them.

use std::ops::RangeInclusive;

use super::cell::Kind;
use super::sample::{Body, Sample};
use crate::convert::{Error, Result};

const YEARS: RangeInclusive<u64> = 1800..=2200;

/// The rows above the data, as indices into the sample.
pub(super) struct Preamble {
    pub(super) header: Option<usize>,
    pub(super) data_start: usize,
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

pub(super) struct Rules<'s> {
    pub(super) samples: &'s [Sample],
    pub(super) body: &'s Body,
    pub(super) has_header: Option<bool>,
    pub(super) is_spaced: bool,
}

impl Rules<'_> {
    pub(super) fn preamble(&self) -> Result<Preamble> {
        let roles: Vec<Role> = self.samples.iter().map(|row| self.role(row)).collect();
        let is_title = |&(role, row): &(&Role, &Sample)| *role == Role::Title || row.is_comment;
        let titles = roles.iter().zip(self.samples).take_while(is_title).count();
        let header = match self.has_header {
            Some(false) => None,
            _ => match self.row_of_names(&roles)? {
                None => self
                    .is_header_with_numbers(&self.samples[titles..])?
                    .then_some(titles),
                names => names,
            },
        };
        let data_start = header.map_or(titles, |header| {
            let below = &self.samples[header + 1..];
            header + 1 + below.iter().take_while(|row| self.is_units(row)).count()
        });
        Ok(Preamble { header, data_start })
    }

    fn role(&self, row: &Sample) -> Role {
        let has = |kind| self.body.has_above_numbers(row, kind);
        let names_or_title = |is_names| if is_names { Role::Names } else { Role::Title };
        let is_short = row.width() < self.body.extent();
        if row.is_comment {
            names_or_title(row.width() == self.body.extent())
        } else if !self.body.has_numbers() || (has(Kind::Text) && !has(Kind::Number)) {
            names_or_title(self.spans_columns(row))
        } else if has(Kind::Text) || has(Kind::NearNumber) || (has(Kind::Number) && is_short) {
            Role::Doubtful
        } else if has(Kind::Number) || has(Kind::Missing) {
            Role::Data
        } else if is_short || row.filled(row.width()) == 1 {
            Role::Title
        } else {
            Role::Data
        }
    }

    /// A header reaches across the table. A title is one cell, padded or not, or runs past it.
    fn spans_columns(&self, row: &Sample) -> bool {
        let extent = self.body.extent();
        let is_prose = row.extent() > extent && (self.is_spaced || extent == 1);
        let is_across = row.extent() >= extent || (row.width() >= extent && row.filled(extent) > 1);
        !is_prose && (is_across || self.lacks_corner(row))
    }

    /// R leaves out the cell above its row labels.
    fn lacks_corner(&self, row: &Sample) -> bool {
        self.has_header != Some(false) && row.width() > 1 && row.width() + 1 == self.body.extent()
    }

    /// The fullest row of names above the data, and the lowest among equals.
    fn row_of_names(&self, roles: &[Role]) -> Result<Option<usize>> {
        // Among text alone, nothing shows that a later row is more of a header than a comment is.
        let gives_way = |row: &Sample| row.is_comment && self.body.has_numbers();
        let mut best: Option<usize> = None;
        for (index, (&role, row)) in roles.iter().zip(self.samples).enumerate() {
            let above = best
                .map(|best| &self.samples[best])
                .filter(|above| !gives_way(above));
            match (role, above) {
                (Role::Data, _) | (Role::Doubtful, Some(_)) => break,
                (Role::Names, None) => best = Some(index),
                (Role::Names, Some(above)) if self.replaces(row, above)? => best = Some(index),
                (Role::Names, Some(_)) => break,
                (Role::Title | Role::Doubtful, _) => {}
            }
        }
        let has_labels = self.body.starts_with_text || self.body.counts_rows;
        match best.map(|best| &self.samples[best]) {
            Some(row) if self.lacks_corner(row) && !has_labels => {
                let cause = "this row is a cell short, so it may be a title or a header";
                self.ask(row, cause).map(|_| best)
            }
            _ => Ok(best),
        }
    }

    /// Whether `row` is the header, which makes the names `above` it a title.
    fn replaces(&self, row: &Sample, above: &Sample) -> Result<bool> {
        let [own, other] = [row, above].map(|row| row.filled(self.body.extent()));
        let may_be_record = own == other && self.body.has_text_above_text(row);
        match self.has_header {
            _ if !self.body.has_numbers() || row.is_comment => Ok(false),
            None if may_be_record => Err(Error::Ambiguous {
                line: row.line,
                cause: "this row may be faulty data, or a header below a title".to_owned(),
                option: "--header yes for data, or --skip-rows N to pass over the title",
            }),
            _ => Ok(own >= other && !may_be_record),
        }
    }

    /// Words right below the header, and only above numbers.
    fn is_units(&self, row: &Sample) -> bool {
        self.body.has_above_numbers(row, Kind::Text)
            && row
                .kinds
                .iter()
                .all(|kind| matches!(kind, Kind::Text | Kind::Empty))
            && !self.body.has_text_above_text(row)
    }

    /// Whether the first of `rows`, which is no plain row of names, is a header all the same.
    fn is_header_with_numbers(&self, rows: &[Sample]) -> Result<bool> {
        let [row, next, ..] = rows else {
            return Ok(!rows.is_empty() && self.has_header == Some(true));
        };
        let has = |kind| self.body.has_above_numbers(row, kind);
        let has_empty_corner = row.width() > 1 && row.kinds[0] == Kind::Empty;
        let repeats_first_name = row.counts_from.is_some() && row.counts_from == next.first;
        let is_above_labels = self.body.starts_with_text && row.width() > 2;
        if has_empty_corner && (is_above_labels || repeats_first_name) {
            Ok(true)
        } else if has(Kind::Text) || has(Kind::NearNumber) {
            self.ask(
                row,
                "this row has text above numbers, so it may be a header or faulty data",
            )
        } else if numbers_columns(row, next) {
            self.ask(
                row,
                "this row counts up by one, so it may be a header or data",
            )
        } else {
            Ok(self.has_header == Some(true))
        }
    }

    /// Leaves it to the user whether `row` is the header.
    fn ask(&self, row: &Sample, cause: &str) -> Result<bool> {
        self.has_header.ok_or_else(|| Error::Ambiguous {
            line: row.line,
            cause: cause.to_owned(),
            option: "--header yes or --header no",
        })
    }
}

/// Years, or the numbers that pandas gives to columns without names.
fn numbers_columns(row: &Sample, next: &Sample) -> bool {
    let Some(start) = row.counts_from else {
        return false;
    };
    match row.kinds[0] {
        Kind::Empty => start == 0,
        Kind::Text => row.width() > 2 && (YEARS.contains(&start) || next.has_fractions),
        _ => (row.first, start) == (Some(0), 1) && next.first.is_none() && next.has_fractions,
    }
}
