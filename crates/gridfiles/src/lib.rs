#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

#[cfg(feature = "convert")]
#[doc(inline)]
pub use gridfiles_convert::{self as convert, DataFile, convert_file, open, open_with};
#[doc(inline)]
pub use gridfiles_detect::{Format, ParseFormatError};
pub use gridfiles_io::{
    AtomicFile, ByteOrder, FileBytes, FileBytesMut, LimitError, Limits, Values,
};
#[cfg(feature = "iff-mtrx")]
#[doc(inline)]
pub use iff_mtrx;
#[cfg(feature = "mapfile")]
#[doc(inline)]
pub use mapfile;
#[cfg(feature = "mgs")]
#[doc(inline)]
pub use mgs;
#[cfg(feature = "mmg-formats")]
#[doc(inline)]
pub use mmg_formats;
#[cfg(feature = "rawarray")]
#[doc(inline)]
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
