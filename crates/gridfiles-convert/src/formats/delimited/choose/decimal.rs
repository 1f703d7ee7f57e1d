//! Chooses the decimal mark from the evidence in the columns of numbers.

use crate::formats::delimited::advice::{self, guess};
use crate::formats::delimited::columns::describe_columns;
use crate::formats::delimited::interpretation::Layout;
use crate::model::{Decimal, Warning, quoted};
use crate::text::{ColumnMarks, Delimiter, Marks, Seen};

/// Cells are few against others if those are more than so many times as many.
const FEW: u64 = 20;

/// What the evidence says.
#[derive(Debug, PartialEq)]
pub(crate) enum Verdict {
    Shown(Decimal),
    /// No number tells the marks apart, and a point is the usual one.
    Assumed,
    /// This number, in the row at this offset, could have either mark.
    Ambiguous(usize, String),
}

/// Judges the evidence of some columns.
pub(crate) struct Judge<'j, 'a> {
    pub(crate) layout: &'j Layout<'a>,
    /// The column that holds row labels, even if they are numbers.
    pub(crate) label_column: Option<usize>,
}

impl Judge<'_, '_> {
    fn is_delimited_by(&self, byte: u8) -> bool {
        self.layout.rows.dialect.delimiter == Delimiter::Byte(byte)
    }

    /// The columns that are read as numbers. If the mark can change none of their values, the other
    /// columns may speak too, so that one mistyped cell is still reported as that.
    fn witnesses<'m>(&self, marks: &'m Marks) -> Vec<&'m ColumnMarks> {
        let is_numeric =
            |own: &&ColumnMarks| !own.has_text && Some(own.column) != self.label_column;
        let numeric: Vec<&ColumnMarks> = marks.columns.iter().filter(is_numeric).collect();
        if numeric.iter().any(|own| own.has_marks()) {
            return numeric;
        }
        marks.columns.iter().collect()
    }

    /// Between commas, only a comma in quotes can show that commas are decimal.
    fn speaks_for_comma<'m>(&self, own: &'m ColumnMarks) -> Option<&'m (usize, String)> {
        let first = own.need_comma.first.as_ref();
        first.filter(|(_, cell)| cell.contains(',') || !self.is_delimited_by(b','))
    }

    /// The first number that only one mark explains decides.
    pub(crate) fn verdict(&self, marks: &Marks) -> Verdict {
        let witnesses = self.witnesses(marks);
        let mut evidence = Vec::new();
        let mut ambiguous = Vec::new();
        for own in witnesses {
            let points = own
                .need_point
                .first
                .iter()
                .map(|first| (first.0, Decimal::Point));
            let commas = self
                .speaks_for_comma(own)
                .map(|first| (first.0, Decimal::Comma));
            evidence.extend(points.chain(commas));
            if own.has_text {
                continue;
            }
            ambiguous.extend(&own.ambiguous_commas.first);
            // `1.234` is a fraction, except where semicolons hint at decimal commas.
            if self.is_delimited_by(b';') {
                ambiguous.extend(&own.ambiguous_points.first);
            }
        }
        if let Some(&(_, decimal)) = evidence.iter().min_by_key(|(offset, _)| offset) {
            return Verdict::Shown(decimal);
        }
        match ambiguous.into_iter().min_by_key(|(offset, _)| offset) {
            Some((offset, cell)) => Verdict::Ambiguous(*offset, cell.clone()),
            None => Verdict::Assumed,
        }
    }

    /// Returns a warning if `decimal` changes a number by a factor of 1,000, unless that
    /// number's own column shows the mark.
    pub(crate) fn doubt(&self, marks: &Marks, decimal: Decimal) -> Option<Warning> {
        let mut numeric = marks.columns.iter().filter(|own| !own.has_text);
        numeric.find_map(|own| {
            let (for_mark, against) = match decimal {
                Decimal::Point => (&own.need_point, &own.need_comma),
                Decimal::Comma => (&own.need_comma, &own.need_point),
            };
            // A column that needs the other mark is text, so its values stay as they are.
            if against.count > 0 {
                return None;
            }
            let (_, cell) = self.guess(own, decimal, for_mark.count)?.first.as_ref()?;
            Some(self.describe(own.column, cell, decimal))
        })
    }

    /// The ambiguous numbers of a column, if the `evidence` of so many of its cells is too little.
    fn guess<'m>(&self, own: &'m ColumnMarks, decimal: Decimal, evidence: u64) -> Option<&'m Seen> {
        let as_thousands = match decimal {
            Decimal::Point => &own.ambiguous_commas,
            Decimal::Comma => &own.ambiguous_points,
        };
        if as_thousands.count >= evidence.max(1) {
            return Some(as_thousands);
        }
        // It is usual for a point to be decimal, and between semicolons for a comma too.
        let is_usual = decimal == Decimal::Point || self.is_delimited_by(b';');
        let as_fractions = &own.ambiguous_commas;
        (!is_usual && as_fractions.count > evidence * FEW).then_some(as_fractions)
    }

    fn describe(&self, column: usize, cell: &str, decimal: Decimal) -> Warning {
        let (name, decimal_mark) = match decimal {
            Decimal::Point => ("point", '.'),
            Decimal::Comma => ("comma", ','),
        };
        let value = if cell.contains(decimal_mark) {
            cell.replace(',', ".")
        } else {
            cell.replace(['.', ','], "")
        };
        guess(
            format!(
                "{} in {} was read as {value}, because other cells have a decimal {name}",
                quoted(cell),
                describe_columns([column].into_iter(), self.layout)
            ),
            advice::CHOOSE_DECIMAL,
        )
    }

    /// Returns a warning if one column needs a decimal point, and a decimal comma made it text.
    pub(crate) fn conflict(&self, marks: &Marks) -> Option<Warning> {
        let needs_point = |own: &&ColumnMarks| {
            !own.has_text && own.need_point.count > 0 && own.need_comma.count == 0
        };
        let column = marks.columns.iter().find(needs_point)?.column;
        Some(guess(
            format!(
                "{} has decimal points, but other cells have a decimal comma",
                describe_columns([column].into_iter(), self.layout)
            ),
            advice::CHOOSE_DECIMAL,
        ))
    }
}
