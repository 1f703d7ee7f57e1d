//! A triangle of distances: lower or upper, ragged or padded, with or without its diagonal, labels,
//! a header and a line with the count.
//!
//! Ragged rows defeat the usual search for a delimiter and a header. So each way of reading the
//! first rows is tried, until one gives rows whose values grow or shrink by one (`detect`).

mod detect;
mod read;

pub(super) use detect::Triangle;
