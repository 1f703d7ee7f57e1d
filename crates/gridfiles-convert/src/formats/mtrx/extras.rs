//! The metadata that only MTRX holds, and the annotation among it that names a table's columns.

use iff_mtrx::{Chunk, ChunkId};

use crate::model::Metadata;

/// The key of the definition as text, which is kept if it has limits.
pub(super) const DEFINITION: &str = "MTRX definition";
const CHUNK: &str = "MTRX chunk ";

/// An entry for each chunk, whose key has its number and its id. Each byte is one character.
pub(super) fn entries_of(chunks: &[Chunk<'_>]) -> Metadata {
    let latin1 = |bytes: &[u8]| String::from_iter(bytes.iter().copied().map(char::from));
    let entries = chunks.iter().enumerate().map(|(number, chunk)| {
        (
            format!("{CHUNK}{number:06} {}", latin1(&chunk.id().get())),
            latin1(chunk.data()),
        )
    });
    entries.collect()
}

/// The inverse of [`entries_of`]. It takes out the entries that are chunks.
pub(super) fn take_chunks(entries: &mut Metadata) -> Vec<Chunk<'static>> {
    let mut chunks = Vec::new();
    entries.retain(|key, value| {
        let chunk = to_chunk(key, value);
        let is_other = chunk.is_none();
        chunks.extend(chunk);
        is_other
    });
    chunks
}

fn to_chunk(key: &str, value: &str) -> Option<Chunk<'static>> {
    let bytes = |text: &str| {
        text.chars()
            .map(|character| u8::try_from(character).ok())
            .collect::<Option<Vec<u8>>>()
    };
    let (_, id) = key.strip_prefix(CHUNK)?.split_once(' ')?;
    Some(Chunk::new(
        ChunkId::new(bytes(id)?.try_into().ok()?)?,
        bytes(value)?,
    ))
}

/// Takes the annotation that names `count` columns out of `chunks`. An empty list says that they have no names.
pub(super) fn take_names(chunks: &mut Vec<Chunk<'_>>, count: u64) -> Option<Vec<String>> {
    for (index, chunk) in chunks.iter().enumerate() {
        if let Some(names) = chunk.column_names()
            && (names.is_empty() || names.len() as u64 == count)
        {
            chunks.remove(index);
            return Some(names);
        }
    }
    None
}
