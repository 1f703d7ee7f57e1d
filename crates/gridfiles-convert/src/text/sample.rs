//! The first rows of a text, kept so that rules can look at them again and again.

use super::decode::next_line;
use super::fault::Fault;
use super::row::Row;
use super::rows::Rows;
use crate::model::{BREAK, CONTINUE, Texts};

/// A sample ends after so many rows that are neither empty nor marked. That leaves room for titles above
/// the rows that the rules look at.
const ROWS: usize = 120;
const LINES: usize = 20_000;
/// A sample of wide rows ends after so many bytes, once it has a few of them.
const BYTES: usize = 1 << 20;
const FEW_ROWS: usize = 4;

#[derive(Clone, Copy, Default)]
pub(crate) struct SampleCell<'s> {
    pub(crate) text: &'s str,
    pub(crate) is_quoted: bool,
    /// Whether it is a number with either decimal mark.
    pub(crate) is_numeral: bool,
}

/// A row that owns its cells.
#[derive(Clone, Default)]
pub(crate) struct Line {
    pub(crate) offset: usize,
    /// Where the next line starts.
    pub(crate) end: usize,
    pub(crate) texts: Texts,
    are_quoted: Vec<bool>,
    are_numerals: Vec<bool>,
    /// The whole line, if it starts with `#` or `%` and so may be a comment.
    pub(crate) marked: Option<String>,
    /// Why the line has no cells, if it could not be split.
    pub(crate) fault: Option<Fault>,
}

impl Line {
    pub(crate) fn of(row: &Row<'_>, has_comments: bool) -> Self {
        let columns = 0..if row.is_comment_line() {
            0
        } else {
            row.width()
        };
        Self {
            offset: row.offset,
            end: row.end,
            texts: columns.clone().map(|column| row.cell(column)).collect(),
            are_quoted: columns
                .clone()
                .map(|column| row.is_quoted(column))
                .collect(),
            are_numerals: columns.map(|column| row.is_numeral(column)).collect(),
            marked: (has_comments && row.is_marked()).then(|| {
                row.line()
                    .trim_start_matches(|first| !matches!(first, '#' | '%'))
                    .to_owned()
            }),
            fault: None,
        }
    }

    pub(crate) fn width(&self) -> usize {
        self.texts.len()
    }

    /// Returns true if the line has `width` cells, and after them only empty ones.
    pub(crate) fn has_width(&self, width: usize) -> bool {
        self.width() >= width && self.texts.iter().skip(width).all(str::is_empty)
    }

    /// Past the last cell there are empty ones.
    pub(crate) fn cell(&self, column: usize) -> SampleCell<'_> {
        if column >= self.width() {
            return SampleCell::default();
        }
        SampleCell {
            text: &self.texts[column],
            is_quoted: self.are_quoted[column],
            is_numeral: self.are_numerals[column],
        }
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = SampleCell<'_>> + Clone {
        (0..self.width()).map(|column| self.cell(column))
    }

    /// Returns true if the line has nothing in it but delimiters.
    pub(crate) fn is_bare(&self) -> bool {
        self.fault.is_none()
            && self.marked.is_none()
            && self
                .cells()
                .all(|cell| cell.text.is_empty() && !cell.is_quoted)
    }

    /// Returns true if the line's `#` or `%` has a space after it, or nothing.
    pub(crate) fn has_lone_mark(&self) -> bool {
        self.marked
            .as_ref()
            .is_some_and(|text| text.chars().nth(1).is_none_or(char::is_whitespace))
    }
}

/// The first lines, split in one way.
pub(crate) struct Sample<'a> {
    pub(crate) rows: Rows<'a>,
    /// Blank lines are among them, and so are those that cannot be split.
    pub(crate) lines: Vec<Line>,
    /// Whether these are all the lines of the file.
    pub(crate) is_complete: bool,
}

impl<'a> Sample<'a> {
    pub(crate) fn take(rows: Rows<'a>) -> Self {
        let text = rows.text.bytes();
        let mut all = rows.clone();
        all.has_blank_rows = true;
        let mut lines: Vec<Line> = Vec::new();
        let mut counted = 0;
        let mut add = |line: Line| {
            counted += usize::from(line.marked.is_none() && !line.is_bare());
            let is_large = line.end - rows.start > BYTES && counted >= FEW_ROWS;
            let end = line.end;
            if counted == 0 && lines.len() + 1 == LINES {
                // Any number of comments may come first.
                lines.retain(|line| !line.has_lone_mark() && !line.is_bare());
            }
            lines.push(line);
            let has_enough = is_large || counted == ROWS || lines.len() == LINES;
            (end, if has_enough { BREAK } else { CONTINUE })
        };
        let (mut offset, mut flow) = (rows.start, CONTINUE);
        while offset < text.len() && flow.is_continue() {
            let outcome = all.read(offset..text.len(), |row| {
                (offset, flow) = add(Line::of(row, rows.dialect.has_comments));
                Ok(flow)
            });
            if let Err(fault) = outcome {
                let end = next_line(text, offset);
                (offset, flow) = add(Line {
                    offset,
                    end,
                    fault: Some(fault),
                    ..Line::default()
                });
            }
        }
        let is_complete = offset == text.len() && !rows.text.is_start_only();
        Self {
            rows,
            lines,
            is_complete,
        }
    }

    /// The bytes that the lines are made of.
    pub(crate) fn bytes(&self) -> &[u8] {
        let end = self.lines.last().map_or(self.rows.start, |line| line.end);
        &self.rows.text.bytes()[self.rows.start..end]
    }

    /// The lines that are neither empty nor marked.
    pub(crate) fn unmarked(&self) -> impl Iterator<Item = &Line> + Clone {
        self.lines
            .iter()
            .filter(|line| line.marked.is_none() && !line.is_bare())
    }
}
