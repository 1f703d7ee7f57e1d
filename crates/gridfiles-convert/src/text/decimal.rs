//! Tells the decimal mark. The first rows usually do; if not, the rest is searched.

use std::ops::Range;

use super::dialect::Delimiter;
use super::fault::Fault;
use super::marks::is_number_with;
use super::row::Row;
use super::rows::Rows;
use super::scan::{Reading, scan};
use crate::model::{BREAK, CONTINUE, Context, Decimal, Flow, Result, advice, quoted};

/// How many rows are looked at before the rest of the text is searched for a mark.
const FIRST_ROWS: usize = 100;

/// Takes the mark of the first number in `columns` that only one of the two marks explains.
pub(crate) fn detect_decimal(rows: &Rows<'_>, columns: &[usize], cx: &Context) -> Result<Decimal> {
    if let Some(decimal) = cx.options().decimal {
        return Ok(decimal);
    }
    let search = Search { rows, columns };
    let mut evidence = Evidence::default();
    let mut seen = 0;
    // A fault ends the search, and is left to the reading proper.
    let _ = rows.for_each(|row| {
        seen += 1;
        let flow = search.read(&mut evidence, row)?;
        Ok(if seen == FIRST_ROWS { BREAK } else { flow })
    });
    if evidence.decimal.is_none() && seen == FIRST_ROWS && search.may_find_comma() {
        let _ = scan(rows, &search, cx, |later| {
            evidence.decimal = later.decimal;
            evidence.doubt = evidence.doubt.take().or(later.doubt);
            Ok(CONTINUE)
        });
    }
    match (evidence.decimal, evidence.doubt) {
        (Some(decimal), _) => Ok(decimal),
        (None, Some(doubt)) => Err(doubt.into_error(&rows.text)),
        (None, None) => Ok(Decimal::Point),
    }
}

#[derive(Default)]
struct Evidence {
    decimal: Option<Decimal>,
    /// The first number that both marks explain, with different values.
    doubt: Option<Fault>,
}

struct Search<'s, 'a> {
    rows: &'s Rows<'a>,
    columns: &'s [usize],
}

impl Search<'_, '_> {
    /// Whether the text has anything that could speak against a decimal point.
    fn may_find_comma(&self) -> bool {
        let text = &self.rows.text.bytes()[self.rows.start..];
        let found = match self.rows.dialect.delimiter {
            _ if self.columns.is_empty() => None,
            Delimiter::Byte(b',') => memchr::memchr(b'"', text),
            Delimiter::Byte(b';') => memchr::memchr2(b',', b'.', text),
            _ => memchr::memchr(b',', text),
        };
        found.is_some()
    }
}

impl Reading for Search<'_, '_> {
    type Block = Evidence;
    type Output = Evidence;

    fn start(&self, _: Range<usize>) -> Evidence {
        Evidence::default()
    }

    fn read(&self, evidence: &mut Evidence, row: &Row<'_>) -> Result<Flow, Fault> {
        if row.is_comment(self.rows.dialect) {
            return Ok(CONTINUE);
        }
        let delimiter = self.rows.dialect.delimiter;
        for &column in self.columns {
            if !row.bytes(column).iter().any(|byte| b".,".contains(byte)) {
                continue;
            }
            let cell = row.cell(column);
            let has_comma = cell.contains(',');
            let fits_point = is_number_with(cell, Decimal::Point);
            let fits_comma = is_number_with(cell, Decimal::Comma);
            match (fits_point, fits_comma) {
                (false, false) => {}
                (true, false) => evidence.decimal = Some(Decimal::Point),
                // Between commas, only a comma in quotes can show that commas are decimal.
                (false, true) if !has_comma && delimiter == Delimiter::Byte(b',') => {}
                (false, true) => evidence.decimal = Some(Decimal::Comma),
                // `1.234` is a fraction, but for where semicolons hint at decimal commas.
                (true, true) if !has_comma && delimiter != Delimiter::Byte(b';') => {}
                (true, true) if evidence.doubt.is_some() => {}
                (true, true) => {
                    let cause = format!(
                        "{} is ambiguous: its mark may be a decimal one or a thousands separator",
                        quoted(cell)
                    );
                    let option = advice::POINT_OR_COMMA.text();
                    evidence.doubt = Some(Fault::ambiguous(row.offset, cause, option));
                }
            }
            if evidence.decimal.is_some() {
                return Ok(BREAK);
            }
        }
        Ok(CONTINUE)
    }

    fn finish(&self, evidence: Evidence) -> Evidence {
        evidence
    }
}
