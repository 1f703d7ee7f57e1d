//! What is beside the values. A sink takes out what it can hold, and the rest goes to the side file.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use super::{Array, DType, Decimal, Graph, KeyRole, Keys, Texts};

/// What a graph in memory keeps besides its vertices and edges, by the names that `info` uses.
pub type Metadata = BTreeMap<String, String>;

const DESCRIPTION: &str = "description";
const COMMENTS: &str = "comments";
/// Outside a graph, the default endpoints are kept by name, so that they stay right if the ids change.
const ENDPOINTS: [&str; 2] = ["first_node", "last_node"];
/// The entries for the headings of a list's source, target and weight.
pub(crate) const EDGE_HEADINGS: [&str; 3] = ["source_heading", "target_heading", "weight_heading"];
/// These entries only say how a file was laid out, so nobody would miss them.
const ROUTINE_ENTRIES: [&str; 2] = ["kind", "version"];

impl DType {
    /// The key of the entry that names the type of elements which a file holds only as plain bytes.
    pub(crate) const ENTRY: &str = "dtype";
}

/// A named part of a text header. Each line of its text has its line end.
#[derive(Clone)]
pub(crate) struct Section {
    pub(crate) name: String,
    pub(crate) text: String,
    /// Whether its writer adds it to every file, so that nobody would miss it.
    pub(crate) is_routine: bool,
}

/// How we have written a table, for a reader that could not tell.
#[derive(Clone, Copy)]
pub(crate) struct TableLayout {
    pub(crate) delimiter: u8,
    pub(crate) decimal: Decimal,
    pub(crate) has_header: bool,
    pub(crate) has_row_labels: bool,
    /// Whether it is the adjacency matrix of a graph.
    pub(crate) is_matrix: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Extras<'a> {
    pub(crate) metadata: Cow<'a, [u8]>,
    /// The elements are records whose fields are big-endian.
    pub(crate) has_big_endian_records: bool,
    pub(crate) sections: Vec<Section>,
    pub(crate) description: Option<String>,
    /// Comment lines, without their mark, each with its line end.
    pub(crate) comments: String,
    /// Metadata that only one format has a place for, under names that its module chooses.
    pub(crate) entries: Metadata,
    /// The ids of the vertices that a route starts and ends at by default.
    pub(crate) endpoints: [Option<u64>; 2],
    /// A name for each index of the last dimension, or none.
    pub(crate) column_names: Texts,
    /// Whether those are the labels of frames, which in some formats are along the last dimension.
    pub(crate) labels_frames: bool,
    /// A label for each index of the first dimension, or none. If a table has several columns of labels,
    /// each of these has them all, with tabs between.
    pub(crate) row_labels: Texts,
    /// The heading of each of those columns. There may be none if there is one column.
    pub(crate) label_headings: Texts,
    /// The unit of each column of a table, its labels included, or none.
    pub(crate) units: Texts,
    /// Ids, names or labels that the file has no place for.
    pub(crate) keys: Option<(Keys, KeyRole)>,
    /// Whether the data is an undirected graph, although its shape or its file does not say so.
    pub(crate) is_undirected: bool,
    pub(crate) table: Option<TableLayout>,

    /// Whether the labels in the options are in their place already, as they came with their whole side file.
    pub(crate) has_given_labels: bool,
    /// Whether the ids, names or labels have come from a side file.
    pub(crate) has_restored_keys: bool,
    /// Whether the labels in the options may be meant for another file, so that this one's can stay.
    pub(crate) prefers_own_labels: bool,
    /// Whether the names of the edges only count them, so that nobody would miss those.
    pub(crate) has_counted_edges: bool,
    /// Whether a graph had a vertex 0, which a selection may have left out.
    pub(crate) counts_from_zero: bool,
    /// Whether the columns are a source, a target and at most a weight.
    pub(crate) lists_edges: bool,
    /// Whether a square is known or wanted as a graph or as distances.
    pub(crate) is_of_points: bool,
}

