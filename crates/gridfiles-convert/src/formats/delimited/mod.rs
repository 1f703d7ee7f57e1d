//! Delimited text: CSV, TSV and edge lists.
//!
//! Text is read in three stages. The `text` layer samples the first rows. `choose` applies a closed list of
//! rules to that sample, and gives one interpretation or one error. One of three readers then follows the
//! interpretation, and fails at a row that contradicts it: `table` for arrays and records, `list` for edges
//! and pairs of points, and `distances` for triangles and PHYLIP's matrices.

mod choose;
mod columns;
mod counter;
mod distances;
mod interpretation;
mod layout;
mod list;
mod pairs;
mod source;
mod style;
mod table;

use self::source::Delimited;
pub(crate) use self::source::is_in_doubt;
pub(crate) use self::style::escape_cell;
use super::module::{Arrays, Graphs, Listing, LongText, Module, Rank, Records};
use crate::model::Setting;

const READ_SETTINGS: &[Setting] = &[
    Setting::Delimiter,
    Setting::Decimal,
    Setting::Header,
    Setting::RowLabels,
    Setting::SkipRows,
    Setting::EmptyAsNan,
    Setting::Columns,
    Setting::Comments,
    Setting::Units,
    Setting::Matrix,
];

pub(super) const TABLE: Module = Module {
    open: Some(|origin, cx| Ok(Box::new(Delimited::open(origin, cx)?))),
    read_settings: READ_SETTINGS,
    arrays: Some((
        Arrays {
            rank: Rank::Rows,
            has_labels: true,
        },
        table::write_array,
    )),
    records: Some((
        Records {
            are_spelled: true,
            ..Records::TEXT
        },
        table::write_records,
    )),
    write_settings: &[Setting::Pairs, Setting::ToDelimiter, Setting::ToDecimal],
    adapt: |table, options| Ok(if options.pairs { PAIRS } else { table }),
    long_text: LongText::Start,
    ..Module::DEFAULT
};

pub(super) const LIST: Module = Module {
    open: TABLE.open,
    read_settings: READ_SETTINGS,
    write_settings: &[Setting::FirstId],
    graphs: Some((EDGES, list::write_graph)),
    long_text: LongText::Start,
    ..Module::DEFAULT
};

/// A table that is written with a row for each edge.
const PAIRS: Module = Module {
    write_settings: &[
        Setting::Pairs,
        Setting::ToDelimiter,
        Setting::ToDecimal,
        Setting::FirstId,
    ],
    graphs: Some((
        Graphs {
            is_rectangular: true,
            undirected: Some(Listing::Once),
            ..EDGES
        },
        pairs::write,
    )),
    ..Module::DEFAULT
};

const EDGES: Graphs = Graphs {
    has_edge_names: false,
    undirected: Some(Listing::AsStored),
    vertex_bytes: 0,
    ..Graphs::NODES_AND_EDGES
};
