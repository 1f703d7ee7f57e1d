//! Writing. The plan has put the edges in order of source, so each run of them is a list.

use std::io::Write;

use gridfiles_detect::Format;
use gridfiles_io::Limits;
use mgs::{Codec, Header, IdWidth, PairWriter, Source, Version, Writer};

use crate::formats::sink::Sink;
use crate::model::{
    CONTINUE, Context, Direction, Error, Graph, Result, Usage, Warning, WriteOptions,
};

/// Adjacently.jl picks a type for the ids that cannot hold these vertex counts.
const UNLOADABLE_COUNTS: [u64; 3] = [0, 1 << 8, 1 << 16];
const MOST_UNDIRECTED: u64 = 1 << 16;

struct Lists<'g, 'a> {
    graph: &'g Graph<'a>,
    cx: &'g Context,
}

impl Source for Lists<'_, '_> {
    type Error = Error;

    fn for_each_list(
        &self,
        mut visit: impl FnMut(u64, &[u64]) -> Result<(), mgs::Error>,
    ) -> Result {
        let mut vertices = self.graph.vertices.ids();
        let _ = self.graph.for_each_list(self.cx, |list| {
            for childless in vertices.by_ref().take_while(|&id| id != list.source) {
                visit(childless, &[])?;
            }
            visit(list.source, list.targets)?;
            Ok(CONTINUE)
        })?;
        for childless in vertices {
            visit(childless, &[])?;
        }
        Ok(())
    }

    /// A command stream's encoder can do with less memory, so it gets no more than is asked for.
    fn limits(&self) -> Limits {
        self.cx.limits().with_max_memory(self.cx.max_memory())
    }
}

/// A layout that the format lacks is the options' fault, not the file's.
fn blame_options(error: impl Into<Error>) -> Error {
    match error.into() {
        Error::Mgs(mgs::Error::Layout(rule)) => Usage::MgsLayout { rule }.into(),
        other => other,
    }
}

pub(super) fn write(graph: &Graph<'_>, sink: &mut Sink<'_, '_>) -> Result {
    let cx = sink.cx;
    let header = header_of(graph, sink.format, sink.options);
    if let Some(warning) = trouble_in_julia(&header) {
        cx.warn(warning);
    }
    let lists = Lists { graph, cx };
    if header.version() != Version::V3_3 {
        mgs::write(&mut sink.out, &header, &lists).map_err(blame_options)?;
        return Ok(());
    }
    let mut writer = Writer::new(&mut sink.out, &header)
        .map_err(blame_options)?
        .with_limits(lists.limits())
        .with_temp_dir(cx.temp_dir());
    lists.for_each_list(|_, children| writer.write(children))?;
    writer.finish()?;
    Ok(())
}

fn header_of(graph: &Graph<'_>, format: Format, options: &WriteOptions) -> Header {
    let version = options
        .mgs_version
        .or(options.chunk_len.map(|_| Version::V3_3));
    let window = options.window.unwrap_or_default();
    let codec = match format {
        Format::Mgz if version == Some(Version::V3_3) => Codec::SplitCommandStream(window),
        Format::Mgz => Codec::CommandStream(window),
        _ if options.huffman => Codec::Huffman,
        _ => Codec::Plain,
    };
    let direction = match graph.direction {
        Direction::Directed => mgs::Direction::Directed,
        Direction::BothEnds | Direction::AsStored => mgs::Direction::Undirected,
    };
    let mut header = Header::new(graph.vertices.count())
        .with_codec(codec)
        .with_scheme(options.scheme.unwrap_or_default())
        .with_direction(direction);
    if let Some(len) = options.chunk_len {
        header = header.with_chunk_len(len);
    }
    if let Some(version) = version {
        header = header.with_version(version);
    }
    if let Some(width) = options.id_width {
        header = header.with_id_width(width);
    }
    header
}

/// Says why Adjacently.jl would not load this file as the graph that it is.
fn trouble_in_julia(header: &Header) -> Option<Warning> {
    // It cannot read our Huffman code at all, as the option's help says.
    if header.codec() == Codec::Huffman {
        return None;
    }
    let count = header.vertex_count();
    if UNLOADABLE_COUNTS.contains(&count) {
        return Some(Warning::JuliaVertexCount(count));
    }
    if header.direction() == mgs::Direction::Directed {
        return None;
    }
    if header.version() == Version::V3_0 {
        return Some(Warning::JuliaDirected);
    }
    (count > MOST_UNDIRECTED).then_some(Warning::JuliaLargeUndirected)
}

pub(super) fn write_pair(graph: &Graph<'_>, sink: &mut Sink<'_, '_>) -> Result {
    let cx = sink.cx;
    let lists = Lists { graph, cx };
    let mut version = sink.options.mgs_version.unwrap_or(Version::V2);
    if mgs::is_ambiguous_pair(version, &lists)? {
        match sink.options.mgs_version {
            Some(_) => cx.warn(Warning::AmbiguousPair { version }),
            // No graph is ambiguous in both versions.
            None => version = Version::V1,
        }
    }
    // The index has positions as well as ids, and the last is the one after all the entries.
    let largest = graph.vertices.last().max(graph.survey()?.entries + 1);
    let bytes = (largest.ilog2() as usize / 8 + 1).next_power_of_two();
    let mut header = Header::new(graph.vertices.count()).with_version(version);
    if let Some(width) = sink.options.id_width.or(IdWidth::new(bytes)) {
        header = header.with_id_width(width);
    }

    let index: &mut dyn Write = &mut sink.out;
    let data: &mut dyn Write = sink.partner.as_mut().expect("the format has two files");
    let mut writer = PairWriter::new(index, data, &header).map_err(blame_options)?;
    lists.for_each_list(|vertex, children| writer.write(vertex, children))?;
    writer.finish()?;

    Ok(())
}
