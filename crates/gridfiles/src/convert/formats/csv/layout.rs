//! Where the data starts, how wide it is and what its columns are called.

use super::cell::unguard;
use super::header::{Preamble, Rules};
use super::rows::Rows;
use super::sample::{Body, Sample, most_common};
use crate::convert::context::{Context, Enough};
use crate::convert::{Error, Result, Warning};

pub(super) struct Layout {
    /// The line after the titles and the header.
    pub(super) first_line: u64,
    pub(super) names: Option<Vec<String>>,
    /// The row above the data is one cell, with no delimiter to show that there are more.
    pub(super) has_lone_heading: bool,
    /// The cells in a row.
    pub(super) width: usize,
}

impl Layout {
    pub(super) fn detect(rows: &Rows<'_>, cx: &Context<'_>) -> Result<Self> {
        let samples = &Sample::take(rows, cx)?;
        if samples.is_empty() {
            return Err(Error::Empty);
        }
        let body = &Body::of(samples);
        let rules = Rules {
            samples,
            body,
            has_header: cx.read.header,
            is_spaced: rows.delimiter == b' ',
        };
        let preamble = rules.preamble()?;
        warn_of_skipped(samples, &preamble, cx);

        let (above, data) = samples.split_at(preamble.data_start);
        let widths = data.iter().filter(|row| !row.is_comment).map(Sample::width);
        let width = most_common(widths).map_or(body.extent(), |(width, _)| width);
        let header = preamble.header.map(|header| &samples[header]);
        let mut names = header
            .map(|header| read_names(rows, header.line, cx))
            .transpose()?;
        if let Some(names) = &mut names {
            // R leaves out the cell above its row labels.
            if names.len() + 1 == width && width == body.extent() {
                names.insert(0, String::new());
            }
        }
        Ok(Self {
            first_line: above.last().map_or(1, |row| row.line + 1),
            names,
            has_lone_heading: above
                .last()
                .is_some_and(|row| row.width() == 1 && !row.is_comment),
            width: width.max(header.map_or(0, Sample::extent)),
        })
    }
}

fn warn_of_skipped(samples: &[Sample], preamble: &Preamble, cx: &Context<'_>) {
    let warn = |text| cx.warn(Warning::Reading(text));
    let &Preamble { header, data_start } = preamble;
    let titles = &samples[..header.unwrap_or(data_start)];
    if let Some(title) = titles.iter().rfind(|row| !row.is_comment) {
        warn(format!(
            "the text up to line {} was read as a title",
            title.line
        ));
    }
    if header.is_some_and(|header| header + 1 < data_start) {
        let line = samples[data_start - 1].line;
        warn(format!(
            "the text below the header, up to line {line}, was passed over as units"
        ));
    }
    if data_start == samples.len() {
        warn("there is no data below the header".to_owned());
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
