//! One matrix, borrowed from its file: its root item, and the chunks that came with it.

use std::collections::HashSet;
use std::fmt;
use std::sync::Arc;

use crate::value::decode;
use crate::walk::Walk;
use crate::{Chunk, Definition, Element, Error, Header, Item, Value, Values};

/// What a FORM or PROP holds beside a body, and the PROP that it falls back on.
#[derive(Clone)]
pub(crate) struct Properties<'a> {
    pub(crate) definition: Option<Definition>,
    pub(crate) chunks: Vec<Chunk<'a>>,
    pub(crate) outer: Option<Arc<Self>>,
}

/// One `FORM MTRX`, borrowed.
#[derive(Clone)]
pub struct Matrix<'a> {
    pub(crate) root: Item<'a>,
    pub(crate) properties: Properties<'a>,
}

impl<'a> Matrix<'a> {
    /// The header, from which a [`Writer`](crate::Writer) writes a matrix like this one. It has
    /// the FORM's chunks, and then those of a shared PROP whose ids the FORM does not use. A chunk
    /// with a reserved id, of which the document warns, is left out.
    pub fn header(&self) -> Header<'a> {
        let mut header = Header::new(self.definition().clone());
        let mut overridden = HashSet::new();
        let levels = std::iter::successors(Some(&self.properties), |level| level.outer.as_deref());
        for level in levels {
            for chunk in &level.chunks {
                if !overridden.contains(&chunk.id()) && !chunk.id().is_reserved() {
                    header = header.with_chunk(chunk.clone());
                }
            }
            overridden.extend(level.chunks.iter().map(Chunk::id));
        }
        header
    }

    /// The FORM's own chunks, beside its definition and body.
    pub fn chunks(&self) -> &[Chunk<'a>] {
        &self.properties.chunks
    }

    /// What the matrix is made of.
    pub fn definition(&self) -> &Definition {
        self.root.definition()
    }

    /// The whole matrix as an item, from which its parts are reached.
    pub fn root(&self) -> &Item<'a> {
        &self.root
    }

    /// The body as it is stored, up to the length that the definition needs.
    pub fn as_bytes(&self) -> &'a [u8] {
        self.root.body.bytes
    }

    /// The element at `path`, which has an index for each array and structure on the way.
    pub fn get(&self, path: &[u64]) -> Result<Value, Error> {
        self.root.item(path)?.value()
    }

    /// Borrows nested arrays of whole `T`s; see [`Grid::values`](crate::Grid::values).
    pub fn values<T: Element>(&self) -> Result<Values<'a, T>, Error> {
        self.root.grid()?.values()
    }

    /// Decodes nested arrays of numbers; see [`Grid::to_vec`](crate::Grid::to_vec).
    pub fn to_vec<T: Element>(&self) -> Result<Vec<T>, Error> {
        self.root.grid()?.to_vec()
    }

    /// Checks what [`parse`](Self::parse) leaves unread: BCD digits, and the lengths of CText.
    pub fn validate(&self) -> Result<(), Error> {
        let body = self.root.body;
        for run in Walk::new(self.definition().clone(), 0) {
            if !decode::can_fail(run.element_type) {
                continue;
            }
            for index in 0..run.axis.len {
                body.value(run.element_type, run.position(index))?;
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Matrix<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matrix")
            .field("definition", self.definition())
            .finish_non_exhaustive()
    }
}
