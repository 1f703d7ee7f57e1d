//! A definition as ARRY, STRU and DTYP chunks.

use crate::chunk::{self, RawChunk};
use crate::value::decode::Body;
use crate::{
    ArrayDefinition, Bound, ChunkId, Definition, ElementType, Error, Limits, StructureDefinition,
};

const DTYP_LEN: usize = 4;

impl Definition {
    /// Reads a definition that `depth` chunks enclose.
    pub(crate) fn parse(chunk: &RawChunk<'_>, depth: usize, limits: Limits) -> Result<Self, Error> {
        limits.check_depth(depth)?;
        match chunk.id {
            ChunkId::ARRY => parse_array(chunk, depth, limits).map(Self::Array),
            ChunkId::STRU => parse_structure(chunk, depth, limits).map(Self::Structure),
            _ if chunk.data.len() == DTYP_LEN => parse_dtyp(chunk).map(Self::Element),
            _ => Err(wrong_size(chunk, "a DTYP of 4 bytes")),
        }
    }

    pub(crate) fn append_to(&self, out: &mut Vec<u8>) -> Result<(), Error> {
        let count =
            |out: &mut Vec<u8>, id, count: u32| chunk::append_data(out, id, &count.to_be_bytes());
        match self {
            Self::Element(element_type) => {
                chunk::append_data(out, ChunkId::DTYP, &element_type.to_dtyp())
            }
            Self::Array(array) => chunk::append(out, ChunkId::ARRY, |out| {
                count(out, ChunkId::ELEM, array.len())?;
                for (id, bound) in [
                    (ChunkId::LOWR, array.lower()),
                    (ChunkId::UPPR, array.upper()),
                ] {
                    if let Some(bound) = bound {
                        chunk::append_data(
                            out,
                            id,
                            &[&bound.element_type().to_dtyp(), &bound.stored[..]].concat(),
                        )?;
                    }
                }
                if array.normalized_pack() > 1 {
                    count(out, ChunkId::PACK, array.normalized_pack())?;
                }
                array.item().append_to(out)
            }),
            Self::Structure(structure) => chunk::append(out, ChunkId::STRU, |out| {
                // More fields than this can say would overflow the STRU's length first.
                count(out, ChunkId::FLDS, structure.fields().len() as u32)?;
                structure.stored_fields().iter().try_for_each(|field| {
                    field
                        .packs
                        .iter()
                        .try_for_each(|&pack| count(out, ChunkId::PACK, pack))?;
                    field.definition.append_to(out)
                })
            }),
        }
    }
}

fn parse_array(
    array: &RawChunk<'_>,
    depth: usize,
    limits: Limits,
) -> Result<ArrayDefinition, Error> {
    let (mut len, mut pack, mut lower, mut upper, mut item) = (None, None, None, None, None);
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
            id if id.is_definition() => {
                chunk.set_once(&mut item, Definition::parse(&chunk, depth + 1, limits)?)?
            }
            _ => {}
        }
    }
    let len = len.ok_or_else(|| array.unexpected("an ELEM in the ARRY", "none"))?;
    let item = item.ok_or_else(|| array.unexpected("an ARRY, STRU or DTYP in the ARRY", "none"))?;
    with_bounds(
        ArrayDefinition::new(len, item).with_pack(pack.unwrap_or(1)),
        lower,
        upper,
    )
}

fn with_bounds(
    mut array: ArrayDefinition,
    lower: Option<RawChunk<'_>>,
    upper: Option<RawChunk<'_>>,
) -> Result<ArrayDefinition, Error> {
    if let Some(chunk) = lower {
        array = array.with_lower(parse_bound(&chunk)?);
    }
    if let Some(chunk) = upper {
        array = array.with_upper(parse_bound(&chunk)?);
    }
    Ok(array)
}

fn parse_structure(
    parent: &RawChunk<'_>,
    depth: usize,
    limits: Limits,
) -> Result<StructureDefinition, Error> {
    let (mut structure, mut declared) = (StructureDefinition::new(), None);
    let mut chunks = parent.children();
    while let Some(chunk) = chunks.next_chunk()? {
        match chunk.id {
            ChunkId::FLDS => chunk.set_once(&mut declared, parse_count(&chunk)?)?,
            ChunkId::PACK => structure = structure.with_pack(parse_count(&chunk)?),
            id if id.is_definition() => {
                structure = structure.with_field(Definition::parse(&chunk, depth + 1, limits)?)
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
    match chunk.data.len() {
        1 | 2 | 4 => Ok(chunk
            .data
            .iter()
            .fold(0, |count, &byte| count << 8 | u32::from(byte))),
        _ => Err(wrong_size(chunk, "a count of 1, 2 or 4 bytes")),
    }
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
    let value = chunk.data[DTYP_LEN..].get(..element_type.bits().div_ceil(8).into());
    let bytes = value.ok_or_else(|| wrong_size(chunk, "a type and one value of it"))?;
    Bound::from_stored(
        element_type,
        Body {
            bytes,
            offset: chunk.data_offset() + DTYP_LEN,
        },
    )
}

fn wrong_size(chunk: &RawChunk<'_>, expected: &'static str) -> Error {
    chunk.unexpected(
        expected,
        format_args!("{} bytes in {}", chunk.data.len(), chunk.id),
    )
}
