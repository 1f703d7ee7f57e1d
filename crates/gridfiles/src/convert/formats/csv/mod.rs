//! CSV and TSV as spreadsheets save them.
//!
//! Opening settles the delimiter (`delimiter`), where the data starts (`layout`) and the decimal mark
//! (`decimal`), and then learns each column's type (`table`).

mod cell;
mod comma;
mod decimal;
mod delimiter;
mod header;
mod layout;
mod read;
mod rows;
mod sample;
mod table;
mod write;

pub(in crate::convert) use cell::guard_formula;
pub(super) use table::open;
pub(super) use write::{write_array, write_records};
