//! The choices that a header records: version, direction, scheme, codec, window and id width.

use std::fmt;

/// A version of the format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Version {
    /// A pair of files; the index has each vertex's id and position.
    V1,
    /// A pair of files; the index has each vertex's position.
    V2,
    /// One file, as the published description has it.
    V3_0,
    /// One file, with the later header.
    V3_1,
    /// Like 3.1, and the version of command streams.
    V3_2,
    /// Version 3 with this minor number, in a kind of file that is not known. Only its header is read.
    Later(u8),
    /// The little-endian container that the reference wrote before 3.0. It is only read.
    V2016,
    /// Like 3.2, for command streams that are range-coded. They are smaller, and slower to read.
    V3_3,
}

impl Version {
    /// Whether a graph is an `.index` and a `.data` file.
    pub fn is_pair(self) -> bool {
        matches!(self, Self::V1 | Self::V2)
    }

    /// Whether the id width is a choice, instead of following from the vertex count.
    pub(crate) fn has_own_width(self) -> bool {
        self.is_pair() || self == Self::V2016
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::V1 => "1",
            Self::V2 => "2",
            Self::V3_0 => "3.0",
            Self::V3_1 => "3.1",
            Self::V3_2 => "3.2",
            Self::V3_3 => "3.3",
            Self::V2016 => "2016",
            Self::Later(minor) => return write!(f, "3.{minor}"),
        })
    }
}

/// Whether edges have a direction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Direction {
    /// An edge leads from a vertex to its child.
    #[default]
    Directed,
    /// An edge joins two vertices, and is listed from one or both.
    Undirected,
}

/// How a version 3 file marks where lists end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scheme {
    /// Scheme 0: a zero ends each list.
    #[default]
    Lists,
    /// Scheme 1: the degrees come first. A command stream has an index of offsets instead, and in
    /// version 3.3 it has chunks.
    Index,
}

impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Lists => "lists",
            Self::Index => "index",
        })
    }
}

/// How the lists are encoded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Codec {
    /// Ids of a fixed width. Only these can be borrowed.
    #[default]
    Plain,
    /// This crate's canonical Huffman code, which the reference implementation does not read.
    Huffman,
    /// The command stream of `.mgz` files: sorted lists, encoded as changes to recent ones.
    CommandStream(Window),
    /// A codec of which only the header is read.
    Unsupported(Unsupported),
    /// The reference's Huffman code, under a 3.0 or 3.2 header or in the 2016 container. It is only
    /// read.
    ReferenceHuffman,
    /// A command stream with the left/right split. It is written only in version 3.3, where it is
    /// usually smaller than one without.
    SplitCommandStream(Window),
    /// The reference's BG algorithm, a relative of the command stream. It is only read.
    Bg(Window),
    /// The reference's CG algorithm, which groups the vertices into clusters. It is only read.
    Cg(Window),
}

/// Which of its two meanings the parameter byte of a [CG](Codec::Cg) file has. The file does not
/// say, but nearly always only one of them decodes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CgRevision {
    /// As the reference wrote it from 7 to 12 March 2026, and as in all published files.
    Early,
    /// As the reference has written it since.
    Current,
}

impl fmt::Display for Codec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Plain => f.write_str("none"),
            Self::Huffman => f.write_str("huffman"),
            Self::CommandStream(window) => write!(f, "command stream, window {window}"),
            Self::Unsupported(kind) => kind.fmt(f),
            Self::ReferenceHuffman => f.write_str("the reference's huffman"),
            Self::SplitCommandStream(window) => {
                write!(
                    f,
                    "command stream with the left/right split, window {window}"
                )
            }
            Self::Bg(window) => write!(f, "BG, window {window}"),
            Self::Cg(window) => write!(f, "CG, window {window}"),
        }
    }
}

/// A kind of MGS file that is recognised, and refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unsupported {
    /// The reference's Huffman code under a 3.1 header, or under a 3.0 header in scheme 1.
    ReferenceHuffman,
    /// BG of another version or integer code, or with flags that no correct file has.
    Bg,
    /// CG of another version or integer code, or undirected.
    Cg,
    /// A command stream of another version or integer code.
    OtherCommandStream,
    /// A 3.0 header with this compression, above 1.
    Compression(u8),
    /// Version 3 with this minor number.
    Version(u8),
    /// The reference's Huffman code, with lists that do not decode sorted.
    HuffmanTieOrder,
}

impl fmt::Display for Unsupported {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ReferenceHuffman => {
                "Adjacently.jl's Huffman code under a 3.1 header, or under a 3.0 header in scheme 1,"
            }
            Self::HuffmanTieOrder => {
                "a Huffman file whose lists do not decode sorted (Adjacently.jl breaks the tree's ties in the order of a hash table, which depends on its version and on Julia's)"
            }
            Self::Bg => {
                "BG other than 3.2 with integer codes 1 to 6, or with flag 1 but without flag 4,"
            }
            Self::Cg => "CG other than 3.2, directed, with integer codes 1 to 7",
            Self::OtherCommandStream => "a command stream other than 3.2 with integer codes 1 to 6",
            Self::Compression(6) => {
                "an abandoned stream codec (compression 6 in a 3.0 header, likely a 3.1 header that Adjacently.jl marked as 3.0)"
            }
            Self::Compression(code) => {
                return write!(f, "compression {code} in a 3.0 header (likely a 3.1 header that Adjacently.jl marked as 3.0)");
            }
            Self::Version(3) => "MGS version 3.3 other than range-coded CS or BG",
            Self::Version(minor) => return write!(f, "MGS version 3.{minor}"),
        })
    }
}

/// How many recent lists a command stream may copy from: a power of two, 4 to 512.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Window(u16);

impl Window {
    /// A window of `lists`, if the format has it.
    pub fn new(lists: usize) -> Option<Self> {
        (lists.is_power_of_two() && (4..=512).contains(&lists)).then_some(Self(lists as u16))
    }

    /// The number of lists.
    pub fn get(self) -> usize {
        self.0.into()
    }

    pub(crate) fn from_exponent(exponent: u8) -> Self {
        Self(4 << exponent)
    }

    /// The bits that hold a distance less 1.
    pub(crate) fn bits(self) -> u32 {
        self.0.ilog2()
    }

    pub(crate) fn exponent(self) -> u8 {
        (self.0 / 4).ilog2() as u8
    }
}

/// 64, as in the published files.
impl Default for Window {
    fn default() -> Self {
        Self(64)
    }
}

impl fmt::Display for Window {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The bytes in a stored id: 1 to 5, or in a pair also 8.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct IdWidth(u8);

impl IdWidth {
    pub(crate) const ALL: [Self; 6] = [Self(1), Self(2), Self(3), Self(4), Self(5), Self(8)];
    pub(crate) const WIDEST: Self = Self(8);

    /// A width of `bytes`, if the format has it.
    pub fn new(bytes: usize) -> Option<Self> {
        Self::ALL.into_iter().find(|width| width.get() == bytes)
    }

    /// The number of bytes.
    pub fn get(self) -> usize {
        self.0.into()
    }

    pub(crate) fn largest(self) -> u64 {
        u64::MAX >> (u64::BITS - 8 * u32::from(self.0))
    }

    pub(crate) fn holding(value: u64) -> Self {
        Self::ALL
            .into_iter()
            .find(|width| value <= width.largest())
            .unwrap_or(Self::WIDEST)
    }

    /// The reference reads pairs only in the widths of Julia's own integers.
    pub(crate) fn rounded_up(self) -> Self {
        Self(self.0.next_power_of_two())
    }
}

impl fmt::Display for IdWidth {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
