//! A table: an array if it is all numbers except for its labels, and otherwise records.
//!
//! The first rows suggest which columns are the array's. One pass then surveys every column, and
//! spools the values of those. Only if it shows that the first rows misled is there a second.
//! Records that go into memory are kept in the same pass. Other records are read in a second pass,
//! once their columns' types are known: the text is as compact a spool of their cells as any.

mod column;
mod comma;
mod read;
mod records;
mod report;
mod roles;
mod survey;
mod vectors;
mod write;

pub(super) use read::read;
pub(in crate::formats) use write::{write_array, write_records};
