//! Finds the matrices in a file's FORM, LIST and CAT chunks.
//!
//! The groups are walked depth first. A PROP in a LIST is handed down to the forms after it, which
//! use its definition if they have none.

use std::sync::Arc;

use crate::chunk::{CHUNK_HEADER_LEN, Chunks, ID_LEN, RawChunk};
use crate::value::decode::Payload;
use crate::view::Properties;
use crate::{Chunk, ChunkId, Definition, Error, Item, Limits, Matrix, Warning};

/// Whether `bytes` start like a `FORM MTRX`, or like a `LIST` or `CAT ` that may hold one.
pub fn has_signature(bytes: &[u8]) -> bool {
    let id_at = |offset: usize| ChunkId::at_start_of(bytes.get(offset..)?);
    let is_group = |id| id == ChunkId::PROP || ChunkId::TOP_LEVEL.contains(&id);
    let is_mtrx = id_at(CHUNK_HEADER_LEN) == Some(ChunkId::MTRX);
    match id_at(0) {
        Some(ChunkId::FORM) => is_mtrx,
        Some(ChunkId::LIST | ChunkId::CAT) => {
            is_mtrx || id_at(CHUNK_HEADER_LEN + ID_LEN).is_some_and(is_group)
        }
        _ => false,
    }
}

impl<'a> Matrix<'a> {
    /// Reads the definition of a file's one matrix and checks the length. The body is not
    /// touched. A [`Document`] opens a file with several, and lists the warnings.
    ///
    /// ```
    /// # let mut writer = iff_mtrx::Writer::new(Vec::new(), &iff_mtrx::Header::of::<u8>(&[2]))?;
    /// # writer.write(&[7u8, 9])?;
    /// # let bytes = writer.finish()?;
    /// let matrix = iff_mtrx::Matrix::parse(&bytes)?;
    /// assert_eq!(matrix.to_vec::<u32>()?, [7, 9]);
    /// # Ok::<(), iff_mtrx::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if `bytes` are not a file of this format, are truncated, or are past the default
    /// [`Limits`].
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        Self::parse_with(bytes, Limits::default())
    }

    /// Like [`parse`](Self::parse), under other limits.
    pub fn parse_with(bytes: &'a [u8], limits: Limits) -> Result<Self, Error> {
        let document = Document::parse_with(bytes, limits)?;
        match <[Self; 1]>::try_from(document.matrices) {
            Ok([matrix]) => Ok(matrix),
            Err(matrices) => Err(Error::SeveralMatrices {
                count: matrices.len(),
            }),
        }
    }
}

/// An IFF file with one matrix or more, borrowed.
#[derive(Clone, Debug)]
pub struct Document<'a> {
    matrices: Vec<Matrix<'a>>,
    warnings: Vec<Warning>,
}

