//! Where the data starts, how wide it is and what its columns are called.

use super::cell::unguard;
use super::rows::Rows;
use super::sample::{Preamble, Sample, most_common};
use super::{list_header, table_header};
use crate::model::{Context, Error, Result, Texts};

#[derive(Clone)]
pub(crate) struct Layout<'a> {
    /// The rows after the titles and the header.
    pub(crate) rows: Rows<'a>,
    /// The first of those rows, but no comments.
    pub(crate) samples: Vec<Sample>,
    /// Whether `samples` has all the rows.
    pub(crate) is_all_sampled: bool,
    /// The header's cells. Row labels that it leaves out have an empty one.
    pub(crate) names: Option<Vec<String>>,
    /// The row above the data is one cell, with no delimiter to show that there are more.
    pub(crate) has_lone_heading: bool,
    /// The cells in a row.
    pub(crate) width: usize,
}

impl<'a> Layout<'a> {
    /// The layout of a table, in which text above numbers is a header.
    pub(crate) fn of_table(rows: &Rows<'a>, cx: &Context) -> Result<Self> {
        let (samples, is_all) = Sample::take(rows)?;
        if samples.is_empty() {
            return Err(Error::Empty);
        }
        let (preamble, extent) = table_header::find(&samples, rows, cx)?;
        let header_extent = preamble.header_extent(&samples);
        let mut layout = Self::new(rows, samples, is_all, &preamble, cx);
        let widths = layout.samples.iter().map(Sample::width);
        let width = most_common(widths).map_or(extent, |(width, _)| width);
        layout.width = width.max(header_extent);
        Ok(layout)
    }

    /// The layout of a list, in which text may be data as well. `has_header` overrides the options,
    /// and `is_header` knows the usual headings.
    pub(crate) fn of_list(
        rows: &Rows<'a>,
        has_header: Option<bool>,
        is_header: fn(&Texts) -> bool,
        cx: &Context,
    ) -> Result<Self> {
        let (samples, is_all) = Sample::take(rows)?;
        let preamble = list_header::find(&samples, has_header, is_header, rows, cx);
        let header_extent = preamble.header_extent(&samples);
        let mut layout = Self::new(rows, samples, is_all, &preamble, cx);
        let extents = layout.samples.iter().map(Sample::extent);
        let width = most_common(extents).map_or(0, |(width, _)| width);
        layout.width = width.max(header_extent);
        Ok(layout)
    }

    fn new(
        rows: &Rows<'a>,
        mut samples: Vec<Sample>,
        is_all_sampled: bool,
        preamble: &Preamble,
        cx: &Context,
    ) -> Self {
        warn_of_skipped(&samples, preamble, rows, cx);
        let names = preamble.header.map(|header| {
            let corner = preamble.lacks_corner.then(String::new);
            corner
                .into_iter()
                .chain(names_in(&samples[header]))
                .collect()
        });
        let last_above = samples.drain(..preamble.data_start).next_back();
        samples.retain(|row| !row.is_comment);
        Self {
            rows: rows.starting_at(last_above.as_ref().map_or(rows.start, |row| row.end)),
            samples,
            is_all_sampled,
            names,
            has_lone_heading: last_above.is_some_and(|row| row.width() == 1 && !row.is_comment),
            width: 0,
        }
    }

    /// A column's heading, or nothing.
    pub(crate) fn name(&self, column: usize) -> &str {
        let name = self.names.as_ref().and_then(|names| names.get(column));
        name.map_or("", String::as_str)
    }
}

fn names_in(header: &Sample) -> impl Iterator<Item = String> {
    header.cells.iter().enumerate().map(|(column, cell)| {
        // NumPy's `savetxt` puts this before its header.
        let uncommented = cell.strip_prefix("# ").filter(|_| column == 0);
        unguard(uncommented.unwrap_or(cell)).to_owned()
    })
}

fn warn_of_skipped(samples: &[Sample], preamble: &Preamble, rows: &Rows<'_>, cx: &Context) {
    let &Preamble {
        header, data_start, ..
    } = preamble;
    let titles = &samples[..header.unwrap_or(data_start)];
    if let Some(title) = titles.iter().rfind(|row| !row.is_comment) {
        let line = rows.text.line_at(title.offset);
        cx.warn_of_reading(format!("the text up to line {line} was read as a title"));
    }
    if header.is_some_and(|header| header + 1 < data_start) {
        let line = rows.text.line_at(samples[data_start - 1].offset);
        cx.warn_of_reading(format!(
            "the text below the header, up to line {line}, was skipped as units"
        ));
    }
}
