//! What is beside the values. A sink takes out what it can hold, and the rest is warned of.

use std::collections::BTreeSet;

use mapfile::Flag;

use super::Context;

/// These flags of a map only repeat what its edges say.
const DERIVED_FLAGS: [Flag; 5] = [
    Flag::ALWAYS,
    Flag::NEGATIVE_WEIGHT,
    Flag::LOOP,
    Flag::EQUAL_WEIGHTS,
    Flag::LARGE,
];

/// A named part of a text header. Each line of its text has its line end.
pub(crate) struct Section {
    pub(crate) name: String,
    pub(crate) text: String,
}

#[derive(Default)]
pub(crate) struct Extras<'a> {
    pub(crate) metadata: &'a [u8],
    /// The elements are records whose fields are big-endian.
    pub(crate) has_big_endian_records: bool,
    pub(crate) chunks: Vec<iff_mtrx::Chunk<'a>>,
    pub(crate) sections: Vec<Section>,
    pub(crate) has_limits: bool,
    pub(crate) description: Option<String>,
    /// Comment lines, without their mark, each with its line end.
    pub(crate) comments: String,
    pub(crate) map_kind: mapfile::Kind,
    pub(crate) map_version: mapfile::Version,
    pub(crate) map_flags: Vec<Flag>,
    pub(crate) algorithm: Option<mapfile::Algorithm>,
    /// The ids of the vertices that a route starts and ends at by default.
    pub(crate) endpoints: [Option<u64>; 2],
    pub(crate) column_names: Vec<String>,
    /// The labels, as far as a square table has them: none if it has too many rows for one.
    pub(crate) row_labels: Option<Vec<String>>,
}

impl Extras<'_> {
    pub(crate) fn warn_of_rest(&self, cx: &Context) {
        if !self.metadata.is_empty() {
            let len = self.metadata.len();
            cx.warn_dropped(format!("{len} bytes of trailing metadata"));
        }
        if self.has_big_endian_records {
            cx.warn_dropped("the mark that the records' fields are big-endian");
        }
        if !self.chunks.is_empty() {
            let ids = self.chunks.iter().map(|chunk| chunk.id().to_string());
            let ids = Vec::from_iter(BTreeSet::from_iter(ids)).join(", ");
            cx.warn_dropped(format!("the annotations and other chunks ({ids})"));
        }
        if !self.sections.is_empty() {
            let names: Vec<&str> = self.sections.iter().map(|section| &*section.name).collect();
            cx.warn_dropped(format!(
                "the header's other sections ({})",
                names.join(", ")
            ));
        }
        if self.has_limits {
            cx.warn_dropped("the lower and upper limits");
        }
        if self.description.is_some() {
            cx.warn_dropped("the description");
        }
        if !self.comments.is_empty() {
            cx.warn_dropped("the comments");
        }
        let flags = self.map_flags.iter();
        let flags = flags.filter(|flag| !DERIVED_FLAGS.contains(flag));
        let flags: Vec<String> = flags.map(Flag::to_string).collect();
        if !flags.is_empty() {
            cx.warn_dropped(format!("the flags {}", flags.join(" ")));
        }
        if self.algorithm.is_some() {
            cx.warn_dropped("the algorithm");
        }
        if self.endpoints != [None; 2] {
            cx.warn_dropped("the default endpoints");
        }
        if !self.column_names.is_empty() {
            cx.warn_dropped("the column names");
        }
        if self.row_labels.is_some() {
            cx.warn_dropped("the row labels");
        }
    }
}
