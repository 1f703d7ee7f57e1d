//! What a source is asked for.

use gridfiles_detect::table::{Rank, Row};

use crate::model::{Context, Request, Shape, WriteOptions};

/// The request for data that is to be written to a format with this row.
pub(crate) fn request(row: &Row, options: &WriteOptions, cx: &Context) -> Request {
    let holds_distances = row
        .arrays
        .is_some_and(|arrays| arrays.rank == Rank::Distances);
    let mut shapes = Vec::new();
    if holds_distances != options.condensed {
        // Distances that are asked to be condensed already are a plain vector.
        shapes.push(Shape::Distances);
    } else if cx.options().undirected || options.transpose {
        shapes.push(Shape::Graph);
    } else if options.condensed {
        shapes.push(Shape::Array);
    } else {
        if row.arrays.is_some() {
            shapes.push(Shape::Array);
        }
        if let Some(records) = row.records {
            shapes.insert(records.prefers_arrays.into(), Shape::Records);
        }
        if row.graphs.is_some() {
            shapes.push(Shape::Graph);
        }
    }
    Request {
        shapes,
        dtype: options.dtype.filter(|dtype| !dtype.is_opaque()),
        types: row.types,
        keeps_columns: true,
        allows_missing: row.records.is_some_and(|records| records.has_missing),
        keeps_values: true,
    }
}
