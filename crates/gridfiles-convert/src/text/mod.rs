//! The one reader of text: from bytes to rows of cells, and from cells to numbers.
//!
//! [`Text`] decodes the bytes, and a [`Sample`] has the first rows. A format chooses
//! what those rows are. [`scan`] then cuts the text into blocks, and has a [`Reading`] take each
//! row, on all cores. This layer does not know what the cells mean.
//!
//! A row is split in one of two ways, with the same result. `plain` takes a row of bare cells, and
//! finds its delimiters 64 bytes at a time. `general` takes any other: quotes, padding, comments.
//! Numbers have two ways too, in `digits` and in `parse`.
//!
//! Places are byte offsets. A line number is counted only when a message needs one.

mod cell;
mod decode;
mod dialect;
mod digits;
mod fault;
mod general;
mod marks;
mod numbers;
mod parse;
mod plain;
mod print;
mod row;
mod rows;
mod sample;
mod scan;

pub(crate) use cell::{
    guard_formula, is_amount, is_blank, is_code, is_missing, is_number, starts_as_word, unguard,
};
pub(crate) use decode::{Text, decode, is_space, words};
pub(crate) use dialect::{Delimiter, Dialect, Remarks, Style};
pub(crate) use fault::Fault;
pub(crate) use marks::{Mark, is_ambiguous, number_with};
pub(crate) use numbers::{Inexact, Needs, NumberRules, Numbers, Totals};
pub(crate) use print::{in_quotes, print_blocks};
pub(crate) use row::Row;
pub(crate) use rows::Rows;
#[cfg(test)]
pub(crate) use rows::Tuning;
pub(crate) use sample::{Line, Sample, SampleCell};
pub(crate) use scan::{Reading, scan};
