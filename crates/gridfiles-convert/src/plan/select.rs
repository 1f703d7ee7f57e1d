//! Reads a source, and applies the options that pick or name a part of an array.

use gridfiles_detect::Setting;

use crate::formats::Source;
use crate::model::{
    Array, Content, Context, Data, Error, Extras, Request, Result, Selection, Shape, advice,
    describe_shape,
};
use crate::transform::{graph_to_array, list_from_both_ends, slice};

/// The source's data: with its labels, then sliced, and then squeezed, as far as that is asked for.
pub(crate) fn read_selected<'a>(
    source: Box<dyn Source<'a> + 'a>,
    request: &Request,
    cx: &Context,
) -> Result<Data<'a>> {
    select(read_for_selection(source, request, cx)?, cx)
}

/// The source's data, as an array if the options need one.
pub(crate) fn read_for_selection<'a>(
    source: Box<dyn Source<'a> + 'a>,
    request: &Request,
    cx: &Context,
) -> Result<Data<'a>> {
    let mut request = request.clone();
    if cx.options().needs_array() && !request.prefers(Shape::Distances) {
        request.shapes = vec![Shape::Array, Shape::Distances];
    }
    source.data(&request, cx)
}

pub(crate) fn select<'a>(data: Data<'a>, cx: &Context) -> Result<Data<'a>> {
    let options = cx.options();
    let Data {
        content,
        mut extras,
    } = data;
    let mut array = match content {
        Content::Array(array) => array,
        content if !options.needs_array() => return Ok(Data { content, extras }),
        Content::Graph(graph) if graph.columns.is_some() => {
            graph_to_array(list_from_both_ends(graph, cx)?, None, cx)?
        }
        Content::Graph(_) | Content::Records(_) => {
            let cause = "this is a graph or records";
            return Err(Error::unsuitable(cause, advice::SELECT_FROM_ARRAYS.text()));
        }
    };
    cx.mark_used(&[Setting::Labels, Setting::Slice, Setting::Squeeze]);
    if !options.labels.is_empty() {
        label(&array, &options.labels, &mut extras)?;
    }
    if let Some(wanted) = &options.slice {
        let selection = wanted.select(&array.shape)?;
        slice_names(&array, &selection, &mut extras);
        extras.has_moved_dims = selection.moves_axes() && !options.squeeze;
        array = slice(array, &selection, cx)?;
    }
    if options.squeeze && array.points.is_none() {
        array = array.squeezed(0);
        array.is_stack &= array.shape.len() == 3;
    }
    let content = Content::Array(array);
    Ok(Data { content, extras })
}

/// Labels name the first dimension, and in a square that has no other names the second too.
fn label(array: &Array<'_>, labels: &[String], extras: &mut Extras<'_>) -> Result {
    let count = labels.len() as u64;
    if array.shape.first() != Some(&count) {
        let shape = describe_shape(&array.shape);
        let cause = format!("there are {count} labels, and the array's shape is {shape}");
        let remedy = advice::LABEL_EACH_INDEX.text();
        return Err(Error::unsuitable(cause, remedy));
    }
    if array.shape == [count, count] && (array.is_symmetric || extras.column_names.is_empty()) {
        extras.column_names = labels.to_vec();
    }
    extras.row_labels = Some(labels.to_vec());
    Ok(())
}

/// Keeps the names of the rows and columns that are picked, where those are still rows and columns.
fn slice_names(array: &Array<'_>, selection: &Selection, extras: &mut Extras<'_>) {
    let pick = |names: &[String], axis: usize, place: usize| {
        let is_kept = selection.kept.get(place) == Some(&Some(axis));
        if !is_kept || names.len() as u64 != array.shape[axis] {
            return Vec::new();
        }
        let picked = selection.axes[axis];
        let indices = (0..picked.len).map(|number| picked.get(number) as usize);
        indices.map(|index| names[index].clone()).collect()
    };
    if let Some(labels) = &mut extras.row_labels {
        *labels = pick(labels, 0, 0);
    }
    extras.column_names = pick(&extras.column_names, 1, 1);
}
