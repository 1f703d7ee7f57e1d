use std::io::Write;
use std::path::Path;

use mgs::{Codec, Direction, Header, Scheme, Version};

use super::Source;
use crate::convert::context::Context;
use crate::convert::data::{Content, Data};
use crate::convert::graph::{Graph, IdSet, List, Numbered, VERTEX_BYTES, Vertices, Visit, Weights};
use crate::convert::look::Description;
use crate::convert::{Contents, Detail, Error, Result, Warning};
use crate::{Format, Limits};

const REPORT_EVERY: u64 = 1 << 12;

pub(super) fn open<'a>(bytes: &'a [u8], cx: &Context<'_>) -> Result<Box<dyn Source + 'a>> {
    let graph = match cx.read.cg_revision {
        Some(revision) => mgs::Graph::parse_as(bytes, revision, cx.read.limits),
        None => mgs::Graph::parse_with(bytes, cx.read.limits),
    };
    match graph {
        Err(mgs::Error::Unsupported(kind)) => Ok(Box::new(Undecoded(
            Header::read(bytes)?.with_codec(Codec::Unsupported(kind)),
            kind,
        ))),
        graph => Ok(Box::new(graph?)),
    }
}

pub(super) fn open_pair<'a>(
    index: &'a [u8],
    data: &'a [u8],
    cx: &Context<'_>,
) -> Result<mgs::Graph<'a>> {
    Ok(mgs::Graph::parse_pair_as(
        index,
        data,
        cx.read.mgs_version,
        cx.read.id_width,
        cx.read.limits,
    )?)
}

fn describe_header(header: &Header, edges: Option<u64>) -> Description {
    let mut details = vec![
        ("version", Detail::text(header.version())),
        (
            "directed",
            Detail::Flag(header.direction() == Direction::Directed),
        ),
    ];
    if !header.version().is_pair() {
        details.extend([
            ("scheme", Detail::text(header.scheme())),
            ("codec", Detail::text(header.codec())),
        ]);
    }
    if header.codec() == Codec::Plain {
        details.push(("id_bytes", Detail::Count(header.id_width().get() as u64)));
    }
    (
        Contents::Graph {
            vertices: header.vertex_count(),
            edges,
        },
        details,
    )
}

/// A file of which only the header can be shown.
struct Undecoded(Header, mgs::Unsupported);

impl Source for Undecoded {
    fn describe(&self, cx: &Context<'_>) -> Result<Description> {
        cx.warn(Warning::Reading(
            mgs::Error::Unsupported(self.1).to_string(),
        ));
        Ok(describe_header(&self.0, None))
    }

    fn validate(&self, cx: &Context<'_>) -> Result {
        self.data(cx).map(drop)
    }

    fn data<'s>(&'s self, _: &'s Context<'s>) -> Result<Data<'s>> {
        Err(mgs::Error::Unsupported(self.1).into())
    }
}

impl Source for mgs::Graph<'_> {
    fn describe(&self, cx: &Context<'_>) -> Result<Description> {
        let edges = self.edge_count()?;
        let (contents, mut details) = describe_header(self.header(), Some(edges));
        details.extend((edges > 0).then(|| {
            (
                "bits_per_edge",
                Detail::Ratio(cx.input_len as f64 * 8.0 / edges as f64),
            )
        }));
        Ok((contents, details))
    }

    fn validate(&self, _: &Context<'_>) -> Result {
        Ok(mgs::Graph::validate(self)?)
    }

    fn data<'s>(&'s self, cx: &'s Context<'s>) -> Result<Data<'s>> {
        let vertices = self
            .vertex_ids()
            .map_or(Vertices::from_one(self.vertex_count()), |ids| {
                let mut set = IdSet::default();
                ids.iter().for_each(|&id| set.insert(id));
                set.finish()
            });
        let is_as_stored = matches!(cx.target, None | Some(Format::Edges));
        let mirrors = if is_as_stored {
            Vec::new()
        } else {
            self.missing_mirrors()?
        };
        let mut graph = Graph::new(vertices, move |visit| read(self, &mirrors, cx, visit));
        graph.direction = self.header().direction();
        Ok(Content::Graph(graph).into())
    }
}

/// Gives each stored list, followed by the mirrors that it lacks.
fn read(
    graph: &mgs::Graph<'_>,
    mut mirrors: &[(u64, u64)],
    cx: &Context<'_>,
    visit: Visit<'_>,
) -> Result {
    let mut give = |source, targets: &[u64]| {
        visit(List {
            source,
            targets,
            weights: &[],
            names: &[],
        })
    };
    // Only plain scheme 0 can imply vertices, by the trillion; its lists end where its ids do.
    let can_imply = !graph.header().version().is_pair() && graph.header().scheme() == Scheme::Lists;
    let mut ids_left = graph.ids().filter(|_| can_imply).map(|ids| ids.len());
    let (mut lists, mut visited) = (graph.lists()?, 0);
    while let Some((vertex, children)) = lists.next_list()? {
        if ids_left == Some(0) {
            break;
        }
        ids_left = ids_left.map(|left| left.saturating_sub(children.len() + 1));
        if !children.is_empty() {
            give(vertex, children)?;
        }
        while let Some(((_, child), rest)) = mirrors
            .split_first()
            .filter(|(mirror, _)| mirror.0 == vertex)
        {
            give(vertex, &[*child])?;
            mirrors = rest;
        }
        visited += 1;
        if visited % REPORT_EVERY == 0 {
            cx.report(visited, graph.vertex_count());
        }
    }
    mirrors
        .iter()
        .try_for_each(|&(vertex, child)| give(vertex, &[child]))
}

