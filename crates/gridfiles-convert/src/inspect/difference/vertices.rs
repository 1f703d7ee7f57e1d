//! Gives the vertices of two graphs common ids.
//!
//! Vertices are matched by name if they can be. Otherwise they are matched by id, after any
//! renumbering that a conversion to the other format would do.

use std::sync::Arc;

use super::Side;
use crate::formats::Ids;
use crate::model::{Content, Graph, Keys, Names, Result, VERTEX_BYTES, Vertices, plain_id, quoted};
use crate::transform::{renumber, with_ids, with_keys};

/// A vertex that only one side has.
pub(super) struct LoneVertex {
    pub(super) name: String,
    pub(super) side: usize,
}

pub(super) fn with_common_ids<'a>(
    mut graphs: [Graph<'a>; 2],
    sides: &[Side<'_>; 2],
) -> Result<([Graph<'a>; 2], Option<LoneVertex>)> {
    let is_named = graphs.each_ref().map(|graph| graph.names.is_some());
    // Names may be the ids that the vertices had, as when a map is made of a list with those ids.
    let keeps_old_ids = |index: usize| {
        let is_matrix = matches!(sides[index].content, Content::Array(_));
        sides[index].ids != Ids::FromOne || (is_matrix && is_named[index])
    };
    let may_be_named_by_id = is_named.contains(&true) && keeps_old_ids(0) && keeps_old_ids(1);
    let are_square = graphs.iter().all(Graph::is_square);
    if are_square && (is_named == [true; 2] || may_be_named_by_id) {
        for graph in &graphs {
            let count = graph.vertices.count();
            sides[0]
                .cx
                .check_expansion("the list of vertices", count, VERTEX_BYTES)?;
        }
        let (by_name, lone_vertex) = with_ids_by_name(&graphs);
        let mut names = graphs
            .iter()
            .flat_map(|graph| &graph.names)
            .flat_map(|names| names.iter());
        if is_named == [true; 2]
            || lone_vertex.is_none()
            || names.all(|name| plain_id(name).is_some())
        {
            return Ok((by_name, lone_vertex));
        }
    }

    if graphs[0].vertices.count() != graphs[1].vertices.count() {
        return Ok((graphs, None));
    }
    for (own, other) in [(0, 1), (1, 0)] {
        // A selection keeps its ids, even if its format could not store them.
        let has_stored_ids = sides[other].cx.options().select.is_none();
        if has_stored_ids && !sides[other].ids.hold(&graphs[own].vertices) {
            graphs[own] = renumber(&graphs[own]);
        }
    }
    let [ours, theirs] = graphs.each_ref().map(|graph| &graph.vertices);
    let lone_id = match ours.is_from_one() && theirs.is_from_one() {
        true => None,
        false => ours.ids().find(|&id| !theirs.contains(id)),
    };
    let lone_vertex = lone_id.map(|id| LoneVertex {
        name: id.to_string(),
        side: 0,
    });
    Ok((graphs, lone_vertex))
}

/// Both graphs, with all the vertices of either, and the first that only the second has. An id
/// stands in for a name that is lacking.
fn with_ids_by_name<'a>(graphs: &[Graph<'a>; 2]) -> ([Graph<'a>; 2], Option<LoneVertex>) {
    let mut common = Names::default();
    let new_ids = graphs.each_ref().map(|graph| {
        let id_of = |id| match graph.labels().name(id) {
            Some(name) => common.id_of(name),
            None => common.id_of(&id.to_string()),
        };
        Vec::from_iter(graph.vertices.ids().map(id_of))
    });
    let names = common.texts;
    let lone_name = names.iter().nth(graphs[0].vertices.count() as usize);
    let lone_vertex = lone_name.map(|name| LoneVertex {
        name: quoted(name),
        side: 1,
    });
    let names = Arc::new(names);
    let rename = |graph, ids| {
        let renumbered = with_ids(graph, ids, Vertices::from_one(names.len() as u64));
        with_keys(renumbered, Keys::Names(Arc::clone(&names)))
    };
    let [ours, theirs] = new_ids;
    (
        [rename(&graphs[0], ours), rename(&graphs[1], theirs)],
        lone_vertex,
    )
}
