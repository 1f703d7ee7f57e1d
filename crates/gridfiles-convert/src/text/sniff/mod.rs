//! The first stage of reading: what the first rows of a text look like.
//!
//! The findings are plain facts, and do not depend on what the text is wanted for. A table and a
//! list are split by different rules, so there is a sample for each.

mod comments;
mod decimal;
mod delimiter;
mod sample;

use std::sync::Arc;

pub(crate) use self::comments::{Comments, Naming};
pub(crate) use self::decimal::{ColumnMarks, Marks, Seen};
pub(crate) use self::delimiter::{CANDIDATES, Cut, most_common};
pub(crate) use self::sample::{Sample, SampleRow};
use super::decode::Text;
use super::dialect::{Delimiter, Dialect, Style};
use super::rows::Rows;
use crate::model::{Context, Result, check_delimiter};

/// The delimiters to try on ragged rows. Spaces come last, since labels may contain them.
const RAGGED_DELIMITERS: [u8; 5] = *b"\t;,| ";

/// All that is known about a text before it is read.
pub(crate) struct Findings<'a> {
    pub(crate) comments: Comments,
    /// The first rows, split as a spreadsheet would split them.
    pub(crate) table: Sample<'a>,
    /// The first rows, split as a list of edges.
    pub(crate) list: Sample<'a>,
    /// The first rows, split in other ways. Evenness cannot find the delimiter of ragged rows, so
    /// these are sampled if no delimiter cuts the rows evenly, or if one may cut only their labels.
    pub(crate) alternatives: Vec<Sample<'a>>,
}

/// Samples `text`. `usual` is the delimiter of a table in which nothing is cut.
pub(crate) fn sniff<'a>(text: &Arc<Text<'a>>, usual: u8, cx: &Context) -> Result<Findings<'a>> {
    let declared = declared_delimiter(text.bytes());
    let given = cx.options().delimiter.or(declared);
    given.map(check_delimiter).transpose()?;
    let start = text.skip_lines(cx.options().skip_rows.max(declared.is_some().into()));
    let split = |usual: u8, style: Style| {
        let dialect = Dialect::new(given.unwrap_or(usual), style);
        let rows = Rows::new(text, dialect, cx).starting_at(start);
        match given {
            Some(_) => Ok((rows, Cut::Clear)),
            None => delimiter::find(rows),
        }
    };

    let (rows, cut) = split(usual, Style::Table)?;
    let table = Sample::take(rows, cut);

    let (mut rows, mut cut) = split(b' ', Style::List)?;
    let comments = Comments::read(&rows);
    if let Some(naming) = comments.naming {
        cut = Cut::Clear;
        rows.dialect.has_quotes = naming == Naming::Quoted;
        if cx.options().delimiter.is_none() && comments.is_above_tabs {
            rows.dialect.delimiter = Delimiter::Byte(b'\t');
        }
    }
    Ok(Findings {
        comments,
        list: Sample::take(rows, cut),
        alternatives: alternatives(&table, cx.options().delimiter.is_some()),
        table,
    })
}

fn alternatives<'a>(table: &Sample<'a>, is_delimiter_given: bool) -> Vec<Sample<'a>> {
    let own = table.rows.dialect;
    let mut dialects = Vec::new();
    if !is_delimiter_given && (!table.is_even() || table.has_uncut_values()) {
        dialects.extend(RAGGED_DELIMITERS.map(|byte| Dialect::new(byte, Style::Table)));
        dialects.retain(|&dialect| dialect != own && table.may_be_cut_by(dialect.delimiter));
    }
    if table.starts_with_count() && (own.is_spaced() || !is_delimiter_given) {
        dialects.push(Dialect::PHYLIP);
    }
    let take = |dialect| Sample::take(table.rows.with_dialect(dialect), Cut::Clear);
    dialects.into_iter().map(take).collect()
}

/// Excel names the delimiter on a first line, such as `sep=;`.
fn declared_delimiter(text: &[u8]) -> Option<u8> {
    let text = text.strip_prefix(b"\"").unwrap_or(text);
    match text.split_first_chunk::<4>()? {
        (key, [delimiter, b'\n' | b'\r' | b'"', ..]) if key.eq_ignore_ascii_case(b"sep=") => {
            check_delimiter(*delimiter).ok()
        }
        _ => None,
    }
}
