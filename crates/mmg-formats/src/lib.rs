#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

pub mod dist;
mod element;
mod error;
mod prefix;
mod real;
pub mod repr;
mod stream;
#[cfg(feature = "ndarray")]
mod with_ndarray;
#[cfg(feature = "sprs")]
mod with_sprs;

#[doc(no_inline)]
pub use dist::Dist;
pub use element::{Element, ElementType};
pub use error::Error;
pub use gridfiles_io::{
    AtomicFile, ByteOrder, FileBytes, FileBytesMut, LimitError, Limits, Snapshot, Values,
    ValuesIter,
};
#[doc(no_inline)]
pub use repr::Repr;

// The crates whose types are in this one's API, in the versions that it uses.
#[cfg(feature = "ndarray")]
pub use ndarray;
#[cfg(feature = "sprs")]
pub use sprs;
