//! What a source says about its file.

use std::fmt;

use super::DType;

/// A file's contents, and further facts by names in `snake_case`.
pub(crate) struct Description {
    pub(crate) contents: Contents,
    pub(crate) details: Vec<(&'static str, Detail)>,
}

impl Description {
    pub(crate) fn new(contents: Contents) -> Self {
        Self {
            contents,
            details: Vec::new(),
        }
    }

    pub(crate) fn of_array(dtype: DType, shape: &[u64]) -> Self {
        let shape = shape.to_vec();
        Self::new(Contents::Array { dtype, shape })
    }

    pub(crate) fn of_graph(vertices: u64, edges: Option<u64>) -> Self {
        Self::new(Contents::Graph { vertices, edges })
    }

    pub(crate) fn add(&mut self, name: &'static str, detail: Detail) {
        self.details.push((name, detail));
    }

    pub(crate) fn add_text(&mut self, name: &'static str, value: impl fmt::Display) {
        self.add(name, Detail::Text(value.to_string()));
    }
}

/// The shape of a file's data.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Contents {
    /// An array. MTRX structures are an array of records.
    Array {
        /// The type of the elements.
        dtype: DType,
        /// The dimensions, as NumPy would have them.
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
