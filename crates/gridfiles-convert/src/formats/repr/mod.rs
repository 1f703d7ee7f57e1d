//! mm-repr: a stack of matrices of one shape, dense or sparse.
//!
//! A dense file is an array over its bytes. A sparse one is an array of entries, so the work on it depends on those
//! and not on its shape. `frames` writes or appends one matrix at a time.

mod frames;
mod read;
mod write;

use super::module::{Arrays, Module, Rank};
use crate::model::{Family, Setting};

pub(super) const MODULE: Module = Module {
    open: Some(|origin, cx| Ok(Box::new(read::open(origin, cx)?))),
    read_settings: &[Setting::Salvage],
    write_settings: &[Setting::Sparse, Setting::MatrixPerRow],
    types: &[Family::Unsigned, Family::Float],
    arrays: Some((Arrays::unlabelled(Rank::AtMost(3)), write::write)),
    plain_layout: write::plain_layout,
    frames: Some(frames::FRAMES),
    ..Module::DEFAULT
};
