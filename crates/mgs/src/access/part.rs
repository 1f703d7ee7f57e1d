//! `Part`, a range of a graph's vertices with all that a walk needs to start there.
//!
//! As bytes, a part is a signature and then its numbers, each plus 1 in the Fibonacci code. The
//! window's lists are stored as their lengths and gaps.

use std::fmt;
use std::ops::Range;

use crate::codec::bits::{BitReader, BitWriter};
use crate::codec::fibonacci;
use crate::{Error, Graph};

const SIGNATURE: &[u8] = b"MGP1";
/// No count in a file comes near this, and sums of numbers under it cannot wrap.
const LARGEST_NUMBER: u64 = 1 << 60;

/// The place between two lists.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Boundary {
    /// How many lists come before it.
    pub(crate) lists: u64,
    /// How many entries those have.
    pub(crate) entries: u64,
    /// In a command stream or Huffman data, the bit that it is at.
    pub(crate) data_bits: u64,
    /// The same in the index section of a Huffman file.
    pub(crate) index_bits: u64,
}

/// A range of vertices that can be walked on its own, from [`Graph::split`](crate::Graph::split).
///
/// It borrows nothing, so it can go to another thread or, [as bytes](Self::to_bytes), to another
/// process that opens the same file.
#[derive(Clone, PartialEq, Eq)]
pub struct Part {
    /// With `vertex_count`, this tells most other files from the one that was split.
    pub(crate) file_len: u64,
    pub(crate) vertex_count: u64,
    pub(crate) start: Boundary,
    pub(crate) end: Boundary,
    /// In a command stream, the lists before `start` that can be copied from, the latest first.
    pub(crate) window: Vec<Vec<u64>>,
}

impl Part {
    /// The part with these `lists`, which count from 0 and are whole chunks that copy from no other.
    pub(super) fn of_chunks(graph: &Graph<'_>, lists: Range<u64>) -> Self {
        let boundary = |lists| Boundary {
            lists,
            ..Boundary::default()
        };
        Self {
            file_len: graph.file_len as u64,
            vertex_count: graph.vertex_count(),
            start: boundary(lists.start),
            end: boundary(lists.end),
            window: Vec::new(),
        }
    }

    /// The part's vertices. Where version 1 has [irregular ids](crate::Graph::vertex_ids), these
    /// are their positions in the walk, from 1.
    pub fn vertices(&self) -> Range<u64> {
        self.start.lists + 1..self.end.lists + 1
    }

    /// How many children its vertices have in all. For a part from
    /// [`split_by_chunks`](crate::Graph::split_by_chunks), which decodes no list, this is 0.
    pub fn entry_count(&self) -> u64 {
        self.end.entries - self.start.entries
    }

    pub(crate) fn is_last(&self) -> bool {
        self.end.lists == self.vertex_count
    }

    /// The part as bytes: a few dozen, and for a command stream one window of lists.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bits = BitWriter::default();
        let mut put = |number: u64| fibonacci::write(&mut bits, number + 1);
        put(self.file_len);
        put(self.vertex_count);
        for boundary in [self.start, self.end] {
            put(boundary.lists);
            put(boundary.entries);
            put(boundary.data_bits);
            put(boundary.index_bits);
        }
        put(self.window.len() as u64);
        for list in &self.window {
            put(list.len() as u64);
            let mut previous = 0;
            for &id in list {
                put(id - previous - 1);
                previous = id;
            }
        }
        [SIGNATURE, &bits.into_bytes()].concat()
    }

    /// Reads what [`to_bytes`](Self::to_bytes) wrote.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::read(bytes).ok_or(Error::ForeignPart)
    }

    fn read(bytes: &[u8]) -> Option<Self> {
        let bits = &mut BitReader::new(bytes.strip_prefix(SIGNATURE)?);
        let file_len = read_number(bits)?;
        let vertex_count = read_number(bits)?;
        let start = read_boundary(bits)?;
        let end = read_boundary(bits)?;
        let mut window = Vec::new();
        for _ in 0..read_number(bits)? {
            window.push(read_list(bits, vertex_count)?);
        }
        let is_range = start.lists <= end.lists && start.entries <= end.entries;
        if !is_range || end.lists > vertex_count || !bits.is_at_padding() {
            return None;
        }
        Some(Self {
            file_len,
            vertex_count,
            start,
            end,
            window,
        })
    }
}

fn read_number(bits: &mut BitReader<'_>) -> Option<u64> {
    let number = fibonacci::read(bits)? - 1;
    (number <= LARGEST_NUMBER).then_some(number)
}

fn read_boundary(bits: &mut BitReader<'_>) -> Option<Boundary> {
    Some(Boundary {
        lists: read_number(bits)?,
        entries: read_number(bits)?,
        data_bits: read_number(bits)?,
        index_bits: read_number(bits)?,
    })
}

fn read_list(bits: &mut BitReader<'_>, largest: u64) -> Option<Vec<u64>> {
    let mut list = Vec::new();
    let mut id = 0;
    for _ in 0..read_number(bits)? {
        id += read_number(bits)? + 1;
        if id > largest {
            return None;
        }
        list.push(id);
    }
    Some(list)
}

impl fmt::Debug for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Part")
            .field("vertices", &self.vertices())
            .field("entry_count", &self.entry_count())
            .finish_non_exhaustive()
    }
}
