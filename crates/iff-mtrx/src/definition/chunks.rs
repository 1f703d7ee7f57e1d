//! Parses a definition from ARRY, STRU and DTYP chunks, and writes it as such chunks.
//!
//! Parsing checks the depth against the limits at each level.

use crate::chunk::{self, Chunks, RawChunk};
use crate::value::decode::Payload;
use crate::{
    ArrayDefinition, Bound, ChunkId, Definition, ElementType, Error, Limits, StructureDefinition,
};

const DTYP_LEN: usize = 4;

impl Definition {
    /// Reads a definition that `depth` chunks enclose. The open ones are kept in a list, as an
    /// unoptimised call for each would take too much of a thread's stack.
    pub(crate) fn parse(chunk: &RawChunk<'_>, depth: usize, limits: Limits) -> Result<Self, Error> {
        let mut current = Open::new(*chunk);
        let mut outer: Vec<Open<'_>> = Vec::new();
        loop {
            limits.check_depth(depth + outer.len())?;
            if let Some(inner) = current.next_definition()? {
                outer.push(std::mem::replace(&mut current, Open::new(inner)));
                continue;
            }
            let definition = current.close()?;
            let Some(parent) = outer.pop() else {
                return Ok(definition);
            };
            current = parent;
            current.inner.push(definition);
        }
    }

    pub(crate) fn append_to(&self, out: &mut Vec<u8>) -> Result<(), Error> {
        match self {
            Self::Element(element_type) => {
                chunk::append_data(out, ChunkId::DTYP, &element_type.to_dtyp())
            }
            Self::Array(array) => chunk::append(out, ChunkId::ARRY, |out| append_array(out, array)),
            Self::Structure(structure) => {
                chunk::append(out, ChunkId::STRU, |out| append_structure(out, structure))
            }
        }
    }
}

/// A definition's chunk, whose inner definitions are being read.
struct Open<'a> {
    chunk: RawChunk<'a>,
    rest: Chunks<'a>,
    inner: Vec<Definition>,
}

impl<'a> Open<'a> {
    fn new(chunk: RawChunk<'a>) -> Self {
        Self {
            chunk,
            rest: chunk.children(),
            inner: Vec::new(),
        }
    }

    fn next_definition(&mut self) -> Result<Option<RawChunk<'a>>, Error> {
        while self.chunk.id != ChunkId::DTYP
            && let Some(child) = self.rest.next_chunk()?
        {
            if child.id.is_definition() {
                return Ok(Some(child));
            }
        }
        Ok(None)
    }

    fn close(self) -> Result<Definition, Error> {
        let Self { chunk, inner, .. } = self;
        match chunk.id {
            ChunkId::ARRY => parse_array(&chunk, inner).map(Definition::Array),
            ChunkId::STRU => parse_structure(&chunk, inner).map(Definition::Structure),
            _ if chunk.data.len() == DTYP_LEN => parse_dtyp(&chunk).map(Definition::Element),
            _ => Err(wrong_size(&chunk, "a DTYP of 4 bytes")),
        }
    }
}

/// Appends the chunks within an ARRY.
fn append_array(out: &mut Vec<u8>, array: &ArrayDefinition) -> Result<(), Error> {
    append_count(out, ChunkId::ELEM, array.len())?;
    if let Some(lower) = array.lower() {
        append_bound(out, ChunkId::LOWR, lower)?;
    }
    if let Some(upper) = array.upper() {
        append_bound(out, ChunkId::UPPR, upper)?;
    }
    if array.normalized_pack() > 1 {
        append_count(out, ChunkId::PACK, array.normalized_pack())?;
    }
    array.item().append_to(out)
}

/// Appends the chunks within a STRU.
fn append_structure(out: &mut Vec<u8>, structure: &StructureDefinition) -> Result<(), Error> {
    // More fields than a `u32` can count would overflow the STRU's length first.
    append_count(out, ChunkId::FLDS, structure.fields().len() as u32)?;
    for field in structure.stored_fields() {
        for &pack in &field.packs {
            append_count(out, ChunkId::PACK, pack)?;
        }
        field.definition.append_to(out)?;
    }
    Ok(())
}

fn append_count(out: &mut Vec<u8>, id: ChunkId, count: u32) -> Result<(), Error> {
    chunk::append_data(out, id, &count.to_be_bytes())
}

