//! Makes data a graph that a target holds.

use std::sync::Arc;

use super::labels::require_distinct;
use super::{IdMap, Planner};
use crate::formats::{self, Graphs, Ids, Listing, order_by_bisection};
use crate::model::{
    Array, Content, Direction, Error, Graph, KeyRole, Keys, Loss, Result, Setting, Texts,
    Unsuitable, VERTEX_BYTES, VertexOrder,
};
use crate::transform::{
    array_to_graph, array_to_matrix, cast_weights, condense, distances_to_pairs, drop_repeats,
    fill_gaps, list_from_both_ends, list_once, looks_like_distances, match_columns_to_rows,
    matrix_to_array, order_by_degree, relabel, renumber, reverse_edges, sort_by_source, with_keys,
    with_names_as_ids,
};

/// What a graph in memory holds.
const MEMORY: Graphs = Graphs {
    is_rectangular: true,
    undirected: Some(Listing::BothEnds),
    ..Graphs::NODES_AND_EDGES
};

impl<'a> Planner<'_, 'a> {
    /// Makes `content` an undirected graph, if the user says that it is one.
    pub(super) fn apply_direction(&mut self, content: Content<'a>) -> Result<Content<'a>> {
        self.cx.mark_used(&[Setting::Undirected]);
        let mut graph = match content {
            _ if !self.cx.options().undirected => return Ok(content),
            Content::Array(array) if array.is_symmetric() => return Ok(Content::Array(array)),
            Content::Array(array) => self.named_graph(array)?,
            Content::Graph(graph) => self.square_graph(graph)?,
            Content::Records(_) => return Err(records_as_graph()),
        };
        if graph.direction == Direction::Directed {
            graph.direction = Direction::AsStored;
        }
        Ok(Content::Graph(graph))
    }

    fn as_graph(&mut self, content: Content<'a>, holds: Graphs) -> Result<Graph<'a>> {
        match content {
            Content::Graph(graph)
                if holds.is_rectangular && !(graph.is_square() && self.keeps_names(holds)) =>
            {
                Ok(graph)
            }
            Content::Graph(graph) => self.square_graph(graph),
            Content::Array(array) => self.graph_of(array, holds),
            Content::Records(_) => Err(records_as_graph()),
        }
    }

    /// Memory holds all of a graph and keeps nothing after a fault, so no survey has to come first.
    pub(super) fn fit_memory(&mut self, content: Content<'a>) -> Result<Graph<'a>> {
        let graph = self.as_graph(content, MEMORY)?;
        self.check_vertex_count(&graph, MEMORY)?;
        self.fit_direction(graph, MEMORY)
    }

    pub(super) fn fit_graph(
        &mut self,
        content: Content<'a>,
        mut holds: Graphs,
    ) -> Result<Graph<'a>> {
        let mut graph = self.as_graph(content, holds)?;

        if let Some(dtype) = self
            .cx
            .options()
            .dtype
            .filter(|_| graph.weight_type.is_some())
        {
            self.cx.mark_used(&[Setting::DType]);
            graph = cast_weights(graph, dtype, self.cx)?;
        }
        if self.options.order.is_some() {
            holds.ids = Ids::FromOne;
        }
        if self.options.transpose {
            self.cx.mark_used(&[Setting::Transpose]);
            // Sorting would drop the edges' names.
            holds.needs_order |= !graph.survey()?.has_edge_names;
            graph = reverse_edges(graph);
            self.extras.swap_end_headings();
            if graph.columns.is_some() {
                std::mem::swap(&mut self.extras.row_labels, &mut self.extras.column_names);
                self.extras.label_headings.clear();
            }
        }
        let mut graph = self.fit_vertices(graph, holds)?;
        if !holds.has_weights {
            graph = graph.without_weights();
        }
        graph = self.fit_direction(graph, holds)?;
        if holds.needs_order {
            graph = sort_by_source(graph, self.cx)?;
        }
        if !holds.has_repeats {
            graph = drop_repeats(&graph, self.cx);
        }
        // This comes last, so that the messages of the other steps have the input's ids.
        match self.options.order {
            Some(order) => self.reorder(graph, order),
            None => Ok(graph),
        }
    }

    /// Makes distances a graph with an edge for each pair of points. Other arrays stay as they are.
    pub(super) fn pairs_of(&mut self, array: Array<'a>) -> Result<Content<'a>> {
        let square = match_columns_to_rows(array.squeezed(2), &mut self.extras, self.cx)?;
        if !square.is_symmetric()
            && (self.extras.is_undirected || !looks_like_distances(&square, self.cx)?)
        {
            return Ok(Content::Array(square));
        }
        let points = square.shape[0];
        let graph = distances_to_pairs(condense(square, self.cx)?, points);
        Ok(Content::Graph(self.name_vertices(graph)?))
    }

    fn reorder(&mut self, graph: Graph<'a>, order: VertexOrder) -> Result<Graph<'a>> {
        let new_ids = Arc::new(match order {
            VertexOrder::Degree => order_by_degree(&graph, self.cx)?,
            VertexOrder::Bisection => order_by_bisection(&graph, self.cx)?,
        });
        match &mut self.id_map {
            Some(id_map) => id_map.reorder(new_ids.clone()),
            None => {
                let keys = self
                    .extras
                    .keys
                    .take()
                    .map_or_else(|| Keys::Ids(graph.vertices.clone()), |(keys, _)| keys);
                self.set_aside(keys.reordered(&new_ids));
            }
        }
        let relabeled = relabel(&graph, new_ids);
        drop(graph);
        sort_by_source(relabeled, self.cx)
    }

    fn graph_of(&mut self, array: Array<'a>, holds: Graphs) -> Result<Graph<'a>> {
        let array = array.squeezed(2);
        let keeps_names = array.is_square() && self.keeps_names(holds);
        if holds.is_rectangular && array.shape.len() <= 2 && !keeps_names {
            array_to_matrix(&array, self.cx)
        } else {
            self.named_graph(array)
        }
    }

    /// Returns true if the labels of a square are to name its vertices, although the target takes any matrix. A
    /// table that is square by chance stays a matrix in a conversion, whose side file keeps its labels.
    fn keeps_names(&self, holds: Graphs) -> bool {
        let extras = &self.extras;
        let has_both = !extras.row_labels.is_empty() && !extras.column_names.is_empty();
        holds.has_names && (!has_both || extras.has_same_labels() || !self.cx.is_conversion())
    }

    /// Fails unless the graph is square. The labels of a sparse matrix become the vertices' names.
    fn square_graph(&mut self, graph: Graph<'a>) -> Result<Graph<'a>> {
        if !graph.is_square() {
            let shape = vec![graph.vertices.count(), graph.column_count()];
            return Err(Unsuitable::NotSquare { shape }.into());
        }
        if graph.columns.is_none() || !self.extras.has_labels() {
            return Ok(graph);
        }
        self.named_graph(matrix_to_array(graph, self.cx)?)
    }

    /// A square as a graph. A table's names become the vertices'.
    fn named_graph(&mut self, array: Array<'a>) -> Result<Graph<'a>> {
        let array = array.squeezed(2);
        if !array.is_square() {
            return Err(Unsuitable::NotSquare { shape: array.shape }.into());
        }
        let array = match_columns_to_rows(array, &mut self.extras, self.cx)?;
        let mut graph = array_to_graph(&array, self.cx)?;
        if std::mem::take(&mut self.extras.is_undirected) {
            graph.direction = Direction::AsStored;
        }
        self.name_vertices(graph)
    }

    fn name_vertices(&mut self, mut graph: Graph<'a>) -> Result<Graph<'a>> {
        let mut names = self.take_names_of_square()?;
        if names.len() as u64 != graph.vertices.count() {
            names.clear();
        }
        require_distinct(&names)?;
        if !names.is_empty() {
            graph = with_keys(graph, Keys::of_names(Arc::new(names)));
        }
        self.extras.find_endpoints(&graph);
        Ok(graph)
    }

    /// Leaves the vertices' keys for the side file.
    pub(super) fn set_aside(&mut self, keys: Keys) {
        self.extras.keys = (!keys.are_positions()).then_some((keys, KeyRole::Points));
    }

    /// The names that a square's rows and columns share, or none.
    pub(super) fn take_names_of_square(&mut self) -> Result<Texts> {
        let columns = std::mem::take(&mut self.extras.column_names);
        let rows = std::mem::take(&mut self.extras.row_labels);
        if !columns.is_empty() && !rows.is_empty() && columns != rows {
            return Err(Unsuitable::DifferentAxes.into());
        }
        self.extras.label_headings.clear();
        Ok(if columns.is_empty() { rows } else { columns })
    }

    /// Gives the vertices ids that the target has. Ids and names that it has no place for are set aside.
    pub(super) fn fit_vertices(
        &mut self,
        mut graph: Graph<'a>,
        holds: Graphs,
    ) -> Result<Graph<'a>> {
        self.extras.name_endpoints(&graph);
        if self.extras.has_restored_keys && holds.ids == Ids::Any {
            graph = with_names_as_ids(graph);
        }
        let keeps_ids;
        (graph, keeps_ids) = self.with_kept_ids(graph);
        let starts_at_zero = graph.vertices.first() == 0;
        let has_fitting_ids = holds.ids.hold(&graph.vertices);
        if keeps_ids && starts_at_zero && !has_fitting_ids {
            return Err(Unsuitable::IdsFromZero.into());
        }
        let renumbers = !has_fitting_ids && !keeps_ids;
        if self.options.id_map.is_some() && holds.ids != Ids::Any {
            self.cx
                .check_expansion("the id map", graph.vertices.count(), VERTEX_BYTES)?;
            self.id_map = Some(IdMap::of_graph(&graph, renumbers));
        } else if graph.names.as_ref().map_or(renumbers, |_| !holds.has_names) {
            self.set_aside(Keys::of_graph(&graph));
        }
        if renumbers {
            graph = renumber(&graph);
        } else if keeps_ids {
            graph = fill_gaps(graph)?;
        }
        self.check_vertex_count(&graph, holds)?;
        self.require_lossy_for_edges(&graph, holds)?;
        // The formats that can name edges are those that have a place for endpoints.
        if holds.has_edge_names && self.extras.keys.is_none() {
            self.extras.find_endpoints(&graph);
        }
        Ok(graph)
    }

    /// Also returns whether the ids are to be kept. Names take their place, unless they are all whole numbers.
    pub(super) fn with_kept_ids(&self, graph: Graph<'a>) -> (Graph<'a>, bool) {
        if !self.options.keep_ids {
            return (graph, false);
        }
        let graph = with_names_as_ids(graph);
        let has_ids = graph.names.is_none();
        if has_ids {
            self.cx.mark_used(&[Setting::KeepIds]);
        }
        (graph, has_ids)
    }

    fn check_vertex_count(&self, graph: &Graph<'_>, holds: Graphs) -> Result {
        let count = graph.vertices.count();
        self.cx
            .check_expansion("the list of vertices", count, holds.vertex_bytes)
    }

    /// Refuses to drop what the edges carry, which no side file holds.
    fn require_lossy_for_edges(&self, graph: &Graph<'_>, holds: Graphs) -> Result {
        // This also finds any fault in the input, before anything is written.
        let survey = graph.survey()?;
        // An array in memory has no names of any kind, and its file still has them.
        let misses_names = !self.extras.has_counted_edges && self.cx.is_conversion();
        let edge_names = survey.has_edge_names && !holds.has_edge_names && misses_names;
        let weights = survey.has_weights && graph.weight_type.is_some() && !holds.has_weights;
        if !(edge_names || weights) {
            return Ok(());
        }
        self.cx.require_lossy_to_drop(Loss::GraphParts {
            edge_names,
            weights,
        })
    }

    fn fit_direction(&mut self, graph: Graph<'a>, holds: Graphs) -> Result<Graph<'a>> {
        let keeps_edge_names = holds.has_edge_names && !self.extras.has_counted_edges;
        match holds.undirected {
            _ if graph.direction == Direction::Directed => Ok(graph),
            Some(Listing::AsStored) => Ok(graph),
            Some(Listing::Once) => list_once(graph, keeps_edge_names, self.cx),
            Some(Listing::BothEnds) => list_from_both_ends(graph, self.cx),
            None => {
                self.extras.is_undirected = true;
                list_from_both_ends(graph, self.cx)
            }
        }
    }
}

fn records_as_graph() -> Error {
    let formats = formats::of_records();
    Unsuitable::RecordsAsGraph { formats }.into()
}
