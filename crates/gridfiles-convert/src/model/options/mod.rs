//! The options. Each is a field of `ReadOptions` or of `WriteOptions`, and a row of `table`.
//!
//! `ReadOptions` says what data to take from the input, and what the work may cost. `WriteOptions`
//! says how to store that data.

mod declaration;
mod read;
mod table;
mod values;
mod write;

pub(crate) use declaration::given_settings;
pub use declaration::{Declaration, Group, Options, Setting};
pub use read::{ColumnChoice, Decimal, Mapper, ReadOptions};
pub use values::{Value, ValueKind};
pub(crate) use values::{check_delimiter, check_written_delimiter};
pub use write::{VertexOrder, WriteOptions};
