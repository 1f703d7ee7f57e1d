//! Finds the position of a name.

use std::collections::HashMap;
use std::sync::OnceLock;

use crate::model::{Result, Unsuitable, get_or_make};

/// Names, with an index that is built for the first look-up.
#[derive(Default)]
pub(super) struct Finder {
    pub(super) names: Vec<String>,
    /// The first and the last position of each name.
    positions: OnceLock<HashMap<String, [u64; 2]>>,
}

impl Finder {
    pub(super) fn new(names: Vec<String>) -> Self {
        Self {
            names,
            positions: OnceLock::new(),
        }
    }

    /// Fails if several positions have `name`.
    pub(super) fn find(&self, name: &str) -> Result<Option<u64>> {
        let positions = get_or_make(&self.positions, || {
            let mut positions = HashMap::with_capacity(self.names.len());
            for (position, name) in (0..).zip(&self.names) {
                positions.entry(name.clone()).or_insert([position; 2])[1] = position;
            }
            Ok(positions)
        })?;
        match positions.get(name) {
            Some(&indices @ [first, last]) if first != last => Err(Unsuitable::RepeatedLabel {
                label: name.to_owned(),
                indices,
            }
            .into()),
            found => Ok(found.map(|&[first, _]| first)),
        }
    }
}
