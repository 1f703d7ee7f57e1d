//! The choices that a header records.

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
    /// Version 3 with this minor number, above 2. Only its header is read.
    Later(u8),
}

impl Version {
    /// Whether a graph is an `.index` and a `.data` file.
    pub fn is_pair(self) -> bool {
        matches!(self, Self::V1 | Self::V2)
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
    /// Scheme 1: the degrees come first.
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
    /// The command stream of `.mgz` files: sorted lists, told as changes to recent ones.
    CommandStream(Window),
    /// A codec of which only the header is read.
    Unsupported(Unsupported),
}

impl fmt::Display for Codec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Plain => f.write_str("none"),
            Self::Huffman => f.write_str("huffman"),
            Self::CommandStream(window) => write!(f, "command stream, window {window}"),
            Self::Unsupported(kind) => kind.fmt(f),
        }
    }
}

/// A kind of MGS file that is recognised, and refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unsupported {
    /// The reference's Huffman code, whose tree the file does not determine.
    ReferenceHuffman,
    /// The reference's BG algorithm.
    Bg,
    /// The reference's CG algorithm.
    Cg,
    /// A command stream with the left/right split.
    SplitCommandStream,
    /// A command stream of another version, scheme or integer code.
    OtherCommandStream,
    /// A 3.0 header with this compression, above 1.
    Compression(u8),
    /// Version 3 with this minor number.
    Version(u8),
}

impl fmt::Display for Unsupported {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ReferenceHuffman => "the reference's Huffman code (whose tree the file does not determine)",
            Self::Bg => "the BG algorithm",
            Self::Cg => "the CG algorithm",
            Self::SplitCommandStream => "a command stream with the left/right split",
            Self::OtherCommandStream => "a command stream other than 3.2, scheme 0, integer code 6",
            Self::Compression(code) => {
                return write!(f, "compression {code} in a 3.0 header (likely a 3.1 header that the reference marked as 3.0)");
            }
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
        Self::ALL.into_iter().find(|width| value <= width.largest()).unwrap_or(Self::WIDEST)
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
