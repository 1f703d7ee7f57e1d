//! Which vertex ids a format can store.

use crate::model::Vertices;

/// The ids that a format's vertices can have.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ids {
    /// 1, 2, 3 and so on.
    FromOne,
    /// Any except 0.
    Positive,
    Any,
}

impl Ids {
    /// Returns true if `vertices` can keep their ids.
    pub(crate) fn hold(self, vertices: &Vertices) -> bool {
        match self {
            Self::FromOne => vertices.is_from_one(),
            Self::Positive => vertices.first() != 0,
            Self::Any => true,
        }
    }
}
