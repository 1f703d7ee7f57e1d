//! MTRX has no place for column names, so an annotation holds them: a prefix, and a JSON list.

use iff_mtrx::{Chunk, ChunkId};

const PREFIX: &str = "columns: ";

pub(super) fn names_chunk(names: &[String]) -> Chunk<'static> {
    let text = format!("{PREFIX}{}", serde_json::Value::from(names));
    Chunk::new(ChunkId::ANNOTATION, text.into_bytes())
}

/// Takes the annotation that names `count` columns out of `chunks`.
pub(super) fn take_names(chunks: &mut Vec<Chunk<'_>>, count: u64) -> Vec<String> {
    for (index, chunk) in chunks.iter().enumerate() {
        if let Some(names) = names_in(chunk)
            && names.len() as u64 == count
        {
            chunks.remove(index);
            return names;
        }
    }
    Vec::new()
}

fn names_in(chunk: &Chunk<'_>) -> Option<Vec<String>> {
    serde_json::from_str(chunk.text()?.strip_prefix(PREFIX)?).ok()
}
