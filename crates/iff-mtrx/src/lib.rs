#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod bits;
mod chunk;
mod definition;
mod document;
mod element;
mod error;
mod grid;
mod header;
mod item;
#[cfg(feature = "ndarray")]
mod ndarray;
mod value;
mod view;
mod walk;
mod write;

pub use chunk::{Chunk, ChunkId};
pub use definition::{ArrayDefinition, Bound, Definition, StructureDefinition};
pub use document::{Document, has_signature};
pub use element::{Element, ElementKind, ElementType};
pub use error::{Error, Warning};
pub use grid::Grid;
pub use gridfiles_io::{AtomicFile, FileBytes, LimitError, Limits, Values};
pub use header::Header;
pub use item::Item;
pub use value::Value;
pub use view::Matrix;
pub use write::{Writer, save};
