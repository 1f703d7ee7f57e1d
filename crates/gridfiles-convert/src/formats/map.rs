//! .map: named nodes, and edges with a name and a 32-bit weight.

use std::sync::Arc;

use mapfile::{Algorithm, Edge, Flag, Kind, Map, NodeId, Reader, Survey, Version, Writer};

use super::ids::Ids;
use super::module::{Graphs, LongText, Module};
use super::sink::Sink;
use super::source::Source;
use crate::model::{
    Content, Context, DType, Data, Description, Detail, EdgeSpool, Edges, Error, Extras, FirstLoss,
    Graph, Loss, Metadata, Number, PackedEdges, Request, Result, Setting, Vertices, Warning,
    plain_id,
};
use crate::text::decode;
use crate::transform::cast_weights;

pub(super) const MODULE: Module = Module {
    open: Some(|origin, cx| Ok(Box::new(open(origin.bytes, cx)?))),
    write_settings: &[Setting::MapKind, Setting::ToMapVersion],
    graphs: Some((GRAPHS, write)),
    long_text: LongText::Lines { comment_marks: &[] },
    ..Module::DEFAULT
};

const GRAPHS: Graphs = Graphs {
    ids: Ids::Positive,
    undirected: None,
    // A node is in the map's tables and in its look-up.
    vertex_bytes: 48,
    ..Graphs::NODES_AND_EDGES
};

const WEIGHT_TYPE: DType = DType::Int32;
/// Version 3's word for no description, which it therefore cannot hold as one.
const UNSET: &str = "None";

// The keys of a graph's metadata.
const KIND: &str = "kind";
const VERSION: &str = "version";
const FLAGS: &str = "flags";
const ALGORITHM: &str = "algorithm";

fn entries_of(map: &Map<'_>) -> Metadata {
    let flags = Vec::from_iter(map.flags().iter().map(Flag::to_string)).join(" ");
    let entries = [
        (KIND, map.kind().to_string()),
        (VERSION, map.version().to_string()),
        (FLAGS, flags),
        (
            ALGORITHM,
            map.algorithm()
                .map(Algorithm::to_string)
                .unwrap_or_default(),
        ),
    ];
    let entries = entries.into_iter().filter(|(_, value)| !value.is_empty());
    entries
        .map(|(key, value)| (key.to_owned(), value))
        .collect()
}

/// Takes the entry with this key out of `entries`, if `parse` understands it.
fn take<T>(entries: &mut Metadata, key: &str, parse: impl Fn(&str) -> Option<T>) -> Option<T> {
    let value = parse(entries.get(key)?)?;
    entries.remove(key);
    Some(value)
}

fn spelled<T: ToString>(choices: [T; 2], text: &str) -> Option<T> {
    choices
        .into_iter()
        .find(|choice| choice.to_string() == text)
}

fn open<'a>(bytes: &'a [u8], cx: &Context) -> Result<Reader<'a>> {
    let reader = Reader::from_text(decode(bytes, cx.options())?, cx.limits())?;
    for warning in reader.outline().warnings() {
        cx.warn(Warning::Map(warning.clone()));
    }
    Ok(reader)
}

fn id_of(node: NodeId) -> u64 {
    node.index() as u64 + 1
}

impl<'a> Source<'a> for Reader<'a> {
    fn describe(&self, _: &Context) -> Result<Description> {
        let map = self.outline();
        let mut description = Description::of_graph(map.node_count(), Some(self.edge_count()));
        description.add_text("kind", map.kind());
        description.add_text("version", map.version());
        if map.version() == Version::V3 {
            let flags = map.flags().iter().map(ToString::to_string).collect();
            description.add("flags", Detail::Lines(flags));
        }
        if let Some(algorithm) = map.algorithm() {
            description.add_text("algorithm", algorithm);
        }
        let (first, last) = map.endpoints();
        for (role, node) in [("first_node", first), ("last_node", last)] {
            if let Some(node) = node {
                description.add_text(role, map.name(node)?);
            }
        }
        if let Some(text) = map.description() {
            description.add_text("description", text);
        }
        Ok(description)
    }

    fn data(self: Box<Self>, _: &Request, cx: &Context) -> Result<Data<'a>> {
        let mut spool = EdgeSpool::new();
        let mut edges = Edges::default();
        let mut done = 0;
        let mut has_counted_edges = true;
        self.for_each_edge(|edge| {
            let number = edge
                .name()
                .and_then(|name| plain_id(name.strip_prefix('e')?));
            has_counted_edges &= number == Some(done + edges.len() as u64 + 1);
            let weight = edge.weight().to_le_bytes();
            edges.push(id_of(edge.from()), id_of(edge.to()), &weight);
            edges.names.push(edge.name().unwrap_or_default());
            if edges.is_full() {
                done += edges.len() as u64;
                cx.report(done, self.edge_count())?;
                spool.push(PackedEdges::new(&edges, Some(WEIGHT_TYPE)), cx)?;
                edges.clear();
            }
            Ok::<(), Error>(())
        })?;
        spool.push(PackedEdges::new(&edges, Some(WEIGHT_TYPE)), cx)?;

        let map = self.outline();
        let vertices = Vertices::from_one(map.node_count());
        let mut graph = spool.into_graph(vertices, Some(WEIGHT_TYPE), cx);
        graph.names = Some(Arc::new(map.nodes().map(|(_, name)| name).collect()));
        let (first, last) = map.endpoints();
        let extras = Extras {
            description: map.description().map(str::to_owned),
            endpoints: [first.map(id_of), last.map(id_of)],
            entries: entries_of(map),
            has_counted_edges,
            ..Extras::default()
        };
        let content = Content::Graph(graph);
        Ok(Data { content, extras })
    }
}

