//! Compares the values of two files, in bounded memory.
//!
//! Arrays are read side by side. Graphs, whose edges may come in any order, are sorted together.
//! Records are compared with a spool of the others. Each way hands its pairs to a `Tally`.

mod arrays;
mod graphs;
mod records;
mod tally;

use self::tally::Tally;
use crate::formats::remedy::records_cannot_become;
use crate::model::{Content, Contents, Context, Result, Warning};

/// How two files differ, from [`Input::diff`](crate::Input::diff).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Difference {
    /// What each file holds, as it was compared. An undirected edge counts from both ends.
    pub contents: [Contents; 2],
    /// Whether the shapes, or the numbers of vertices, are equal.
    pub is_same_shape: bool,
    /// How many values or edges were compared. `None` if the shapes differ in more than dimensions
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
    /// Whether the shapes are equal, and no value or edge differs.
    pub fn is_same(&self) -> bool {
        self.is_same_shape && self.differing == 0
    }
}

/// A value or an edge in which two files differ. Text may come from the files.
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
    /// Text has no type of its own, so its numbers are rounded to the other file's floats.
    pub(crate) is_text: bool,
    /// Whether the format numbers vertices from 1, whichever ids they had.
    pub(crate) renumbers: bool,
    pub(crate) cx: Context,
}

pub(crate) fn difference(sides: &[Side<'_>; 2], tolerance: f64) -> Result<Difference> {
    let tally = Tally::new(tolerance, sides.each_ref().map(|side| side.is_text));
    let cx = &sides[0].cx;
    match (&sides[0].content, &sides[1].content) {
        (Content::Array(one), Content::Array(other)) => arrays::compare([one, other], tally, cx),
        (Content::Graph(_), Content::Records(_)) | (Content::Records(_), Content::Graph(_)) => {
            Err(records_cannot_become("a graph"))
        }
        (Content::Graph(_), _) | (_, Content::Graph(_)) => graphs::compare(sides, tally),
        (one, other) => records::compare([one, other], tally, cx),
    }
}

/// Whether two shapes have their values in the same order, as they differ only in dimensions of 1.
fn are_comparable(one: &[u64], other: &[u64]) -> bool {
    let is_long = |dim: &&u64| **dim != 1;
    one.iter().filter(is_long).eq(other.iter().filter(is_long))
}