impl Extras<'_> {
    pub(crate) fn into_owned(self) -> Extras<'static> {
        Extras {
            metadata: Cow::Owned(self.metadata.into_owned()),
            ..self
        }
    }

    pub(crate) fn has_labels(&self) -> bool {
        !self.row_labels.is_empty() || !self.column_names.is_empty()
    }

    /// Returns true if the rows and the columns of `array` stand for the same things.
    pub(crate) fn has_like_axes(&self, array: &Array<'_>) -> bool {
        array.is_square() && (array.is_symmetric() || self.is_of_points || self.has_same_labels())
    }

    /// Returns true if the rows and the columns have the same labels, in any order.
    pub(crate) fn has_same_labels(&self) -> bool {
        let [rows, columns] = [&self.row_labels, &self.column_names];
        !rows.is_empty()
            && rows.len() == columns.len()
            && (rows == columns
                || HashSet::<&str>::from_iter(rows.iter()) == columns.iter().collect())
    }

    /// Gives the labels of one axis of a square to the other, if that has none.
    pub(crate) fn label_both_axes(&mut self) {
        if self.row_labels.is_empty() {
            self.row_labels = self.column_names.clone();
        } else if self.column_names.is_empty() {
            self.column_names = self.row_labels.clone();
        }
    }

    /// Returns true if there is a label for each row of `array`, or else only a name for each column.
    pub(crate) fn has_fitting_labels(&self, array: &Array<'_>) -> bool {
        if self.row_labels.is_empty() {
            array.shape.last() == Some(&(self.column_names.len() as u64))
        } else {
            self.labels_rows_of(array) || self.labels_only_matrix_of(array)
        }
    }

    /// Returns true if the row labels are those of a table that has become the only matrix of an `.mm-repr`.
    pub(crate) fn labels_only_matrix_of(&self, array: &Array<'_>) -> bool {
        matches!(array.shape[..], [1, rows, _] if rows > 1 && rows == self.row_labels.len() as u64)
    }

    /// Returns true if there is a label for each index of the first dimension. Those of a vector of distances are
    /// not such labels, even if it has three values and three points.
    pub(crate) fn labels_rows_of(&self, array: &Array<'_>) -> bool {
        let are_points = array.points().is_some()
            || (array.shape.len() == 1 && self.row_labels == self.column_names);
        !self.row_labels.is_empty()
            && !are_points
            && array.shape.first() == Some(&(self.row_labels.len() as u64))
    }

    /// Keeps the headings of a list with their vertices, when its edges are reversed.
    pub(crate) fn swap_end_headings(&mut self) {
        let [source, target, _] = EDGE_HEADINGS;
        let moved = [
            (target, self.entries.remove(source)),
            (source, self.entries.remove(target)),
        ];
        for (key, heading) in moved {
            self.entries
                .extend(heading.map(|heading| (key.to_owned(), heading)));
        }
    }

    /// Turns the endpoints into entries, before the vertices get other ids.
    pub(crate) fn name_endpoints(&mut self, graph: &Graph<'_>) {
        for (key, endpoint) in ENDPOINTS.into_iter().zip(&mut self.endpoints) {
            if let Some(id) = endpoint.take() {
                self.entries.insert(key.to_owned(), graph.labels().text(id));
            }
        }
    }

    /// The inverse of [`name_endpoints`](Self::name_endpoints). An entry stays if no vertex has its name.
    pub(crate) fn find_endpoints(&mut self, graph: &Graph<'_>) {
        for (key, endpoint) in ENDPOINTS.into_iter().zip(&mut self.endpoints) {
            let Some(name) = self.entries.get(key) else {
                continue;
            };
            *endpoint = graph.find(name);
            if endpoint.is_some() {
                self.entries.remove(key);
            }
        }
    }

    /// What a graph in memory keeps of its file, so that saving it loses nothing.
    pub(crate) fn into_metadata(mut self, graph: &Graph<'_>) -> Metadata {
        self.name_endpoints(graph);
        let comments = Some(self.comments).filter(|comments| !comments.is_empty());
        for (key, text) in [(DESCRIPTION, self.description), (COMMENTS, comments)] {
            self.entries.extend(text.map(|text| (key.to_owned(), text)));
        }
        self.entries
    }

    pub(crate) fn of_metadata(mut entries: Metadata, graph: &Graph<'_>) -> Self {
        let mut extras = Self {
            description: entries.remove(DESCRIPTION),
            comments: entries.remove(COMMENTS).unwrap_or_default(),
            entries,
            ..Self::default()
        };
        extras.find_endpoints(graph);
        extras
    }

    /// Turns any row labels into keys, which is how a side file has them.
    pub(crate) fn fold_labels(&mut self) {
        if self.row_labels.is_empty() {
            return;
        }
        let mut role = KeyRole::Rows;
        if self.row_labels == self.column_names {
            self.column_names.clear();
            role = KeyRole::Points;
        }
        let labels = Arc::new(std::mem::take(&mut self.row_labels));
        self.keys = Some((Keys::of_names(labels), role));
    }

    /// The inverse of [`fold_labels`](Self::fold_labels). The vertices of a list are no labels, and stay keys.
    pub(crate) fn unfold_labels(&mut self) {
        if let Some((keys, role)) = self.keys.take_if(|(_, role)| *role != KeyRole::Ends) {
            self.row_labels = keys.to_texts();
            if role == KeyRole::Points {
                self.column_names = self.row_labels.clone();
            }
        }
    }

    /// Names each kind of thing here that is worth keeping. The labels must have been folded.
    pub(crate) fn parts(&self) -> Vec<&'static str> {
        let has_metadata = !self.metadata.is_empty()
            || self.has_big_endian_records
            || self.description.is_some()
            || self.sections.iter().any(|section| !section.is_routine)
            || self
                .entries
                .keys()
                .any(|key| !ROUTINE_ENTRIES.contains(&key.as_str()));
        let keys = self.keys.as_ref().map(|keys| match keys {
            (_, KeyRole::Rows) => "row labels",
            (_, KeyRole::Ends) => "isolated vertices",
            (Keys::Names(names), _) if names.iter().any(|name| super::plain_id(name).is_none()) => {
                "names"
            }
            (_, KeyRole::Points) => "ids",
        });
        let columns = if self.labels_frames {
            "labels"
        } else {
            "column names"
        };
        let others = [
            (columns, !self.column_names.is_empty()),
            ("heading of the labels", self.label_headings.text_len() > 0),
            ("units", !self.units.is_empty()),
            ("comments", !self.comments.is_empty()),
            ("metadata", has_metadata),
            ("fact that the graph is undirected", self.is_undirected),
            ("layout of the table", self.table.is_some()),
        ];
        let others = others
            .into_iter()
            .filter_map(|(part, is_there)| is_there.then_some(part));
        keys.into_iter().chain(others).collect()
    }
}