/// Vertices without names are named by their ids, and edges without weights weigh 1.
fn write(graph: &Graph<'_>, sink: &mut Sink<'_, '_>) -> Result {
    let cx = sink.cx;
    let extras = &mut sink.extras;
    let graph = &cast_weights(graph.clone(), WEIGHT_TYPE, cx)?;
    let survey = graph.survey()?;

    let mut map = Map::new().with_limits(cx.fixed_limits());
    for id in graph.vertices.ids() {
        map.add_node(&graph.labels().text(id))?;
    }
    let [first, last] = std::mem::take(&mut extras.endpoints);
    let node = |id| node_of(graph, id);
    map.set_endpoints(first.map(node), last.map(node))?;
    let own_kind = take(&mut extras.entries, KIND, |text| {
        spelled([Kind::Nv, Kind::Matrix], text)
    });
    let own_version = take(&mut extras.entries, VERSION, |text| {
        spelled([Version::V2, Version::V3], text)
    });
    let kind = sink.options.map_kind.or(own_kind).unwrap_or_default();
    map.set_version(sink.options.map_version.or(own_version).unwrap_or_default());
    let fits = |description: &mut String| map.version() != Version::V3 || description != UNSET;
    let description = extras.description.take_if(fits);
    map.set_description(&description.unwrap_or_default())?;
    if map.version() == Version::V3 {
        map.set_flags(
            take(&mut extras.entries, FLAGS, |text| {
                Some(Flag::from_words(text))
            })
            .unwrap_or_default(),
        );
        map.set_algorithm(take(&mut extras.entries, ALGORITHM, Algorithm::from_name));
        settle_flags(&mut map, kind, graph, cx)?;
    }

    // Tables need all edges at once, and so do fresh names beside given ones.
    if kind == Kind::Nv && !(survey.has_edge_names && survey.has_unnamed_edges) {
        let mut writer = Writer::new(&mut sink.out, &map, survey.entries)?;
        for_each_edge(graph, cx, |edge| writer.write(edge))?;
        writer.finish()?;
    } else {
        for_each_edge(graph, cx, |edge| map.add_edge(edge))?;
        mapfile::write(&mut sink.out, kind, &map)?;
    }
    Ok(())
}

/// Sets the flags that say what the edges are like.
fn settle_flags(map: &mut Map<'_>, kind: Kind, graph: &Graph<'_>, cx: &Context) -> Result {
    let mut survey = Survey::new(kind, map);
    for_each_edge(graph, cx, |edge| {
        survey.add_edge(edge);
        Ok(())
    })?;
    for warning in survey.warnings() {
        cx.warn(Warning::Map(warning));
    }
    map.set_flags(survey.flags());
    Ok(())
}

fn node_of(graph: &Graph<'_>, id: u64) -> NodeId {
    NodeId::new(graph.vertices.rank(id) as u32)
}

fn for_each_edge(
    graph: &Graph<'_>,
    cx: &Context,
    mut visit: impl FnMut(Edge<'_>) -> Result<(), mapfile::Error>,
) -> Result {
    let mut loss = FirstLoss::default();
    graph.for_each_block(|edges| {
        for (index, (source, target, stored)) in edges.iter().enumerate() {
            let mut weight = match graph.weight_type {
                Some(dtype) => Number::read(dtype, stored).bits() as i32,
                None => 1,
            };
            // The one `i32` that the format lacks.
            if weight == i32::MIN {
                loss.require_lossy(cx, || Loss::Value {
                    old: weight.to_string(),
                    new: (weight + 1).to_string(),
                    place: graph.describe_edge(source, target),
                    dtype: WEIGHT_TYPE,
                })?;
                weight += 1;
            }
            let edge = Edge::new(node_of(graph, source), node_of(graph, target), weight);
            match edges.names.get(index) {
                "" => visit(edge)?,
                name => visit(edge.with_name(name))?,
            }
        }
        Ok(())
    })
}
