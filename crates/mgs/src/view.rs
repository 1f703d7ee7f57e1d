//! `Graph`, the borrowed view of a file.
//!
//! Parsing reads the header and splits the rest into a `Payload` for its codec. The lists are
//! decoded later, by the decoder that `Graph::lists_as` picks for that payload.

use std::fmt;
use std::sync::Arc;

use crate::bits::BitReader;
use crate::decoded::{self, Decoded};
use crate::flat::{Ends, Flat, Supply};
use crate::header::stored::algorithm_byte;
use crate::layout::HEADER_LEN;
use crate::lists::{Decoder, VERTEX_BYTES};
use crate::numbers::{Numbers, Positions};
use crate::stream::{Dialect, clustered};
use crate::{
    CgRevision, Codec, Error, Header, Id, Ids, Limits, Lists, Scheme, Unsupported, Version,
    huffman, ids, reference_huffman, stream,
};

/// An MGS graph of any version and codec, borrowed. Vertices are numbered from 1.
#[derive(Clone)]
pub struct Graph<'a> {
    pub(crate) header: Header,
    pub(crate) payload: Payload<'a>,
    pub(crate) vertex_ids: Option<Arc<[u64]>>,
    pub(crate) largest_id: u64,
    pub(crate) file_len: usize,
    pub(crate) limits: Limits,
}

