//! What vertices or rows are called.

use std::sync::Arc;

use super::{Graph, IdSet, Texts, Vertices};

/// An id or a name for each position.
#[derive(Clone)]
pub(crate) enum Keys {
    /// Ids in increasing order.
    Ids(Vertices),
    /// Names, or ids in another order as text.
    Names(Arc<Texts>),
}

/// What some keys stand for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum KeyRole {
    /// The indices of an array's first dimension.
    Rows,
    /// The vertices of a graph, or both the rows and the columns of a square.
    Points,
    /// The vertices of a list of edges. The list has these keys itself, but not for isolated vertices.
    Ends,
}

/// The value of a name that is a whole number in its plainest form.
pub(crate) fn plain_id(name: &str) -> Option<u64> {
    let is_plain = name == "0" || name.starts_with(|first| matches!(first, '1'..='9'));
    name.parse().ok().filter(|_| is_plain)
}

impl Keys {
    pub(crate) fn of_graph(graph: &Graph<'_>) -> Self {
        match &graph.names {
            Some(names) => Self::of_names(Arc::clone(names)),
            None => Self::Ids(graph.vertices.clone()),
        }
    }

    /// Names that are whole numbers in increasing order become ids.
    pub(crate) fn of_names(names: Arc<Texts>) -> Self {
        let ids: Option<Vec<u64>> = names.iter().map(plain_id).collect();
        match ids.filter(|ids| ids.is_sorted_by(|one, next| one < next)) {
            Some(ids) => Self::of_ids(&ids),
            None => Self::Names(names),
        }
    }

    pub(crate) fn of_ids(ids: &[u64]) -> Self {
        if ids.is_sorted_by(|one, next| one < next) {
            Self::Ids(IdSet::of(ids))
        } else {
            Self::Names(Arc::new(ids.iter().map(u64::to_string).collect()))
        }
    }

    pub(crate) fn count(&self) -> u64 {
        match self {
            Self::Ids(ids) => ids.count(),
            Self::Names(names) => names.len() as u64,
        }
    }

    /// Returns true for 1, 2, 3 and so on, which is what a file without keys stands for.
    pub(crate) fn are_positions(&self) -> bool {
        matches!(self, Self::Ids(ids) if ids.is_from_one())
    }

    pub(crate) fn to_texts(&self) -> Texts {
        match self {
            Self::Ids(ids) => ids.ids().map(|id| id.to_string()).collect(),
            Self::Names(names) => Texts::clone(names),
        }
    }

    /// The keys in a new order. `new_numbers` has each one's new place, from 1.
    pub(crate) fn reordered(&self, new_numbers: &[u64]) -> Self {
        let mut old_places = vec![0; new_numbers.len()];
        for (old_place, &number) in (0..).zip(new_numbers) {
            old_places[number as usize - 1] = old_place;
        }
        Self::of_names(Arc::new(self.to_texts().pick(old_places)))
    }
}
