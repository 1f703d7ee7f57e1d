#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod format;
mod setting;
#[doc(hidden)]
pub mod signature;
#[doc(hidden)]
pub mod table;

pub use format::{Format, ParseFormatError};
pub use setting::Setting;
