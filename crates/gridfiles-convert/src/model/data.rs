//! What is asked of a source, and what it gives.

use super::{Array, DType, Decimal, Extras, Family, Graph, Records};

/// A way to read data.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shape {
    Array,
    /// An array that is a symmetric square, or its condensed vector.
    Distances,
    Graph,
    Records,
}

/// What a source is asked for. Most have only one shape and type to give, and ignore it; text can
/// be read in several ways, and has no type of its own.
#[derive(Clone)]
pub(crate) struct Request {
    /// The shapes that would do, the best first.
    pub(crate) shapes: Vec<Shape>,
    /// The type that the values are to have.
    pub(crate) dtype: Option<DType>,
    /// The types to choose among otherwise.
    pub(crate) types: &'static [Family],
    /// Whether row labels, or a type for each column, are worth giving records for.
    pub(crate) keeps_columns: bool,
    /// Whether a record's cell may be empty among numbers.
    pub(crate) allows_missing: bool,
    /// Whether the values will be read. If not, a source need not keep them.
    pub(crate) keeps_values: bool,
    /// If the cells of a table are to stay as they are spelled, the decimal mark that its numbers get.
    pub(crate) spelling: Option<Decimal>,
    /// Whether records will be read into memory, so that a source may as well keep their columns.
    pub(crate) keeps_vectors: bool,
    /// Whether labels are to become a column of records, even if the table could be an array.
    pub(crate) takes_label_column: bool,
    /// Whether integers of a width that Rust lacks, such as 24 bits, stay as they are stored.
    pub(crate) keeps_odd_widths: bool,
}

impl Request {
    pub(crate) fn new(shapes: &[Shape]) -> Self {
        Self {
            shapes: shapes.to_vec(),
            dtype: None,
            types: Family::ALL,
            keeps_columns: false,
            allows_missing: true,
            keeps_values: true,
            spelling: None,
            keeps_vectors: false,
            takes_label_column: false,
            keeps_odd_widths: false,
        }
    }

    /// For the data in whichever shape is its own.
    pub(crate) fn any() -> Self {
        Self::new(&[Shape::Array, Shape::Records, Shape::Graph, Shape::Distances])
    }

    /// For columns that each have a type of their own.
    pub(crate) fn columns() -> Self {
        Self {
            keeps_columns: true,
            ..Self::new(&[Shape::Records, Shape::Array])
        }
    }

    /// For a reading that only counts and checks.
    pub(crate) fn check() -> Self {
        Self {
            keeps_values: false,
            ..Self::any()
        }
    }

    pub(crate) fn prefers(&self, shape: Shape) -> bool {
        self.shapes.first() == Some(&shape)
    }

    pub(crate) fn accepts(&self, shape: Shape) -> bool {
        self.shapes.contains(&shape)
    }
}

#[derive(Clone)]
pub(crate) enum Content<'a> {
    Array(Array<'a>),
    Graph(Graph<'a>),
    Records(Records<'a>),
}

#[derive(Clone)]
pub(crate) struct Data<'a> {
    pub(crate) content: Content<'a>,
    pub(crate) extras: Extras<'a>,
}

impl<'a> From<Content<'a>> for Data<'a> {
    fn from(content: Content<'a>) -> Self {
        Self {
            content,
            extras: Extras::default(),
        }
    }
}
