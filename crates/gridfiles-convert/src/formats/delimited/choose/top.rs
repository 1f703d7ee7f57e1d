//! Rules 3, 6, 7 and 9: the titles and the header, and so where the rows start.

use std::collections::HashSet;

use super::comments::CommentRule;
use super::first_row::{FirstRow, Verdict, named_ends};
use super::grid::{Grid, is_mostly, whole};
use super::{Question, Refusal, SAMPLED, refuse};
use crate::formats::delimited::counter::counts;
use crate::formats::delimited::layout::{Layout, Sizes};
use crate::model::{ColumnChoice, Doubt, Texts};
use crate::text::{Delimiter, Line, Sample, SampleCell, unguard, words};

/// The headings that pandas, R and QIIME give to row labels.
const CORNERS: [&str; 3] = ["", "Unnamed: 0", "#OTU ID"];

/// A layout, with its first rows.
pub(super) struct Body<'s, 'a> {
    pub(super) layout: Layout<'a>,
    pub(super) grid: Grid,
    pub(super) lines: Vec<&'s Line>,
    /// Whether those are all its rows.
    pub(super) is_whole: bool,
    /// Whether the header or the user marks the first column as row labels.
    pub(super) has_marked_labels: bool,
    pub(super) header_offset: Option<usize>,
}

impl<'s> Body<'s, '_> {
    pub(super) fn column(&self, column: usize) -> impl Iterator<Item = SampleCell<'s>> + Clone {
        self.lines.iter().map(move |line| line.cell(column))
    }

    pub(super) fn first_offset(&self) -> usize {
        self.lines
            .first()
            .map_or(self.layout.rows.start, |line| line.offset)
    }

    pub(super) fn named_ends(&self) -> Option<[usize; 2]> {
        named_ends(self.layout.names.as_ref()?, Some(&self.lines))
    }

    /// Returns true if the first column has the headings of the others, in any order.
    pub(super) fn has_like_axes(&self) -> bool {
        let Some(names) = &self.layout.names else {
            return false;
        };
        let mut names: HashSet<&str> = names.iter().skip(1).collect();
        let unguarded = |cell: SampleCell<'s>| {
            if self.layout.has_guards {
                unguard(cell.text)
            } else {
                cell.text
            }
        };
        !self.lines.is_empty()
            && self.column(0).all(|cell| names.remove(unguarded(cell)))
            && (names.is_empty() || !self.is_whole)
    }
}

/// Where the names of the columns are.
enum Header<'s> {
    None,
    Row(usize),
    /// The row has no cell above the row labels, as from R.
    ShortRow(usize),
    Comment(&'s Line, Texts),
}

/// The lines of a sample that are neither comments nor empty.
struct Top<'t, 's> {
    lines: Vec<&'s Line>,
    /// The first that has the table's width.
    start: usize,
    sample: &'s Sample<'s>,
    grid: &'t Grid,
    comments: &'t CommentRule,
    /// Whether there is a header, if the user or a comment has said so.
    told: Option<bool>,
    question: &'t Question<'t>,
}

