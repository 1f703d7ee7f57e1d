#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

#[cfg(feature = "convert")]
pub mod convert;
mod format;

pub use format::{Format, ParseFormatError};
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
