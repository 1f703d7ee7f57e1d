//! Which part of the matrix the rows have. The count and the lengths of the rows decide.

use std::ops::Range;

use super::parse::{Gathered, StoredRow};
use crate::formats::delimited::counter::Counter;
use crate::formats::delimited::interpretation::{Distances, RowNames};
use crate::model::{Error, Number, Result, Run, Unsuitable};
use crate::text::{Fault, is_number};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Square,
    /// A triangle with its diagonal.
    Lower,
    Upper,
    /// A triangle without it.
    Below,
    Above,
}

#[derive(Clone, Copy)]
pub(super) struct Fit {
    pub(super) part: Part,
    pub(super) points: u64,
    /// The point of the first row. It is 1 if the first point has no row, as it would have no value.
    pub(super) first: u64,
}

impl Fit {
    /// The columns that the row of `point` has.
    pub(super) fn columns(self, point: u64) -> Range<u64> {
        match self.part {
            Part::Square => 0..self.points,
            Part::Lower => 0..point + 1,
            Part::Upper => point..self.points,
            Part::Below => 0..point,
            Part::Above => point + 1..self.points,
        }
    }

    fn row_len(self, point: u64) -> u64 {
        let columns = self.columns(point);
        columns.end.saturating_sub(columns.start)
    }
}

impl StoredRow {
    fn len(&self) -> u64 {
        self.values.end - self.values.start
    }
}

impl Gathered {
    /// The ways in which the rows could be a matrix, the likeliest first.
    fn candidates(&self, distances: &Distances<'_>) -> Vec<Fit> {
        let rows = self.rows.len() as u64;
        let first_len = self.rows.first().map_or(0, StoredRow::len);
        let growing = |part, first| Fit {
            part,
            first,
            points: distances
                .count
                .filter(|_| !self.is_complete)
                .unwrap_or(rows + first),
        };
        let fixed = |part, points| Fit {
            part,
            points,
            first: 0,
        };
        if self.lacks_first_point(distances) {
            return vec![growing(Part::Below, 1)];
        }
        let mut fits = vec![
            fixed(Part::Square, first_len),
            growing(Part::Lower, 0),
            fixed(Part::Upper, first_len),
            growing(Part::Below, 0),
        ];
        if distances.names == RowNames::None {
            fits.push(growing(Part::Below, 1));
        }
        fits.push(fixed(Part::Above, first_len + 1));
        fits
    }

    /// R prints a triangle whose first point is only in the header, and whose last is only among the rows.
    pub(super) fn lacks_first_point(&self, distances: &Distances<'_>) -> bool {
        let Some(header) = distances
            .header
            .as_ref()
            .filter(|_| self.rows.len() > 1 && self.names.len() > 1)
        else {
            return false;
        };
        let names: Vec<&str> = header.iter().skip_while(|name| name.is_empty()).collect();
        self.rows[0].len() == 1
            && names.len() >= self.rows.len()
            && names[1..]
                .iter()
                .zip(self.names.iter())
                .all(|(name, label)| *name == label)
    }

    /// The first row that has another length than it should.
    fn first_misfit(&self, fit: Fit) -> Option<usize> {
        let mut rows = (fit.first..).zip(&self.rows);
        rows.position(|(point, row)| point >= fit.points || row.len() != fit.row_len(point))
    }

    /// Rule 16. The first layout that fits is taken: a square, a triangle with a constant or mostly zero
    /// diagonal, or a triangle without one. For other targets, rows are distances only with a count, with
    /// names, or with a zero diagonal.
    pub(super) fn fit(&self, distances: &Distances<'_>) -> Result<Option<Fit>> {
        let has_names = distances.names != RowNames::None;
        for fit in self.candidates(distances) {
            let Fit {
                part,
                points,
                first,
            } = fit;
            let rows = self.rows.len() as u64 + first;
            let has_all_rows = rows == points
                || (part == Part::Above && !has_names && rows + 1 == points)
                || !self.is_complete;
            let may_be_one_point = distances.are_wanted
                && distances.header.is_none()
                && (distances.count.is_some() || !has_names);
            if self.first_misfit(fit).is_some()
                || !has_all_rows
                || distances.count.is_some_and(|count| count != points)
                || (points < 2 && !may_be_one_point)
                || !self.suits_header(fit, distances)
            {
                continue;
            }
            if part == Part::Square && distances.are_wanted {
                return Ok(Some(fit));
            }
            let diagonal = self.diagonal(fit)?;
            let zeros = diagonal.iter().filter(|value| value.is_zero()).count();
            let is_plausible = 2 * zeros > diagonal.len()
                || diagonal.iter().all(|value| value.is_same(diagonal[0]));
            let has_zero_diagonal =
                matches!(part, Part::Lower | Part::Upper) && zeros == diagonal.len();
            let is_evident = distances.count.is_some()
                || (part != Part::Square && points > 2 && (has_names || has_zero_diagonal));
            if is_plausible
                && (distances.are_wanted || is_evident)
                && !self.is_shifted(fit, distances)?
            {
                return Ok(Some(fit));
            }
        }
        Ok(None)
    }

