use std::collections::HashSet;
use std::fmt;
use std::sync::Arc;

use crate::value::decode;
use crate::walk::Walk;
use crate::{Chunk, Definition, Document, Element, Error, Header, Item, Limits, Value, Values};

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
    /// Reads the definition of a file's one matrix and checks the length. The body is not
    /// touched. A [`Document`] opens a file with several, and lists the warnings.
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        Self::parse_with(bytes, Limits::default())
    }

    /// Like [`parse`](Self::parse), under other limits.
    pub fn parse_with(bytes: &'a [u8], limits: Limits) -> Result<Self, Error> {
        match <[Self; 1]>::try_from(Document::parse_with(bytes, limits)?.matrices) {
            Ok([matrix]) => Ok(matrix),
            Err(matrices) => Err(Error::SeveralMatrices {
                count: matrices.len(),
            }),
        }
    }

    /// The header, from which a [`Writer`](crate::Writer) writes a matrix like this one. It has
    /// the FORM's chunks, and then those of a shared PROP whose ids the FORM does not use.
    pub fn header(&self) -> Header<'a> {
        let mut header = Header::new(self.definition().clone());
        let mut overridden = HashSet::new();
        for level in std::iter::successors(Some(&self.properties), |level| level.outer.as_deref()) {
            let inherited = level
                .chunks
                .iter()
                .filter(|chunk| !overridden.contains(&chunk.id()));
            header = inherited.cloned().fold(header, Header::with_chunk);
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
        for run in
            Walk::new(self.definition().clone(), 0).filter(|run| decode::can_fail(run.element_type))
        {
            (0..run.axis.len).try_for_each(|index| {
                self.root
                    .body
                    .value(run.element_type, run.position(index))
                    .map(drop)
            })?;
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
