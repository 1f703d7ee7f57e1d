//! The rules by which text is split into cells.

use std::fmt;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Delimiter {
    Byte(u8),
    /// Any run of spaces and tabs.
    Spaces,
}

impl From<u8> for Delimiter {
    fn from(byte: u8) -> Self {
        match byte {
            b' ' => Self::Spaces,
            _ => Self::Byte(byte),
        }
    }
}

impl fmt::Display for Delimiter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Spaces => f.write_str("space"),
            Self::Byte(b'\t') => f.write_str("tab"),
            Self::Byte(byte) => char::from(byte).fmt(f),
        }
    }
}

/// Where a kind of text comes from, which decides what a `#` or a space can mean in it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Style {
    /// From spreadsheets. A row that starts with `# ` is still split, as it may be the header. A
    /// non-breaking space may separate thousands, so it separates no cells.
    Table,
    /// From programs, with a few words on each line. `#` and `%` start a comment line. Between
    /// spaces, a `#` can start a comment too. From the third cell on, a Python dictionary is one.
    List,
    /// Bare words, where `%` starts a comment line.
    Words,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Dialect {
    pub(crate) delimiter: Delimiter,
    pub(crate) style: Style,
    /// Whether a cell that starts with `"` is quoted, as in RFC 4180.
    pub(crate) has_quotes: bool,
    /// How many characters the first cell has, if that is fixed. An indented line has no such cell.
    pub(crate) name_width: Option<usize>,
}

impl Dialect {
    /// PHYLIP's own programs write a name in ten columns, where it may have spaces.
    pub(crate) const PHYLIP: Self = Self {
        delimiter: Delimiter::Spaces,
        style: Style::Table,
        has_quotes: false,
        name_width: Some(10),
    };

    pub(crate) fn new(delimiter: impl Into<Delimiter>, style: Style) -> Self {
        Self {
            delimiter: delimiter.into(),
            style,
            has_quotes: style != Style::Words,
            name_width: None,
        }
    }

    pub(crate) fn is_spaced(self) -> bool {
        self.delimiter == Delimiter::Spaces
    }

    pub(super) fn starts_comment_line(self, line: &str) -> bool {
        match (self.style, line.bytes().next()) {
            (_, Some(first)) if self.delimiter == Delimiter::Byte(first) => false,
            (Style::List, Some(b'#' | b'%')) | (Style::Words, Some(b'%')) => true,
            _ => false,
        }
    }
}
