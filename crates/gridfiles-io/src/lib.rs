#![doc = include_str!("../README.md")]

mod atomic;
mod bytes;
mod limits;
mod os;
pub mod support;
mod values;

pub use atomic::AtomicFile;
pub use bytes::{FileBytes, FileBytesMut};
pub use limits::{LimitError, Limits};
pub use values::{ByteOrder, Values, ValuesIter};
