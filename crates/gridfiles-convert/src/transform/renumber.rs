//! Gives a graph's vertices other ids.

use std::sync::Arc;

use crate::model::{Graph, IdSet, Keys, Result, Unsuitable, Vertices, plain_id};

/// Numbers the vertices from 1, in order of their old ids.
pub(crate) fn renumber<'a>(graph: &Graph<'a>) -> Graph<'a> {
    let old_ids = graph.vertices.clone();
    let mut renumbered = graph.map_blocks(move |edges| {
        for ids in [&mut edges.sources, &mut edges.targets] {
            old_ids.replace_by_ranks(ids, 1);
        }
    });
    renumbered.vertices = Vertices::from_one(graph.vertices.count());
    renumbered.old_ids = Some(graph.vertices.clone());
    // The order of the ids stays, and with it all that the survey found.
    let original = graph.clone();
    renumbered.with_survey(move || original.survey())
}

/// Makes a vertex without edges of each id from 1 up that the graph lacks.
pub(crate) fn fill_gaps(mut graph: Graph<'_>) -> Result<Graph<'_>> {
    let first = graph.vertices.first().min(1);
    let last = graph.vertices.last();
    let count = last
        .checked_add(1 - first)
        .ok_or(Unsuitable::LargeId { id: last })?;
    graph.vertices = Vertices::Run { first, count };
    Ok(graph)
}

/// Gives each vertex the id at its position in `ids`. The ids differ, and are among `vertices`.
pub(crate) fn with_ids<'a>(graph: &Graph<'a>, ids: Vec<u64>, vertices: Vertices) -> Graph<'a> {
    let old_ids = graph.vertices.clone();
    let mut changed = graph.map_blocks(move |edges| {
        for id in edges.sources.iter_mut().chain(&mut edges.targets) {
            *id = ids[old_ids.rank(*id) as usize];
        }
    });
    changed.vertices = vertices;
    changed.names = None;
    changed.columns = None;
    changed
}

/// Gives the vertices these keys, of which there is one for each. Their order stays.
pub(crate) fn with_keys<'a>(mut graph: Graph<'a>, keys: Keys) -> Graph<'a> {
    match keys {
        Keys::Names(names) => {
            graph.names = Some(names);
            graph.columns = None;
            graph
        }
        Keys::Ids(ids) => {
            with_ids(&graph, ids.ids().collect(), ids).with_survey(move || graph.survey())
        }
    }
}

/// Makes ids of the names, if they are all whole numbers. The vertices are then in order of those.
pub(crate) fn with_names_as_ids(graph: Graph<'_>) -> Graph<'_> {
    let names = graph.names.as_ref().map(Arc::as_ref);
    match names.and_then(|names| names.iter().map(plain_id).collect::<Option<Vec<u64>>>()) {
        Some(ids) => {
            let vertices = IdSet::of(&ids);
            with_ids(&graph, ids, vertices)
        }
        None => graph,
    }
}
