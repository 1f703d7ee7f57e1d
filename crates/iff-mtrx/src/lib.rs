#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod bits;
mod chunk;
mod definition;
mod document;
mod element;
mod error;
mod file;
mod grid;
mod header;
mod item;
mod names;
mod real;
mod record;
mod value;
mod view;
mod walk;
#[cfg(feature = "ndarray")]
mod with_ndarray;
mod write;

pub use chunk::{Chunk, ChunkId};
pub use definition::{ArrayDefinition, Bound, Definition, StructureDefinition};
pub use document::{Document, has_signature};
pub use element::{Element, ElementKind, ElementType};
pub use error::{Error, Warning};
pub use file::{MatrixFile, open, open_with};
pub use grid::Grid;
pub use gridfiles_io::{AtomicFile, ByteOrder, FileBytes, LimitError, Limits, Values, ValuesIter};
pub use header::Header;
pub use item::Item;
pub use record::{Record, Text};
pub use value::Value;
pub use view::Matrix;
#[cfg(feature = "ndarray")]
pub use with_ndarray::{read_ndarray, save_ndarray};
pub use write::{Writer, save};

// The crates whose types are in this one's API, in the versions that it uses.
#[cfg(feature = "ndarray")]
pub use ndarray;