struct Lists<'a> {
    numbered: Numbered<'a>,
    /// Version 1 stores ids, and so keeps those that the graph has.
    stores_ids: bool,
    forbids_repeats: bool,
    cx: &'a Context<'a>,
}

impl mgs::Source for Lists<'_> {
    type Error = Error;

    fn for_each_list(
        &self,
        mut visit: impl FnMut(u64, &[u64]) -> std::result::Result<(), mgs::Error>,
    ) -> Result {
        let ids: Vec<u64> = if self.stores_ids {
            self.numbered.graph.vertices.ids().collect()
        } else {
            Vec::new()
        };
        let id_of = |number: u64| ids.get(number as usize - 1).copied().unwrap_or(number);
        let mut is_told = false;
        self.numbered.for_each_vertex(|vertex, targets, _| {
            if self.forbids_repeats {
                targets.sort_unstable();
                if let Some(pair) = targets.windows(2).find(|pair| pair[0] == pair[1]) {
                    self.cx.lose_once(&mut is_told, || {
                        format!(
                            "drop repeated edges, such as that from vertex {vertex} to {}",
                            pair[0]
                        )
                    })?;
                    targets.dedup();
                }
            }
            if self.stores_ids {
                targets
                    .iter_mut()
                    .for_each(|target| *target = id_of(*target));
            }
            Ok(visit(id_of(vertex), targets)?)
        })
    }

    fn limits(&self) -> Limits {
        self.cx.read.limits
    }
}

fn prepare<'a>(
    graph: Graph<'a>,
    format: Format,
    cx: &'a Context<'a>,
) -> Result<(Header, Lists<'a>)> {
    let options = cx.write;
    let is_pair = format == Format::MgsPair;
    let version = options.mgs_version.or(is_pair.then_some(Version::V2));
    if version.is_some_and(|version| version.is_pair() != is_pair) {
        return Err(Error::Options(
            "MGS 1 and 2 are written to a path that ends in .index, and 3 to .mgs or .mgz"
                .to_owned(),
        ));
    }
    let stores_ids = version == Some(Version::V1)
        && !graph.vertices.is_from_one()
        && graph.vertices.ids().next() != Some(0)
        && !options.keep_ids;
    let numbered = if stores_ids {
        Numbered::for_reordering(graph, cx)?
    } else {
        Numbered::new(graph, cx)?
    };
    numbered.lose_labels(Weights::Dropped, cx)?;
    cx.check_expansion("a list for each vertex", numbered.count, VERTEX_BYTES)?;

    let codec = match format {
        Format::Mgz => Codec::CommandStream(options.window.unwrap_or_default()),
        _ if options.huffman => Codec::Huffman,
        _ => Codec::Plain,
    };
    let mut header = Header::new(numbered.count)
        .with_codec(codec)
        .with_scheme(options.scheme.unwrap_or_default());
    if is_pair {
        numbered.graph.warn_if_undirected(cx);
    } else {
        header = header.with_direction(numbered.graph.direction);
    }
    header = version.into_iter().fold(header, Header::with_version);
    header = options
        .id_width
        .into_iter()
        .fold(header, Header::with_id_width);
    if header.version() == Version::V3_0
        && header.direction() == Direction::Undirected
        && codec == Codec::Plain
    {
        cx.warn(Warning::Compatibility(
            "the reference implementation loads an undirected 3.0 file as directed; pass --to-mgs-version 3.2 for one that it reads rightly".to_owned(),
        ));
    }
    Ok((
        header,
        Lists {
            numbered,
            stores_ids,
            forbids_repeats: format == Format::Mgz,
            cx,
        },
    ))
}

/// A layout that the format lacks is the options' fault, not the file's.
fn blame_options(error: Error) -> Error {
    if let Error::Mgs(mgs::Error::Layout(rule)) = error {
        Error::Options(rule.to_owned())
    } else {
        error
    }
}

pub(super) fn write<'a>(
    graph: Graph<'a>,
    out: impl Write,
    format: Format,
    cx: &'a Context<'a>,
) -> Result {
    let (header, lists) = prepare(graph, format, cx)?;
    mgs::write(out, &header, &lists)
        .map(drop)
        .map_err(blame_options)
}

pub(super) fn save_pair<'a>(graph: Graph<'a>, path: &Path, cx: &'a Context<'a>) -> Result {
    let (header, lists) = prepare(graph, Format::MgsPair, cx)?;
    mgs::save(path, &header, &lists).map_err(blame_options)?;
    let version = header.version();
    if mgs::is_ambiguous_pair(version, &lists)? {
        let other = if version == Version::V1 {
            Version::V2
        } else {
            Version::V1
        };
        cx.warn(Warning::Compatibility(format!(
            "this pair is also a valid version {other} pair, at any id width; read it with --mgs-version {version}, or write it with --to-mgs-version {other}"
        )));
    }
    Ok(())
}
