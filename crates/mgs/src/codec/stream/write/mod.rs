//! Encodes CS.
//!
//! `encode` gathers lists into a `batch`. For each list, `references` finds the few earlier ones that
//! are worth trying as its source. Version 3.2 then has `search` choose a record by its bits, with
//! `copy` and `body`. Version 3.3 has `coded` choose one by its price, and `chunks` lays out the file.

mod batch;
mod body;
mod chunks;
mod coded;
mod copy;
mod encode;
mod references;
mod search;

pub(crate) use encode::Encoder;
