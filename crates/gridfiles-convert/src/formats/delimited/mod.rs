//! Delimited text: CSV, TSV and edge lists.
//!
//! Text is read in three stages. The `text` layer sniffs the first rows. `choose` decides from those
//! findings what the text is, and is the only place that guesses. One of three readers then follows
//! that interpretation: `table` for arrays and records, `list` for edges and pairs of points, and
//! `distances` for triangles and PHYLIP's matrices.

mod advice;
mod choose;
mod columns;
mod decimal;
mod distances;
mod interpretation;
mod list;
mod pairs;
mod source;
mod style;
mod table;

use self::choose::Flavor;
use self::source::Delimited;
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
    write_settings: &[Setting::Pairs, Setting::ToDelimiter, Setting::ToDecimal],
    adapt: |table, options| Ok(if options.pairs { PAIRS } else { table }),
    long_text: LongText::Start,
    ..Module::DEFAULT
};

pub(super) const LIST: Module = Module {
    open: Some(|origin, cx| Ok(Box::new(Delimited::open(origin, Flavor::List, cx)?))),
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
