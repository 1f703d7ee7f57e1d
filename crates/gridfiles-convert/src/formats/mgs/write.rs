//! Writing. The plan has put the edges in order of source, so each run of them is a list.

use std::io::Write;

use gridfiles_detect::Format;
use gridfiles_io::Limits;
use mgs::{Codec, Header, IdWidth, PairWriter, Source, Version};

use crate::formats::sink::Sink;
use crate::model::{CONTINUE, Context, Direction, Error, Graph, Result, Warning, advice};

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
        Error::Mgs(mgs::Error::Layout(rule)) => Error::Options(rule.to_owned()),
        other => other,
    }
}

pub(super) fn write(graph: &Graph<'_>, sink: &mut Sink<'_, '_>) -> Result {
    let options = sink.options;
    let codec = match sink.format {
        Format::Mgz => Codec::CommandStream(options.window.unwrap_or_default()),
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
    if let Some(version) = options.mgs_version {
        header = header.with_version(version);
    }
    if let Some(width) = options.id_width {
        header = header.with_id_width(width);
    }
    let is_plain_3_0 = header.version() == Version::V3_0 && codec == Codec::Plain;
    if is_plain_3_0 && direction == mgs::Direction::Undirected {
        let cause = "the reference implementation loads an undirected 3.0 file as directed";
        let message = format!("{cause}; {}", advice::WRITE_MGS_3_2);
        sink.cx.warn(Warning::Compatibility(message));
    }
    let cx = sink.cx;
    mgs::write(&mut sink.out, &header, &Lists { graph, cx }).map_err(blame_options)?;
    Ok(())
}

pub(super) fn write_pair(graph: &Graph<'_>, sink: &mut Sink<'_, '_>) -> Result {
    let version = sink.options.mgs_version.unwrap_or(Version::V2);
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
    let cx = sink.cx;
    let lists = Lists { graph, cx };
    lists.for_each_list(|vertex, children| writer.write(vertex, children))?;
    writer.finish()?;

    if mgs::is_ambiguous_pair(version, &lists)? {
        let (other, advice) = match version {
            Version::V1 => (Version::V2, &advice::MARK_PAIR_AS_1),
            _ => (Version::V1, &advice::MARK_PAIR_AS_2),
        };
        sink.cx.warn(Warning::Compatibility(format!(
            "this pair is also a valid version {other} pair, at any id width; {advice}"
        )));
    }
    Ok(())
}
