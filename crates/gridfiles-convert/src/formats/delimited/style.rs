//! How cells are written: their delimiter, their decimal mark and their quotes.

use std::borrow::Cow;

use gridfiles_detect::Format;

use super::choose::CANDIDATES;
use crate::formats::sink::Sink;
use crate::model::{
    Context, DType, Decimal, FirstLoss, Graph, Loss, Number, Result, Setting, Texts, Unsuitable,
    Usage, Warning, check_written_delimiter,
};
use crate::text::{guard_formula, in_quotes, is_number, is_space, starts_as_word};

#[derive(Clone, Copy)]
pub(super) struct Style {
    pub(super) delimiter: u8,
    pub(super) decimal: Decimal,
}

impl Style {
    pub(super) fn of(sink: &Sink<'_, '_>) -> Result<Self> {
        let decimal = sink.options.decimal.unwrap_or(Decimal::Point);
        let delimiter = match (sink.options.delimiter, decimal) {
            (Some(b','), Decimal::Comma) => {
                return Err(Usage::SameMarks.into());
            }
            (Some(byte), _) => check_written_delimiter(byte)?,
            (None, _) if sink.format == Format::Tsv => b'\t',
            (None, Decimal::Point) => b',',
            (None, Decimal::Comma) => b';',
        };
        Ok(Self { delimiter, decimal })
    }

    #[inline]
    pub(super) fn print(self, number: Number, dtype: DType, text: &mut Vec<u8>) {
        let start = text.len();
        number.print(dtype, text);
        if self.decimal == Decimal::Comma {
            for point in text[start..].iter_mut().filter(|byte| **byte == b'.') {
                *point = b',';
            }
        }
    }
}

/// What to add to each id, in two's complement, so that the ids start where the options say.
pub(super) fn id_offset(graph: &Graph<'_>, sink: &Sink<'_, '_>) -> Result<u64> {
    let Some(first_id) = sink.options.first_id else {
        return Ok(0);
    };
    if graph.names.is_some() {
        sink.cx.warn(Warning::Unused(Setting::FirstId));
        return Ok(0);
    }
    let own_first = u64::from(graph.vertices.first() > 0 && !sink.extras.counts_from_zero);
    let last = graph.vertices.last().max(graph.columns.unwrap_or(0));
    if last
        .saturating_sub(own_first)
        .checked_add(first_id)
        .is_none()
    {
        return Err(Unsuitable::LargeId { id: last }.into());
    }
    Ok(first_id.wrapping_sub(own_first))
}

/// Returns true if a reader could take `text` for a number or a comment, split it, or trim it.
fn needs_quotes(text: &str) -> bool {
    let is_delimiter = |byte| byte != b' ' && CANDIDATES.contains(&byte);
    let is_special = |byte| is_delimiter(byte) || matches!(byte, b'"' | b'\n' | b'\r');
    let is_like_number = |text: &str| !starts_as_word(text.as_bytes()) && is_number(text);
    is_marked_or_padded(text)
        || text.bytes().any(is_special)
        || is_like_number(text)
        || (text.contains(' ') && text.split(' ').any(is_like_number))
}

fn is_marked_or_padded(text: &str) -> bool {
    text.starts_with(['#', '%']) || text.starts_with(is_space) || text.ends_with(is_space)
}

/// `text` as a cell between tabs that stays text in a spreadsheet, and in quotes only if it must be.
pub(crate) fn escape_cell(text: &str) -> Cow<'_, str> {
    let guarded = guard_formula(text);
    if guarded.starts_with('"')
        || guarded.contains(['\t', '\n', '\r'])
        || is_marked_or_padded(&guarded)
    {
        return Cow::Owned(in_quotes(&guarded));
    }
    guarded
}

/// Turns users' text into cells.
#[derive(Clone, Copy)]
pub(super) struct Escaper {
    delimiter: u8,
    /// Whether a row has only one cell.
    is_narrow: bool,
    /// scikit-bio reads labelled distances with any quotes left in their names.
    pub(super) quotes_least: bool,
}

impl Escaper {
    pub(super) fn new(width: u64, style: Style) -> Self {
        Self {
            delimiter: style.delimiter,
            is_narrow: width == 1,
            quotes_least: false,
        }
    }

    /// `text` must have no NUL.
    pub(super) fn cell(self, text: &str) -> Cow<'_, str> {
        if self.quotes_least {
            return escape_cell(text);
        }
        let guarded = guard_formula(text);
        let has_delimiter = guarded.as_bytes().contains(&self.delimiter);
        let would_be_blank = guarded.is_empty() && self.is_narrow;
        if needs_quotes(&guarded) || has_delimiter || would_be_blank {
            return in_quotes(&guarded).into();
        }
        guarded
    }

    /// A number that is copied as it is spelled.
    pub(super) fn number(self, text: &str) -> Cow<'_, str> {
        if text.as_bytes().contains(&self.delimiter) {
            in_quotes(text).into()
        } else {
            text.into()
        }
    }

    /// The cells for some names.
    pub(super) fn cells<'t>(
        self,
        names: impl Iterator<Item = &'t str>,
        loss: &mut FirstLoss,
        cx: &Context,
    ) -> Result<Texts> {
        let mut cells = Texts::default();

        for name in names {
            cells.push(&self.cell(&without_nul(name, loss, cx)?));
        }

        Ok(cells)
    }
}

/// Readers take a NUL for the sign of a damaged file.
pub(super) fn without_nul<'t>(
    text: &'t str,
    loss: &mut FirstLoss,
    cx: &Context,
) -> Result<Cow<'t, str>> {
    if !text.contains('\0') {
        return Ok(text.into());
    }
    loss.require_lossy(cx, || Loss::Nul {
        text: text.to_owned(),
    })?;
    Ok(text.replace('\0', "").into())
}
