#![doc = include_str!("../README.md")]

mod atomic;
mod bytes;
mod file_error;
mod limits;
mod os;
pub mod support;
mod values;

pub use atomic::AtomicFile;
pub use bytes::{FileBytes, FileBytesMut};
pub use file_error::FileError;
pub use limits::{LimitError, Limits};
pub use values::{ByteOrder, Values, ValuesIter};
