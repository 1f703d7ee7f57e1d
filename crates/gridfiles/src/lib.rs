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
