//! The API of `rawarray` 0.1.4, on top of this crate's reader and writer.

mod array;
mod file;

use std::fmt::{Debug, Display};

pub use array::RawArray;
pub use file::RawArrayFile;

/// An element type of [`RawArray`]. Implement it, with no methods, for a structure of your own.
pub trait RawArrayType: Clone + Copy + Debug + Display + Send + Sync {
    /// The header's element type code. The default, 0, means a user-defined type.
    fn ra_type_code() -> u64 {
        crate::ElementKind::Record.code()
    }
}
