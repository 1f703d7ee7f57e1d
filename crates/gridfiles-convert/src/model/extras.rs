//! What is beside the values. A sink takes out what it can hold, and the rest is warned of.

use std::any::Any;
use std::collections::BTreeMap;

use super::{Array, Context, Extra, Texts};

/// What a graph in memory keeps besides its vertices and edges, by the names that `info` uses.
pub type Metadata = BTreeMap<String, String>;

/// Metadata that only the format that it came from can hold.
pub(crate) trait OwnExtras: Any {
    /// Warns of whatever a sink has not taken out.
    fn warn_of_rest(&self, cx: &Context);

    /// Adds what a graph in memory must keep of this to be saved again.
    fn add_to(&self, _metadata: &mut Metadata) {}
}

/// A named part of a text header. Each line of its text has its line end.
pub(crate) struct Section {
    pub(crate) name: String,
    pub(crate) text: String,
    /// Whether its writer adds it to every file, so that nobody would miss it.
    pub(crate) is_routine: bool,
}

#[derive(Default)]
pub(crate) struct Extras<'a> {
    pub(crate) metadata: &'a [u8],
    /// The elements are records whose fields are big-endian.
    pub(crate) has_big_endian_records: bool,
    pub(crate) sections: Vec<Section>,
    pub(crate) description: Option<String>,
    /// Comment lines, without their mark, each with its line end.
    pub(crate) comments: String,
    pub(crate) own: Option<Box<dyn OwnExtras>>,
    /// The ids of the vertices that a route starts and ends at by default.
    pub(crate) endpoints: [Option<u64>; 2],
    pub(crate) column_names: Texts,
    /// A label for each index of the first dimension, or none. If a table has several columns of labels,
    /// each of these has them all, with tabs between.
    pub(crate) row_labels: Texts,
    /// The heading of each of those columns. There may be none if there is one column.
    pub(crate) label_headings: Texts,
    /// The unit of each column of a table, its labels included, or none.
    pub(crate) units: Texts,
    /// Whether the labels in the options may be meant for another file, so that this one's can stay.
    pub(crate) prefers_own_labels: bool,

    /// Whether the columns are a source, a target and at most a weight.
    pub(crate) lists_edges: bool,
    /// Whether a square is known or wanted as a graph or as distances.
    pub(crate) is_of_points: bool,
}

impl Extras<'_> {
    /// Returns true if the rows and the columns of `array` stand for the same things.
    pub(crate) fn has_like_axes(&self, array: &Array<'_>) -> bool {
        let has_same_names = !self.row_labels.is_empty() && self.row_labels == self.column_names;
        array.is_square() && (array.is_symmetric || self.is_of_points || has_same_names)
    }

    /// Returns true if labels that the user gives would name the columns of `array` as well as its rows.
    pub(crate) fn takes_labels_on_both_axes(&self, array: &Array<'_>) -> bool {
        array.is_square() && (array.is_symmetric || self.column_names.is_empty())
    }

    /// The format's own metadata, if the data came from that format.
    pub(crate) fn own<T: OwnExtras>(&mut self) -> Option<&mut T> {
        let own: &mut dyn Any = self.own.as_deref_mut()?;
        own.downcast_mut()
    }

    pub(crate) fn warn_of_rest(&self, cx: &Context) {
        if !self.metadata.is_empty() {
            cx.warn_dropped(Extra::Metadata {
                bytes: self.metadata.len(),
            });
        }
        if self.has_big_endian_records {
            cx.warn_dropped(Extra::BigEndianMark);
        }
        let own_sections = self.sections.iter().filter(|section| !section.is_routine);
        let names: Vec<String> = own_sections.map(|section| section.name.clone()).collect();
        if !names.is_empty() {
            cx.warn_dropped(Extra::Sections(names));
        }
        if self.description.is_some() {
            cx.warn_dropped(Extra::Description);
        }
        if !self.comments.is_empty() {
            cx.warn_dropped(Extra::Comments);
        }
        if let Some(own) = &self.own {
            own.warn_of_rest(cx);
        }
        if self.endpoints != [None; 2] {
            cx.warn_dropped(Extra::Endpoints);
        }
        if !self.column_names.is_empty() {
            cx.warn_dropped(Extra::ColumnNames);
        }
        if !self.units.is_empty() {
            cx.warn_dropped(Extra::Units);
        }
        if !self.row_labels.is_empty() {
            cx.warn_dropped(Extra::RowLabels);
        }
    }
}
