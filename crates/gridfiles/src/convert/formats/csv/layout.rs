//! Tells a title and a header from the data below them, by the first rows.

use super::cell::{Kind, unguard};
use super::rows::Rows;
use crate::convert::context::{Context, Enough};
use crate::convert::{Error, Result, Warning};

const SAMPLE_ROWS: usize = 100;
const SAMPLE_CELLS: usize = 1 << 20;
const HEADER_OPTION: &str = "--header yes or --header no";

pub(super) struct Layout {
    /// The line on which the first row of data ends.
    pub(super) first_line: u64,
    pub(super) names: Option<Vec<String>>,
    pub(super) has_title: bool,
    /// The cells in a row.
    pub(super) width: usize,
}

struct Sample {
    line: u64,
    kinds: Vec<Kind>,
    /// The first of the row's numbers after its first cell, if they count up by one.
    counts_from: Option<u64>,
}

impl Sample {
    /// The cells up to the last that has something in it.
    fn extent(&self) -> usize {
        self.kinds.iter().rposition(|&kind| kind != Kind::Missing).map_or(0, |last| last + 1)
    }

    fn has(&self, kind: Kind, among: &[bool]) -> bool {
        self.kinds.iter().zip(among).any(|(&own, &is_among)| is_among && own == kind)
    }
}

fn sample(rows: &Rows<'_>, cx: &Context<'_>) -> Result<Vec<Sample>> {
    let (mut samples, mut cells, enough) = (Vec::new(), 0, Enough::default());
    enough.settle(rows.for_each(cx, |row| {
        let mut numbers = row.cells().skip(1).map(|cell| cell.parse::<u64>().ok());
        let counts_from = numbers.next().flatten().filter(|&first| {
            (1..).zip(numbers).all(|(step, number)| number == first.checked_add(step))
        });
        samples.push(Sample {
            line: row.line,
            kinds: row.cells().map(Kind::of).collect(),
            counts_from,
        });
        cells += row.cells().count();
        enough.stop_if(samples.len() == SAMPLE_ROWS || (cells > SAMPLE_CELLS && samples.len() > 3))
    }))?;
    Ok(samples)
}

impl Layout {
    pub(super) fn detect(rows: &Rows<'_>, cx: &Context<'_>) -> Result<Self> {
        let samples = sample(rows, cx)?;
        // The later rows are surely data.
        let body = &samples[samples.len() / 2..];
        let extent = body.iter().map(Sample::extent).max().ok_or(Error::Empty)?;
        let count = |column: usize, kind| {
            body.iter().filter(|row| row.kinds.get(column) == Some(&kind)).count()
        };
        let numeric: Vec<bool> = (0..extent)
            .map(|column| count(column, Kind::Number) >= count(column, Kind::Text).max(1))
            .collect();

        let (mut start, mut header) = preamble(&samples, &numeric, cx.read.header);
        if header.is_none()
            && start < samples.len()
            && is_header(&samples[start], &numeric, samples.len() - start, cx.read.header)?
        {
            (start, header) = (start + 1, Some(start));
        }
        let titles = header.unwrap_or(start);
        if titles > 0 {
            cx.warn(Warning::Reading(format!(
                "the text up to line {} was read as a title",
                samples[titles - 1].line
            )));
        }

        let data = &samples[start..];
        let agreeing = |row: &&Sample| {
            data.iter().filter(|other| other.kinds.len() == row.kinds.len()).count()
        };
        let mut names =
            header.map(|header| read_names(rows, samples[header].line, cx)).transpose()?;
        let width = data.iter().rev().max_by_key(agreeing).map_or(extent, |row| row.kinds.len());
        if let Some(names) = &mut names {
            // R leaves the corner above its row labels out.
            if names.len() + 1 == width && width == extent {
                names.insert(0, String::new());
            }
            names.resize(names.len().max(width), String::new());
        }
        let named = names
            .as_ref()
            .and_then(|names| names.iter().rposition(|name| !name.is_empty()))
            .map_or(0, |last| last + 1);
        Ok(Self {
            first_line: data.first().map_or(u64::MAX, |row| row.line),
            names,
            has_title: titles > 0,
            width: width.max(named),
        })
    }
}

/// How many rows come before the data, and which of them names the columns.
fn preamble(
    samples: &[Sample],
    numeric: &[bool],
    has_header: Option<bool>,
) -> (usize, Option<usize>) {
    let extent = numeric.len();
    let is_wide =
        |row: &Sample| row.extent() >= extent || (extent > 2 && row.extent() + 1 == extent);
    let mut start = 0;
    if numeric.contains(&true) {
        for (index, row) in samples.iter().enumerate() {
            let is_note =
                row.extent() < extent && (row.kinds[0] == Kind::Text || row.extent() == 1);
            // A row that is all missing values is data, unless it is shorter than the data.
            let is_text = !row.has(Kind::Number, numeric)
                && (row.has(Kind::Text, numeric)
                    || row.kinds.len() < extent
                    || (row.extent() == 1
                        && !row.has(Kind::Missing, &numeric[..1])
                        && index == start));
            match (is_text, is_note) {
                (true, _) if has_header == Some(false) && is_wide(row) => break,
                (true, _) => start = index + 1,
                (false, true) => {}
                (false, false) => break,
            }
        }
    } else {
        let first_wide = samples.iter().position(is_wide).unwrap_or(0);
        start = first_wide + usize::from(has_header != Some(false));
    }
    (
        start,
        start.checked_sub(1).filter(|&last| has_header != Some(false) && is_wide(&samples[last])),
    )
}

/// Whether a first row that has numbers in it is a header all the same.
fn is_header(
    row: &Sample,
    numeric: &[bool],
    rows: usize,
    has_header: Option<bool>,
) -> Result<bool> {
    if let Some(has_header) = has_header {
        return Ok(has_header);
    }
    let ambiguous = |cause: &str| {
        Err(Error::Ambiguous { line: row.line, cause: cause.to_owned(), option: HEADER_OPTION })
    };
    let has_labels = numeric.first() == Some(&false);
    match (row.kinds[0], row.counts_from) {
        _ if rows < 2 || row.kinds.len() < 2 => Ok(false),
        // An empty corner above labels, or above pandas' own numbering.
        (Kind::Missing, counts_from)
            if (has_labels && numeric[1..].contains(&true) && row.kinds.len() > 2)
                || counts_from == Some(0) =>
        {
            Ok(true)
        }
        _ if row.has(Kind::Text, numeric) => ambiguous(
            "this row has text above numbers, and numbers too, so it may be a header or faulty data",
        ),
        (Kind::Text, Some(1800..=2200)) if row.kinds.len() > 2 => {
            ambiguous("this row counts years, so it may be a header or data")
        }
        _ => Ok(false),
    }
}

fn read_names(rows: &Rows<'_>, line: u64, cx: &Context<'_>) -> Result<Vec<String>> {
    let (mut names, enough) = (Vec::new(), Enough::default());
    enough.settle(rows.for_each(cx, |row| {
        names = row.cells().map(|cell| unguard(cell).to_owned()).collect();
        enough.stop_if(row.line >= line)
    }))?;
    // NumPy's `savetxt` puts this before its header.
    match names.first().map(String::as_str) {
        Some("#") if rows.delimiter == b' ' => drop(names.remove(0)),
        Some(first) => names[0] = first.strip_prefix("# ").unwrap_or(first).to_owned(),
        None => {}
    }
    Ok(names)
}
