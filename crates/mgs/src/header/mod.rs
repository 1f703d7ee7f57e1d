//! `Header`, and which combinations of its choices can be written.
//!
//! `choices` has the types of those choices, and `stored` converts it from and to the bytes of a file.

pub(crate) mod choices;
pub(crate) mod stored;

use std::num::NonZeroU32;

use crate::codec::integer::IntegerCode;
use crate::{Codec, Direction, Error, IdWidth, Scheme, Unsupported, Version};

/// The bytes in the header of a single file, in every version.
pub(crate) const HEADER_LEN: usize = 12;
/// Shorter chunks are quicker to look into, and compress less well.
const DEFAULT_CHUNK_LEN: NonZeroU32 = NonZeroU32::new(16_384).unwrap();
/// The bytes that store the vertex count in version 3.
const COUNT_BYTES: usize = 5;

/// How many vertices a graph has and how it is stored.
///
/// ```
/// use mgs::{Codec, Header, Version, Window};
///
/// let header = Header::new(1000).with_codec(Codec::CommandStream(Window::default()));
/// assert_eq!(header.version(), Version::V3_2);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Header {
    vertex_count: u64,
    version: Option<Version>,
    direction: Direction,
    scheme: Scheme,
    codec: Codec,
    id_width: Option<IdWidth>,
    trailing_terminators: bool,
    /// Of a stream that was read, in a version other than 3.3.
    integer_code: IntegerCode,
    chunk_len: Option<NonZeroU32>,
}

impl Header {
    /// A directed graph, as plain version 3.0 in scheme 0.
    pub fn new(vertex_count: u64) -> Self {
        Self {
            vertex_count,
            version: None,
            direction: Direction::default(),
            scheme: Scheme::default(),
            codec: Codec::default(),
            id_width: None,
            trailing_terminators: true,
            integer_code: IntegerCode::default(),
            chunk_len: None,
        }
    }

    /// Sets the version. Left alone, it [follows from the codec](Self::version). A header that becomes
    /// version 3 loses its id width.
    pub fn with_version(self, version: Version) -> Self {
        let loses_width = self.version().has_own_width() && !version.has_own_width();
        let id_width = if loses_width { None } else { self.id_width };
        Self {
            version: Some(version),
            id_width,
            ..self
        }
    }

    /// Sets whether edges have a direction. Pairs are always directed.
    pub fn with_direction(self, direction: Direction) -> Self {
        Self { direction, ..self }
    }

    /// Sets how lists end. Pairs ignore it.
    pub fn with_scheme(self, scheme: Scheme) -> Self {
        Self { scheme, ..self }
    }

    /// Sets how the lists are encoded. A version that cannot hold this codec, such as that of a
    /// header that was read, gives way to the one that it needs: 3.0 for Huffman, and 3.2
    /// in scheme 0 for a command stream, unless the version is 3.3.
    pub fn with_codec(mut self, codec: Codec) -> Self {
        self.codec = codec;
        self.integer_code = IntegerCode::default();
        let needed = match (codec, self.version) {
            (Codec::CommandStream(_), Some(Version::V3_3)) => return self,
            (Codec::CommandStream(_), Some(_)) => {
                self.scheme = Scheme::Lists;
                Version::V3_2
            }
            (Codec::Huffman, Some(_)) | (Codec::Plain, Some(Version::V2016)) => Version::V3_0,
            (Codec::Plain, Some(Version::Later(_) | Version::V3_3)) => Version::V3_2,
            _ => return self,
        };
        self.with_version(needed)
    }

