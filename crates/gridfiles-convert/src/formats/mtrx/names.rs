//! Finds the annotation that names a table's columns.

use iff_mtrx::Chunk;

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