    /// Returns true if a triangle only seems to lack its diagonal, because a name was taken for a value or the
    /// other way round. The values beside the diagonal are then zeros, or the first ones are numbers of points.
    fn is_shifted(&self, fit: Fit, distances: &Distances<'_>) -> Result<bool> {
        let (beside, outermost) = match fit.part {
            Part::Below => (
                self.pick(fit, |point| point.saturating_sub(1))?,
                self.pick(fit, |_| 0)?,
            ),
            Part::Above => (
                self.pick(fit, |point| point + 1)?,
                self.pick(fit, |_| fit.points - 1)?,
            ),
            Part::Square | Part::Lower | Part::Upper => return Ok(false),
        };
        let are_zeros = |values: &[Number]| values.iter().all(|value| value.is_zero());
        let starts_with_names = !self.is_complete
            && distances.count.is_some()
            && distances.names == RowNames::None
            && !self.values.dtype.is_integer()
            && outermost.iter().all(|value| value.real().fract() == 0.0);
        Ok(starts_with_names || (beside.len() > 2 && are_zeros(&beside) && !are_zeros(&outermost)))
    }

    fn suits_header(&self, fit: Fit, distances: &Distances<'_>) -> bool {
        let Some(header) = distances
            .header
            .as_ref()
            .filter(|_| !self.lacks_first_point(distances))
        else {
            return true;
        };
        let is_open = !self.is_complete && matches!(fit.part, Part::Lower | Part::Below);
        let may_be_row = fit.part != Part::Square
            && distances.names == RowNames::None
            && header.iter().any(is_number);
        (is_open || (fit.points..=fit.points + 1).contains(&(header.len() as u64))) && !may_be_row
    }

    /// The value in one column of each row that has that column.
    fn pick(&self, fit: Fit, column_of: impl Fn(u64) -> u64) -> Result<Vec<Number>> {
        let mut runs = Vec::new();
        for (point, row) in (fit.first..).zip(&self.rows) {
            let columns = fit.columns(point);
            if columns.contains(&column_of(point)) {
                let first = row.values.start + column_of(point) - columns.start;
                runs.push(Run::of(first..first + 1));
            }
        }
        let mut numbers = Vec::new();
        Number::decode(self.values.dtype, &self.values.gather(&runs)?, &mut numbers);
        Ok(numbers)
    }

    fn diagonal(&self, fit: Fit) -> Result<Vec<Number>> {
        self.pick(fit, |point| point)
    }

    /// Rule 16. Rows without names, a count or a header that start with 1, 2, 3 may be numbered.
    pub(super) fn has_numbered_rows(&self, fit: Fit, distances: &Distances<'_>) -> bool {
        let is_bare = distances.count.is_none()
            && distances.header.is_none()
            && distances.names == RowNames::None;
        let mut counter = Counter::default();
        for number in self.pick(fit, |_| 0).unwrap_or_default() {
            counter.add(
                Some(number.real())
                    .filter(|value| value.fract() == 0.0 && *value >= 0.0)
                    .map(|value| value as u64),
            );
        }
        is_bare
            && fit.part == Part::Below
            && self.rows.len() > 2
            && self.values.dtype.is_integer()
            && counter.counts_rows()
    }

    /// Says what is wrong, if the first rows were a matrix but all of them are not.
    pub(super) fn misfit(&self, distances: &Distances<'_>) -> Error {
        let fits = self.candidates(distances).into_iter().rev();
        let best = fits.max_by_key(|&fit| self.first_misfit(fit).unwrap_or(usize::MAX));
        let fit = best.expect("there are candidates");
        let Some(index) = self.first_misfit(fit) else {
            let found = self.rows.len() as u64;
            return match distances.count {
                Some(declared) => Unsuitable::PointCount { declared, found },
                None => Unsuitable::MissingRows {
                    values: self.rows.first().map_or(0, StoredRow::len),
                    rows: found,
                },
            }
            .into();
        };
        let row = &self.rows[index];
        let point = index as u64 + fit.first;
        let (expected, found) = match point < fit.points {
            true => (
                format!("{} distances in this row", fit.row_len(point)),
                row.len().to_string(),
            ),
            false => ("the end of the matrix".to_owned(), "another row".to_owned()),
        };
        Fault::described(row.offset, expected, found, None).into_error(&distances.rows.text)
    }
}
