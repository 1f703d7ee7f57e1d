use std::fmt;
use std::sync::Arc;

use crate::bits::BitReader;
use crate::flat::{Ends, Flat, Supply};
use crate::header::HEADER_LEN;
use crate::lists::{Decoder, VERTEX_BYTES};
use crate::{
    Codec, Direction, Error, Header, Id, Ids, Limits, Lists, Scheme, Window, huffman, ids, pair,
    stream,
};

/// An MGS graph of any version and codec, borrowed. Vertices are numbered from 1.
#[derive(Clone)]
pub struct Graph<'a> {
    pub(crate) header: Header,
    pub(crate) body: Body<'a>,
    pub(crate) vertex_ids: Option<Arc<[u64]>>,
    pub(crate) largest_id: u64,
    pub(crate) file_len: usize,
    pub(crate) limits: Limits,
}

#[derive(Clone, Copy)]
pub(crate) enum Body<'a> {
    Terminated(Ids<'a>),
    Indexed { degrees: Ids<'a>, data: Ids<'a> },
    Pair { positions: pair::Positions<'a>, data: Ids<'a> },
    Huffman(huffman::Body<'a>),
    Stream(&'a [u8], Window),
}

impl<'a> Graph<'a> {
    /// Reads the header of a version 3 file and checks the length. The lists are not touched.
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        Self::parse_with(bytes, Limits::default())
    }

    /// Like [`parse`](Self::parse), under other limits.
    pub fn parse_with(bytes: &'a [u8], limits: Limits) -> Result<Self, Error> {
        let header = Header::read(bytes)?;
        let (rest, width, vertex_count) =
            (&bytes[HEADER_LEN..], header.id_width(), header.vertex_count());
        let body = match (header.codec(), header.scheme()) {
            (Codec::Unsupported(kind), _) => return Err(Error::Unsupported(kind)),
            (Codec::Huffman, _) => Body::Huffman(huffman::Body::parse(&header, rest)?),
            (Codec::CommandStream(window), _) => {
                stream::check_start(rest, vertex_count)?;
                Body::Stream(rest, window)
            }
            (Codec::Plain, Scheme::Lists) => Body::Terminated(Ids::whole(rest, width, "data")?),
            (Codec::Plain, Scheme::Index) => {
                let (needed, found) = (vertex_count * width.get() as u64, rest.len() as u64);
                if needed > found {
                    return Err(Error::Truncated { part: "index", needed, found });
                }
                let (degrees, data) = rest.split_at(needed as usize);
                Body::Indexed {
                    degrees: Ids::new(degrees, width),
                    data: Ids::whole(data, width, "data")?,
                }
            }
        };
        Ok(Self {
            header,
            body,
            vertex_ids: None,
            largest_id: vertex_count,
            file_len: bytes.len(),
            limits,
        })
    }

    /// The header, from which [`write`](crate::write) writes a file like this one.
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

    /// The number of edges, from a pass that checks all that [`validate`](Self::validate) does.
    /// An undirected edge counts once, whether one of its ends lists it or both do.
    pub fn edge_count(&self) -> Result<u64, Error> {
        match self.header.direction() {
            Direction::Directed => self.entry_count(),
            Direction::Undirected => self.undirected_edge_count(),
        }
    }

    /// Borrows the data section of a plain file, unchecked, with the terminators of scheme 0.
    pub fn ids(&self) -> Option<Ids<'a>> {
        match self.body {
            Body::Terminated(data) | Body::Indexed { data, .. } | Body::Pair { data, .. } => {
                Some(data)
            }
            Body::Huffman(_) | Body::Stream(..) => None,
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
        let plain = |rest: Ids<'a>| Supply::Plain {
            rest,
            offset: (self.file_len - rest.as_bytes().len()) as u64,
        };
        let flat =
            |supply, ends, count| Decoder::Flat(Flat::new(supply, ends, count, self.largest_id));
        let decoder = match self.body {
            Body::Terminated(data) if data.iter().next_back().is_some_and(|last| last != 0) => {
                return Err(Error::Unterminated { offset: self.file_len as u64 });
            }
            Body::Terminated(data) => flat(plain(data), Ends::Terminators, count),
            Body::Indexed { degrees, data } => flat(plain(data), Ends::Degrees(degrees), count),
            Body::Pair { positions, data } => flat(
                Supply::Plain { rest: data, offset: 0 },
                Ends::Positions(positions),
                positions.len() as u64,
            ),
            Body::Huffman(body) => {
                let ends = match self.header.scheme() {
                    Scheme::Lists => Ends::Terminators,
                    Scheme::Index => Ends::CodedDegrees {
                        bits: BitReader::new(body.index),
                        offset: body.index_offset(),
                    },
                };
                flat(Supply::Huffman(huffman::Decoder::new(&body)?), ends, count)
            }
            Body::Stream(bytes, window) => {
                Decoder::Stream(stream::Decoder::new(bytes, count, window, self.limits))
            }
        };
        let Self { limits, file_len, .. } = *self;
        Ok(Lists {
            decoder,
            vertex_ids: self.vertex_ids.clone(),
            visited: 0,
            visit_count: count,
            implied: 0,
            limits,
            file_len,
        })
    }

    /// Checks what [`parse`](Self::parse) leaves unread: that every list decodes, to vertices.
    pub fn validate(&self) -> Result<(), Error> {
        self.entry_count().map(drop)
    }

    pub(crate) fn entry_count(&self) -> Result<u64, Error> {
        fn count<I: Id>(mut lists: Lists<'_, I>) -> Result<u64, Error> {
            let mut entries = 0;
            while let Some((_, children)) = lists.next_list()? {
                entries += children.len() as u64;
            }
            Ok(entries)
        }
        if self.header.id_width().get() <= size_of::<u32>() {
            count(self.lists_as::<u32>()?.stored_only())
        } else {
            count(self.lists()?.stored_only())
        }
    }

    /// Fails if an array with a place for each of `vertices` is past the limits.
    pub(crate) fn check_vertex_table(&self, vertices: u64) -> Result<(), Error> {
        Ok(self.limits.check_bytes(
            "a table of the vertices",
            vertices.saturating_mul(VERTEX_BYTES),
            self.file_len,
        )?)
    }
}

impl fmt::Debug for Graph<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Graph").field("header", &self.header).finish_non_exhaustive()
    }
}
