//! The options: their fields (`read` and `write`), and what is derived from their one table.

mod parsers;
mod read;
mod table;
mod write;

pub(crate) use parsers::check_written_delimiter;
pub use parsers::{Value, ValueKind};
pub use read::{ColumnChoice, Decimal, Mapper, ReadOptions};
pub(crate) use table::given_settings;
pub use table::{Declaration, Group, Options};
pub use write::{VertexOrder, WriteOptions};
