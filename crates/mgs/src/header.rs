use std::io::Read;
use std::mem::offset_of;

use gridfiles_io::support::read_up_to;
use zerocopy::{FromBytes, FromZeros, Immutable, IntoBytes};

use crate::{Codec, Direction, Error, IdWidth, Scheme, Unsupported, Version, Window};

const SIGNATURE: [u8; 3] = *b"MGS";
const MAJOR: u8 = 3;
const COUNT_BYTES: usize = 5;
pub(crate) const HEADER_LEN: usize = size_of::<Stored>();

/// Integer codes, in the 3.1 header.
const PLAIN_CODE: u8 = 2;
const FIBONACCI_CODE: u8 = 6;
/// The first of the algorithm bytes that spell out a command stream's window.
const COMMAND_STREAM: u8 = 0x50;
const SPLIT: u8 = 2;
/// The compression and reserved nibbles, in the 3.0 header, of this crate's Huffman code.
const OUR_HUFFMAN: (u8, u8) = (1, 1);

/// Whether `bytes` start like an MGS 3 file. Versions 1 and 2 have no signature.
pub fn has_signature(bytes: &[u8]) -> bool {
    bytes.starts_with(&SIGNATURE) && bytes.get(SIGNATURE.len()) == Some(&MAJOR)
}

