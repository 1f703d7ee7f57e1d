//! Writing a graph as a list, with tabs. A vertex is written as its name if it has one.

use std::io::Write;
use std::sync::Mutex;

use crate::formats::delimited::choose::{Notes, is_like_header};
use crate::formats::delimited::style::id_offset;
use crate::formats::sink::Sink;
use crate::formats::those_that;
use crate::model::{
    BREAK, CONTINUE, Direction, Graph, IdSet, KeyRole, Keys, Number, Result, Texts, Unsuitable,
    Vertices, lock, plain_id,
};
use crate::text::{in_quotes, is_missing, is_number, is_space};

/// Whether the name would not come back as it is, even under the mark of names.
fn needs_quotes(name: &str) -> bool {
    name.starts_with(['#', '%'])
        || name.starts_with(is_space)
        || name.ends_with(is_space)
        || name.contains(['\t', '\n', '\r'])
}

/// Whether a list with this name in it could be taken for something else.
fn misleads(name: &str) -> bool {
    is_number(name)
        || name.contains([';', ',', '"', '{', '#'])
        || name.contains(is_space)
        || is_missing(name)
}

/// The comment that `names` need to read back, and the names in quotes if they need those.
fn mark_for(names: &Texts, graph: &Graph<'_>) -> Result<(Option<&'static str>, Option<Texts>)> {
    if let Some(name) = names
        .iter()
        .find(|name| name.is_empty() || name.contains('\0'))
    {
        let formats = those_that(|module| {
            module
                .graphs()
                .is_some_and(|graphs| graphs.has_edge_names && graphs.undirected.is_some())
        });
        return Err(Unsuitable::EdgeListName {
            name: name.to_owned(),
            formats,
        }
        .into());
    }
    if names.iter().any(needs_quotes) {
        let quote = |name: &str| match needs_quotes(name) || name.starts_with('"') {
            true => in_quotes(name),
            false => name.to_owned(),
        };
        return Ok((
            Some(Notes::QUOTED_NAMES),
            Some(names.iter().map(quote).collect()),
        ));
    }
    // Names that are all plain ids read back as the same list without a mark.
    let is_id = |name: &str| plain_id(name).is_some();
    let mut first_edge = Texts::default();
    let _ = graph.read(&mut |edges| {
        first_edge = edges
            .iter()
            .take(1)
            .flat_map(|(source, target, _)| [source, target])
            .filter_map(|id| graph.labels().name(id))
            .collect();
        Ok(if first_edge.is_empty() {
            CONTINUE
        } else {
            BREAK
        })
    })?;
    let needs_mark =
        (names.iter().any(misleads) || is_like_header(&first_edge)) && !names.iter().all(is_id);
    Ok((needs_mark.then_some(Notes::NAMES), None))
}

pub(in crate::formats) fn write_graph(graph: &Graph<'_>, sink: &mut Sink<'_, '_>) -> Result {
    let (mark, quoted_names) = match &graph.names {
        Some(names) => mark_for(names, graph)?,
        None => (None, None),
    };
    let comments = std::mem::take(&mut sink.extras.comments);
    if graph.direction != Direction::Directed {
        writeln!(sink.out, "{}", Notes::UNDIRECTED)?;
    } else if comments.to_lowercase().contains("undirected") {
        writeln!(sink.out, "{}", Notes::DIRECTED)?;
    }
    if graph.survey()?.entries == 0 {
        // An empty file would be taken for a failed one.
        writeln!(sink.out, "{}", Notes::NO_EDGES)?;
    } else if let Some(mark) = mark {
        writeln!(sink.out, "{mark}")?;
    }

    for comment in comments.split(['\n', '\r']).filter(|line| !line.is_empty()) {
        // With a tab in it, a comment could be taken for an edge.
        writeln!(sink.out, "# {}", comment.trim().replace('\t', " "))?;
    }

    let names = quoted_names.as_ref().or(graph.names.as_deref());
    let labels = graph.labels().with_names(names);
    let weight_type = graph.weight_type;
    let offset = id_offset(graph, sink)?;
    print_list(graph, offset, sink, |source, target, weight, text| {
        labels.print(source.wrapping_add(offset), text);
        text.push(b'\t');
        labels.print(target.wrapping_add(offset), text);
        if let Some(dtype) = weight_type {
            text.push(b'\t');
            Number::read(dtype, weight).print(dtype, text);
        }
    })
}

/// Writes a line for each edge, whose ids are moved by `offset`. If a vertex is on no line, all are set aside.
pub(in crate::formats) fn print_list(
    graph: &Graph<'_>,
    offset: u64,
    sink: &mut Sink<'_, '_>,
    print: impl Fn(u64, u64, &[u8], &mut Vec<u8>) + Sync,
) -> Result {
    let touched = Mutex::new(IdSet::default());
    let watched = graph.map_blocks(|edges| lock(&touched).insert_ends(edges));
    sink.print_edges(&watched, |_, edges, text| {
        for (source, target, weight) in edges.iter() {
            print(source, target, weight, text);
            text.push(b'\n');
        }
    })?;

    let isolated = graph
        .vertices
        .count()
        .saturating_sub(std::mem::take(&mut *lock(&touched)).finish().count());
    if isolated > 0 && graph.is_square() {
        let keys = match (&graph.names, &graph.vertices) {
            (Some(_), _) => Keys::of_graph(graph),
            (None, &Vertices::Run { first, count }) => Keys::Ids(Vertices::Run {
                first: first.wrapping_add(offset),
                count,
            }),
            (None, ids) => {
                Keys::of_ids(&Vec::from_iter(ids.ids().map(|id| id.wrapping_add(offset))))
            }
        };
        sink.extras.keys = Some((keys, KeyRole::Ends));
    }
    Ok(())
}
