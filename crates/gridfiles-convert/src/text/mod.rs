//! The one reader of text: from bytes to rows of cells, and from cells to numbers.
//!
//! Reading has three steps. [`Text`] settles the encoding. [`Layout`] settles the delimiter, the
//! titles and the header on a sample of the first rows. [`scan`] then cuts the rest into blocks,
//! and has a [`Reading`] take each row, on all cores. What the cells mean is the reading's affair.
//!
//! A row is split in one of two ways, with the same result. `plain` takes a row of bare cells, and
//! finds its delimiters 64 bytes at a time. `general` takes any other: quotes, padding, comments.
//! Numbers have two ways too, in `digits` and in `parse`.
//!
//! Places are byte offsets. A line number is counted only when a message needs one.

mod cell;
mod decimal;
mod decode;
mod delimiter;
mod dialect;
mod digits;
mod fault;
mod general;
mod layout;
mod list_header;
mod marks;
mod numbers;
mod parse;
mod plain;
mod print;
mod row;
mod rows;
mod sample;
mod scan;
mod table_header;

pub(crate) use cell::{CellKind, guard_formula, is_amount, is_missing, is_number, unguard};
pub(crate) use decimal::detect_decimal;
pub(crate) use decode::{Text, is_space, words};
pub(crate) use delimiter::{CANDIDATES, detect_delimiter};
pub(crate) use dialect::{Delimiter, Dialect, Style};
pub(crate) use fault::Fault;
pub(crate) use layout::Layout;
pub(crate) use marks::{is_number_with, plain_number};
pub(crate) use numbers::{Inexact, Needs, NumberBlock, NumberRules, Numbers, Totals};
pub(crate) use parse::{number as parse_number, typed as parse_typed};
pub(crate) use print::{in_quotes, print_blocks};
pub(crate) use row::Row;
pub(crate) use rows::Rows;
#[cfg(test)]
pub(crate) use rows::Tuning;
pub(crate) use sample::Sample;
pub(crate) use scan::{Reading, scan};