fn append_bound(out: &mut Vec<u8>, id: ChunkId, bound: &Bound) -> Result<(), Error> {
    let data = [&bound.element_type().to_dtyp(), &bound.stored[..]].concat();
    chunk::append_data(out, id, &data)
}

/// `inner` has what each definition within the ARRY was read as.
fn parse_array(array: &RawChunk<'_>, mut inner: Vec<Definition>) -> Result<ArrayDefinition, Error> {
    let mut len = None;
    let mut pack = None;
    let mut lower = None;
    let mut upper = None;
    let mut item = None;
    let mut chunks = array.children();
    while let Some(chunk) = chunks.next_chunk()? {
        match chunk.id {
            ChunkId::ELEM => chunk.set_once(&mut len, parse_count(&chunk)?)?,
            ChunkId::PACK if item.is_some() => {
                return Err(chunk.unexpected("PACK before the array's item", "it after"));
            }
            ChunkId::PACK => chunk.set_once(&mut pack, parse_count(&chunk)?)?,
            ChunkId::LOWR => chunk.set_once(&mut lower, chunk)?,
            ChunkId::UPPR => chunk.set_once(&mut upper, chunk)?,
            id if id.is_definition() => chunk.set_once(&mut item, inner.pop())?,
            _ => {}
        }
    }
    let len = len.ok_or_else(|| array.unexpected("an ELEM in the ARRY", "none"))?;
    let item = item
        .flatten()
        .ok_or_else(|| array.unexpected("an ARRY, STRU or DTYP in the ARRY", "none"))?;
    let mut array = ArrayDefinition::new(len, item).with_pack(pack.unwrap_or(1));
    if let Some(chunk) = lower {
        array = array.with_lower(parse_bound(&chunk)?);
    }
    if let Some(chunk) = upper {
        array = array.with_upper(parse_bound(&chunk)?);
    }
    Ok(array)
}

/// `inner` has what each definition within the STRU was read as.
fn parse_structure(
    parent: &RawChunk<'_>,
    inner: Vec<Definition>,
) -> Result<StructureDefinition, Error> {
    let mut fields = inner.into_iter();
    let mut structure = StructureDefinition::new();
    let mut declared = None;
    let mut chunks = parent.children();
    while let Some(chunk) = chunks.next_chunk()? {
        match chunk.id {
            ChunkId::FLDS => chunk.set_once(&mut declared, parse_count(&chunk)?)?,
            ChunkId::PACK => structure = structure.with_pack(parse_count(&chunk)?),
            id if id.is_definition() => {
                structure = structure.with_field(fields.next().expect("each one has been read"));
            }
            _ => {}
        }
    }
    let declared = declared.ok_or_else(|| parent.unexpected("a FLDS in the STRU", "none"))?;
    let present = structure.fields().len();
    if present != declared as usize {
        return Err(parent.unexpected(
            "as many fields as FLDS says",
            format_args!("{present} where it says {declared}"),
        ));
    }
    Ok(structure)
}

fn parse_count(chunk: &RawChunk<'_>) -> Result<u32, Error> {
    if !matches!(chunk.data.len(), 1 | 2 | 4) {
        return Err(wrong_size(chunk, "a count of 1, 2 or 4 bytes"));
    }
    let mut count = 0;
    for &byte in chunk.data {
        count = count << 8 | u32::from(byte);
    }
    Ok(count)
}

fn parse_dtyp(chunk: &RawChunk<'_>) -> Result<ElementType, Error> {
    let dtyp = chunk
        .data
        .first_chunk()
        .ok_or_else(|| wrong_size(chunk, "a type of 4 bytes"))?;
    ElementType::from_dtyp(*dtyp)
        .ok_or_else(|| chunk.unexpected("a type of 1 bit or more", "size 0"))
}

fn parse_bound(chunk: &RawChunk<'_>) -> Result<Bound, Error> {
    let element_type = parse_dtyp(chunk)?;
    let len = usize::from(element_type.bits().div_ceil(8));
    let Some(bytes) = chunk.data[DTYP_LEN..].get(..len) else {
        return Err(wrong_size(chunk, "a type and one value of it"));
    };
    let offset = chunk.data_offset() + DTYP_LEN;
    Bound::from_stored(element_type, Payload { bytes, offset })
}

fn wrong_size(chunk: &RawChunk<'_>, expected: &'static str) -> Error {
    chunk.unexpected(
        expected,
        format_args!("{} bytes in {}", chunk.data.len(), chunk.id),
    )
}
