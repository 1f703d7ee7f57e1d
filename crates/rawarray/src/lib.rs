#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod blocks;
mod codec;
mod compat;
mod edit;
mod element;
mod error;
mod header;
#[cfg(feature = "ndarray")]
mod ndarray;
mod view;
mod write;

pub use blocks::Blocks;
pub use codec::Codec;
pub use compat::{RawArray, RawArrayFile, RawArrayType};
pub use edit::ArrayMut;
pub use element::{Element, ElementKind, ElementType, Record};
pub use error::Error;
pub use gridfiles_io::{
    AtomicFile, ByteOrder, FileBytes, FileBytesMut, LimitError, Limits, Values,
};
pub use header::{Header, has_signature};
pub use view::Array;
pub use write::{Writer, save};
