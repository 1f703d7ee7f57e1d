//! Makes data an array that a target holds.

use super::{IdMap, Planner};
use crate::formats::{self, Arrays, Graphs, Rank};
use crate::model::{
    Array, Content, Context, Direction, Graph, Keys, Loss, Result, STRING_BYTES, Setting,
    Unsuitable,
};
use crate::transform::{
    as_condensed, cast_array, condense, fill_gaps, graph_to_array, list_from_both_ends,
    match_columns_to_rows, renumber,
};

/// What an adjacency matrix holds of a graph.
const MATRIX: Graphs = Graphs {
    needs_order: true,
    undirected: None,
    ..Graphs::MATRIX
};

impl<'a> Planner<'_, 'a> {
    pub(super) fn fit_array(&mut self, content: Content<'a>, holds: Arrays) -> Result<Array<'a>> {
        let cx = self.cx;
        let options = self.options;
        let mut array = match content {
            Content::Array(array) => array,
            Content::Graph(graph) => self.adjacency_matrix(graph, holds)?,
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
        if holds_distances && cx.options().condensed && array.is_line() && array.points().is_none()
        {
            array = as_condensed(array)?;
        } else if holds_distances || cx.options().condensed {
            array = match_columns_to_rows(array, &mut self.extras, cx)?;
            array = condense(array, cx)?;
            self.extras.label_both_axes();
            if options.id_map.is_some() && self.id_map.is_none() {
                let labels = self.take_names_of_square()?;
                self.id_map = (!labels.is_empty()).then(|| IdMap::of_labels(&labels));
            }
        }
        fit_rank(array, holds.rank, cx)
    }

    /// A matrix that can have labels keeps the vertices' names or ids, unless they go to an id map.
    fn adjacency_matrix(&mut self, graph: Graph<'a>, holds: Arrays) -> Result<Array<'a>> {
        let cx = self.cx;
        let (mut graph, keeps_ids) = self.with_kept_ids(graph);
        if keeps_ids && graph.vertices.first() == 0 {
            graph = fill_gaps(graph)?;
            self.set_aside(Keys::of_graph(&graph));
            graph = renumber(&graph);
        }
        let graph = self.fit_vertices(graph, MATRIX)?;
        let takes_labels =
            holds.has_labels && !keeps_ids && !cx.options().condensed && !cx.options().skips_names;
        if let Some((keys, _)) = self.extras.keys.take_if(|_| takes_labels) {
            cx.check_expansion("the labels", keys.count(), STRING_BYTES)?;
            self.extras.row_labels = keys.to_texts();
            self.extras.column_names = self.extras.row_labels.clone();
        }
        self.extras.is_of_points |= graph.columns.is_none();
        self.extras.is_undirected |= graph.direction != Direction::Directed;
        let mut graph = list_from_both_ends(graph, cx)?;
        if holds.rank == Rank::Distances && graph.columns.is_none() {
            let points = graph.vertices.count();
            cx.check_expansion("the distances", points, points / 2)?;
            if graph.survey()?.entries < points.saturating_mul(points.saturating_sub(1)) {
                cx.require_lossy(Loss::MissingPairs)?;
            }
            graph.keeps_zeros = true;
        }
        graph_to_array(graph, cx.options().dtype, cx)
    }
}

fn fit_rank<'a>(array: Array<'a>, rank: Rank, cx: &Context) -> Result<Array<'a>> {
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
    cx.require_lossy(Loss::Shape { shape, formats })?;
    Ok(array)
}
