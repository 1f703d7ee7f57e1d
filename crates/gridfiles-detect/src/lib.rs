#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod format;
mod options;
mod setting;
#[doc(hidden)]
pub mod signature;

pub use format::{Format, ParseFormatError};
pub use setting::Setting;
