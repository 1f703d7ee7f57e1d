//! Rule 2: the delimiter.

use std::collections::{HashMap, HashSet};

use super::grid::is_mostly;
use super::{Question, Refusal, SAMPLED, refuse};
use crate::model::{Doubt, check_delimiter};
use crate::text::{Delimiter, Dialect, Line, Rows, Sample};

/// The delimiters that are tried, in order. A space stands for any run of spaces and tabs.
pub(in crate::formats::delimited) const CANDIDATES: [u8; 5] = *b"\t;,| ";

/// Excel names the delimiter on a first line, such as `sep=;`.
pub(super) fn declared(text: &[u8]) -> Option<u8> {
    let text = text.strip_prefix(b"\"").unwrap_or(text);
    match text.split_first_chunk::<4>()? {
        (key, [delimiter, b'\n' | b'\r' | b'"', ..]) if key.eq_ignore_ascii_case(b"sep=") => {
            check_delimiter(*delimiter).ok()
        }
        _ => None,
    }
}

/// A sample for the `given` delimiter, or else for each one that the first rows have.
pub(super) fn sample_each<'a>(
    rows: Rows<'a>,
    given: Option<u8>,
    question: &Question<'_>,
) -> Vec<Sample<'a>> {
    let take = |byte: u8| {
        Sample::take(rows.with_dialect(Dialect {
            delimiter: byte.into(),
            ..rows.dialect
        }))
    };
    if let Some(byte) = given {
        return vec![take(byte)];
    }
    // This one also serves for a single column.
    let usual = usual(question);
    let mut samples = vec![take(usual)];
    for byte in CANDIDATES.into_iter().filter(|&byte| byte != usual) {
        let first = samples[0].bytes();
        if first.contains(&byte) || (byte == b' ' && first.contains(&b'\t')) {
            samples.push(take(byte));
        }
    }
    samples.sort_by_key(|sample| {
        CANDIDATES
            .iter()
            .position(|&byte| sample.rows.dialect.delimiter == byte.into())
    });
    samples
}

fn usual(question: &Question<'_>) -> u8 {
    if question.extension == Some(gridfiles_detect::Format::Csv) {
        b','
    } else {
        b'\t'
    }
}

/// How evenly a delimiter cuts the rows.
pub(super) struct Cut<'s> {
    /// The width of most rows.
    pub(super) width: usize,
    /// The lines that are no comments. If all are marked, these are those that may be rows.
    pub(super) lines: Vec<&'s Line>,
    /// The first of those that has the width.
    pub(super) start: usize,
}

impl<'s> Cut<'s> {
    pub(super) fn of(sample: &'s Sample<'_>) -> Self {
        let mut lines: Vec<&Line> = sample.unmarked().take(SAMPLED).collect();
        if lines.is_empty() {
            let marked = sample
                .lines
                .iter()
                .filter(|line| line.marked.is_some() && !line.has_lone_mark());
            lines.extend(marked.take(SAMPLED));
        }
        let mut tally: HashMap<usize, usize> = HashMap::new();
        for line in lines.iter().filter(|line| line.width() > 0) {
            *tally.entry(line.width()).or_default() += 1;
        }
        // Of equally common widths, this gives that of the last line, unless the first is no title.
        let first_width = lines
            .first()
            .filter(|line| line.cells().all(|cell| cell.is_numeral))
            .map(|line| line.width());
        let commonest = lines
            .iter()
            .map(|line| line.width())
            .max_by_key(|&width| (tally.get(&width), Some(width) == first_width));
        let width = commonest.unwrap_or(0);
        let start = lines
            .iter()
            .position(|line| line.width() == width)
            .unwrap_or(0);
        Self {
            width,
            lines,
            start,
        }
    }

    /// The lines from the first that has the width.
    pub(super) fn table(&self) -> &[&'s Line] {
        &self.lines[self.start..]
    }

    /// Returns true if those all have one width above 1.
    pub(super) fn is_even(&self) -> bool {
        self.width > 1 && self.table().iter().all(|line| line.width() == self.width)
    }

