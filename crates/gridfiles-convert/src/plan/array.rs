//! Makes data an array that a target holds.

use super::graph::Step;
use super::id_map::IdMap;

use crate::formats::{self, Arrays, Graphs, Rank};
use crate::model::{Array, Content, Graph, Loss, Result, Setting, Texts, Unsuitable};
use crate::transform::{
    as_condensed, cast_array, condense, graph_to_array, list_from_both_ends, match_columns_to_rows,
};

/// What an adjacency matrix holds of a graph.
const MATRIX: Graphs = Graphs {
    needs_order: true,
    undirected: None,
    ..Graphs::MATRIX
};

pub(super) fn fit<'a>(
    content: Content<'a>,
    holds: Arrays,
    step: &mut Step<'_, 'a>,
) -> Result<Array<'a>> {
    let cx = step.cx;
    let options = step.options;
    let mut array = match content {
        Content::Array(array) => array,
        Content::Graph(graph) => adjacency_matrix(graph, holds, step)?,
        Content::Records(_) => {
            let formats = formats::of_records();
            return Err(Unsuitable::RecordsAsArray { formats }.into());
        }
    };
    // An empty array can claim any dimensions, but NumPy's and SciPy's are signed.
    if array.shape.iter().any(|&dim| i64::try_from(dim).is_err()) {
        return Err(Unsuitable::TooLarge { shape: array.shape }.into());
    }
    cx.mark_used(&[Setting::DType, Setting::Condensed]);
    if let Some(dtype) = cx.options().dtype {
        array = cast_array(array, dtype, cx)?;
    }

    let holds_distances = holds.rank == Rank::Distances;
    if holds_distances && cx.options().condensed && array.is_line() && array.points.is_none() {
        array = as_condensed(array)?;
    } else if holds_distances || cx.options().condensed {
        array = match_columns_to_rows(array, step.extras, cx)?;
        array = condense(array, cx)?;
        if options.id_map.is_some() && step.id_map.is_none() {
            let labels = step.take_names_of_square()?;
            *step.id_map = (!labels.is_empty()).then(|| IdMap::of_labels(&labels));
        }
    }
    fit_rank(array, holds.rank, step)
}

/// A matrix that can have labels keeps the vertices' names, unless they go to an id map.
fn adjacency_matrix<'a>(
    graph: Graph<'a>,
    holds: Arrays,
    step: &mut Step<'_, 'a>,
) -> Result<Array<'a>> {
    let has_names =
        holds.has_labels && step.options.id_map.is_none() && !step.cx.options().condensed;
    let graph = step.fit_vertices(
        graph,
        Graphs {
            has_names,
            ..MATRIX
        },
    )?;
    if let Some(names) = graph.names.as_ref().filter(|_| has_names) {
        step.extras.column_names = Texts::clone(names);
        step.extras.row_labels = Texts::clone(names);
    }
    let mut graph = list_from_both_ends(graph, step.cx)?;
    graph.keeps_zeros |= holds.rank == Rank::Distances;
    graph_to_array(graph, step.cx.options().dtype, step.cx)
}

fn fit_rank<'a>(array: Array<'a>, rank: Rank, step: &Step<'_, '_>) -> Result<Array<'a>> {
    let most = match rank {
        Rank::Any | Rank::Distances => return Ok(array),
        Rank::AtMost(most) => most,
        Rank::Rows => 2,
    };
    let array = array.squeezed(most);
    if array.shape.len() <= most {
        return Ok(array);
    }
    let shape = array.shape.clone();
    let formats = formats::those_that(|module| {
        module
            .arrays()
            .is_some_and(|arrays| arrays.rank == Rank::Any)
    });
    if rank != Rank::Rows {
        return Err(Unsuitable::TooManyDims {
            shape,
            most,
            formats,
        }
        .into());
    }
    array.dtype.require_numbers()?;
    step.cx.require_lossy(Loss::Shape { shape, formats })?;
    Ok(array)
}
