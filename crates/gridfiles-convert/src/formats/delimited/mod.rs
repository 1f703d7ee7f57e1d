//! Delimited text: CSV, TSV and edge lists.
//!
//! The `text` layer turns all of these into rows of cells. What the rows are is decided here, from
//! their first few and from what is asked for: a `table` of numbers or records, a `list` of edges or
//! of pairs of points, or a `triangle` of distances.

mod choice;
mod list;
mod source;
mod table;
mod triangle;

use gridfiles_detect::Setting;

use self::source::{Delimited, Flavor};
pub(crate) use self::table::escape_cell;
use super::module::{Arrays, Graphs, Listing, LongText, Module, Rank, Records};

const READ_SETTINGS: &[Setting] = &[
    Setting::Delimiter,
    Setting::Decimal,
    Setting::Header,
    Setting::RowLabels,
    Setting::SkipRows,
    Setting::EmptyAsNan,
    Setting::Columns,
];

pub(super) const TABLE: Module = Module {
    open: Some(|origin, cx| {
        let flavor = if origin.is_guessed {
            Flavor::Any
        } else {
            Flavor::Table
        };
        Ok(Box::new(Delimited::open(origin, flavor, cx)?))
    }),
    read_settings: READ_SETTINGS,
    arrays: Some((
        Arrays {
            rank: Rank::Rows,
            has_labels: true,
        },
        table::write_array,
    )),
    records: Some((Records::TEXT, table::write_records)),
    long_text: LongText::Start,
    ..Module::DEFAULT
};

pub(super) const LIST: Module = Module {
    open: Some(|origin, cx| Ok(Box::new(Delimited::open(origin, Flavor::List, cx)?))),
    read_settings: READ_SETTINGS,
    graphs: Some((EDGES, list::write_graph)),
    ..Module::DEFAULT
};

const EDGES: Graphs = Graphs {
    has_edge_names: false,
    undirected: Some(Listing::AsStored),
    vertex_bytes: 0,
    ..Graphs::NODES_AND_EDGES
};
