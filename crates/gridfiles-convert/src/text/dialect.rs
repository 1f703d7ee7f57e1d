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

/// Where a kind of text comes from.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Style {
    /// Cells, which may be in quotes. A line that starts with `#` or `%` is split like any other, as it
    /// may be a row.
    Table,
    /// Bare words between any white space, where `%` starts a comment line.
    Words,
}

/// Where a lone `#` after white space starts a remark, which takes the rest of its line.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Remarks {
    None,
    /// Between cells that spaces separate. Inside a cell it is part of a name.
    BetweenCells,
    Anywhere,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Dialect {
    pub(crate) delimiter: Delimiter,
    pub(crate) style: Style,
    /// Whether a cell that starts with `"` is quoted, as in RFC 4180.
    pub(crate) has_quotes: bool,
    /// Whether a line that starts with `#` or `%` may be a comment, whose quotes need not pair up.
    pub(crate) has_comments: bool,
    pub(crate) remarks: Remarks,
    /// Whether a Python dictionary is one cell, from the third on.
    pub(crate) has_dictionaries: bool,
    /// How many characters the first cell has, if that is fixed. An indented line has no such cell.
    pub(crate) name_width: Option<usize>,
}

impl Dialect {
    pub(crate) fn new(delimiter: impl Into<Delimiter>, style: Style) -> Self {
        Self {
            delimiter: delimiter.into(),
            style,
            has_quotes: style == Style::Table,
            has_comments: true,
            remarks: Remarks::None,
            has_dictionaries: false,
            name_width: None,
        }
    }

    pub(crate) fn is_spaced(self) -> bool {
        self.delimiter == Delimiter::Spaces
    }
}
