#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod format;

pub mod signature;

pub use format::{Format, ParseFormatError};