    /// Divides a command stream into chunks of `vertices` lists, which copy only from each other.
    /// That sets version 3.3 and scheme 1. Chunks are encoded and decoded on all cores, and any one
    /// can be read without those before it.
    ///
    /// ```
    /// use mgs::{Codec, Graph, Header, Version, Window};
    ///
    /// let header = Header::new(3)
    ///     .with_codec(Codec::SplitCommandStream(Window::default()))
    ///     .with_chunk_len(2.try_into()?);
    /// let bytes = mgs::write(Vec::new(), &header, &vec![vec![2u32, 3], vec![3], vec![1]])?;
    ///
    /// let graph = Graph::parse(&bytes)?;
    /// assert_eq!(graph.header().version(), Version::V3_3);
    /// assert_eq!(graph.compact_index()?.reader::<u32>()?.neighbors(3)?, [1]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_chunk_len(self, vertices: NonZeroU32) -> Self {
        Self {
            chunk_len: Some(vertices),
            ..self.with_version(Version::V3_3).with_scheme(Scheme::Index)
        }
    }

    /// Sets the width of a pair's ids and positions. In version 3, the vertex count decides it.
    pub fn with_id_width(self, id_width: IdWidth) -> Self {
        Self {
            id_width: Some(id_width),
            ..self
        }
    }

    /// Sets whether a plain scheme 0 file has the terminators of the empty lists at its end.
    /// They are written by default.
    pub fn with_trailing_terminators(self, trailing_terminators: bool) -> Self {
        Self {
            trailing_terminators,
            ..self
        }
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> u64 {
        self.vertex_count
    }

    /// The version of the format. Unless one is set, it is the first that has the codec, except that an
    /// undirected plain graph gets 3.2.
    pub fn version(&self) -> Version {
        let implied = match (self.codec, self.direction) {
            (Codec::SplitCommandStream(_), _) => Version::V3_3,
            // Adjacently.jl loads an undirected file of version 3.0 as directed.
            (Codec::CommandStream(_), _) | (Codec::Plain, Direction::Undirected) => Version::V3_2,
            _ => Version::V3_0,
        };
        self.version.unwrap_or(implied)
    }

    /// Whether edges have a direction.
    pub fn direction(&self) -> Direction {
        self.direction
    }

    /// How lists end.
    pub fn scheme(&self) -> Scheme {
        self.scheme
    }

    /// How the lists are encoded.
    pub fn codec(&self) -> Codec {
        self.codec
    }

    /// The width of a plain id. For a pair that has been given none, the widest.
    pub fn id_width(&self) -> IdWidth {
        if self.version().has_own_width() {
            self.id_width.unwrap_or(IdWidth::WIDEST)
        } else {
            IdWidth::holding(self.vertex_count)
        }
    }

    /// The vertices in a chunk of a version 3.3 file in scheme 1. The twelve bytes of a header do not
    /// hold this, so [`read`](Self::read) gives `None`; [`Graph::header`](crate::Graph::header) has it.
    pub fn chunk_len(&self) -> Option<NonZeroU32> {
        self.chunk_len.filter(|_| self.has_chunks())
    }

    /// The name of a stream's integer code, unless that is the usual Fibonacci code.
    pub fn unusual_integer_code(&self) -> Option<&'static str> {
        let code = self.integer_code();
        (code != IntegerCode::Fibonacci).then(|| code.name())
    }

    pub(crate) fn integer_code(&self) -> IntegerCode {
        match self.version() {
            Version::V3_3 => IntegerCode::Range,
            _ => self.integer_code,
        }
    }

    pub(crate) fn with_chunk_len_of_file(self, chunk_len: Option<NonZeroU32>) -> Self {
        Self {
            chunk_len: chunk_len.filter(|_| self.has_chunks()),
            ..self
        }
    }

    fn has_chunks(&self) -> bool {
        (self.version(), self.scheme) == (Version::V3_3, Scheme::Index)
    }

    pub(crate) fn chunk_len_to_write(&self) -> Option<NonZeroU32> {
        self.has_chunks()
            .then(|| self.chunk_len.unwrap_or(DEFAULT_CHUNK_LEN))
    }

    pub(crate) fn has_id_width(&self) -> bool {
        self.id_width.is_some()
    }

    pub(crate) fn trailing_terminators(&self) -> bool {
        self.trailing_terminators
    }

    /// Fails if the format has no file with these choices.
    pub(crate) fn check(&self) -> Result<(), Error> {
        let is_pair = self.version().is_pair();
        let error = match (self.codec, self.version()) {
            (Codec::Unsupported(kind), _) => Error::Unsupported(kind),
            (_, Version::Later(minor)) => Error::Unsupported(Unsupported::Version(minor)),
            (_, Version::V2016) => {
                Error::Layout("the 2016 container cannot be written; choose another version")
            }
            (Codec::ReferenceHuffman | Codec::Bg(_) | Codec::Cg(_), _) => Error::Layout(
                "Adjacently.jl's Huffman code, BG and CG cannot be written; choose another codec",
            ),
            (Codec::SplitCommandStream(_), version) if version != Version::V3_3 => Error::Layout(
                "outside version 3.3 the left/right split cannot be written; choose another codec",
            ),
            (Codec::Plain, Version::V3_3) => {
                Error::Layout("version 3.3 holds only command streams, which are .mgz files")
            }
            (Codec::Huffman, version) if version != Version::V3_0 => {
                Error::Layout("Huffman files are version 3.0")
            }
            (Codec::CommandStream(_), version)
                if version != Version::V3_3
                    && (version, self.scheme) != (Version::V3_2, Scheme::Lists) =>
            {
                Error::Layout(
                    "a command stream must be version 3.3, or version 3.2 in scheme 0 (lists)",
                )
            }
            _ if is_pair && self.direction == Direction::Undirected => {
                Error::Layout("versions 1 and 2 hold only directed graphs")
            }
            _ if is_pair => return Ok(()),
            _ if self.id_width().get() > COUNT_BYTES => Error::TooWide {
                what: "vertex count",
                value: self.vertex_count,
                bytes: COUNT_BYTES,
            },
            _ if self.id_width.is_some_and(|width| width != self.id_width()) => Error::Layout(
                "in version 3 the vertex count decides the id width; only versions 1 and 2 have a choice",
            ),
            _ => return Ok(()),
        };
        Err(error)
    }
}
