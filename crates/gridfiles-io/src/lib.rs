#![doc = include_str!("../README.md")]

mod atomic;
mod bytes;
mod growing;
#[cfg(unix)]
mod guard;
mod limits;
mod os;
mod owner;
pub mod support;
#[cfg(feature = "text")]
mod text;
mod values;
mod watch;

pub use atomic::AtomicFile;
pub use bytes::{FileBytes, FileBytesMut};

pub use growing::{Extent, Measure, Snapshot};
pub use limits::{Limit, LimitError, Limits};
#[cfg(feature = "text")]
pub use text::{Encoding, EncodingError, decode_text};
pub use values::{ByteOrder, Values, ValuesIter};
