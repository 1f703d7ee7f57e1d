//! The public API, against bytes spelled out from the format's description and our readings of it.

mod access;
mod container;
mod definition;
mod elements;
mod limits;
#[cfg(feature = "ndarray")]
mod ndarray;
mod packing;
mod properties;
mod records;
mod support;
mod writer;
