//! Reading. The lists are decoded as they are asked for, so an excerpt decodes only the first.

use std::sync::Arc;

use mgs::{Codec, Header, Id, Part, Scheme, Version};

use super::index::Indexed;
use crate::formats::ids::Ids;
use crate::formats::source::{ListIndex, Source, StoredLists};
use crate::model::{
    BREAK, Content, Context, Data, Description, Detail, Direction, Edges, Flow, Graph, IdSet,
    NarrowLists, Request, Result, Setting, Survey, Vertices, VisitEdges, Warning, result_meter,
};

/// So many edges make a part of a handy size: 64 MiB, as two columns.
const PART_EDGES: u64 = 1 << 22;
/// What that many edges take when they are range-coded, at four bits each.
const PART_BYTES: usize = 2 << 20;
/// No more entries than this are guessed from the size of a compressed file.
const GUESSED_ENTRIES: u64 = 1 << 25;

pub(super) struct Decodable<'a> {
    graph: mgs::Graph<'a>,
    file_len: usize,
}

/// A file of which only the header can be shown.
struct Undecodable {
    header: Header,
    kind: mgs::Unsupported,
}

fn hints(cx: &Context) -> mgs::Hints {
    let mut hints = mgs::Hints::default();
    hints.version = cx.options().mgs_version;
    hints.id_width = cx.options().id_width;
    hints.cg_revision = cx.options().cg_revision;
    hints
}

pub(super) fn open<'a>(bytes: &'a [u8], cx: &Context) -> Result<Box<dyn Source<'a> + 'a>> {
    let parsed = mgs::Graph::parse_as(bytes, hints(cx), cx.limits());
    if let Err(mgs::Error::Unsupported(kind)) = parsed {
        let header = Header::read(bytes)?.with_codec(Codec::Unsupported(kind));
        return Ok(Box::new(Undecodable { header, kind }));
    }
    let graph = parsed?;
    if graph.vertex_count() == 256 {
        // Only this count leaves the size of an id open.
        cx.mark_used(&[Setting::IdBytes]);
    }
    Ok(Box::new(Decodable {
        graph,
        file_len: bytes.len(),
    }))
}

pub(super) fn open_pair<'a>(
    index: &'a [u8],
    data: &'a [u8],
    cx: &Context,
) -> Result<Decodable<'a>> {
    Ok(Decodable {
        graph: mgs::Graph::parse_pair(index, data, hints(cx), cx.limits())?,
        file_len: index.len() + data.len(),
    })
}

fn describe_header(header: &Header, ids: Option<mgs::Ids<'_>>, edges: Option<u64>) -> Description {
    let mut description = Description::of_graph(header.vertex_count(), edges);
    description.add_text("version", header.version());
    let is_directed = header.direction() == mgs::Direction::Directed;
    description.add("directed", Detail::Flag(is_directed));
    if !header.version().is_pair() {
        description.add_text("scheme", header.scheme());
        description.add_text("codec", header.codec());
    }
    if let Some(code) = header.unusual_integer_code() {
        description.add_text("integer_code", code);
    }
    if let Some(len) = header.chunk_len() {
        description.add("chunk", Detail::Count(len.get().into()));
    }
    if header.codec() == Codec::Plain {
        let width = ids.map_or(header.id_width(), |ids| ids.width());
        description.add("id_bytes", Detail::Count(width.get() as u64));
    }
    description
}

impl<'a> Source<'a> for Undecodable {
    fn describe(&self, cx: &Context) -> Result<Description> {
        cx.warn(Warning::Undecodable(self.kind));
        Ok(describe_header(&self.header, None, None))
    }

    fn validate(&self, _: &Context) -> Result {
        Err(mgs::Error::Unsupported(self.kind).into())
    }

    fn data(self: Box<Self>, _: &Request, _: &Context) -> Result<Data<'a>> {
        Err(mgs::Error::Unsupported(self.kind).into())
    }

    fn lists(&self) -> Result<&dyn StoredLists<'a>> {
        Err(mgs::Error::Unsupported(self.kind).into())
    }
}

