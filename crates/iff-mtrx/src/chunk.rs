//! The EA IFF 85 container: an id, a length, the data, and a pad byte after an odd length.
//!
//! Chunks are read one level at a time, as slices of the file. A file may lack its last pad byte
//! although the enclosing lengths count it, so each level passes that fact on to its children.

use std::borrow::Cow;
use std::fmt;

use zerocopy::big_endian::U32;
use zerocopy::{FromBytes, Immutable, IntoBytes};

use crate::Error;

pub(crate) const CHUNK_HEADER_LEN: usize = size_of::<ChunkHeader>();
pub(crate) const ID_LEN: usize = size_of::<ChunkId>();

#[derive(FromBytes, IntoBytes, Immutable)]
#[repr(C)]
struct ChunkHeader {
    id: [u8; 4],
    len: U32,
}

/// The four printable characters that name a chunk.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ChunkId([u8; 4]);

impl ChunkId {
    /// The name of the data.
    pub const NAME: Self = Self(*b"NAME");
    /// Its author.
    pub const AUTHOR: Self = Self(*b"AUTH");
    /// An annotation.
    pub const ANNOTATION: Self = Self(*b"ANNO");
    /// A copyright notice.
    pub const COPYRIGHT: Self = Self(*b"(c) ");

    pub(crate) const FORM: Self = Self(*b"FORM");
    pub(crate) const LIST: Self = Self(*b"LIST");
    pub(crate) const CAT: Self = Self(*b"CAT ");
    pub(crate) const PROP: Self = Self(*b"PROP");
    pub(crate) const MTRX: Self = Self(*b"MTRX");
    pub(crate) const ARRY: Self = Self(*b"ARRY");
    pub(crate) const STRU: Self = Self(*b"STRU");
    pub(crate) const DTYP: Self = Self(*b"DTYP");
    pub(crate) const ELEM: Self = Self(*b"ELEM");
    pub(crate) const FLDS: Self = Self(*b"FLDS");
    pub(crate) const PACK: Self = Self(*b"PACK");
    pub(crate) const LOWR: Self = Self(*b"LOWR");
    pub(crate) const UPPR: Self = Self(*b"UPPR");
    pub(crate) const BODY: Self = Self(*b"BODY");

    /// A chunk that only fills space.
    pub(crate) const FILLER: Self = Self(*b"    ");

    /// What a file may start with.
    pub(crate) const TOP_LEVEL: [Self; 3] = [Self::FORM, Self::LIST, Self::CAT];

    /// An id, if the characters are printable ASCII.
    pub fn new(id: [u8; 4]) -> Option<Self> {
        id.iter()
            .all(|byte| matches!(byte, b' '..=b'~'))
            .then_some(Self(id))
    }

    /// The four characters.
    pub fn get(self) -> [u8; 4] {
        self.0
    }

    pub(crate) fn at_start_of(bytes: &[u8]) -> Option<Self> {
        Self::new(*bytes.first_chunk()?)
    }

    pub(crate) fn is_definition(self) -> bool {
        matches!(self, Self::ARRY | Self::STRU | Self::DTYP)
    }

    /// Whether EA IFF 85 keeps this id for its own grammar, now or in a later version, or forbids it
    /// for a space before a character.
    pub(crate) fn is_reserved(self) -> bool {
        let [start @ .., last] = self.0;
        let is_future = matches!(&start, b"FOR" | b"LIS" | b"CAT") && matches!(last, b'1'..=b'9');
        is_future
            || Self::TOP_LEVEL.contains(&self)
            || [Self::PROP, Self::FILLER].contains(&self)
            || self.0.trim_ascii_end().contains(&b' ')
    }

    fn holds_chunks(self) -> bool {
        matches!(
            self,
            Self::FORM | Self::LIST | Self::CAT | Self::PROP | Self::ARRY | Self::STRU
        )
    }
}

impl fmt::Display for ChunkId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.trim_ascii_end().escape_ascii().fmt(f)
    }
}

impl fmt::Debug for ChunkId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ChunkId({self})")
    }
}

/// A chunk beside a matrix's definition and body: an annotation, or one that is unknown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Chunk<'a> {
    id: ChunkId,
    data: Cow<'a, [u8]>,
}

impl<'a> Chunk<'a> {
    /// A chunk that borrows or owns its data.
    pub fn new(id: ChunkId, data: impl Into<Cow<'a, [u8]>>) -> Self {
        Self {
            id,
            data: data.into(),
        }
    }

    /// The id.
    pub fn id(&self) -> ChunkId {
        self.id
    }

    /// The data, without padding.
    pub fn data(&self) -> &[u8] {
        &self.data
    }

    /// The text of a name, author, annotation or copyright: UTF-8 if it is that, or ISO 8859-1.
    pub fn text(&self) -> Option<Cow<'_, str>> {
        let is_text = matches!(
            self.id,
            ChunkId::NAME | ChunkId::AUTHOR | ChunkId::ANNOTATION | ChunkId::COPYRIGHT
        );
        if !is_text {
            return None;
        }
        let bytes = self.data.strip_suffix(&[0]).unwrap_or(&self.data);
        match str::from_utf8(bytes) {
            Ok(text) => Some(Cow::Borrowed(text)),
            Err(_) => Some(bytes.iter().copied().map(char::from).collect()),
        }
    }
}

