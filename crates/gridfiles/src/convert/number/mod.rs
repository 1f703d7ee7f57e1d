//! Numbers of any type: as bytes, as text, and from one type to another.

mod dtype;
pub(super) mod parse;
pub(super) mod print;
mod value;

pub use dtype::DType;
pub(super) use value::Number;
