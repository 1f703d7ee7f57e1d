//! MTRX: nested arrays of numbers are an array, and anything else is records.
//!
//! `read` picks one matrix of the file, and `rows` gives the cells of one that is no plain array. The chunks that
//! only MTRX holds become entries of the metadata, which `write` turns back into chunks.

mod extras;
mod read;
mod rows;
mod types;
mod write;

use super::module::{Arrays, Module, Rank, Records};
use crate::model::{Family, Setting};

pub(super) const MODULE: Module = Module {
    open: Some(|origin, cx| Ok(Box::new(read::open(origin.bytes, cx)?))),
    read_settings: &[Setting::Item],
    types: &[Family::Unsigned, Family::Signed, Family::Float],
    arrays: Some((Arrays::unlabelled(Rank::Any), write::write_array)),
    records: Some((RECORDS, write::write_records)),
    ..Module::DEFAULT
};

const RECORDS: Records = Records {
    has_missing: false,
    prefers_arrays: true,
    are_spelled: false,
};
