//! Puts the content of a side file back into the data of its main file.

use std::collections::{HashMap, HashSet};

use gridfiles_io::support::saturating_product;

use super::Side;
use crate::model::{
    Array, Content, Context, DType, Data, Direction, Extras, Graph, KeyRole, Keys, Kind, Loss,
    Order, Result, STRING_BYTES, Texts, VERTEX_BYTES, Vertices,
};
use crate::transform::{with_ids, with_keys};

/// Gives nothing if the side file's keys do not suit the data.
pub(super) fn restore<'a>(
    data: Data<'a>,
    side: &Side<'static>,
    cx: &Context,
) -> Result<Option<Data<'a>>> {
    let Data {
        mut content,
        mut extras,
    } = data;
    add_metadata(&mut extras, side.extras.clone());
    if let Some((keys, role)) = &side.extras.keys {
        extras.has_restored_keys = true;
        content = match (content, role) {
            (Content::Graph(graph), KeyRole::Points | KeyRole::Ends) if graph.is_square() => {
                match with_own_keys(graph, keys, *role, cx)? {
                    Some(graph) => Content::Graph(graph),
                    None => return Ok(None),
                }
            }
            (Content::Array(distances), KeyRole::Ends) if distances.is_symmetric() => {
                cx.require_lossy(Loss::MissingPairs)?;
                Content::Array(distances)
            }
            (content, _) => {
                if *role != KeyRole::Ends {
                    cx.check_expansion("the labels", keys.count(), STRING_BYTES)?;
                }
                extras.keys = side.extras.keys.clone();
                extras.unfold_labels();
                content
            }
        };
    }
    match &mut content {
        Content::Graph(graph) => {
            if std::mem::take(&mut extras.is_undirected)
                && graph.is_square()
                && graph.direction == Direction::Directed
            {
                graph.direction = Direction::AsStored;
            }
            extras.find_endpoints(graph);
        }
        Content::Array(array) => {
            restore_type(array, &mut extras);
            if !fit_to_frames(array, &mut extras, side, cx)? {
                return Ok(None);
            }
        }
        Content::Records(_) => {}
    }
    Ok(Some(Data { content, extras }))
}

/// What the main file has comes first.
fn add_metadata<'a>(extras: &mut Extras<'a>, side: Extras<'a>) {
    if extras.metadata.is_empty() {
        extras.metadata = side.metadata;
    }
    let lists = [
        (&mut extras.column_names, side.column_names),
        (&mut extras.label_headings, side.label_headings),
        (&mut extras.units, side.units),
    ];
    for (own, other) in lists {
        if own.text_len() == 0 && !other.is_empty() {
            *own = other;
        }
    }
    extras.description = extras.description.take().or(side.description);
    extras.comments.push_str(&side.comments);
    extras.sections.extend(side.sections);
    extras.entries.extend(side.entries);
    extras.has_big_endian_records |= side.has_big_endian_records;
    extras.labels_frames = side.labels_frames;
    extras.is_undirected = side.is_undirected;
}

fn with_own_keys<'a>(
    graph: Graph<'a>,
    keys: &Keys,
    role: KeyRole,
    cx: &Context,
) -> Result<Option<Graph<'a>>> {
    if matches!(keys, Keys::Names(names) if HashSet::<&str>::from_iter(names.iter()).len() < names.len())
    {
        return Ok(None);
    }
    cx.check_expansion("the ids", graph.vertices.count(), VERTEX_BYTES)?;
    if role == KeyRole::Points {
        return Ok((keys.count() == graph.vertices.count()).then(|| with_keys(graph, keys.clone())));
    }
    // The list has only the vertices that have an edge, and each is looked up among all.
    let own = Keys::of_graph(&graph).to_texts();
    Ok(match keys {
        Keys::Ids(all) => {
            let ids = own
                .iter()
                .map(|key| key.parse().ok().filter(|&id| all.contains(id)));
            ids.collect::<Option<_>>()
                .map(|ids| with_ids(&graph, ids, all.clone()))
        }
        Keys::Names(all) => {
            let numbers: HashMap<&str, u64> = all.iter().zip(1..).collect();
            let ids: Option<Vec<u64>> = own.iter().map(|key| numbers.get(key).copied()).collect();
            ids.map(|ids| {
                with_keys(
                    with_ids(&graph, ids, Vertices::from_one(keys.count())),
                    keys.clone(),
                )
            })
        }
    })
}

/// Gives plain bytes the type that their file has no name for.
fn restore_type(array: &mut Array<'_>, extras: &mut Extras<'_>) {
    let dtype = extras
        .entries
        .get(DType::ENTRY)
        .and_then(|name| name.parse::<DType>().ok());
    let Some(dtype) = dtype
        .filter(|dtype| array.dtype.kind() == Kind::Record && dtype.size() == array.dtype.size())
    else {
        return;
    };
    extras.entries.remove(DType::ENTRY);
    let bytes = array.clone();
    *array = Array::from_blocks(
        dtype,
        bytes.shape.clone(),
        bytes.order,
        move |range, visit| bytes.read(range, visit),
    );
}

/// The labels of the frames of an array in `order` that has so many dimensions.
pub(in crate::input) fn frame_labels<'e>(
    extras: &'e mut Extras<'_>,
    order: Order,
    rank: usize,
) -> &'e mut Texts {
    if order == Order::ColumnMajor && rank > 1 {
        &mut extras.column_names
    } else {
        &mut extras.row_labels
    }
}

/// A table that was the only frame of its file has labels for its rows. Once more frames follow, those become
/// metadata, as they would be taken for the labels of the frames.
pub(in crate::input) fn set_aside_first_rows(extras: &mut Extras<'_>, order: Order) {
    if order == Order::RowMajor && extras.row_labels.len() > 1 {
        let labels = std::mem::take(&mut extras.row_labels).to_vec();
        extras
            .entries
            .insert("rows_of_first_frame".to_owned(), labels.join("\n"));
    }
}

/// Gives a label to each frame, though some were appended without one, or after the file was opened. Returns
/// false if the labels of a matrix do not suit its shape.
fn fit_to_frames(
    array: &Array<'_>,
    extras: &mut Extras<'_>,
    side: &Side<'static>,
    cx: &Context,
) -> Result<bool> {
    let split = match array.order {
        Order::RowMajor => array.shape.split_first(),
        Order::ColumnMajor => array.shape.split_last(),
    };
    if let (Some(frames), Some((&count, frame_shape))) = (&side.fingerprint.frames, split) {
        let frame_bytes = saturating_product(frame_shape).saturating_mul(array.dtype.size());
        let written = (frames.end - frames.start).checked_div(frame_bytes);
        let labels = frame_labels(extras, array.order, array.shape.len());
        if !labels.is_empty() && written == Some(labels.len() as u64) {
            cx.check_expansion("the labels", count, VERTEX_BYTES)?;
            labels.resize(count as usize);
        } else if written == Some(1) && count > 1 {
            set_aside_first_rows(extras, array.order);
        }
    }
    // Other shapes may have had dimensions of 1 added, or be a vector of distances, so whatever uses their
    // labels checks the count. One label may be that of a dimension which has been dropped.
    let fits =
        |names: &Texts, axis: usize| names.len() <= 1 || names.len() as u64 == array.shape[axis];
    let is_matrix = array.shape.len() == 2 && array.shape.iter().all(|&dim| dim > 1);
    Ok(!is_matrix || (fits(&extras.row_labels, 0) && fits(&extras.column_names, 1)))
}
