//! NumPy's `.npy`: a signature, a version, a Python dictionary as text, and the elements.
//!
//! The elements are plain, so they are borrowed from the file. `dictionary` parses only as much of Python as NumPy
//! writes there, and `descr` maps its names of types to ours.

pub(crate) mod descr;
mod dictionary;
mod read;
mod write;

use super::module::{Arrays, Module, Rank};
use crate::model::Family::{Bool, Complex, Float, Float16, Opaque, Signed, Unsigned};

pub(super) const MODULE: Module = Module {
    open: Some(|origin, cx| Ok(Box::new(read::open(origin.bytes, cx)?))),
    types: &[Bool, Unsigned, Signed, Float16, Float, Complex, Opaque],
    arrays: Some((Arrays::unlabelled(Rank::Any), write::write)),
    frames: Some(write::FRAMES),
    ..Module::DEFAULT
};
