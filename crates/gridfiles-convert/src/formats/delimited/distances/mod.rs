//! Distances: a row for each point, with an optional name and some or all of its values.
//!
//! One parser (`parse`) gathers the names, the values and the length of each row. The lengths and the count
//! then tell which part of the matrix the rows have (`fit`), and `square` puts the values in their places.

mod fit;
mod parse;
mod square;

use self::fit::Part;
use self::parse::Gathered;
use super::interpretation::{Distances, RowNames};
use crate::model::{
    Content, Context, Data, Description, Detail, Extras, Meaning, Request, Result, Shape,
};
use crate::transform::is_symmetric;

/// What the start of a text shows about one way to read it.
pub(super) enum Trial {
    Fit,
    Misfit,
    /// The rows fit, but start with 1, 2, 3.
    NumberedRows,
}

pub(super) fn try_start(distances: &Distances<'_>, cx: &Context) -> Trial {
    let Some(gathered) = Gathered::of_start(distances, cx) else {
        return Trial::Misfit;
    };
    match gathered.fit(distances) {
        Ok(Some(fit)) if gathered.has_numbered_rows(fit, distances) => Trial::NumberedRows,
        Ok(Some(_)) => Trial::Fit,
        Ok(None) | Err(_) => Trial::Misfit,
    }
}

pub(super) fn read<'a>(
    distances: &Distances<'a>,
    request: &Request,
    cx: &Context,
) -> Result<(Data<'a>, Description)> {
    let gathered = Gathered::of_all(distances, request, cx)?;
    let Some(fit) = gathered.fit(distances)? else {
        return Err(gathered.misfit(distances));
    };
    let mut extras = Extras {
        is_of_points: true,
        ..Extras::default()
    };
    let mut square = square::assemble(&gathered, fit, distances, &mut extras, request, cx)?;
    // A full square below a count is distances too, so that a 0 in it is an edge.
    if !square.is_symmetric()
        && distances.count.is_some()
        && request.accepts(Shape::Graph)
        && !request.accepts(Shape::Array)
        && is_symmetric(&square, cx)?
    {
        square.meaning = Meaning::Symmetric;
    }

    let mut description = Description::of_array(square.dtype, &square.shape);
    let reading = match fit.part {
        Part::Square => "square of distances",
        Part::Lower | Part::Below => "lower triangle",
        Part::Upper | Part::Above => "upper triangle",
    };
    description.add_text("reading", reading);
    description.add(
        "diagonal",
        Detail::Flag(!matches!(fit.part, Part::Below | Part::Above)),
    );
    description.add_text("delimiter", distances.rows.dialect.delimiter);
    description.add("header", Detail::Flag(distances.header.is_some()));
    description.add(
        "row_labels",
        Detail::Flag(distances.names != RowNames::None),
    );
    let content = Content::Array(square);
    Ok((Data { content, extras }, description))
}
