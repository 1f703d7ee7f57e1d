//! Makes data an array that a target holds.

use gridfiles_detect::Setting;

use super::graph::Step;
use super::id_map::IdMap;
use crate::formats::remedy::{Remedy, records_cannot_become};
use crate::formats::{Arrays, Graphs, Rank};
use crate::model::{Array, Content, Error, Graph, Result, describe_shape};
use crate::transform::{
    as_condensed, cast_array, condense, graph_to_array, list_from_both_ends, match_columns_to_rows,
};

static ANY_RANK_FORMATS: Remedy = Remedy::new("hold any shape", |module| {
    module
        .arrays()
        .is_some_and(|arrays| arrays.rank == Rank::Any)
});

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
        Content::Records(_) => return Err(records_cannot_become("an array")),
    };
    // An empty array can claim any dimensions, but NumPy's and SciPy's are signed.
    if let Some(dim) = array.shape.iter().find(|&&dim| i64::try_from(dim).is_err()) {
        let cause = format!("the array has a dimension of {dim}");
        return Err(Error::unsuitable(
            cause,
            "other formats need dimensions below 2^63",
        ));
    }
    cx.mark_used(&[Setting::DType, Setting::Condensed]);
    if let Some(dtype) = options.dtype {
        array = cast_array(array, dtype, cx)?;
    }

    let holds_distances = holds.rank == Rank::Distances;
    if holds_distances && options.condensed && array.is_line() && array.points.is_none() {
        array = as_condensed(array)?;
    } else if holds_distances || options.condensed {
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
    let has_names = holds.has_labels && step.options.id_map.is_none() && !step.options.condensed;
    let graph = step.fit_vertices(
        graph,
        Graphs {
            has_names,
            ..MATRIX
        },
    )?;
    if let Some(names) = graph.names.as_ref().filter(|_| has_names) {
        step.extras.column_names = names.to_vec();
        step.extras.row_labels = Some(names.to_vec());
    }
    let graph = list_from_both_ends(graph, step.cx)?;
    graph_to_array(graph, step.options.dtype, step.cx)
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
    let shape = describe_shape(&array.shape);
    let remedy = ANY_RANK_FORMATS.text();
    if rank != Rank::Rows {
        let cause = format!(
            "the output format allows at most {most} dimensions, and this array's shape is {shape}"
        );
        return Err(Error::unsuitable(cause, remedy));
    }
    array.dtype.require_numbers()?;
    step.cx.require_lossy(format!(
        "flatten the shape {shape} into a table, with a column for each index of the last dimension ({remedy})"
    ))?;
    Ok(array)
}
