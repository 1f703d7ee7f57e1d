//! Making a graph's ids count 1, 2, 3 and so on.

use crate::model::{Graph, Vertices};

/// Numbers the vertices from 1, in order of their old ids.
pub(crate) fn renumber<'a>(graph: &Graph<'a>) -> Graph<'a> {
    let old_ids = graph.vertices.clone();
    let mut renumbered = graph.map_blocks(move |edges| {
        for ids in [&mut edges.sources, &mut edges.targets] {
            old_ids.replace_by_numbers(ids);
        }
    });
    renumbered.vertices = Vertices::from_one(graph.vertices.count());
    renumbered.old_ids = Some(graph.vertices.clone());
    // The order of the ids stays, and with it all that the survey found.
    let original = graph.clone();
    renumbered.with_survey(move || original.survey())
}

/// Makes a vertex without edges of each id from 1 up that the graph lacks.
pub(crate) fn fill_gaps(mut graph: Graph<'_>) -> Graph<'_> {
    let first = graph.vertices.first().min(1);
    let count = graph.vertices.last().saturating_add(1 - first);
    graph.vertices = Vertices::Run { first, count };
    graph
}
