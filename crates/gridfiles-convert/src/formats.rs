//! A source, a sink or both for each format. This file alone knows them all.
//!
//! A new format is a row in the table of `gridfiles-detect`, and an arm in [`open`] and in
//! [`sinks`]. Both match on every module, and the sinks are held against the table while
//! compiling, so a step that is forgotten does not build.

mod cfl;
mod delimited;
mod dist;
mod dot;
mod json;
mod map;
mod mgs;
mod mmg;
mod mtrx;
mod mtx;
mod npy;
mod ra;
mod repr;
mod sink;
mod source;

use gridfiles_detect::Format;
use gridfiles_detect::table::{self, Module, Row};

pub(crate) use self::delimited::escape_cell;
use self::delimited::{Delimited, Flavor};
pub(crate) use self::npy::descr;
pub(crate) use self::sink::{PlainLayout, Sink};
pub use self::source::Parts;
pub(crate) use self::source::{Origin, Source};
use crate::model::{Array, Content, Context, Error, Graph, Records, Result, WriteOptions};

pub(crate) fn open<'a>(origin: Origin<'a>, cx: &Context) -> Result<Box<dyn Source<'a> + 'a>> {
    let Origin { format, bytes, .. } = origin;
    let module = table::row(format).module;
    // Unlike a format's other options, this one is given to leave data out.
    if !cx.options().columns.is_empty() && !matches!(module, Module::Table | Module::EdgeList) {
        cx.warn_of_reading(format!(
            "--columns picks from delimited text, so all of this {format} file was read"
        ));
    }
    Ok(match module {
        Module::RawArray => Box::new(ra::open(bytes, cx)?),
        Module::MmRepr => Box::new(repr::open(bytes, cx)?),
        Module::MmDist => Box::new(dist::open(bytes, cx)?),
        Module::Map => Box::new(map::open(bytes, cx)?),
        Module::Mgs => mgs::open(bytes, cx)?,
        Module::MgsPair => Box::new(mgs::open_pair(bytes, origin.partner, cx)?),
        Module::Mtrx => Box::new(mtrx::open(bytes, cx)?),
        Module::Cfl => Box::new(cfl::open(bytes, origin.partner, cx)?),
        Module::Npy => Box::new(npy::open(bytes, cx)?),
        Module::Table if origin.is_guessed => Box::new(Delimited::open(origin, Flavor::Any, cx)?),
        Module::Table => Box::new(Delimited::open(origin, Flavor::Table, cx)?),
        Module::EdgeList => Box::new(Delimited::open(origin, Flavor::List, cx)?),
        Module::MatrixMarket => Box::new(mtx::open(bytes, cx)?),
        Module::Dot | Module::Json => {
            let cause = format!("{format} is only written");
            return Err(Error::unsuitable(cause, "it cannot be an input"));
        }
    })
}

/// What `format` holds under `options`. Fails if they ask for a layout that it lacks.
pub(crate) fn capabilities(format: Format, options: &WriteOptions) -> Result<Row> {
    let row = table::row(format);
    match row.module {
        Module::Mgs | Module::MgsPair => mgs::capabilities(row, options),
        _ => Ok(row),
    }
}

/// The layout of an array that has been made to fit the row of `format`, if that is plain.
pub(crate) fn plain_layout(
    array: &Array<'_>,
    format: Format,
    options: &WriteOptions,
    cx: &Context,
) -> Result<Option<PlainLayout>> {
    if options.sparse || options.codec.unwrap_or_default() != rawarray::Codec::Plain {
        return Ok(None);
    }
    match table::row(format).module {
        Module::RawArray => ra::plain_layout(array, options).map(Some),
        Module::MmRepr => repr::plain_layout(array, options, cx).map(Some),
        Module::MmDist => dist::plain_layout(array).map(Some),
        _ => Ok(None),
    }
}

/// A module's sink for each shape that its formats hold.
struct Sinks {
    array: Option<fn(&Array<'_>, &mut Sink<'_, '_>) -> Result>,
    graph: Option<fn(&Graph<'_>, &mut Sink<'_, '_>) -> Result>,
    records: Option<fn(&Records<'_>, &mut Sink<'_, '_>) -> Result>,
}

const fn sinks(module: Module) -> Sinks {
    let mut sinks = Sinks {
        array: None,
        graph: None,
        records: None,
    };
    match module {
        Module::RawArray => sinks.array = Some(ra::write),
        Module::MmRepr => sinks.array = Some(repr::write),
        Module::MmDist => sinks.array = Some(dist::write),
        Module::Map => sinks.graph = Some(map::write),
        Module::Mgs => sinks.graph = Some(mgs::write),
        Module::MgsPair => sinks.graph = Some(mgs::write_pair),
        Module::Mtrx => {
            sinks.array = Some(mtrx::write_array);
            sinks.records = Some(mtrx::write_records);
        }
        Module::Cfl => sinks.array = Some(cfl::write),
        Module::Npy => sinks.array = Some(npy::write),
        Module::Table => {
            sinks.array = Some(delimited::write_array);
            sinks.records = Some(delimited::write_records);
        }
        Module::EdgeList => sinks.graph = Some(delimited::write_graph),
        Module::MatrixMarket => {
            sinks.array = Some(mtx::write_array);
            sinks.graph = Some(mtx::write_graph);
        }
        Module::Dot => sinks.graph = Some(dot::write),
        Module::Json => {
            sinks.array = Some(json::write_array);
            sinks.graph = Some(json::write_graph);
            sinks.records = Some(json::write_records);
        }
    }
    sinks
}

const _: () = {
    let mut index = 0;
    while index < Format::ALL.len() {
        let row = table::row(Format::ALL[index]);
        let sinks = sinks(row.module);
        assert!(row.arrays.is_some() == sinks.array.is_some());
        assert!(row.graphs.is_some() == sinks.graph.is_some());
        assert!(row.records.is_some() == sinks.records.is_some());
        index += 1;
    }
};

/// Writes content that has been made to fit the row of the sink's format.
pub(crate) fn write(content: &Content<'_>, sink: &mut Sink<'_, '_>) -> Result {
    let sinks = sinks(table::row(sink.format).module);
    let outcome = match content {
        Content::Array(array) => sinks.array.map(|write| write(array, sink)),
        Content::Graph(graph) => sinks.graph.map(|write| write(graph, sink)),
        Content::Records(records) => sinks.records.map(|write| write(records, sink)),
    };
    outcome.expect("a plan gives only the shapes of the format's row")
}
