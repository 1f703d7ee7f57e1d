//! Compares two graphs, or a graph with a matrix.
//!
//! The vertices are first given common ids. Then the edges are compared.

use std::collections::HashSet;
use std::sync::Arc;

use super::edges::{Absent, compare_edges};
use super::labels::match_labels;
use super::vertices::{LoneVertex, with_common_ids};
use super::{Difference, Side, Tally};
use crate::formats;
use crate::model::{
    Content, Contents, DType, Direction, Extras, Graph, Result, Setting, Texts, Unsuitable,
};
use crate::transform::{array_to_matrix, list_from_both_ends, match_columns_to_rows};

pub(super) fn compare(sides: &mut [Side<'_>; 2], mut tally: Tally) -> Result<Difference> {
    let graphs = [graph_of(&mut sides[0])?, graph_of(&mut sides[1])?];
    let cx = &sides[0].cx;
    let contents = [contents_of(&graphs[0])?, contents_of(&graphs[1])?];
    let dims = graphs
        .each_ref()
        .map(|graph| [graph.vertices.count(), graph.column_count()]);
    let absent = if graphs.iter().any(|graph| graph.columns.is_some()) {
        Absent::Zero
    } else {
        Absent::Edge
    };
    if graphs.iter().all(|graph| graph.names.is_some()) {
        for side in &*sides {
            add_unlike_headings(&side.extras, &mut tally);
        }
    }
    let (graphs, lone_vertex) = with_common_ids(graphs, sides)?;
    // Messages use the terms of the side that has names, or ids of its own.
    let has_own_terms = |graph: &&Graph<'_>| graph.names.is_some() || graph.old_ids.is_some();
    let terms = graphs.iter().find(has_own_terms).unwrap_or(&graphs[0]);
    let place = |source, target| {
        if terms.vertices.contains(source)
            && (terms.vertices.contains(target) || !terms.is_square())
        {
            terms.describe_edge(source, target).to_string()
        } else {
            format!("from vertex {source} to {target}")
        }
    };
    let compared = compare_edges(&graphs, absent, &place, &mut tally, cx)?;
    // A vertex that one side lacks shows in its edges, unless it has none.
    if let Some(LoneVertex { name, side }) =
        lone_vertex.filter(|_| dims[0] == dims[1] && !tally.has_differences())
    {
        let mut values = [None, None];
        values[side] = Some(name.clone());
        tally.add_label(format!("vertex {name}"), values);
    }
    Ok(tally.finish(contents, dims[0] == dims[1], Some(compared)))
}

fn graph_of<'a>(side: &mut Side<'a>) -> Result<Graph<'a>> {
    let cx = &side.cx;
    let mut graph = match &side.content {
        Content::Graph(graph) => graph.clone(),
        Content::Array(array) => {
            let matrix = array.clone().squeezed(2);
            if matrix.shape.len() > 2 {
                return Err(Unsuitable::NotSquare {
                    shape: matrix.shape,
                }
                .into());
            }
            let matrix = match_columns_to_rows(matrix, &mut side.extras, cx)?;
            let mut graph = array_to_matrix(&matrix, cx)?;
            graph.names = names_of_square(&matrix.shape, &side.extras).map(Arc::new);
            graph
        }
        Content::Records(_) => {
            return Err(Unsuitable::RecordsAsGraph {
                formats: formats::of_records(),
            }
            .into());
        }
    };
    cx.mark_used(&[Setting::Undirected]);
    if cx.options().undirected && graph.direction == Direction::Directed && graph.is_square() {
        graph.direction = Direction::AsStored;
    }
    list_from_both_ends(graph, cx)
}

/// The row labels of a square, or else its column names, if each is there once.
fn names_of_square(shape: &[u64], extras: &Extras<'_>) -> Option<Texts> {
    let names = if extras.row_labels.is_empty() {
        &extras.column_names
    } else {
        &extras.row_labels
    };
    let distinct: HashSet<&str> = names.iter().collect();
    (!names.is_empty() && shape == [distinct.len() as u64; 2]).then(|| names.iter().collect())
}

/// The rows of a matrix name its vertices, so a column with another name is a difference.
fn add_unlike_headings(extras: &Extras<'_>, tally: &mut Tally) {
    match_labels(
        [&extras.row_labels.to_vec(), &extras.column_names.to_vec()],
        "column",
        tally,
    );
}

fn contents_of(graph: &Graph<'_>) -> Result<Contents> {
    let vertices = graph.vertices.count();
    Ok(match graph.columns {
        Some(columns) => Contents::Array {
            dtype: graph.weight_type.unwrap_or(DType::Bool),
            shape: vec![vertices, columns],
        },
        None => Contents::Graph {
            vertices,
            edges: Some(graph.survey()?.entries),
        },
    })
}