impl<'a> Source<'a> for Decodable<'a> {
    fn describe(&self, _: &Context) -> Result<Description> {
        let edges = self.graph.edge_count()?;
        let mut description = describe_header(self.graph.header(), self.graph.ids(), Some(edges));
        if edges > 0 {
            let bits = self.file_len as f64 * 8.0 / edges as f64;
            description.add("bits_per_edge", Detail::Ratio(bits));
        }
        Ok(description)
    }

    fn validate(&self, _: &Context) -> Result {
        Ok(self.graph.validate()?)
    }

    fn ids(&self) -> Option<Ids> {
        (self.graph.header().version() == Version::V1).then_some(Ids::Positive)
    }

    fn data(self: Box<Self>, _: &Request, cx: &Context) -> Result<Data<'a>> {
        let file = Arc::new(self.graph);
        let vertices = match file.vertex_ids() {
            None => Vertices::from_one(file.vertex_count()),
            Some(ids) => {
                let mut set = IdSet::default();
                set.extend(ids);
                set.finish()
            }
        };
        let mut graph = Graph::new(vertices, {
            let file = Arc::clone(&file);
            let cx = cx.clone();
            // Narrow ids halve the memory of a command stream's window.
            move |visit| match file.lists_as::<u32>() {
                Ok(lists) => read(&file, lists, &cx, visit),
                Err(_) => read(&file, file.lists()?, &cx, visit),
            }
        });
        if file.vertex_ids().is_none() && file.vertex_count() < u64::from(u32::MAX) {
            graph.lists = Some(narrow_lists(Arc::clone(&file), self.file_len, cx));
        }
        if file.header().direction() == mgs::Direction::Undirected {
            graph.direction = Direction::AsStored;
        } else if file.vertex_ids().is_none_or(<[u64]>::is_sorted) {
            // Counting checks every list, without making edges of them.
            graph = graph.with_survey(move || Ok(Survey::of_lists(file.edge_count()?)));
        }
        Ok(Content::Graph(graph).into())
    }

    fn lists(&self) -> Result<&dyn StoredLists<'a>> {
        Ok(self)
    }
}

impl<'a> StoredLists<'a> for Decodable<'a> {
    fn index(&self) -> Result<Box<dyn ListIndex + 'a>> {
        Ok(Box::new(Indexed::new(&self.graph)?))
    }

    fn split(&self, count: Option<usize>) -> Result<Vec<Vec<u8>>> {
        let by_size = self.file_len.div_ceil(PART_BYTES);
        let parts = match (self.graph.split_by_chunks(count.unwrap_or(by_size)), count) {
            (Some(parts), _) => parts,
            (None, Some(count)) => self.graph.split(count)?,
            (None, None) => {
                let count = self.graph.edge_count()?.div_ceil(PART_EDGES);
                self.graph.split(count as usize)?
            }
        };
        Ok(parts.iter().map(Part::to_bytes).collect())
    }

    fn edges_in(&self, part: &[u8], cx: &Context) -> Result<Edges> {
        let part = Part::from_bytes(part)?;
        let count = part.entry_count();
        // An entry counts 8 bytes, as it does everywhere, so a file that opens has parts that do.
        cx.check_expansion("the part's edges", count, size_of::<u64>() as u64)?;
        let mut lists = self.graph.lists_in::<u64>(&part)?;
        let mut edges = Edges::with_capacity(count)?;
        let mut meter = result_meter();
        // A part of chunks is not counted, and any other can end in trillions of implied vertices.
        let has_chunks = self.graph.header().chunk_len().is_some();
        while (has_chunks || (edges.len() as u64) < count)
            && let Some((vertex, children)) = lists.next_list()?
        {
            if has_chunks {
                meter.add(2 * size_of_val(children) as u64)?;
            }
            edges.push_list(vertex, children);
            cx.check_stop()?;
        }
        Ok(edges)
    }
}

fn narrow_lists<'a>(graph: Arc<mgs::Graph<'a>>, file_len: usize, cx: &Context) -> NarrowLists<'a> {
    let at_two_bits = (4 * file_len as u64).min(GUESSED_ENTRIES);
    let likely_most_entries = graph.ids().map_or(at_two_bits, |ids| ids.len() as u64);
    let cx = cx.clone();
    NarrowLists {
        likely_most_entries,
        read: Arc::new(move |visit| {
            let mut lists = graph.lists_as::<u32>()?;
            while let Some((vertex, children)) = lists.next_list()? {
                cx.check_stop()?;
                visit(vertex, children)?;
            }
            Ok(())
        }),
    }
}

fn read<I: Id>(
    graph: &mgs::Graph<'_>,
    mut lists: mgs::Lists<'_, I>,
    cx: &Context,
    visit: VisitEdges<'_>,
) -> Result<Flow> {
    // Only plain scheme 0 can imply vertices, by the trillion; its lists end where its ids do.
    let header = graph.header();
    let can_imply = !header.version().is_pair() && header.scheme() == Scheme::Lists;
    let mut ids_left = graph.ids().filter(|_| can_imply).map(|ids| ids.len());
    let mut edges = Edges::default();
    let mut done = 0;
    while ids_left != Some(0) {
        let (vertex, children) = match lists.next_list() {
            Ok(Some(list)) => list,
            Ok(None) => break,
            // The edges before a fault may be all that the visitor wants.
            Err(_) if visit(&mut edges)?.is_break() => return Ok(BREAK),
            Err(error) => return Err(error.into()),
        };
        ids_left = ids_left.map(|left| left.saturating_sub(children.len() + 1));
        done += 1;
        for part in children.chunks(Edges::BLOCK) {
            edges.push_list(vertex.into(), part);
            if edges.is_full() {
                cx.report(done, graph.vertex_count())?;
            }
            if edges.flush_if_full(visit)?.is_break() {
                return Ok(BREAK);
            }
        }
    }
    visit(&mut edges)
}
