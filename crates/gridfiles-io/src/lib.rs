#![doc = include_str!("../README.md")]

mod atomic;
mod bytes;

mod limits;
mod os;
pub mod support;
#[cfg(feature = "text")]
mod text;
mod values;

pub use atomic::AtomicFile;
pub use bytes::{FileBytes, FileBytesMut};

pub use limits::{Limit, LimitError, Limits};
#[cfg(feature = "text")]
pub use text::{Encoding, EncodingError, decode_text};
pub use values::{ByteOrder, Values, ValuesIter};
