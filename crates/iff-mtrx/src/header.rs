//! The header that a writer starts from, and its encoding as the chunks before a BODY.

use crate::chunk;
use crate::{Chunk, ChunkId, Definition, Element, ElementType, Error};

/// All of a matrix but its body: the definition, and any other chunks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Header<'a> {
    definition: Definition,
    chunks: Vec<Chunk<'a>>,
}

impl<'a> Header<'a> {
    /// A matrix with no other chunks.
    pub fn new(definition: impl Into<Definition>) -> Self {
        Self {
            definition: definition.into(),
            chunks: Vec::new(),
        }
    }

    /// Nested arrays of the Rust type `T`, the outermost of `dims` first.
    pub fn of<T: Element>(dims: &[u32]) -> Self {
        Self::new(Definition::nested(dims, ElementType::of::<T>()))
    }

    /// Adds a chunk, to be written before the definition.
    pub fn with_chunk(mut self, chunk: Chunk<'a>) -> Self {
        self.chunks.push(chunk);
        self
    }

    /// What the matrix is made of.
    pub fn definition(&self) -> &Definition {
        &self.definition
    }

    /// The other chunks, in order.
    pub fn chunks(&self) -> &[Chunk<'a>] {
        &self.chunks
    }

    pub(crate) fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        for extra in &self.chunks {
            if extra.id().is_definition() || extra.id() == ChunkId::BODY || extra.id().is_reserved()
            {
                return Err(Error::ReservedChunk { id: extra.id() });
            }
            chunk::append_data(&mut bytes, extra.id(), extra.data())?;
        }
        self.definition.append_to(&mut bytes)?;
        Ok(bytes)
    }
}
