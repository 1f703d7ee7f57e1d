//! The facts about a file.

use gridfiles_detect::Format;

use crate::model::{Contents, Detail, Warning};

/// What a file holds, from [`Input::summary`](crate::Input::summary).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The file's format.
    pub format: Format,
    /// The shape of its data.
    pub contents: Contents,
    /// What else its format has to say, by names in `snake_case`.
    pub details: Vec<(&'static str, Detail)>,
    /// What is odd about it.
    pub warnings: Vec<Warning>,
}
