//! The words that the rules are written in: a number, a word, and a column of numbers.

use super::delimiter::Cut;
use crate::text::{Line, Sample, SampleCell, is_missing};

/// Returns true if at least half of the cells that have a value pass `test`, and some have one.
pub(super) fn is_mostly<'s>(
    cells: impl Iterator<Item = SampleCell<'s>>,
    test: impl Fn(SampleCell<'s>) -> bool,
) -> bool {
    let (mut filled, mut passing) = (0, 0);
    for cell in cells.filter(|cell| !is_missing(cell.text)) {
        filled += 1;
        passing += usize::from(test(cell));
    }
    filled > 0 && 2 * passing >= filled
}

/// The value of a cell that is a whole number in its plainest form.
pub(super) fn whole(text: &str) -> Option<i128> {
    text.parse().ok().filter(|_| !text.starts_with('+'))
}

/// What all the sampled rows of a table have in common.
#[derive(Clone)]
pub(super) struct Grid {
    /// Empty columns at the end do not count.
    pub(super) width: usize,
    /// Whether some number is without quotes.
    pub(super) quotes_text: bool,
    /// Whether each column is one of numbers.
    pub(super) are_numbers: Vec<bool>,
}

impl Grid {
    /// Our own tables have no surplus columns, and always quote text that looks like a number.
    pub(super) fn of(sample: &Sample<'_>, is_own: bool) -> Self {
        let cut = Cut::of(sample);
        let mut width = cut.width;
        while width > 1
            && !is_own
            && cut.is_even()
            && cut
                .table()
                .iter()
                .all(|line| line.texts[width - 1].is_empty())
        {
            width -= 1;
        }
        let mut lines = cut.table().to_vec();
        lines.retain(|line| line.has_width(width));
        let quotes_text = is_own
            || lines
                .iter()
                .flat_map(|line| line.cells())
                .any(|cell| cell.is_numeral && !cell.is_quoted);
        // The first line may be a header. If it is the only one without a mark, the marked ones are the rows.
        let mut below = lines.get(1..).unwrap_or_default().to_vec();
        if below.is_empty() && sample.lines.len() > 2 {
            below.extend(sample.lines.iter().filter(|line| {
                line.marked.is_some() && !line.has_lone_mark() && line.has_width(width)
            }));
        }
        if below.is_empty() {
            below = lines;
        }
        let mut grid = Self {
            width,
            quotes_text,
            are_numbers: Vec::new(),
        };
        grid.are_numbers = (0..width)
            .map(|column| grid.is_numeric(&below, column))
            .collect();
        grid
    }

    /// A quoted number without a comma is text wherever other numbers are unquoted.
    pub(super) fn is_number(&self, cell: SampleCell<'_>) -> bool {
        cell.is_numeral && !(self.quotes_text && cell.is_quoted && !cell.text.contains(','))
    }

    pub(super) fn is_word(&self, cell: SampleCell<'_>) -> bool {
        !is_missing(cell.text) && !self.is_number(cell)
    }

    /// A column is one of numbers if at least half of its filled cells are.
    pub(super) fn is_numeric(&self, lines: &[&Line], column: usize) -> bool {
        is_mostly(lines.iter().map(|line| line.cell(column)), |cell| {
            self.is_number(cell)
        })
    }

    pub(super) fn has_number(&self, line: &Line) -> bool {
        line.cells().any(|cell| self.is_number(cell))
    }

    /// A line that cannot be split counts as words.
    pub(super) fn has_word(&self, line: &Line) -> bool {
        line.width() == 0 || line.cells().any(|cell| self.is_word(cell))
    }
}
