//! The header's twelve bytes, in their three layouts: 3.0, 3.1 onward, and the 2016 container.

use std::io::Read;
use std::mem::offset_of;

use gridfiles_io::support::read_up_to;
use zerocopy::little_endian::U32;
use zerocopy::{FromBytes, Immutable, IntoBytes};

use super::{COUNT_BYTES, HEADER_LEN, Header};
use crate::codec::integer::IntegerCode;
use crate::codec::stream::{Dialect, clustered};
use crate::{Codec, Direction, Error, IdWidth, Scheme, Unsupported, Version};

const SIGNATURE: [u8; 3] = *b"MGS";
const MAJOR: u8 = 3;
const FLAGS: usize = offset_of!(Stored, flags);

const PLAIN_2016: [u8; 7] = *b"  3vSGM";
const HUFFMAN_2016: [u8; 7] = *b"  4vSGM";

/// The integer code that a plain file has in the 3.1 header. It means nothing there.
const PLAIN_CODE: u8 = 2;
/// The compression and reserved nibbles, in the 3.0 header, of this crate's Huffman code.
const OUR_HUFFMAN: (u8, u8) = (1, 1);

/// Whether `bytes` start like an MGS 3 file or the 2016 container. Versions 1 and 2 have no
/// signature.
pub fn has_signature(bytes: &[u8]) -> bool {
    let is_version_3 = bytes.starts_with(&SIGNATURE) && bytes.get(SIGNATURE.len()) == Some(&MAJOR);
    is_version_3 || bytes.starts_with(&PLAIN_2016) || bytes.starts_with(&HUFFMAN_2016)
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

#[derive(FromBytes)]
#[repr(C)]
struct Stored2016 {
    signature: [u8; 7],
    id_width: u8,
    vertex_count: U32,
}

impl Header {
    /// Reads the header of a single file, and not a byte more. This works for [`Unsupported`]
    /// files too.
    pub fn read(reader: impl Read) -> Result<Self, Error> {
        read(reader)
    }

    pub(crate) fn to_bytes(&self) -> Result<[u8; HEADER_LEN], Error> {
        to_bytes(self)
    }
}

fn read(reader: impl Read) -> Result<Header, Error> {
    let mut bytes = [0; HEADER_LEN];
    let found = read_up_to(reader, &mut bytes)?;
    if found == 0 {
        return Err(Error::Empty);
    }
    let starts_like =
        |signature: &[u8]| signature.starts_with(&bytes[..found.min(signature.len())]);
    let is_2016 = starts_like(&PLAIN_2016) || starts_like(&HUFFMAN_2016);
    if !is_2016 && !starts_like(&SIGNATURE) {
        return Err(Error::Signature {
            found: bytes[..found.min(SIGNATURE.len())].to_vec(),
        });
    }
    if found < HEADER_LEN {
        let needed = HEADER_LEN as u64;
        return Err(Error::Truncated {
            part: "header",
            needed,
            found: found as u64,
        });
    }
    if is_2016 {
        return parse_2016(&zerocopy::transmute!(bytes));
    }
    let stored: Stored = zerocopy::transmute!(bytes);
    if stored.major != MAJOR {
        return Err(bad_field(
            "major version",
            offset_of!(Stored, major),
            stored.major,
            "3",
        ));
    }
    match (stored.minor, stored.flags) {
        // Some reference versions wrote the later header under minor version 0.
        (0, [0x02 | 0x12, 0]) | (1, _) => parse_v3_1_onward(&stored, Version::V3_1),
        (0, _) => parse_v3_0(&stored),
        (2, _) => parse_v3_1_onward(&stored, Version::V3_2),
        (3, _) => parse_v3_3(&stored),
        (minor, _) => parse_v3_1_onward(&stored, Version::Later(minor)),
    }
}

/// Byte 6 of a whole header, which holds the parameters of a stream codec.
pub(crate) fn algorithm_byte(file: &[u8]) -> u8 {
    file[FLAGS + 1]
}

fn parse_2016(stored: &Stored2016) -> Result<Header, Error> {
    let vertex_count = u64::from(stored.vertex_count.get());
    let width = IdWidth::new(stored.id_width.into());
    let Some(width) = width.filter(|width| vertex_count <= width.largest()) else {
        let offset = offset_of!(Stored2016, id_width);
        let expected = "1 to 5 or 8, and enough for the vertex count";
        return Err(bad_field("id width", offset, stored.id_width, expected));
    };
    let mut header = Header::new(vertex_count)
        .with_version(Version::V2016)
        .with_id_width(width);
    header.scheme = Scheme::Index;
    if stored.signature == HUFFMAN_2016 {
        header.codec = Codec::ReferenceHuffman;
    }
    Ok(header)
}

fn parse_v3_0(stored: &Stored) -> Result<Header, Error> {
    let [first, second] = stored.flags;
    let scheme = second >> 4;
    let codec = match (first & 0xF, second & 0xF) {
        (0, 0) => Codec::Plain,
        (0, reserved) => return Err(bad_field("reserved nibble", FLAGS + 1, reserved, "0")),
        OUR_HUFFMAN => Codec::Huffman,
        (1, 0) if scheme == 0 => Codec::ReferenceHuffman,
        (1, _) => Codec::Unsupported(Unsupported::ReferenceHuffman),
        // No 3.0 file has such a compression, so the other fields are in the later layout.
        (compression, _) => {
            let codec = Codec::Unsupported(Unsupported::Compression(compression));
            return v3_1_fields(stored, Version::V3_0, codec);
        }
    };
    let mut header = Header::new(big_endian(stored.vertex_count.iter()));
    header.version = Some(Version::V3_0);
    header.codec = codec;
    with_codes(header, first >> 4, scheme, FLAGS + 1)
}

/// Only range-coded CS and BG have this version.
fn parse_v3_3(stored: &Stored) -> Result<Header, Error> {
    let [first, algorithm] = stored.flags;
    let is_range_coded = first & 0xF == IntegerCode::Range as u8;
    match stream_codec(algorithm) {
        Some(codec) if is_range_coded => v3_1_fields(stored, Version::V3_3, codec),
        _ => parse_v3_1_onward(stored, Version::Later(3)),
    }
}

/// CS or BG, if that is what the algorithm byte names.
fn stream_codec(algorithm: u8) -> Option<Codec> {
    match algorithm {
        0x02 | 0x10..=0x4F => Dialect::of_bg(algorithm).map(|dialect| Codec::Bg(dialect.window)),
        0x03 | 0x50..=0x6F => Some(match Dialect::of_cs(algorithm) {
            dialect if dialect.has_split() => Codec::SplitCommandStream(dialect.window),
            dialect => Codec::CommandStream(dialect.window),
        }),
        _ => None,
    }
}

fn parse_v3_1_onward(stored: &Stored, version: Version) -> Result<Header, Error> {
    let [first, algorithm] = stored.flags;
    let is_directed = first >> 6 == 0;
    let code = IntegerCode::from_nibble(first & 0xF).filter(|_| version == Version::V3_2);
    // With the range coder, CS and BG had another layout before version 3.3.
    let stream = code
        .filter(|&code| code != IntegerCode::Range)
        .and_then(|_| stream_codec(algorithm));
    let refused = Codec::Unsupported;
    let codec = match (version, algorithm) {
        (Version::Later(minor), _) => refused(Unsupported::Version(minor)),
        (_, 0x00) => Codec::Plain,
        (Version::V3_2, 0x01) => Codec::ReferenceHuffman,
        (_, 0x01) => refused(Unsupported::ReferenceHuffman),
        (_, 0x02 | 0x10..=0x4F) => stream.unwrap_or(refused(Unsupported::Bg)),
        (_, 0x03 | 0x50..=0x6F) => stream.unwrap_or(refused(Unsupported::OtherCommandStream)),
        (_, 0x04 | 0x70..) if code.is_some() && is_directed => {
            Codec::Cg(clustered::Parameters::new(algorithm).window())
        }
        (_, 0x04 | 0x70..) => refused(Unsupported::Cg),
        _ => {
            let expected = "0 to 4, or 16 and above";
            return Err(bad_field("algorithm", FLAGS + 1, algorithm, expected));
        }
    };
    let mut header = v3_1_fields(stored, version, codec)?;
    if stream.is_some() || matches!(codec, Codec::Cg(_)) {
        header.integer_code = code.unwrap_or_default();
    }
    Ok(header)
}

fn v3_1_fields(stored: &Stored, version: Version, codec: Codec) -> Result<Header, Error> {
    let mut header = Header::new(big_endian(stored.vertex_count.iter().rev()));
    header.version = Some(version);
    header.codec = codec;
    let direction = stored.flags[0] >> 6;
    let scheme = stored.flags[0] >> 4 & 3;
    with_codes(header, direction, scheme, FLAGS)
}

/// Checks the codes for the direction and the scheme, and sets them in `header`.
fn with_codes(
    mut header: Header,
    direction: u8,
    scheme: u8,
    scheme_offset: usize,
) -> Result<Header, Error> {
    // For a file that is refused anyway, its kind is the more useful error.
    let is_decoded = !matches!(header.codec, Codec::Unsupported(_));
    if is_decoded && direction > 1 {
        return Err(bad_field("graph type", FLAGS, direction, "0 or 1"));
    }
    if is_decoded && scheme > 1 {
        return Err(bad_field("coding scheme", scheme_offset, scheme, "0 or 1"));
    }
    if direction == 1 {
        header.direction = Direction::Undirected;
    }
    if scheme == 1 {
        header.scheme = Scheme::Index;
    }
    Ok(header)
}

fn to_bytes(header: &Header) -> Result<[u8; HEADER_LEN], Error> {
    header.check()?;
    let direction = u8::from(header.direction == Direction::Undirected);
    let scheme = u8::from(header.scheme == Scheme::Index);
    let mut vertex_count = [0; COUNT_BYTES];
    vertex_count.copy_from_slice(&header.vertex_count.to_le_bytes()[..COUNT_BYTES]);
    let (minor, flags) = match header.version() {
        Version::V1 | Version::V2 => {
            return Err(Error::Layout(
                "versions 1 and 2 are two files; use PairWriter or save",
            ));
        }
        Version::V3_0 => {
            vertex_count.reverse();
            let (compression, reserved) = if header.codec == Codec::Huffman {
                OUR_HUFFMAN
            } else {
                (0, 0)
            };
            (0, [direction << 4 | compression, scheme << 4 | reserved])
        }
        version => {
            let (minor, stream_code) = match version {
                Version::V3_1 => (1, IntegerCode::Fibonacci),
                Version::V3_3 => (3, IntegerCode::Range),
                _ => (2, IntegerCode::Fibonacci),
            };
            let (integer_code, algorithm) = match Dialect::to_write(header.codec) {
                Some(dialect) => (stream_code as u8, dialect.command_stream_byte()),
                None => (PLAIN_CODE, 0),
            };
            let first = direction << 6 | scheme << 4 | integer_code;
            (minor, [first, algorithm])
        }
    };
    let stored = Stored {
        signature: SIGNATURE,
        major: MAJOR,
        minor,
        flags,
        vertex_count,
    };
    Ok(zerocopy::transmute!(stored))
}

fn bad_field(field: &'static str, offset: usize, found: u8, expected: &'static str) -> Error {
    Error::Field {
        field,
        offset: offset as u64,
        found: found.into(),
        expected,
    }
}

fn big_endian<'a>(bytes: impl Iterator<Item = &'a u8>) -> u64 {
    bytes.fold(0, |number, &byte| number << 8 | u64::from(byte))
}