#[derive(FromBytes, IntoBytes, Immutable)]
#[repr(C)]
struct Stored {
    signature: [u8; 3],
    major: u8,
    minor: u8,
    flags: [u8; 2],
    vertex_count: [u8; COUNT_BYTES],
}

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
        }
    }

    /// Reads a version 3 header, and not a byte more. This works for [`Unsupported`] files too.
    pub fn read(reader: impl Read) -> Result<Self, Error> {
        let mut stored = Stored::new_zeroed();
        let found = read_up_to(reader, stored.as_mut_bytes())?;
        let start = &stored.signature[..found.min(SIGNATURE.len())];
        if start.is_empty() {
            return Err(Error::Empty);
        }
        if !SIGNATURE.starts_with(start) {
            return Err(Error::Signature { found: start.to_vec() });
        }
        if found < HEADER_LEN {
            return Err(Error::Truncated {
                part: "header",
                needed: HEADER_LEN as u64,
                found: found as u64,
            });
        }
        if stored.major != MAJOR {
            return Err(bad_field("major version", offset_of!(Stored, major), stored.major, "3"));
        }
        match (stored.minor, stored.flags) {
            // Some reference versions wrote the later header under minor version 0.
            (0, [0x02 | 0x12, 0]) | (1, _) => Self::from_later(&stored, Version::V3_1),
            (0, _) => Self::from_first(&stored),
            (2, _) => Self::from_later(&stored, Version::V3_2),
            (minor, _) => Self::from_later(&stored, Version::Later(minor)),
        }
    }

    fn from_first(stored: &Stored) -> Result<Self, Error> {
        let [first, second] = stored.flags;
        let header = Self::new(big_endian(stored.vertex_count.iter())).with_version(Version::V3_0);
        let codec = match (first & 0xF, second & 0xF) {
            (0, 0) => Codec::Plain,
            (0, reserved) => return Err(bad_field("reserved nibble", FLAGS + 1, reserved, "0")),
            OUR_HUFFMAN => Codec::Huffman,
            (1, _) => Codec::Unsupported(Unsupported::ReferenceHuffman),
            (compression, _) => Codec::Unsupported(Unsupported::Compression(compression)),
        };
        header.with_codec(codec).with_codes(first >> 4, second >> 4, FLAGS + 1)
    }

    fn from_later(stored: &Stored, version: Version) -> Result<Self, Error> {
        let [first, algorithm] = stored.flags;
        let (direction, scheme, integer_code) = (first >> 6, first >> 4 & 3, first & 0xF);
        let is_known_stream = (version, scheme, integer_code) == (Version::V3_2, 0, FIBONACCI_CODE);
        let refused = Codec::Unsupported;
        let codec = match (version, algorithm) {
            (Version::Later(minor), _) => refused(Unsupported::Version(minor)),
            (_, 0x00) => Codec::Plain,
            (_, 0x01) => refused(Unsupported::ReferenceHuffman),
            (_, 0x02 | 0x10..=0x4F) => refused(Unsupported::Bg),
            (_, 0x04 | 0x70..) => refused(Unsupported::Cg),
            (_, 0x03 | 0x50..=0x6F) if !is_known_stream => refused(Unsupported::OtherCommandStream),
            (_, 0x03) => Codec::CommandStream(Window::default()),
            (_, 0x50..=0x6F) if algorithm & SPLIT != 0 => refused(Unsupported::SplitCommandStream),
            (_, 0x50..=0x6F) => {
                Codec::CommandStream(Window::from_exponent((algorithm - COMMAND_STREAM) / 4))
            }
            _ => {
                return Err(bad_field(
                    "algorithm",
                    FLAGS + 1,
                    algorithm,
                    "0 to 4, or 16 and above",
                ));
            }
        };
        let header = Self::new(big_endian(stored.vertex_count.iter().rev())).with_version(version);
        header.with_codec(codec).with_codes(direction, scheme, FLAGS)
    }

    fn with_codes(self, direction: u8, scheme: u8, scheme_offset: usize) -> Result<Self, Error> {
        // For a file that is refused anyway, its kind is the more useful error.
        if !matches!(self.codec, Codec::Unsupported(_)) {
            for (field, offset, code) in
                [("graph type", FLAGS, direction), ("coding scheme", scheme_offset, scheme)]
            {
                if code > 1 {
                    return Err(bad_field(field, offset, code, "0 or 1"));
                }
            }
        }
        let direction = if direction == 1 { Direction::Undirected } else { Direction::Directed };
        Ok(self.with_direction(direction).with_scheme(if scheme == 1 {
            Scheme::Index
        } else {
            Scheme::Lists
        }))
    }

    /// Sets the version. Left alone, it is 3.0, or 3.2 for a command stream. A pair that becomes
    /// version 3 loses its id width.
    pub fn with_version(self, version: Version) -> Self {
        let id_width = self.id_width.filter(|_| version.is_pair() || !self.version().is_pair());
        Self { version: Some(version), id_width, ..self }
    }

    /// Sets whether edges have a direction. Pairs are always directed.
    pub fn with_direction(self, direction: Direction) -> Self {
        Self { direction, ..self }
    }

    /// Sets how lists end. Pairs ignore it.
    pub fn with_scheme(self, scheme: Scheme) -> Self {
        Self { scheme, ..self }
    }

    /// Sets how the lists are encoded. Huffman needs version 3.0 and a command stream 3.2, so a
    /// header that was read from a file may need [`with_version`](Self::with_version) too.
    pub fn with_codec(self, codec: Codec) -> Self {
        Self { codec, ..self }
    }

    /// Sets the width of a pair's ids and positions. In version 3, the vertex count decides it.
    pub fn with_id_width(self, id_width: IdWidth) -> Self {
        Self { id_width: Some(id_width), ..self }
    }

    /// Sets whether a plain scheme 0 file has the terminators of the empty lists at its end.
    /// They are written by default.
    pub fn with_trailing_terminators(self, trailing_terminators: bool) -> Self {
        Self { trailing_terminators, ..self }
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> u64 {
        self.vertex_count
    }

    /// The version of the format.
    pub fn version(&self) -> Version {
        let implied = if matches!(self.codec, Codec::CommandStream(_)) {
            Version::V3_2
        } else {
            Version::V3_0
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
        if self.version().is_pair() {
            self.id_width.unwrap_or(IdWidth::WIDEST)
        } else {
            IdWidth::holding(self.vertex_count)
        }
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
        Err(match (self.codec, self.version()) {
            (Codec::Unsupported(kind), _) => Error::Unsupported(kind),
            (_, Version::Later(minor)) => Error::Unsupported(Unsupported::Version(minor)),
            (Codec::Huffman, version) if version != Version::V3_0 => {
                Error::Layout("Huffman files are version 3.0")
            }
            (Codec::CommandStream(_), version)
                if (version, self.scheme) != (Version::V3_2, Scheme::Lists) =>
            {
                Error::Layout("command streams are version 3.2, in scheme 0")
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
        })
    }

    pub(crate) fn to_bytes(&self) -> Result<[u8; HEADER_LEN], Error> {
        self.check()?;
        let (direction, scheme) = (
            u8::from(self.direction == Direction::Undirected),
            u8::from(self.scheme == Scheme::Index),
        );
        let mut vertex_count = [0; COUNT_BYTES];
        vertex_count.copy_from_slice(&self.vertex_count.to_le_bytes()[..COUNT_BYTES]);
        let (minor, flags) = match self.version() {
            Version::V1 | Version::V2 => {
                return Err(Error::Layout(
                    "versions 1 and 2 are two files; use PairWriter or save",
                ));
            }
            Version::V3_0 => {
                vertex_count.reverse();
                let (compression, reserved) =
                    if self.codec == Codec::Huffman { OUR_HUFFMAN } else { (0, 0) };
                (0, [direction << 4 | compression, scheme << 4 | reserved])
            }
            version => {
                let (integer_code, algorithm) = match self.codec {
                    Codec::CommandStream(window) => {
                        (FIBONACCI_CODE, COMMAND_STREAM + 4 * window.exponent())
                    }
                    _ => (PLAIN_CODE, 0),
                };
                (
                    if version == Version::V3_1 { 1 } else { 2 },
                    [direction << 6 | scheme << 4 | integer_code, algorithm],
                )
            }
        };
        Ok(zerocopy::transmute!(Stored {
            signature: SIGNATURE,
            major: MAJOR,
            minor,
            flags,
            vertex_count
        }))
    }
}

const FLAGS: usize = offset_of!(Stored, flags);

fn bad_field(field: &'static str, offset: usize, found: u8, expected: &'static str) -> Error {
    Error::Field { field, offset: offset as u64, found: found.into(), expected }
}

fn big_endian<'a>(bytes: impl Iterator<Item = &'a u8>) -> u64 {
    bytes.fold(0, |number, &byte| number << 8 | u64::from(byte))
}