    /// Those lines but the first, which may be a header, if there are any more.
    fn body(&self) -> &[&'s Line] {
        let table = self.table();
        &table[usize::from(table.len() > 1)..]
    }

    fn columns_of_numbers(&self) -> usize {
        let is_numeric = |&column: &usize| {
            is_mostly(self.body().iter().map(|line| line.cell(column)), |cell| {
                cell.is_numeral
            })
        };
        (0..self.width).filter(is_numeric).count()
    }

    fn cuts_through_quotes(&self) -> bool {
        let is_cut = |line: &&Line| {
            line.fault.is_some()
                || line
                    .cells()
                    .any(|cell| !cell.is_quoted && cell.text.ends_with('"'))
        };
        self.lines.iter().any(is_cut)
    }

    /// Returns true if `other` cuts through quotes, or takes a row of numbers for a title, and this does not.
    fn explains_more_than(&self, other: &Self) -> bool {
        let starts_earlier = self.width == other.width
            && self.table()[0].offset < other.table()[0].offset
            && self.table()[0].cells().all(|cell| cell.is_numeral);
        !self.cuts_through_quotes() && (other.cuts_through_quotes() || starts_earlier)
    }

    fn has_quoted_column(&self) -> bool {
        (0..self.width).any(|column| self.body().iter().all(|line| line.cell(column).is_quoted))
    }
}

/// The delimiter is the first that gives the rows one width above 1. White space counts only for a graph,
/// or if it gives a column of numbers or of quoted cells.
pub(super) fn choose<'s, 'a>(
    samples: &'s [Sample<'a>],
    is_given: bool,
    question: &Question<'_>,
) -> Result<&'s Sample<'a>, Refusal> {
    if is_given {
        return Ok(&samples[0]);
    }
    let mut fitting: Vec<(&Sample<'a>, Cut<'s>)> = Vec::new();
    for sample in samples {
        let cut = Cut::of(sample);
        if !cut.is_even() {
            continue;
        }
        if sample.rows.dialect.is_spaced() && !question.is_graph() && !cut.has_quoted_column() {
            let numbers = cut.columns_of_numbers();
            let may_be_words = fitting.is_empty()
                && question.is_spreadsheet()
                && question.takes_records()
                && numbers < cut.width;
            if numbers == 0 || (may_be_words && cut.start > 0) {
                continue;
            }
            if may_be_words {
                return refuse(cut.table()[0].offset, Doubt::Spaces);
            }
        }
        fitting.push((sample, cut));
    }
    let are_worse: Vec<bool> = fitting
        .iter()
        .map(|(_, cut)| {
            fitting
                .iter()
                .any(|(_, other)| other.explains_more_than(cut))
        })
        .collect();
    let fitting: Vec<_> = fitting
        .iter()
        .zip(are_worse)
        .filter(|(_, is_worse)| !is_worse)
        .map(|(fit, _)| fit)
        .collect();
    let Some(((sample, cut), later)) = fitting.split_first() else {
        let mut faults = samples
            .iter()
            .flat_map(|sample| &sample.lines)
            .filter_map(|line| line.fault.as_ref());
        if let Some(fault) = faults.find(|fault| fault.is_limit()) {
            return Err(fault.clone().into());
        }
        return Ok(for_uneven_rows(samples, question));
    };
    let offset = cut.table()[0].offset;
    let delimiter = sample.rows.dialect.delimiter;
    if let Some((rival, _)) = later.iter().find(|(other, other_cut)| {
        is_rival(
            (delimiter, cut),
            (other.rows.dialect.delimiter, other_cut),
            question,
        )
    }) {
        let [one, other] =
            [delimiter, rival.rows.dialect.delimiter].map(|delimiter| format!("\"{delimiter}\""));
        return refuse(offset, Doubt::TwoDelimiters { one, other });
    }
    if delimiter == Delimiter::Byte(b',')
        && !question.is_graph()
        && may_be_one_number(cut, question)
    {
        return refuse(offset, Doubt::CommaInNumber);
    }
    Ok(sample)
}

