//! `Graph`, the borrowed view of a file.
//!
//! Parsing reads the header and splits the rest into a `payload` for its codec; `pair` does so for
//! versions 1 and 2. The lists are decoded later. All of `Graph`'s methods are here, and most hand
//! their work to `access`. `file` keeps a view together with its bytes.

pub(crate) mod file;
pub(crate) mod hints;
pub(crate) mod indexed;
mod narrow_ids;
pub(crate) mod pair;
pub(crate) mod payload;

use std::fmt;
use std::sync::Arc;

use self::payload::Payload;
use crate::access::edges::Edges;
use crate::access::lists::VERTEX_BYTES;
use crate::access::{split, undirected};
use crate::header::HEADER_LEN;
use crate::memory::csr;
use crate::{
    CompactIndex, Csr, Direction, Error, Header, Hints, Id, Ids, Index, Limits, Lists, Part,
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

impl<'a> Graph<'a> {
    /// Reads the header of a single file and checks the length. The lists are not touched.
    ///
    /// The exceptions are [CG](crate::Codec::Cg) and
    /// [Adjacently.jl's Huffman code](crate::Codec::ReferenceHuffman),
    /// of which no list is known until all are. Those are decoded here, to 8 bytes an entry.
    ///
    /// ```
    /// let bytes = b"MGS\x03\0\0\0\0\0\0\0\x02\x02\0\x01\x02\0";
    /// let graph = mgs::Graph::parse(bytes)?;
    /// assert_eq!((graph.vertex_count(), graph.edge_count()?), (2, 3));
    /// # Ok::<(), mgs::Error>(())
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
        Self::parse_as(bytes, Hints::default(), limits)
    }

    /// Like [`parse_with`](Self::parse_with), with [`Hints`]. A [`CgRevision`](crate::CgRevision) alone will
    /// do, and settles [`Error::AmbiguousCg`].
    pub fn parse_as(
        bytes: &'a [u8],
        hints: impl Into<Hints>,
        limits: Limits,
    ) -> Result<Self, Error> {
        let hints = hints.into();
        let header = Header::read(bytes)?;
        let with_payload = |payload: Payload<'a>| Self {
            header: match &payload {
                Payload::Stream(stream) => {
                    header.clone().with_chunk_len_of_file(stream.chunk_len())
                }
                _ => header.clone(),
            },
            payload,
            vertex_ids: None,
            largest_id: header.vertex_count(),
            file_len: bytes.len(),
            limits,
        };
        let parsed = Payload::parse(&header, bytes, hints.cg_revision, limits).map(with_payload);
        if !narrow_ids::fits_one_byte(&header, bytes) {
            return parsed;
        }
        let is_wide = match hints.id_width {
            Some(width) => width.get() > 1,
            None => {
                let is_valid = parsed.as_ref().is_ok_and(|graph| graph.validate().is_ok());
                is_valid && narrow_ids::may_be_ours(&header, bytes)
            }
        };
        if is_wide {
            return parsed;
        }
        let narrow = narrow_ids::with_one_byte(&header);
        Payload::parse_plain(&narrow, &bytes[HEADER_LEN..]).map(with_payload)
    }

    /// Opens a version 1 or 2 pair, by trying each version and width that `hints` allow against both
    /// files. Given version 2 and a width, it takes constant time. Version 1 always reads both files, to
    /// find the vertices.
    ///
    /// # Errors
    ///
    /// Fails unless exactly one layout fits. If several do, the error lists them.
    pub fn parse_pair(
        index: &'a [u8],
        data: &'a [u8],
        hints: Hints,
        limits: Limits,
    ) -> Result<Self, Error> {
        pair::parse(index, data, hints.version, hints.id_width, limits)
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
            Payload::Huffman(_) | Payload::Stream(_) | Payload::Decoded(_) => None,
        }
    }

    /// Walks every vertex and its children, as stored.
    ///
    /// The walk holds the longest list; for a command stream the window's lists, and for Huffman
    /// also an id a vertex. The chunks of a version 3.3 file are decoded ahead on all cores, into at
    /// most 64 MiB.
    ///
    /// ```
    /// # let bytes = mgs::write(Vec::new(), &mgs::Header::new(2), &vec![vec![2u32], vec![]])?;
    /// let graph = mgs::Graph::parse(&bytes)?;
    /// let mut lists = graph.lists()?;
    /// assert_eq!(lists.next_list()?, Some((1, &[2][..])));
    /// # Ok::<(), mgs::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A fault in a list is an error of [`Lists::next_list`]. This fails only for a fault that shows at once.
    pub fn lists(&self) -> Result<Lists<'a>, Error> {
        self.lists_as()
    }

    /// Like [`lists`](Self::lists), with ids of type `I`. `u32` is faster, and fails here if the
    /// ids do not fit it.
    pub fn lists_as<I: Id>(&self) -> Result<Lists<'a, I>, Error> {
        Lists::new(self, self.limits)
    }

    /// Every stored edge, as its source and its target. [`lists`](Self::lists) is faster.
    ///
    /// ```
    /// # let bytes = mgs::write(Vec::new(), &mgs::Header::new(2), &vec![vec![2u32], vec![1, 2]])?;
    /// let graph = mgs::Graph::parse(&bytes)?;
    /// for edge in graph.edges() {
    ///     let (source, target) = edge?;
    ///     println!("{source} -> {target}");
    /// }
    /// assert_eq!(graph.edges().count(), 3);
    /// # Ok::<(), mgs::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the file is damaged, the last item is the error.
    pub fn edges(&self) -> impl Iterator<Item = Result<(u64, u64), Error>> + Send + use<'a> {
        Edges::new(self.lists().map(Lists::stored_only))
    }

    /// Checks what [`parse`](Self::parse) leaves unread: that every list decodes, to vertices.
    pub fn validate(&self) -> Result<(), Error> {
        self.entry_count()?;
        Ok(())
    }

    /// The number of edges, from a pass that checks all that [`validate`](Self::validate) does.
    /// An undirected edge counts once, whether one of its ends lists it or both do.
    pub fn edge_count(&self) -> Result<u64, Error> {
        match self.header.direction() {
            Direction::Directed => self.entry_count(),
            Direction::Undirected => undirected::edge_count(self),
        }
    }

    /// The entries that an undirected graph lacks to list each edge from both ends, sorted, as
    /// vertex and child. A directed graph lacks none.
    ///
    /// Finding that there are none takes a pass; otherwise it takes 24 bytes of memory an entry.
    pub fn missing_mirrors(&self) -> Result<Vec<(u64, u64)>, Error> {
        undirected::missing_mirrors(self)
    }

    /// Builds an index for random access, in one pass that checks every list.
    ///
    /// It takes 8 bytes of memory a vertex, or 24 where version 1 has irregular ids. A plain
    /// file's lists stay borrowed; compressed ones are decoded, at the plain width an entry.
    pub fn index(&self) -> Result<Index<'a>, Error> {
        Index::new(self)
    }

    /// Builds an index for random access, in one pass that checks every list.
    ///
    /// A CS or BG stream of version 3.2 stays compressed. The index has an offset of a few bytes for each vertex,
    /// and a decoded copy of just the lists that cut every chain of copies to five steps. For
    /// other codecs it takes the memory of an [`index`](Self::index).
    ///
    /// A version 3.3 file with chunks takes no pass. A look-up decodes and checks the chunk that its
    /// vertex is in, and up to 256 MiB of decoded chunks are kept. If chunks copy from each other, as
    /// those of Adjacently.jl do, the first look-up decodes them all.
    ///
    /// ```
    /// # use mgs::{Codec, Header, Window};
    /// # let header = Header::new(3).with_codec(Codec::CommandStream(Window::default()));
    /// # let bytes = mgs::write(Vec::new(), &header, &vec![vec![2u32, 3], vec![3], vec![1]])?;
    /// let index = mgs::Graph::parse(&bytes)?.compact_index()?;
    /// let mut reader = index.reader::<u32>()?;
    /// assert_eq!(reader.neighbors(1)?, [2, 3]);
    /// # Ok::<(), mgs::Error>(())
    /// ```
    pub fn compact_index(&self) -> Result<CompactIndex<'a>, Error> {
        CompactIndex::new(self)
    }

    /// Splits the vertices into at most `count` ranges of about equal work, and at least one.
    ///
    /// This takes one pass, which checks every list. The parts can then be
    /// [walked](Self::lists_in) in any order, on any thread, as often as is needed. A version
    /// 3.3 file can be split only between chunks, so one without chunks is one part.
    ///
    /// ```
    /// # let lists = vec![vec![2u32, 3], vec![3], vec![1]];
    /// # let bytes = mgs::write(Vec::new(), &mgs::Header::new(3), &lists)?;
    /// let graph = mgs::Graph::parse(&bytes)?;
    /// for part in graph.split(2)? {
    ///     let mut lists = graph.lists_in::<u32>(&part)?;
    ///     while let Some((vertex, _children)) = lists.next_list()? {
    ///         assert!(part.vertices().contains(&vertex.into()));
    ///     }
    /// }
    /// # Ok::<(), mgs::Error>(())
    /// ```
    pub fn split(&self, count: usize) -> Result<Vec<Part>, Error> {
        split::split(self, count)
    }

    /// Like [`split`](Self::split), straight from the table of a version 3.3 file's chunks. It takes
    /// no pass, so it checks no list and its parts do not know their [entries](Part::entry_count).
    ///
    /// Returns `None` if the file has no chunks, or if they copy from each other.
    pub fn split_by_chunks(&self, count: usize) -> Option<Vec<Part>> {
        split::split_by_chunks(self, count)
    }

    /// Like [`lists_as`](Self::lists_as), for the vertices of a part of this graph.
    pub fn lists_in<I: Id>(&self, part: &Part) -> Result<Lists<'a, I>, Error> {
        split::lists_in(self, part)
    }

    /// Loads the whole graph. Fails if its ids do not fit `I`.
    ///
    /// An undirected graph gains its [missing mirrors](Self::missing_mirrors). Where version 1
    /// has gaps between its ids, they become vertices without edges.
    ///
    /// # Errors
    ///
    /// Fails if a list is damaged, or if the graph is past the limits.
    pub fn to_csr<I: Id>(&self) -> Result<Csr<I>, Error> {
        csr::load(self)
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
