//! What a source is asked for.

use crate::formats::{Module, Rank};
use crate::model::{Context, Decimal, Family, Request, Shape, WriteOptions};

/// The request for data that is to be written to a format with this module.
pub(crate) fn request(module: &Module, options: &WriteOptions, cx: &Context) -> Request {
    let holds_distances = module
        .arrays()
        .is_some_and(|arrays| arrays.rank == Rank::Distances);
    let mut shapes = Vec::new();
    if holds_distances != cx.options().condensed {
        // Distances that are asked to be condensed already are a plain vector.
        shapes.push(Shape::Distances);
    } else if cx.options().undirected || options.transpose {
        shapes.push(Shape::Graph);
        if !cx.options().undirected && module.arrays().is_some() {
            shapes.push(Shape::Array);
        }
    } else if cx.options().condensed {
        shapes.push(Shape::Array);
    } else {
        if module.arrays().is_some() {
            shapes.push(Shape::Array);
        }
        if let Some(records) = module.records() {
            if records.prefers_arrays {
                shapes.push(Shape::Records);
            } else {
                shapes.insert(0, Shape::Records);
            }
        }
        if module.graphs().is_some() {
            shapes.push(Shape::Graph);
        }
    }
    let is_spelled = module.records().is_some_and(|records| records.are_spelled)
        && cx.options().dtype.is_none()
        && !cx.options().squeeze;
    Request {
        shapes,
        dtype: cx.options().dtype.filter(|dtype| !dtype.is_opaque()),
        types: module.types,
        keeps_columns: true,
        allows_missing: module.records().is_some_and(|records| records.has_missing),
        spelling: is_spelled.then(|| options.decimal.unwrap_or(Decimal::Point)),
        keeps_odd_widths: module.types == Family::ALL && cx.options().dtype.is_none(),
        ..Request::any()
    }
}
