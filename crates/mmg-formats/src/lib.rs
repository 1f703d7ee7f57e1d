#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

pub mod dist;
mod element;
mod error;
#[cfg(feature = "ndarray")]
mod ndarray;
mod prefix;
pub mod repr;
#[cfg(feature = "sprs")]
mod sprs;

#[doc(no_inline)]
pub use dist::Dist;
pub use element::{Element, ElementType};
pub use error::Error;
pub use gridfiles_io::{AtomicFile, FileBytes, LimitError, Limits, Values};
#[doc(no_inline)]
pub use repr::Repr;