/// A chunk as found in a file.
#[derive(Clone, Copy)]
pub(crate) struct RawChunk<'a> {
    pub(crate) id: ChunkId,
    pub(crate) data: &'a [u8],
    pub(crate) offset: usize,
    /// The length counts a last pad byte that is not there.
    lacks_pad: bool,
}

impl<'a> RawChunk<'a> {
    pub(crate) fn data_offset(&self) -> usize {
        self.offset + CHUNK_HEADER_LEN
    }

    /// The chunks of an ARRY or STRU.
    pub(crate) fn children(&self) -> Chunks<'a> {
        Chunks {
            rest: self.data,
            offset: self.data_offset(),
            owes_pad: self.lacks_pad,
            is_file: false,
        }
    }

    /// The type and the chunks of a FORM, LIST, CAT or PROP.
    pub(crate) fn typed_children(&self) -> Result<(ChunkId, Chunks<'a>), Error> {
        let kind = ChunkId::at_start_of(self.data)
            .ok_or_else(|| self.unexpected("a type id of four characters", "none"))?;
        let chunks = Chunks {
            rest: &self.data[ID_LEN..],
            offset: self.data_offset() + ID_LEN,
            ..self.children()
        };
        Ok((kind, chunks))
    }

    pub(crate) fn unexpected(&self, expected: &'static str, found: impl fmt::Display) -> Error {
        Error::Syntax {
            offset: self.offset as u64,
            expected,
            found: found.to_string(),
        }
    }

    /// Fills `slot` from this chunk, which may come only once.
    pub(crate) fn set_once<T>(&self, slot: &mut Option<T>, value: T) -> Result<(), Error> {
        if slot.replace(value).is_some() {
            return Err(self.unexpected("one such chunk", format_args!("a second {}", self.id)));
        }
        Ok(())
    }
}

/// A cursor over the chunks of one level.
pub(crate) struct Chunks<'a> {
    pub(crate) rest: &'a [u8],
    pub(crate) offset: usize,
    /// The parent is one byte short, which only a missing last pad byte can excuse.
    owes_pad: bool,
    is_file: bool,
}

impl<'a> Chunks<'a> {
    pub(crate) fn of_file(bytes: &'a [u8]) -> Self {
        Self {
            rest: bytes,
            offset: 0,
            owes_pad: false,
            is_file: true,
        }
    }

    pub(crate) fn next_chunk(&mut self) -> Result<Option<RawChunk<'a>>, Error> {
        if self.rest.is_empty() && !self.owes_pad {
            return Ok(None);
        }
        let Ok((stored, after)) = ChunkHeader::read_from_prefix(self.rest) else {
            return Err(self.too_short("chunk header", CHUNK_HEADER_LEN as u64));
        };
        let id = ChunkId::new(stored.id).ok_or_else(|| Error::Syntax {
            offset: self.offset as u64,
            expected: "a chunk id",
            found: format!("\"{}\"", stored.id.escape_ascii()),
        })?;
        let len = stored.len.get() as usize;
        let lacks_pad = id.holds_chunks() && len.is_multiple_of(2) && len == after.len() + 1;
        if len > after.len() && !lacks_pad {
            return Err(self.too_short("outermost chunk", CHUNK_HEADER_LEN as u64 + len as u64));
        }
        let chunk = RawChunk {
            id,
            data: &after[..len.min(after.len())],
            offset: self.offset,
            lacks_pad,
        };
        let padded = len.next_multiple_of(2);
        self.owes_pad &= padded <= after.len();
        self.rest = &after[padded.min(after.len())..];
        self.offset = chunk.data_offset() + after.len() - self.rest.len();
        Ok(Some(chunk))
    }

    fn too_short(&self, part: &'static str, needed: u64) -> Error {
        let found = self.rest.len() as u64;
        if self.is_file || self.owes_pad {
            return Error::Truncated {
                part: if self.is_file { part } else { "last chunk" },
                needed,
                found,
            };
        }
        let found = format!("one of {needed} bytes where {found} are left");
        Error::Syntax {
            offset: self.offset as u64,
            expected: "a chunk that fits its parent",
            found,
        }
    }
}

/// The bytes that a chunk with `len` bytes of data takes in its parent.
pub(crate) fn padded_len(len: u64) -> u64 {
    len.saturating_add(CHUNK_HEADER_LEN as u64 + len % 2)
}

pub(crate) fn header(id: ChunkId, len: u64) -> Result<[u8; CHUNK_HEADER_LEN], Error> {
    let len = u32::try_from(len).map_err(|_| Error::TooLarge { bytes: len })?;
    Ok(zerocopy::transmute!(ChunkHeader {
        id: id.0,
        len: len.into()
    }))
}

/// Appends a chunk whose data `fill` appends.
pub(crate) fn append(
    out: &mut Vec<u8>,
    id: ChunkId,
    fill: impl FnOnce(&mut Vec<u8>) -> Result<(), Error>,
) -> Result<(), Error> {
    let start = out.len();
    out.extend([0; CHUNK_HEADER_LEN]);
    fill(out)?;
    let len = out.len() - start - CHUNK_HEADER_LEN;
    out[start..][..CHUNK_HEADER_LEN].copy_from_slice(&header(id, len as u64)?);
    out.resize(out.len() + len % 2, 0);
    Ok(())
}

pub(crate) fn append_data(out: &mut Vec<u8>, id: ChunkId, data: &[u8]) -> Result<(), Error> {
    append(out, id, |out| {
        out.extend(data);
        Ok(())
    })
}
