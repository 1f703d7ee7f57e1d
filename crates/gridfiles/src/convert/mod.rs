//! Looking into a file of any format, and converting it to any other. Needs the feature `convert`.
//!
//! Data passes through one of three neutral shapes: a dense array, a graph (which is also a sparse
//! matrix) or records. What would change a value or drop data is refused unless
//! [`WriteOptions::lossy`] is set; what is beside the values is kept where the target can hold it,
//! and otherwise dropped with a [`Warning`].
//!
//! ```
//! use gridfiles::Format;
//! use gridfiles::convert::{Input, WriteOptions};
//!
//! let table = "x;y\n1,5;2\n3;4,25\n";
//! let mut json = Vec::new();
//! Input::new(table.as_bytes(), Format::Csv).write(&mut json, Format::Json, &WriteOptions::default())?;
//!
//! assert_eq!(json, b"[\n{\"x\":1.5,\"y\":2.0},\n{\"x\":3.0,\"y\":4.25}\n]\n");
//! # Ok::<(), gridfiles::convert::Error>(())
//! ```
//!
//! Messages name the options by the flags that set them in the `gridfiles` command, which are
//! the fields of [`ReadOptions`] and [`WriteOptions`].

mod array;
mod context;
mod data;
mod error;
mod formats;
mod graph;
mod input;
mod look;
mod number;
mod options;
mod records;
mod text;

pub use error::{Error, Warning};
pub use input::Input;
pub use look::{Contents, Detail, Excerpt, Raster, Summary};
pub use number::DType;
pub use options::{Decimal, ReadOptions, WriteOptions};

type Result<T = ()> = std::result::Result<T, Error>;
