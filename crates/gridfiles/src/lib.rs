#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

#[cfg(feature = "convert")]
#[doc(inline)]
pub use gridfiles_convert::{
    self as convert, DataFile, convert_file, open, open_array, open_graph, open_with,
};
#[doc(inline)]
pub use gridfiles_detect::{Format, ParseFormatError};
pub use gridfiles_io::{
    AtomicFile, ByteOrder, FileBytes, FileBytesMut, Limit, LimitError, Limits, Values, ValuesIter,
};
// Inlining these in the docs would also copy in every crate that they re-export.
#[cfg(feature = "iff-mtrx")]
pub use iff_mtrx;
#[cfg(feature = "mapfile")]
pub use mapfile;
#[cfg(feature = "mgs")]
pub use mgs;
#[cfg(feature = "mmg-formats")]
pub use mmg_formats;
#[cfg(feature = "rawarray")]
pub use rawarray;

// The crates whose types are in this one's API, in the versions that it uses.
pub use bytemuck;
#[cfg(feature = "half")]
pub use half;
#[cfg(feature = "ndarray")]
pub use ndarray;
#[cfg(feature = "num-complex")]
pub use num_complex;
#[cfg(feature = "petgraph")]
pub use petgraph;
#[cfg(feature = "sprs")]
pub use sprs;
