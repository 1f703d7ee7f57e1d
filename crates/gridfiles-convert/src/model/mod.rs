//! The bottom layer: the three neutral shapes, numbers, options, errors and warnings.
//!
//! An [`Array`], a [`Graph`] and [`Records`] hold no data of their own. Each wraps a function that
//! hands its data to a visitor in blocks, so a transform is a wrapper around that function and a
//! conversion streams. A source that is costly to read, such as text, reads itself once into a
//! spool, and hands out the spool's blocks from then on.

mod array;
mod context;
mod data;
mod description;
mod dtype;
mod edge_spool;
mod edges;
mod element;
mod elements;
mod entries;
mod entry_spool;
mod extras;
mod graph;
mod keys;
mod names;
mod number;
mod options;
mod pick;
mod pipeline;
mod print;
mod records;
mod report;
mod run;
mod shared;
mod slice;
mod spool;
mod temp_file;
mod texts;
mod value_spool;
mod vertices;

pub use array::Order;
pub(crate) use array::{
    Array, Meaning, Visit, as_numbers, blocks, overlap, to_native, visit_native,
};
pub(crate) use context::{Context, FirstLoss, Losses, Progress, result_meter};
pub(crate) use data::{Content, Data, Request, Shape};
pub(crate) use description::Description;
pub use description::{Contents, Detail};
pub use dtype::DType;
pub(crate) use dtype::{Family, Kind};
pub(crate) use edge_spool::{EdgeSpool, PackedEdges};
pub(crate) use edges::{Edges, Survey, VisitEdges};
pub use element::Element;
pub(crate) use element::with_type;
pub(crate) use entries::{Entries, VisitEntries, is_increasing};
pub(crate) use entry_spool::EntrySpool;

pub(crate) use elements::{Elements, filling, make_little_endian, with_constant_size};
pub use extras::Metadata;
pub(crate) use extras::{EDGE_HEADINGS, Extras, Section, TableLayout};
pub(crate) use graph::{Direction, Graph, NarrowLists, VERTEX_BYTES};
pub(crate) use keys::{KeyRole, Keys, plain_id};
pub(crate) use run::{Run, with_outputs};

pub(crate) use names::{Names, ShortName};
pub(crate) use number::{Number, nearest_float};
pub use options::{
    ColumnChoice, Decimal, Declaration, Group, Mapper, Options, ReadOptions, Setting, Value,
    ValueKind, VertexOrder, WriteOptions,
};
pub(crate) use options::{check_delimiter, check_written_delimiter, given_settings};
pub use pick::Pick;
pub(crate) use pipeline::{feed_from, map_in_order, map_in_order_within, threads_within};

pub(crate) use print::{hexadecimal, print_whole, to_distinct_texts, with_digits};
pub(crate) use records::{
    Cell, ColumnType, NAME_BYTES, RecordSource, Records, Vector, VisitColumn, default_name,
};
pub use report::{
    Advice, Argument, Doubt, Error, Explain, Invalid, Listener, Loss, Message, Place, Unsuitable,
    Usage, Warning, escape_controls,
};
pub(crate) use report::{describe_shape, escape_where, quoted};
pub(crate) use shared::{get_or_make, lock};
pub(crate) use slice::Selection;
pub use slice::Slice;
pub(crate) use temp_file::TempFile;
pub(crate) use texts::STRING_BYTES;
pub use texts::Texts;
pub(crate) use value_spool::ValueSpool;
pub(crate) use vertices::{IdSet, Vertices};

pub(crate) type Result<T = (), E = Error> = std::result::Result<T, E>;

/// A visitor's answer to whether it wants more.
pub(crate) type Flow = std::ops::ControlFlow<()>;
pub(crate) const CONTINUE: Flow = Flow::Continue(());
pub(crate) const BREAK: Flow = Flow::Break(());
