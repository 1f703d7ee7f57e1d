//! Where the rows of a table or a list are, and which lines among them are not data.

use super::choose::CommentRule;
use crate::model::{
    Advice, Decimal, Description, Detail, Doubt, Error, Result, Setting, Texts, quoted,
};
use crate::text::{Fault, Line, Mark, Row, Rows, is_amount, is_missing, is_number, unguard};

/// How many columns a message, or a summary, lists.
pub(super) const LISTED: usize = 20;

#[derive(Clone)]
pub(crate) struct Layout<'a> {
    /// The rows after the titles and the header.
    pub(super) rows: Rows<'a>,
    /// The cells in a row.
    pub(super) width: usize,
    /// The header's cells. Row labels that it leaves out have an empty one.
    pub(super) names: Option<Texts>,
    pub(super) units: Texts,
    /// The header as it is written, if a later row that repeats it is skipped.
    pub(super) repeated_header: Option<Texts>,
    pub(super) comments: CommentRule,
    /// Empty rows from this offset on are at the end, and are skipped.
    pub(super) end_of_data: usize,
    /// Where the header or the first row starts, and so where the comments above them end.
    pub(super) comments_end: usize,
    /// Whether an apostrophe before the start of a formula is removed.
    pub(super) has_guards: bool,
    /// Whether some numbers are without quotes, so that a quoted one is text.
    pub(super) quotes_text: bool,
    /// What the first row would say of the others, if it is a line of sizes.
    pub(super) sizes: Option<Sizes>,
}

#[derive(Clone, Copy)]
pub(super) struct Sizes {
    pub(super) offset: usize,
    pub(super) rows: u64,
    /// For a list, the bound on its ids.
    pub(super) largest_id: u64,
}

impl Layout<'_> {
    /// A column's heading, or nothing.
    pub(super) fn name(&self, column: usize) -> &str {
        self.names.as_ref().map_or("", |names| names.get(column))
    }

    /// A cell as text.
    #[inline]
    pub(super) fn text<'r>(&self, row: &'r Row<'_>, column: usize) -> &'r str {
        let cell = row.cell(column);
        if self.has_guards { unguard(cell) } else { cell }
    }

    /// Returns true if the quotes around a cell make it text, although it looks like a number.
    #[inline]
    pub(super) fn is_quoted_text(&self, row: &Row<'_>, column: usize) -> bool {
        self.quotes_text && row.is_quoted(column) && !row.bytes(column).contains(&b',')
    }

    /// Returns true if `row` is data, which may be all missing values. Fails if it has another width.
    #[inline(always)]
    pub(super) fn is_data(&self, row: &Row<'_>) -> Result<bool, Fault> {
        if row.width() == self.width && matches!(row.bytes(0), [b'&'..=u8::MAX, ..]) {
            return Ok(!self.repeats_header(row));
        }
        self.is_unusual_data(row)
    }

    #[inline(always)]
    fn repeats_header(&self, row: &Row<'_>) -> bool {
        self.repeated_header.as_ref().is_some_and(|header| {
            let mut headings = header.iter().enumerate();
            headings.all(|(column, heading)| row.bytes(column) == heading.as_bytes())
        })
    }

    /// Rule 5. Blank lines, repeats of a header that has a word, and empty rows at the end are skipped. Any
    /// other row of empty cells, and a blank line inside a single column, are missing values.
    #[inline(never)]
    fn is_unusual_data(&self, row: &Row<'_>) -> Result<bool, Fault> {
        if row.is_bare() {
            return Ok(row.offset < self.end_of_data && (row.width() > 0 || self.width == 1));
        }
        if self.repeats_header(row) {
            return Ok(false);
        }
        if row.is_marked() && self.rows.dialect.has_comments {
            return self.comments.is_row(&Line::of(row, true));
        }
        if row.width() < self.width || row.extent() > self.width {
            let cells = if self.width == 1 { "cell" } else { "cells" };
            let expected = format!("{} {cells}, as in the other rows", self.width);
            return Err(Fault::described(
                row.offset,
                expected,
                row.width().to_string(),
                None,
            ));
        }
        Ok(true)
    }

    /// Fails if the first of so many `rows` gives the number of the others, and bounds their ids.
    pub(super) fn require_no_sizes(&self, rows: u64, largest_id: u64) -> Result {
        match self.sizes {
            Some(sizes)
                if rows.checked_sub(1) == Some(sizes.rows) && largest_id <= sizes.largest_id =>
            {
                Err(self.doubt(sizes.offset, Doubt::Sizes))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn doubt(&self, offset: usize, doubt: Doubt) -> Error {
        Fault::ambiguous(offset, doubt).into_error(&self.rows.text)
    }

    /// Adds what every reading says of its layout. `marks` are those of its columns of numbers.
    pub(super) fn describe(
        &self,
        mut marks: impl Iterator<Item = Mark>,
        description: &mut Description,
    ) {
        description.add_text("delimiter", self.rows.dialect.delimiter);
        let has_commas = marks.any(|mark| mark.decimal == Some(Decimal::Comma));
        description.add_text("decimal", if has_commas { "comma" } else { "point" });
        description.add("header", Detail::Flag(self.names.is_some()));
        if let Some(names) = &self.names {
            let mut listed: Vec<String> = names.iter().take(LISTED).map(str::to_owned).collect();
            if names.len() > LISTED {
                listed.push(format!("and {} more", names.len() - LISTED));
            }
            description.add("column_names", Detail::Lines(listed));
        }
    }
}

/// Says why a cell that must be a number is none.
#[cold]
pub(super) fn not_a_number(row: &Row<'_>, column: usize, expected: &str) -> Fault {
    let cell = row.cell(column);
    if is_number(cell) {
        return Fault::ambiguous(
            row.offset,
            Doubt::Decimal {
                cell: cell.to_owned(),
            },
        );
    }
    let advice = if is_missing(cell) {
        Advice::new(
            "to read a missing value as NaN, pass {}",
            &[Setting::EmptyAsNan],
        )
    } else if is_amount(cell) {
        Advice::new("save the cells without currency or percent signs", &[])
    } else if column == 0 {
        Advice::new("if the column has labels, pass {}", &[Setting::RowLabels])
    } else {
        Advice::new(
            "to leave out a column, pick the others with {_}",
            &[Setting::Columns],
        )
    };
    let found = if cell.is_empty() {
        "an empty cell".to_owned()
    } else {
        quoted(cell)
    };
    Fault::described(
        row.offset,
        format!("{expected} in column {}", column + 1),
        found,
        Some(advice),
    )
}
