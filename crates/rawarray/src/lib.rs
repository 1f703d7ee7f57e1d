#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod blocks;
mod codec;
mod compat;
mod edit;
mod element;
mod error;
mod file;
mod frames;
mod header;
mod read;
mod real;
mod view;
#[cfg(feature = "ndarray")]
mod with_ndarray;
mod write;

pub use blocks::Blocks;
pub use codec::Codec;
pub use compat::{RawArray, RawArrayFile, RawArrayType};
pub use edit::ArrayMut;
pub use element::{Element, ElementKind, ElementType, Record};
pub use error::Error;
pub use file::{ArrayFile, open, open_with};
pub use frames::{FrameWriter, measure_frames};
pub use gridfiles_io::{
    AtomicFile, ByteOrder, FileBytes, FileBytesMut, LimitError, Limits, Snapshot, Values,
    ValuesIter,
};
pub use header::{Header, has_signature};
pub use read::Reader;
pub use view::Array;
#[cfg(feature = "ndarray")]
pub use with_ndarray::{read_ndarray, save_ndarray, save_ndarray_with_metadata};
pub use write::{Writer, save, save_with_metadata};

// The crates whose types are in this one's API, in the versions that it uses.
pub use bytemuck;
#[cfg(feature = "half")]
pub use half;
#[cfg(feature = "ndarray")]
pub use ndarray;
#[cfg(feature = "num-complex")]
pub use num_complex;
