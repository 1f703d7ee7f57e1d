use std::borrow::Cow;
use std::io::Write;

use mapfile::{Edge, Kind, Map, NodeId, Reader, Survey, Version, Writer};

use super::Source;
use crate::convert::context::Context;
use crate::convert::data::{Content, Data, Extras};
use crate::convert::graph::{Gatherer, Graph, Numbered, Vertices};
use crate::convert::look::Description;
use crate::convert::number::Number;
use crate::convert::{Contents, DType, Detail, Result, Warning};

/// What a node takes in a map's tables and its look-up, at the least.
const NODE_BYTES: u64 = 48;
const REPORT_EVERY: u64 = 1 << 14;

pub(super) fn open<'a>(bytes: &'a [u8], cx: &Context<'_>) -> Result<Reader<'a>> {
    let reader = Reader::parse_with(bytes, cx.read.limits)?;
    reader
        .outline()
        .warnings()
        .iter()
        .for_each(|warning| cx.warn(Warning::Map(warning.clone())));
    Ok(reader)
}

fn id_of(node: NodeId) -> u64 {
    node.index() as u64 + 1
}

impl Source for Reader<'_> {
    fn describe(&self, _: &Context<'_>) -> Result<Description> {
        let map = self.outline();
        let mut details = vec![("kind", Detail::text(map.kind()))];
        details.push(("version", Detail::text(map.version())));
        if map.version() == Version::V3 {
            let flags = map.flags().iter().map(ToString::to_string).collect();
            details.push(("flags", Detail::Lines(flags)));
        }
        if let Some(algorithm) = map.algorithm() {
            details.push(("algorithm", Detail::text(algorithm)));
        }
        for (role, node) in [
            ("first_node", map.endpoints().0),
            ("last_node", map.endpoints().1),
        ] {
            details.extend(
                node.map(|node| map.name(node))
                    .transpose()?
                    .map(|name| (role, Detail::text(name))),
            );
        }
        details.extend(
            map.description()
                .map(|description| ("description", Detail::text(description))),
        );
        Ok((
            Contents::Graph {
                vertices: map.node_count(),
                edges: Some(self.edge_count()),
            },
            details,
        ))
    }

    /// Opening has read it all.
    fn validate(&self, _: &Context<'_>) -> Result {
        Ok(())
    }

    fn data<'s>(&'s self, cx: &'s Context<'s>) -> Result<Data<'s>> {
        let map = self.outline();
        let mut graph = Graph::new(Vertices::from_one(map.node_count()), move |visit| {
            let (mut gatherer, mut done) = (Gatherer::new(visit), 0);
            self.for_each_edge(|edge| {
                done += 1;
                if done % REPORT_EVERY == 0 {
                    cx.report(done, self.edge_count());
                }
                gatherer
                    .push(
                        id_of(edge.from()),
                        id_of(edge.to()),
                        Some(Number::Integer(edge.weight().into())),
                    )
                    .map(|()| gatherer.name(edge.name()))
            })?;
            gatherer.flush()
        });
        graph.names = Some(map.nodes().map(|(_, name)| Cow::Borrowed(name)).collect());
        graph.weight_type = Some(DType::Int32);
        let extras = Extras {
            description: map.description().map(str::to_owned),
            endpoints: [map.endpoints().0, map.endpoints().1].map(|node| node.map(id_of)),
            map_kind: map.kind(),
            map_version: map.version(),
            map_flags: map.flags().to_vec(),
            algorithm: map.algorithm().cloned(),
            ..Extras::default()
        };
        Ok(Data {
            content: Content::Graph(graph),
            extras,
        })
    }
}

/// Vertices without names are named by their ids, and edges without weights weigh 1.
pub(super) fn write<'a>(
    graph: Graph<'a>,
    extras: &mut Extras<'_>,
    out: impl Write,
    cx: &'a Context<'a>,
) -> Result {
    cx.check_expansion("the list of nodes", graph.vertices.count(), NODE_BYTES)?;
    graph.warn_if_undirected(cx);
    let graph = graph.with_weights_as(Some(DType::Int32), cx);
    // A node cannot be named 0.
    let renumbers = graph.names.is_none() && graph.vertices.ids().next() == Some(0);
    let numbered = if renumbers {
        Numbered::new(graph, cx)?
    } else {
        Numbered::for_reordering(graph, cx)?
    };
    let graph = &numbered.graph;
    let node = |id: u64| NodeId::new(graph.vertices.rank(id) as u32);

    let mut map = Map::new().with_limits(
        cx.read
            .limits
            .with_max_bytes(cx.read.limits.max_bytes(cx.input_len)),
    );
    for id in graph.vertices.ids() {
        map.add_node(&if renumbers {
            numbered.number(id).to_string()
        } else {
            graph.label(id)
        })?;
    }
    let [first, last] = std::mem::take(&mut extras.endpoints).map(|id| id.map(node));
    map.set_endpoints(first, last)?;
    map.set_description(&extras.description.take().unwrap_or_default())?;

    let for_each_edge =
        |visit: &mut dyn FnMut(Edge<'_>) -> std::result::Result<(), mapfile::Error>| {
            graph.for_each_edge(|edge| {
                let unnamed = Edge::new(
                    node(edge.source),
                    node(edge.target),
                    edge.weight.map_or(1, |weight| weight.bits() as i32),
                );
                Ok(visit(
                    edge.name.map_or(unnamed, |name| unnamed.with_name(name)),
                )?)
            })
        };
    // Tables need all edges at once, and so do fresh names beside given ones.
    let (kind, survey) = (
        cx.write.map_kind.unwrap_or(extras.map_kind),
        &numbered.survey,
    );
    map.set_version(cx.write.map_version.unwrap_or(extras.map_version));
    if map.version() == Version::V3 {
        map.set_flags(std::mem::take(&mut extras.map_flags));
        map.set_algorithm(extras.algorithm.take());
        let mut flags = Survey::new(kind, &map);
        for_each_edge(&mut |edge| {
            flags.add_edge(edge);
            Ok(())
        })?;
        for warning in flags.warnings() {
            cx.warn(Warning::Map(warning));
        }
        map.set_flags(flags.flags());
    }
    if kind == Kind::Nv && !(survey.has_edge_names && survey.has_unnamed_edges) {
        let mut writer = Writer::new(out, &map, survey.entries)?;
        for_each_edge(&mut |edge| writer.write(edge))?;
        return Ok(writer.finish().map(drop)?);
    }
    for_each_edge(&mut |edge| map.add_edge(edge))?;
    Ok(mapfile::write(out, kind, &map).map(drop)?)
}
