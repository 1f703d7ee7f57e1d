//! The metadata that only MTRX holds, and the annotation among it that names a table's columns.

use std::collections::BTreeSet;

use iff_mtrx::Chunk;

use crate::model::{Context, Extra, OwnExtras};

pub(super) struct MtrxExtras {
    pub(super) chunks: Vec<Chunk<'static>>,
    pub(super) has_limits: bool,
}

impl OwnExtras for MtrxExtras {
    fn warn_of_rest(&self, cx: &Context) {
        if !self.chunks.is_empty() {
            let ids = self.chunks.iter().map(|chunk| chunk.id().to_string());
            cx.warn_dropped(Extra::Chunks(Vec::from_iter(BTreeSet::from_iter(ids))));
        }
        if self.has_limits {
            cx.warn_dropped(Extra::Bounds);
        }
    }
}

/// Takes the annotation that names `count` columns out of `chunks`.
pub(super) fn take_names(chunks: &mut Vec<Chunk<'_>>, count: u64) -> Vec<String> {
    for (index, chunk) in chunks.iter().enumerate() {
        if let Some(names) = chunk.column_names()
            && names.len() as u64 == count
        {
            chunks.remove(index);
            return names;
        }
    }
    Vec::new()
}