pub(super) fn find<'s, 'a>(
    sample: &'s Sample<'a>,
    question: &Question<'_>,
) -> Result<Body<'s, 'a>, Refusal> {
    let options = question.options;
    let grid = Grid::of(sample, question.is_own);
    let comments = CommentRule {
        takes_all: options.comments == Some(true) || question.has_declared_names,
        width: grid.width,
        is_spaced: sample.rows.dialect.is_spaced(),
        starts_with_numbers: grid.are_numbers.first() == Some(&true),
        marks_of_rows: Vec::new(),
    };
    let is_row = |line: &&Line| {
        !line.is_bare() && !comments.is_comment(line) && (grid.width > 0 || line.marked.is_none())
    };
    let lines: Vec<&Line> = sample.lines.iter().filter(is_row).collect();
    if let Some(fault) = lines.first().and_then(|line| line.fault.clone()) {
        return Err(fault.into());
    }
    let start = lines
        .iter()
        .position(|line| line.has_width(grid.width))
        .unwrap_or(0);
    let top = Top {
        start,
        lines,
        sample,
        grid: &grid,
        comments: &comments,
        told: options
            .header
            .or(options.units.then_some(true))
            .or(question.has_declared_names.then_some(false)),
        question,
    };
    let header = if top.lines.is_empty() {
        Header::None
    } else {
        top.header()?
    };
    let mut layout = Layout {
        rows: sample.rows.clone(),
        width: grid.width,
        names: None,
        units: Texts::default(),
        repeated_header: None,
        comments: comments.clone(),
        end_of_data: end_of_data(sample),
        comments_end: 0,
        has_guards: question.is_spreadsheet(),
        quotes_text: grid.quotes_text,
        sizes: None,
    };
    let header_offset = top.apply(&header, &mut layout)?;
    // A line that cannot be split may be damaged data, so it is not skipped as a title.
    let mut above = top
        .lines
        .iter()
        .take_while(|line| line.offset < layout.rows.start);
    if let Some(fault) = above.find_map(|line| line.fault.clone()) {
        return Err(fault.into());
    }
    layout.comments_end = header_offset.unwrap_or(layout.rows.start);

    let is_data = |line: &&&Line| {
        line.offset >= layout.rows.start
            && line.has_width(grid.width)
            && !layout
                .repeated_header
                .as_ref()
                .is_some_and(|header| header.iter().eq(line.texts.iter().take(header.len())))
    };
    let mut lines: Vec<&Line> = top.lines.iter().filter(is_data).copied().collect();
    let is_whole = sample.is_complete && lines.len() <= SAMPLED;
    lines.truncate(SAMPLED);
    let has_corner = grid.width > 1 && layout.names.is_some() && CORNERS.contains(&layout.name(0));
    let mut body = Body {
        layout,
        grid: grid.clone(),
        lines,
        is_whole,
        has_marked_labels: options.row_labels || has_corner,
        header_offset,
    };
    body.has_marked_labels |= grid.width > 2 && body.has_like_axes();
    body.layout.comments.marks_of_rows = marks_of_rows(&body);
    Ok(body)
}

/// Rule 4. A marked line can be a row of text if there is a header, or if another column has that mark.
fn marks_of_rows(body: &Body<'_, '_>) -> Vec<char> {
    if body.layout.comments.starts_with_numbers && !body.has_marked_labels {
        return Vec::new();
    }
    let is_tag = |text: &str, mark: char| {
        text.strip_prefix(mark)
            .is_some_and(|rest| rest.starts_with(char::is_alphanumeric))
    };
    let mut marks = vec!['#', '%'];
    marks.retain(|&mark| {
        body.layout.names.is_some()
            || body
                .lines
                .iter()
                .any(|line| line.texts.iter().skip(1).any(|text| is_tag(text, mark)))
    });
    marks
}

/// The end of the last line that is neither empty nor marked.
fn end_of_data(sample: &Sample<'_>) -> usize {
    let text = sample.rows.text.bytes();
    let is_filling = |byte: &u8| {
        !byte.is_ascii_whitespace() && sample.rows.dialect.delimiter != Delimiter::Byte(*byte)
    };
    let mut end = text.len();
    while let Some(last) = text[..end].iter().rposition(is_filling) {
        let start =
            memchr::memrchr2(b'\n', b'\r', &text[..last]).map_or(0, |line_end| line_end + 1);
        if !matches!(text[start], b'#' | b'%') {
            return last;
        }
        end = start;
    }
    0
}

