//! MGS: neighbour lists of bare ids, in one file or, in versions 1 and 2, in a pair.
//!
//! `read` gives the lists in order or in parts, and `index` gives any one of them. The plan has numbered and sorted the
//! edges before `write` gets them. `order` lends the format's own bisection to the plan.

mod index;
mod order;
mod read;
mod write;

use mgs::Version;

pub(crate) use self::order::order_by_bisection;
use super::ids::Ids;
use super::module::{Graphs, Listing, Module};
use crate::model::{Result, Setting, Usage, WriteOptions};

/// Neighbour lists of bare numbers.
const LISTS: Graphs = Graphs {
    ids: Ids::FromOne,
    has_names: false,
    has_edge_names: false,
    has_weights: false,
    needs_order: true,
    undirected: Some(Listing::BothEnds),
    ..Graphs::NODES_AND_EDGES
};

pub(super) const PLAIN: Module = Module {
    open: Some(|origin, cx| read::open(origin.bytes, cx)),
    read_settings: &[Setting::CgRevision, Setting::IdBytes],
    write_settings: &[
        Setting::Order,
        Setting::ToMgsVersion,
        Setting::ToIdBytes,
        Setting::Scheme,
        Setting::Huffman,
    ],
    graphs: Some((LISTS, write::write)),
    adapt: |module, options| require_version(options, false).map(|()| module),
    ..Module::DEFAULT
};

pub(super) const COMPRESSED: Module = Module {
    write_settings: &[
        Setting::Order,
        Setting::ToMgsVersion,
        Setting::ToIdBytes,
        Setting::Scheme,
        Setting::Window,
        Setting::Chunk,
    ],
    graphs: Some((
        Graphs {
            has_repeats: false,
            ..LISTS
        },
        write::write,
    )),
    ..PLAIN
};

pub(super) const PAIR: Module = Module {
    open: Some(|origin, cx| Ok(Box::new(read::open_pair(origin.bytes, origin.partner, cx)?))),
    read_settings: &[Setting::MgsVersion, Setting::IdBytes],
    write_settings: &[Setting::Order, Setting::ToMgsVersion, Setting::ToIdBytes],
    graphs: Some((
        Graphs {
            undirected: None,
            ..LISTS
        },
        write::write_pair,
    )),
    adapt: adapt_pair,
    ..Module::DEFAULT
};

fn adapt_pair(mut module: Module, options: &WriteOptions) -> Result<Module> {
    require_version(options, true)?;
    // Version 1 stores ids, and so keeps those that the graph has.
    if let Some((graphs, _)) = &mut module.graphs
        && options.mgs_version == Some(Version::V1)
    {
        graphs.ids = Ids::Positive;
    }
    Ok(module)
}

fn require_version(options: &WriteOptions, is_pair: bool) -> Result {
    if options.chunk_len.is_some()
        && options
            .mgs_version
            .is_some_and(|version| version != Version::V3_3)
    {
        return Err(Usage::ChunksBefore33.into());
    }
    if options
        .mgs_version
        .is_some_and(|version| version.is_pair() != is_pair)
    {
        return Err(Usage::MgsExtension.into());
    }
    Ok(())
}