impl<'a> Document<'a> {
    /// Reads the definitions and checks the lengths. The bodies are not touched.
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        Self::parse_with(bytes, Limits::default())
    }

    /// Like [`parse`](Self::parse), under other limits.
    pub fn parse_with(bytes: &'a [u8], limits: Limits) -> Result<Self, Error> {
        let start = &bytes[..bytes.len().min(ID_LEN)];
        if start.is_empty() {
            return Err(Error::Empty);
        }
        if !ChunkId::TOP_LEVEL
            .iter()
            .any(|id| id.get().starts_with(start))
        {
            return Err(Error::Signature {
                found: start.to_vec(),
            });
        }
        let mut document = Self {
            matrices: Vec::new(),
            warnings: Vec::new(),
        };
        let mut chunks = Chunks::of_file(bytes);
        let mut first_type = None;
        while let Some(chunk) = chunks.next_chunk()? {
            let (kind, _) = chunk.typed_children()?;
            first_type.get_or_insert(kind);
            document.read_group(&chunk, None, 1, limits)?;
            // Files joined end to end are read on; anything else, such as transfer padding, is not.
            let next_id = ChunkId::at_start_of(chunks.rest);
            let group_follows = next_id.is_some_and(|id| ChunkId::TOP_LEVEL.contains(&id));
            if !chunks.rest.is_empty() && !group_follows {
                document.warnings.push(Warning::TrailingBytes {
                    offset: chunks.offset as u64,
                    count: chunks.rest.len() as u64,
                });
                break;
            }
        }
        let Some(found) = first_type.filter(|_| document.matrices.is_empty()) else {
            return Ok(document);
        };
        match document.warnings.first() {
            Some(&Warning::NestedMatrix { offset, outer }) => {
                Err(Error::NestedMatrix { offset, outer })
            }
            _ => Err(Error::NoMatrix { found }),
        }
    }

    /// The matrices, in file order. There is at least one.
    pub fn matrices(&self) -> &[Matrix<'a>] {
        &self.matrices
    }

    /// What is odd about the file.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// [Validates](Matrix::validate) every matrix.
    pub fn validate(&self) -> Result<(), Error> {
        self.matrices.iter().try_for_each(Matrix::validate)
    }

    fn read_group(
        &mut self,
        group: &RawChunk<'a>,
        outer: Option<&Arc<Properties<'a>>>,
        depth: usize,
        limits: Limits,
    ) -> Result<(), Error> {
        limits.check_depth(depth)?;
        let (kind, mut chunks) = group.typed_children()?;
        if group.id == ChunkId::FORM {
            if kind == ChunkId::MTRX {
                self.read_form(group, outer, depth, limits)?;
            } else if let Some(offset) = find_nested_matrix(chunks) {
                self.warnings.push(Warning::NestedMatrix {
                    offset,
                    outer: kind,
                });
            }
            return Ok(());
        }
        let mut shared = None;
        while let Some(chunk) = chunks.next_chunk()? {
            if ChunkId::TOP_LEVEL.contains(&chunk.id) {
                self.read_group(&chunk, shared.as_ref().or(outer), depth + 1, limits)?;
            } else if group.id == ChunkId::LIST
                && chunk.id == ChunkId::PROP
                && chunk.typed_children()?.0 == ChunkId::MTRX
            {
                let (mut properties, _) = read_properties(&chunk, outer, depth + 1, limits)?;
                self.warn_of_reserved(&properties);
                let earlier = shared
                    .as_ref()
                    .or(outer)
                    .and_then(|earlier| earlier.definition.clone());
                properties.definition = properties.definition.or(earlier);
                shared = Some(Arc::new(properties));
            }
        }
        Ok(())
    }

    fn warn_of_reserved(&mut self, properties: &Properties<'_>) {
        let mut ids = properties.chunks.iter().map(Chunk::id);
        if let Some(id) = ids.find(|id| id.is_reserved()) {
            self.warnings.push(Warning::ReservedChunk { id });
        }
    }

    fn read_form(
        &mut self,
        form: &RawChunk<'a>,
        shared: Option<&Arc<Properties<'a>>>,
        depth: usize,
        limits: Limits,
    ) -> Result<(), Error> {
        let (properties, body) = read_properties(form, shared, depth, limits)?;
        self.warn_of_reserved(&properties);
        let definition = properties
            .definition
            .as_ref()
            .or_else(|| shared?.definition.as_ref());
        let Some(definition) = definition.cloned() else {
            return Err(form.unexpected("an ARRY, STRU or DTYP in the FORM or in a PROP", "none"));
        };
        let body = body.ok_or_else(|| form.unexpected("a BODY in the FORM", "none"))?;
        let offset = body.offset as u64;
        let needed = definition.body_len();
        let found = body.data.len() as u64;
        if needed > found {
            return Err(Error::ShortBody {
                offset,
                needed,
                found,
            });
        }
        if needed < found {
            self.warnings.push(Warning::LongBody {
                offset,
                extra: found - needed,
            });
        }
        let body = Payload {
            bytes: &body.data[..needed as usize],
            offset: body.data_offset(),
        };
        let root = Item {
            definition,
            body,
            position: 0,
        };
        self.matrices.push(Matrix { root, properties });
        Ok(())
    }
}

/// The offset of the first `FORM MTRX` at any depth among `chunks`. They are another format's, so
/// their faults are no concern of ours.
fn find_nested_matrix(chunks: Chunks<'_>) -> Option<u64> {
    let mut open = vec![chunks];
    while let Some(chunks) = open.last_mut() {
        let Ok(Some(chunk)) = chunks.next_chunk() else {
            open.pop();
            continue;
        };
        if ChunkId::TOP_LEVEL.contains(&chunk.id)
            && let Ok((kind, children)) = chunk.typed_children()
        {
            if chunk.id == ChunkId::FORM && kind == ChunkId::MTRX {
                return Some(chunk.offset as u64);
            }
            open.push(children);
        }
    }
    None
}

/// The contents of a FORM or PROP, and its BODY.
fn read_properties<'a>(
    parent: &RawChunk<'a>,
    outer: Option<&Arc<Properties<'a>>>,
    depth: usize,
    limits: Limits,
) -> Result<(Properties<'a>, Option<RawChunk<'a>>), Error> {
    let mut properties = Properties {
        definition: None,
        chunks: Vec::new(),
        outer: outer.cloned(),
    };
    let mut body = None;
    let (_, mut chunks) = parent.typed_children()?;
    while let Some(chunk) = chunks.next_chunk()? {
        match chunk.id {
            ChunkId::BODY => chunk.set_once(&mut body, chunk)?,
            id if id.is_definition() => {
                let definition = Definition::parse(&chunk, depth + 1, limits)?;
                chunk.set_once(&mut properties.definition, definition)?;
            }
            ChunkId::FILLER => {}
            id => properties.chunks.push(Chunk::new(id, chunk.data)),
        }
    }
    Ok((properties, body))
}