impl<'s> Top<'_, 's> {
    fn is_full(&self, line: &Line) -> bool {
        line.has_width(self.grid.width)
    }

    /// Returns true if a line of a table of several columns has only one filled cell.
    fn is_alone(&self, line: &Line) -> bool {
        self.grid.width > 1 && line.texts.iter().filter(|text| !text.is_empty()).count() <= 1
    }

    /// The rows below the one at `index`, without repeats of it if it has a word.
    fn below(&self, index: usize) -> Vec<&'s Line> {
        let is_repeat =
            |line: &Line| line.texts == self.lines[index].texts && self.grid.has_word(line);
        let rows = self.lines[index + 1..]
            .iter()
            .filter(|line| self.is_full(line) && !is_repeat(line));
        rows.take(SAMPLED).copied().collect()
    }

    fn verdict(&self, line: &Line, below: &[&Line]) -> Verdict {
        let is_whole = self.sample.is_complete && below.len() < SAMPLED;
        let is_spaced = self.sample.rows.dialect.is_spaced();
        FirstRow {
            line,
            below,
            is_whole,
            is_spaced,
            grid: self.grid,
            question: self.question,
        }
        .verdict()
    }

    /// Rule 3. A title has a word, and another width than the table, or one filled cell, or a blank line
    /// under it.
    fn may_be_title(&self, line: &Line) -> bool {
        let next = self
            .sample
            .lines
            .iter()
            .find(|other| other.offset >= line.end && !self.comments.is_comment(other));
        self.grid.has_word(line)
            && (!self.is_full(line)
                || self.is_alone(line)
                || line.marked.is_some()
                || next.is_some_and(Line::is_bare))
    }

    /// Rule 6. The header is the last row that can be one, and has only titles above it.
    fn clear_header(&self) -> Option<usize> {
        let titles = self
            .lines
            .iter()
            .take_while(|line| self.may_be_title(line))
            .count();
        let last = titles.min(self.lines.len() - 1).min(SAMPLED);
        (0..=last).rev().find(|&index| {
            let line = self.lines[index];
            self.is_full(line)
                && (index == self.start
                    || index == last
                    || !self.grid.has_number(line)
                    || line.texts[0].is_empty())
                && self.verdict(line, &self.below(index)) == Verdict::Header
        })
    }

    /// Rule 6. A row that lacks its first cell is the header if the first column is text or counts the rows.
    /// But one unquoted cell above numbers is too little.
    fn short_header(&self) -> Option<usize> {
        let index = self.start.checked_sub(1)?;
        let line = self.lines[index];
        if line.width() + 1 != self.grid.width
            || line.width() == 0
            || !self.lines[..index]
                .iter()
                .all(|title| self.grid.has_word(title))
        {
            return None;
        }
        let below = self.below(index);
        let labels = below.iter().map(|row| row.cell(0));
        let is_single = line.width() == 1 && !line.cell(0).is_quoted;
        let is_mixed =
            line.cells().any(|cell| cell.is_numeral) && line.cells().any(|cell| !cell.is_numeral);
        let is_header = (counts(labels.clone().map(|cell| cell.text)) && !is_single)
            || (labels.len() == line.width().min(SAMPLED)
                && labels
                    .clone()
                    .zip(line.cells())
                    .all(|(label, name)| label.text == name.text))
            || (!is_mostly(labels.clone(), |cell| self.grid.is_number(cell))
                && self.grid.are_numbers.contains(&true)
                && !is_mixed)
            || labels.chain(line.cells()).all(|cell| cell.is_quoted);
        (is_header || self.question.options.row_labels || (self.told.is_some() && !is_single))
            .then_some(index)
    }

    /// Rules 6 and 7. In records without numbers, the first row is the header. It is in doubt if one of its
    /// cells occurs again in its column, or starts with a digit.
    fn header_of_text(&self) -> Result<Option<usize>, Refusal> {
        let is_text = !self.grid.are_numbers.contains(&true) && self.question.takes_records();
        if self.told.is_none() && (!is_text || self.lines[self.start].marked.is_some()) {
            return Ok(None);
        }
        let index = self
            .lines
            .iter()
            .position(|line| !(self.is_alone(line) && self.grid.has_word(line)))
            .unwrap_or(0);
        let line = self.lines[index];
        if !self.is_full(line) {
            return Ok(self.told.map(|_| self.start));
        }
        let below = self.below(index);
        let is_like_data = |(column, cell): (usize, &str)| {
            cell.starts_with(|character: char| character.is_ascii_digit())
                || (!cell.is_empty() && below.iter().any(|row| row.texts.get(column) == cell))
        };
        if self.told.is_none() && line.texts.iter().enumerate().any(is_like_data) {
            return refuse(line.offset, Doubt::Header);
        }
        Ok(Some(index))
    }

    fn picks_by_name(&self) -> bool {
        self.question
            .options
            .columns
            .iter()
            .any(|choice| matches!(choice, ColumnChoice::Name(_)))
    }

    /// Rule 6. The comment above the first row is the header if it names two ends, or if an option needs it.
    fn header_in_comment(&self) -> Option<Header<'s>> {
        let first = self.lines[self.start];
        let comment = self
            .sample
            .lines
            .iter()
            .rfind(|line| line.offset < first.offset && self.comments.is_comment(line))?;
        let text = comment.marked.as_ref()?.trim_start_matches(['#', '%', ' ']);
        let names: Texts = match self.sample.rows.dialect.delimiter {
            Delimiter::Byte(byte) => text.split(char::from(byte)).map(str::trim).collect(),
            Delimiter::Spaces => words(text).collect(),
        };
        let is_needed =
            self.picks_by_name() || (self.told.is_some() && self.grid.has_number(first));
        let is_header = names.len() == self.grid.width
            && (is_needed || named_ends(&names, Some(&self.lines)).is_some());
        is_header.then_some(Header::Comment(comment, names))
    }

    fn header(&self) -> Result<Header<'s>, Refusal> {
        if self.question.is_own && self.told == Some(true) {
            return Ok(Header::Row(0));
        }
        let mut row = None;
        if self.told != Some(false) {
            row = self.clear_header();
            if row.is_none() {
                if let Some(index) = self.short_header() {
                    return Ok(Header::ShortRow(index));
                }
                if let Some(header) = self.header_in_comment().filter(|_| self.start == 0) {
                    return Ok(header);
                }
                row = self
                    .header_of_text()?
                    .or(self.picks_by_name().then_some(self.start));
            }
        }
        let first = self.lines[0];
        match row {
            Some(index) => Ok(Header::Row(index)),
            None if self.start > 0 => refuse(first.offset, Doubt::LineAbove),
            None if self.told.is_none()
                && first.marked.is_none()
                && self.verdict(first, &self.below(0)) == Verdict::Doubt =>
            {
                refuse(first.offset, Doubt::Header)
            }
            None => Ok(Header::None),
        }
    }

    /// Gives `layout` its names and its first row. Returns where the header is.
    fn apply(
        &self,
        header: &Header<'s>,
        layout: &mut Layout<'_>,
    ) -> Result<Option<usize>, Refusal> {
        let width = self.grid.width;
        let has_guards = layout.has_guards;
        let names_in = |line: &'s Line| {
            line.texts
                .iter()
                .map(move |name| if has_guards { unguard(name) } else { name })
        };
        let (index, corner) = match *header {
            Header::None => {
                // Blank lines at the top are no missing values.
                let first = self
                    .sample
                    .lines
                    .iter()
                    .find(|line| line.width() > 0 && !self.comments.is_comment(line));
                layout.rows.start =
                    first.map_or(layout.rows.text.bytes().len(), |line| line.offset);
                layout.sizes = self.sizes();
                return Ok(None);
            }
            Header::Comment(line, ref names) => {
                layout.names = Some(names.clone());
                layout.rows.start = self.lines[0].offset;
                return Ok(Some(line.offset));
            }
            Header::Row(index) => (index, None),
            Header::ShortRow(index) => (index, Some("")),
        };
        let line = self.lines[index];
        layout.names = Some(
            corner
                .into_iter()
                .chain(names_in(line))
                .take(width)
                .collect(),
        );
        layout.repeated_header =
            (corner.is_none() && self.grid.has_word(line) && !self.question.is_own)
                .then(|| line.texts.iter().take(width).collect());
        layout.rows.start = line.end;
        let below = self.below(index);
        match below.split_first() {
            Some((second, _)) if self.question.options.units => {
                layout.units = names_in(second).take(width).collect();
                layout.rows.start = second.end;
            }
            Some((second, rest))
                if corner.is_none() && self.is_second_header(line, second, rest) =>
            {
                return refuse(second.offset, Doubt::SecondHeader);
            }
            _ => {}
        }
        Ok(Some(line.offset))
    }

    /// Rule 9. A second header is a row that would be a header itself, as units would, or that has an empty
    /// first cell under another.
    fn is_second_header(&self, header: &Line, second: &Line, rest: &[&Line]) -> bool {
        let has_corners = header.texts[0].is_empty()
            && second.texts[0].is_empty()
            && rest.iter().any(|line| !line.texts[0].is_empty());
        self.told.is_none()
            && !rest.is_empty()
            && second.marked.is_none()
            && (has_corners || self.verdict(second, rest) == Verdict::Header)
    }

    /// Rule 7. A first row may give the number of the others, and their width or a bound on their ids. In an
    /// `.edges` file with tabs it does not, since we write those.
    fn sizes(&self) -> Option<Sizes> {
        let first = self.lines.first().filter(|_| self.told.is_none())?;
        let numbers: Vec<u64> = first
            .texts
            .iter()
            .map(|text| whole(text)?.try_into().ok())
            .collect::<Option<_>>()?;
        let is_ours = self.question.is_list_file
            && self.sample.rows.dialect.delimiter == Delimiter::Byte(b'\t');
        let (rows, largest_id) = match numbers[..] {
            [0 | 1, ..] => return None,
            [rows, 2] if !self.question.is_graph() => (rows, u64::MAX),
            [vertices, edges] if self.question.is_graph() && !is_ours => (edges, vertices),
            [vertices, again, edges]
                if self.question.is_graph() && !is_ours && again == vertices =>
            {
                (edges, vertices)
            }
            _ => return None,
        };
        Some(Sizes {
            offset: first.offset,
            rows,
            largest_id,
        })
    }
}
