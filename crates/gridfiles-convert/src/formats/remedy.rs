//! Advice that lists the formats that would hold some data.
//!
//! It is made from the formats' modules, so no format's code names another, and a new format lists
//! itself.

use std::sync::OnceLock;

use gridfiles_detect::Format;

use super::{Module, module};
use crate::model::{Error, describe_shape};

pub(crate) struct Remedy {
    /// What the formats can do, such as "hold records".
    what: &'static str,
    holds: fn(&Module) -> bool,
    text: OnceLock<String>,
}

pub(crate) static RECORD_FORMATS: Remedy =
    Remedy::new("hold records", |module| module.records.is_some());

impl Remedy {
    pub(crate) const fn new(what: &'static str, holds: fn(&Module) -> bool) -> Self {
        Self {
            what,
            holds,
            text: OnceLock::new(),
        }
    }

    pub(crate) fn text(&'static self) -> &'static str {
        self.text.get_or_init(|| {
            let formats = Format::ALL
                .iter()
                .filter(|&&format| (self.holds)(&module(format)));
            let mut names: Vec<&str> = formats.map(|format| format.extension()).collect();
            let last = names.pop().unwrap_or("no format");
            let what = self.what;
            if names.is_empty() {
                format!("only {last} can {what}")
            } else {
                format!("the formats {} and {last} can {what}", names.join(", "))
            }
        })
    }
}

/// The error for records that are wanted as `shape`, such as "an array".
pub(crate) fn records_cannot_become(shape: &str) -> Error {
    Error::unsuitable(
        format!("this table is a set of records, which cannot become {shape}"),
        RECORD_FORMATS.text(),
    )
}

/// The error for an array of this shape that is wanted as a graph.
pub(crate) fn not_square(shape: &[u64]) -> Error {
    let shape = describe_shape(shape);
    let cause = format!("only a square array can be a graph, and this one's shape is {shape}");
    Error::unsuitable(cause, "use it as an array instead")
}
