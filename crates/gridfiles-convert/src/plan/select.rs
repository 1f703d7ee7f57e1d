//! Reads a source, and applies the options that pick or name a part of its data.

use std::collections::HashSet;

use super::labels::{label_array, label_graph, slice_names, squeeze_names};
use super::subset::{select_records, select_rows, select_vertices};
use crate::formats::Source;
use crate::model::{
    Array, Content, Context, Data, Extras, Graph, Meaning, Request, Result, Setting, Shape,
    Unsuitable,
};
use crate::transform::{matrix_to_array, slice, square_of, with_label_column};

/// The source's data, as an array if the options need one.
pub(crate) fn read_for_selection<'a>(
    source: Box<dyn Source<'a> + 'a>,
    request: &Request,
    cx: &Context,
) -> Result<Data<'a>> {
    let options = cx.options();
    let wants_graph = request.prefers(Shape::Graph);
    let wants_distances = request.prefers(Shape::Distances);
    let labels_array = !options.labels.is_empty() && !wants_graph && !request.takes_label_column;
    let mut request = request.clone();
    if (options.slice.is_some() || labels_array) && !wants_distances {
        let may_be_records = request.accepts(Shape::Records) && options.slice.is_none();
        request.shapes = vec![Shape::Array, Shape::Distances];
        if may_be_records {
            // A table is then records only if it cannot be an array.
            request.shapes.push(Shape::Records);
            request.keeps_columns = false;
        }
    }

    let mut data = source.data(&request, cx)?;
    data.extras.is_of_points |= wants_graph || wants_distances;
    Ok(data)
}

/// Vertices are selected by their ids, whatever the format of the graph. Only a matrix with labels stays one.
pub(crate) fn take_matrix_as_graph(data: &mut Data<'_>, request: &Request, cx: &Context) {
    if let Content::Graph(matrix) = &mut data.content
        && request.prefers(Shape::Graph)
        && matrix.is_square()
        && !data.extras.has_labels()
        && cx.options().select.is_some()
        && cx.options().slice.is_none()
    {
        matrix.columns = None;
    }
}

pub(crate) fn select<'a>(data: Data<'a>, cx: &Context) -> Result<Data<'a>> {
    let options = cx.options();
    let Data {
        content,
        mut extras,
    } = data;
    let content = match content {
        Content::Array(array) => Content::Array(select_from_array(array, &mut extras, cx)?),
        Content::Graph(matrix) if is_taken_as_array(&matrix, &extras, cx) => {
            let array = matrix_to_array(matrix, cx)?;
            Content::Array(select_from_array(array, &mut extras, cx)?)
        }
        content if !options.picks_or_names() => content,
        Content::Graph(_) if options.slice.is_some() => return Err(Unsuitable::SliceOfGraph.into()),
        Content::Records(_) if options.slice.is_some() => {
            return Err(Unsuitable::SliceOfRecords.into());
        }
        Content::Graph(mut graph) => {
            if !options.labels.is_empty() {
                label_graph(&mut graph, &options.labels, &extras)?;
                extras.has_restored_keys = false;
            }
            if let Some(wanted) = &options.select {
                graph = select_vertices(&graph, wanted, &mut extras)?;
            }
            Content::Graph(graph)
        }
        Content::Records(mut records) => {
            if !options.labels.is_empty() {
                records = with_label_column(records, &options.labels)?;
            }
            if let Some(wanted) = &options.select {
                records = select_records(&records, wanted, &extras, cx)?;
            }
            Content::Records(records)
        }
    };
    cx.mark_used(&[Setting::Labels, Setting::Select]);
    Ok(Data { content, extras })
}

/// Returns true for a sparse matrix that the options change. A square can take labels as a graph does.
fn is_taken_as_array(graph: &Graph<'_>, extras: &Extras<'_>, cx: &Context) -> bool {
    let options = cx.options();
    graph.columns.is_some_and(|columns| {
        let is_line = columns == 1 || graph.vertices.count() == 1;
        let are_distinct =
            HashSet::<&String>::from_iter(&options.labels).len() == options.labels.len();
        let takes_names = graph.is_square() && !extras.has_labels() && are_distinct;
        let picks = options.slice.is_some() || options.select.is_some();
        picks || (!options.labels.is_empty() && !takes_names) || (options.squeeze && is_line)
    })
}

fn select_from_array<'a>(
    mut array: Array<'a>,
    extras: &mut Extras<'_>,
    cx: &Context,
) -> Result<Array<'a>> {
    let options = cx.options();
    cx.mark_used(&[Setting::Slice, Setting::Squeeze]);

    if !options.labels.is_empty() {
        label_array(&array, extras, cx)?;
    }
    if let Some(wanted) = &options.select {
        if options.condensed && array.is_line() && array.points().is_none() {
            array = square_of(array, cx)?;
        }
        array = select_rows(array, wanted, extras, cx)?;
    }
    if let Some(wanted) = &options.slice {
        let selection = wanted.select(&array.shape)?;
        slice_names(&array, &selection, extras);

        array = slice(array, &selection, cx)?;
    }
    if options.squeeze && array.points().is_none() {
        squeeze_names(&array, extras);
        array = array.squeezed(0);
        if array.meaning == Meaning::Stack && array.shape.len() != 3 {
            array.meaning = Meaning::Plain;
        }
    }
    Ok(array)
}