/// What follows the header, split into the sections that its codec has.
#[derive(Clone)]
pub(crate) enum Payload<'a> {
    /// Plain scheme 0, in which a zero ends each list.
    Terminated(Ids<'a>),
    /// Plain scheme 1.
    Indexed {
        degrees: Numbers<'a>,
        data: Numbers<'a>,
    },
    /// A pair or the 2016 container. `offset` is where `data` starts in its file.
    Positioned {
        positions: Positions<'a>,
        data: Numbers<'a>,
        offset: u64,
    },
    Huffman(huffman::HuffmanSections<'a>),
    Stream(&'a [u8], Dialect),
    /// The lists of a codec that cannot be streamed.
    Decoded(Arc<Decoded>),
}

impl<'a> Payload<'a> {
    fn parse(
        header: &Header,
        file: &'a [u8],
        revision: Option<CgRevision>,
        limits: Limits,
    ) -> Result<Self, Error> {
        let rest = &file[HEADER_LEN..];
        let algorithm = algorithm_byte(file);
        let vertex_count = header.vertex_count();
        let stream = |dialect| {
            stream::check_start(rest, vertex_count)?;
            Ok(Self::Stream(rest, dialect))
        };
        let lists = match header.codec() {
            Codec::Unsupported(kind) => return Err(Error::Unsupported(kind)),
            Codec::Plain => return Self::parse_plain(header, rest),
            Codec::Huffman => {
                return huffman::HuffmanSections::parse(header, rest).map(Self::Huffman);
            }
            Codec::CommandStream(_) | Codec::SplitCommandStream(_) => {
                return stream(Dialect::of_cs(algorithm));
            }
            Codec::Bg(_) => {
                let dialect = Dialect::of_bg(algorithm);
                return stream(dialect.ok_or(Error::Unsupported(Unsupported::Bg))?);
            }
            Codec::Cg(_) => {
                let parameters = clustered::Parameters::new(algorithm);
                clustered::decode(rest, vertex_count, parameters, revision, limits)?
            }
            Codec::ReferenceHuffman if header.version() == Version::V2016 => {
                reference_huffman::decode_2016(header, rest, limits)?
            }
            Codec::ReferenceHuffman => reference_huffman::decode_v3_0(header, rest, limits)?,
        };
        Ok(Self::Decoded(Arc::new(lists)))
    }

    fn parse_plain(header: &Header, body: &'a [u8]) -> Result<Self, Error> {
        let width = header.id_width();
        if header.scheme() == Scheme::Lists {
            return Ok(Self::Terminated(Ids::whole(body, width, "data")?));
        }
        let (index, data) = Numbers::split_off(body, header.vertex_count(), header, "index")?;
        let offset = (HEADER_LEN + body.len() - data.len()) as u64;
        let data = Numbers::new(Ids::whole(data, width, "data")?, header.version());
        if header.version() != Version::V2016 {
            return Ok(Self::Indexed {
                degrees: index,
                data,
            });
        }
        Ok(Self::Positioned {
            positions: Positions::new(index, 1, data.len())?,
            data,
            offset,
        })
    }
}

impl<'a> Graph<'a> {
    /// Reads the header of a single file and checks the length. The lists are not touched.
    ///
    /// The exceptions are [CG](Codec::Cg) and [the reference's Huffman code](Codec::ReferenceHuffman),
    /// of which no list is known until all are. Those are decoded here, to 8 bytes an entry.
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        Self::parse_with(bytes, Limits::default())
    }

    /// Like [`parse`](Self::parse), under other limits.
    pub fn parse_with(bytes: &'a [u8], limits: Limits) -> Result<Self, Error> {
        Self::parse_single(bytes, None, limits)
    }

    /// Like [`parse_with`](Self::parse_with), for a CG file whose revision is known. That settles
    /// [`Error::AmbiguousCg`]. Other codecs ignore `revision`.
    pub fn parse_as(bytes: &'a [u8], revision: CgRevision, limits: Limits) -> Result<Self, Error> {
        Self::parse_single(bytes, Some(revision), limits)
    }

    fn parse_single(
        bytes: &'a [u8],
        revision: Option<CgRevision>,
        limits: Limits,
    ) -> Result<Self, Error> {
        let header = Header::read(bytes)?;
        let payload = Payload::parse(&header, bytes, revision, limits)?;
        let vertex_count = header.vertex_count();
        Ok(Self {
            header,
            payload,
            vertex_ids: None,
            largest_id: vertex_count,
            file_len: bytes.len(),
            limits,
        })
    }

    /// The header, from which [`write`](crate::write) writes a file like this one, if its
    /// version and codec are among those that are written.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> u64 {
        self.header.vertex_count()
    }

    /// The vertices in the order of [`lists`](Self::lists), unless that is 1, 2, 3 and so on.
    /// Only version 1 has other ids.
    pub fn vertex_ids(&self) -> Option<&[u64]> {
        self.vertex_ids.as_deref()
    }

    /// Borrows the data section of a plain file, unchecked, with the terminators of scheme 0.
    /// The 2016 container has no such section, as its ids are little-endian.
    pub fn ids(&self) -> Option<Ids<'a>> {
        match self.payload {
            Payload::Terminated(data) => Some(data),
            Payload::Indexed { data, .. } | Payload::Positioned { data, .. } => data.as_ids(),
            Payload::Huffman(_) | Payload::Stream(..) | Payload::Decoded(_) => None,
        }
    }

    /// Walks every vertex and its children, as stored.
    ///
    /// The walk holds the longest list; for a command stream the window's lists, and for Huffman
    /// also an id a vertex.
    pub fn lists(&self) -> Result<Lists<'a>, Error> {
        self.lists_as()
    }

    /// Like [`lists`](Self::lists), with ids of type `I`. `u32` is faster, and fails here if the
    /// ids do not fit it.
    pub fn lists_as<I: Id>(&self) -> Result<Lists<'a, I>, Error> {
        ids::require_fit::<I>(self.largest_id)?;
        let count = self.vertex_count();
        let plain = |rest: Numbers<'a>| Supply::Plain {
            rest,
            offset: (self.file_len - rest.len() * rest.width().get()) as u64,
        };
        let flat =
            |supply, ends, count| Decoder::Flat(Flat::new(supply, ends, count, self.largest_id));
        let decoder = match self.payload {
            Payload::Terminated(data) if data.iter().next_back().is_some_and(|last| last != 0) => {
                return Err(Error::Unterminated {
                    offset: self.file_len as u64,
                });
            }
            Payload::Terminated(data) => flat(
                plain(Numbers::new(data, self.header.version())),
                Ends::Terminators,
                count,
            ),
            Payload::Indexed { degrees, data } => flat(plain(data), Ends::Degrees(degrees), count),
            Payload::Positioned {
                positions,
                data,
                offset,
            } => flat(
                Supply::Plain { rest: data, offset },
                Ends::Positions(positions),
                positions.len() as u64,
            ),
            Payload::Huffman(sections) => {
                let ends = match self.header.scheme() {
                    Scheme::Lists => Ends::Terminators,
                    Scheme::Index => Ends::CodedDegrees {
                        bits: BitReader::new(sections.index),
                        offset: sections.index_offset(),
                    },
                };
                let decoder = huffman::Decoder::new(&sections)?;
                flat(Supply::Huffman(decoder), ends, count)
            }
            Payload::Stream(bytes, dialect) => {
                Decoder::Stream(stream::Decoder::new(bytes, count, dialect, self.limits))
            }
            Payload::Decoded(ref lists) => Decoder::Decoded(decoded::Walk::new(lists.clone())),
        };

        Ok(Lists {
            decoder,
            vertex_ids: self.vertex_ids.clone(),
            visited: 0,
            visit_count: count,
            implied: 0,
            limits: self.limits,
            file_len: self.file_len,
        })
    }

    /// Checks what [`parse`](Self::parse) leaves unread: that every list decodes, to vertices.
    pub fn validate(&self) -> Result<(), Error> {
        self.entry_count()?;
        Ok(())
    }

    pub(crate) fn entry_count(&self) -> Result<u64, Error> {
        fn count<I: Id>(mut lists: Lists<'_, I>) -> Result<u64, Error> {
            let mut entries = 0;
            while let Some((_, children)) = lists.next_list()? {
                entries += children.len() as u64;
            }
            Ok(entries)
        }
        if self.has_narrow_ids() {
            count(self.lists_as::<u32>()?.stored_only())
        } else {
            count(self.lists()?.stored_only())
        }
    }

    /// Whether a walk can use `u32`, which is faster.
    pub(crate) fn has_narrow_ids(&self) -> bool {
        self.header.id_width().get() <= size_of::<u32>()
    }

    /// Fails if an array with an element for each of `vertices` is past the limits.
    pub(crate) fn check_vertex_table(&self, vertices: u64) -> Result<(), Error> {
        let bytes = vertices.saturating_mul(VERTEX_BYTES);
        self.limits
            .check_bytes("a table of the vertices", bytes, self.file_len)?;
        Ok(())
    }
}

impl fmt::Debug for Graph<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Graph")
            .field("header", &self.header)
            .finish_non_exhaustive()
    }
}