/// A later delimiter is a rival if it gives more columns of numbers, or nothing else. White space is no
/// rival in a `.csv` or `.tsv`. It rivals a tab only in a list, if it gives nothing but numbers. It rivals any
/// other delimiter in a list if that seems to be a part of the names.
fn is_rival(
    (first, cut): (Delimiter, &Cut<'_>),
    (later, later_cut): (Delimiter, &Cut<'_>),
    question: &Question<'_>,
) -> bool {
    let is_spaced = later == Delimiter::Spaces;
    if is_spaced && question.is_spreadsheet() {
        return false;
    }
    let [numbers, later_numbers] = [cut, later_cut].map(Cut::columns_of_numbers);
    let gives_only_numbers = later_numbers == later_cut.width && numbers < cut.width;
    match first {
        Delimiter::Byte(b'\t') => is_spaced && question.is_graph() && gives_only_numbers,
        Delimiter::Byte(byte)
            if is_spaced && question.is_graph() && is_inside_names(byte, cut, later_cut) =>
        {
            true
        }
        _ => later_numbers > numbers || gives_only_numbers,
    }
}

/// Returns true if the second word of a row starts as a row does, up to the delimiter. So it is in
/// `gi|1 gi|2`, but not in `ash|Red Oak|4`.
fn is_inside_names(delimiter: u8, cut: &Cut<'_>, words: &Cut<'_>) -> bool {
    let starts: HashSet<&str> = cut.body().iter().map(|line| line.texts.get(0)).collect();
    let mut second_words = words.body().iter().map(|line| line.texts.get(1));
    second_words.any(|word| {
        word.split_once(char::from(delimiter))
            .is_some_and(|(start, rest)| starts.contains(start) && !rest.is_empty())
    })
}

/// Each line could be one number, and one is like `0,05`, or all are like `1,250` outside a `.csv`.
fn may_be_one_number(cut: &Cut<'_>, question: &Question<'_>) -> bool {
    let are_digits =
        |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let mut halves = cut.table().iter().map(|line| {
        let whole = line.texts.get(0);
        let fraction = line.texts.get(1);
        let before_point = fraction
            .split_once('.')
            .map(|(digits, _)| digits)
            .filter(|digits| digits.len() == 3);
        (
            whole.strip_prefix('-').unwrap_or(whole),
            before_point.unwrap_or(fraction),
        )
    });
    cut.width == 2
        && halves
            .clone()
            .all(|(whole, fraction)| are_digits(whole) && are_digits(fraction))
        && (halves
            .clone()
            .any(|(_, fraction)| fraction.len() > 1 && fraction.starts_with('0'))
            || (!question.is_spreadsheet()
                && halves.all(|(whole, fraction)| whole.len() <= 3 && fraction.len() == 3)))
}

/// If no delimiter fits, the text is one column, or its rows differ in length. In that case this gives the
/// delimiter that makes most rows widest, so that the error is about the right row.
fn for_uneven_rows<'s, 'a>(samples: &'s [Sample<'a>], question: &Question<'_>) -> &'s Sample<'a> {
    let mut widest = None;
    for sample in samples {
        let cut = Cut::of(sample);
        let is_cut = |line: &&Line| match sample.rows.dialect.delimiter {
            _ if line.width() < 2 => false,
            Delimiter::Spaces => {
                question.is_graph()
                    || line.cell(0).is_quoted
                    || line
                        .cells()
                        .skip(line.width() - 2)
                        .all(|cell| cell.is_numeral)
            }
            Delimiter::Byte(byte) => byte != b'|',
        };
        if !cut.is_even()
            && cut.lines.iter().any(is_cut)
            && widest.is_none_or(|(_, width)| cut.width > width)
        {
            widest = Some((sample, cut.width));
        }
    }
    let is_usual = |sample: &&Sample<'a>| sample.rows.dialect.delimiter == usual(question).into();
    widest
        .map(|(sample, _)| sample)
        .or(samples.iter().find(is_usual))
        .unwrap_or(&samples[0])
}
