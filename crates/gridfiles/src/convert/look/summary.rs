use std::fmt;

use crate::Format;
use crate::convert::array::Array;
use crate::convert::{DType, Warning};

pub(in crate::convert) type Description = (Contents, Vec<(&'static str, Detail)>);

/// What a file holds, from [`Input::summary`](crate::convert::Input::summary).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The file's format.
    pub format: Format,
    /// The shape of its data.
    pub contents: Contents,
    /// What else its format has to tell, by names in `snake_case`.
    pub details: Vec<(&'static str, Detail)>,
    /// What is odd about it.
    pub warnings: Vec<Warning>,
}

/// The shape of a file's data.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Contents {
    /// An array. MTRX structures are an array of records.
    Array {
        /// The type of the elements.
        dtype: DType,
        /// The dims, as NumPy would have them.
        shape: Vec<u64>,
    },
    /// A graph.
    Graph {
        /// The number of vertices.
        vertices: u64,
        /// The number of edges, unless the file is of a kind that is not decoded.
        edges: Option<u64>,
    },
    /// A table whose columns are not all numbers.
    Table {
        /// The rows of data.
        rows: u64,
        /// The columns.
        columns: u64,
    },
    /// Several matrices, of which none was chosen.
    Several {
        /// How many.
        items: u64,
    },
}

impl From<&Array<'_>> for Contents {
    fn from(array: &Array<'_>) -> Self {
        Self::Array {
            dtype: array.dtype,
            shape: array.shape.clone(),
        }
    }
}

/// One fact about a file. Text may come from the file, with any character in it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Detail {
    /// Yes or no.
    Flag(bool),
    /// A whole number.
    Count(u64),
    /// A measure.
    Ratio(f64),
    /// Words.
    Text(String),
    /// A list, or the lines of a tree.
    Lines(Vec<String>),
}

impl Detail {
    pub(in crate::convert) fn text(value: impl fmt::Display) -> Self {
        Self::Text(value.to_string())
    }
}
