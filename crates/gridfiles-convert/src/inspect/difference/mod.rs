//! Compares the values and the labels of two files.
//!
//! Arrays are read side by side. Graphs, whose edges may come in any order, are sorted together.
//! Records are compared with a spool of the others. Each way hands its pairs to a `Tally`.

mod arrays;
mod cell_spool;
mod edges;
mod graphs;
mod labels;
mod records;
mod tally;
mod vertices;

use self::tally::Tally;
use crate::formats::Ids;
use crate::model::{Content, Contents, Context, Extras, Graph, Result, Setting, Warning};
use crate::transform::matrix_to_array;

/// How two files differ, from [`Input::diff`](crate::Input::diff).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Difference {
    /// What each file holds, as it was compared. An undirected edge counts from both ends.
    pub contents: [Contents; 2],
    /// Whether the shapes, or the numbers of vertices, are equal.
    pub is_same_shape: bool,
    /// How many values or edges were compared, and labels that differ. `None` if the shapes differ in more than dimensions
    /// of 1, so that none could be.
    pub compared: Option<u64>,
    /// How many of those differ by more than the tolerance.
    pub differing: u64,
    /// The first that does, in the first file's order of elements, or by source and target.
    pub first: Option<Mismatch>,
    /// The one that differs most.
    pub largest: Option<Mismatch>,
    /// The Euclidean norm of the differences over that of the first file's values, if it is finite.
    pub relative_error: Option<f64>,
    /// What is odd about each file.
    pub warnings: [Vec<Warning>; 2],
}

impl Difference {
    /// Whether the shapes are equal, and no value, edge or label differs.
    pub fn is_same(&self) -> bool {
        self.is_same_shape && self.differing == 0
    }
}

/// A value, an edge or a label in which two files differ. Text may come from the files.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mismatch {
    /// Where it is, such as `at [2, 0]` or `from vertex 1 to 3`.
    pub place: String,
    /// Each file's value, or `None` if it lacks the edge.
    pub values: [Option<String>; 2],
    /// The magnitude of the difference. It is infinite for text, for NaN beside a number, and for
    /// an edge that one file lacks.
    pub distance: f64,
}

/// One file's data, with what its format says of it.
pub(crate) struct Side<'a> {
    pub(crate) content: Content<'a>,
    pub(crate) extras: Extras<'a>,
    /// Text has no type of its own, so its numbers are rounded to the other file's floats.
    pub(crate) is_text: bool,
    /// The ids that the file's vertices can have. A conversion to it renumbers any others.
    pub(crate) ids: Ids,
    pub(crate) cx: Context,
}

impl Side<'_> {
    /// A sparse matrix is compared as an array if it has labels, or if it is one row or column to be squeezed.
    fn take_matrix_as_array(&mut self) -> Result {
        let Content::Graph(
            matrix @ Graph {
                columns: Some(columns),
                ..
            },
        ) = &self.content
        else {
            return Ok(());
        };
        let is_squeezed =
            self.cx.options().squeeze && (*columns == 1 || matrix.vertices.count() == 1);
        if is_squeezed {
            self.content = Content::Array(matrix_to_array(matrix.clone(), &self.cx)?.squeezed(0));
            self.cx.mark_used(&[Setting::Squeeze]);
        } else if self.extras.has_labels() {
            self.content = Content::Array(matrix_to_array(matrix.clone(), &self.cx)?);
        }
        Ok(())
    }

    fn is_graph(&self) -> bool {
        match &self.content {
            Content::Graph(_) => true,
            Content::Array(array) => self.cx.options().undirected && !array.is_symmetric(),
            Content::Records(_) => false,
        }
    }
}

pub(crate) fn difference(sides: &mut [Side<'_>; 2], tolerance: f64) -> Result<Difference> {
    let tally = Tally::new(tolerance, sides.each_ref().map(|side| side.is_text));
    for side in &mut *sides {
        side.take_matrix_as_array()?;
    }
    if sides.iter().any(Side::is_graph) {
        return graphs::compare(sides, tally);
    }
    match (&sides[0].content, &sides[1].content) {
        (Content::Array(one), Content::Array(other)) => {
            arrays::compare([one.clone(), other.clone()], sides, tally)
        }
        _ => records::compare(sides, &tally),
    }
}

/// Whether two shapes have their values in the same order, as they differ only in dimensions of 1.
fn are_comparable(one: &[u64], other: &[u64]) -> bool {
    let is_long = |dim: &&u64| **dim != 1;
    one.iter().filter(is_long).eq(other.iter().filter(is_long))
}
