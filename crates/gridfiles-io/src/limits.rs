//! Limits on the memory, nesting and threads that reading a file may use.
//!
//! A small file can declare a huge result, so a reader calls a `check_*` method before it
//! allocates or recurses. The error names the method that raises the limit.

use std::num::NonZeroUsize;
use std::{fmt, io, thread};

const MIN_EXPANSION_BYTES: u64 = 512 << 20;
const EXPANSION_RATIO: u64 = 128;
/// Nested definitions are walked recursively; this many levels fit a 2 MiB stack.
const DEPTH_CEILING: usize = 512;

/// Bounds on what a file may cost to read.
///
/// | limit | default |
/// | --- | --- |
/// | [expansion](Self::with_max_bytes) | 512 MiB or 128 times the input, whichever is more |
/// | [dimensions](Self::with_max_dims) | 128 |
/// | [nesting](Self::with_max_depth) | 128 levels |
/// | [line length](Self::with_max_line) | 64 MiB |
/// | [threads](Self::with_max_threads) | one per core |
///
/// ```
/// let limits = gridfiles_io::Limits::default().with_max_bytes(8 << 30);
/// assert!(limits.check_bytes("the square", 4 << 30, 100).is_ok());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Limits {
    max_bytes: Option<u64>,
    max_dims: usize,
    max_depth: usize,
    max_line: usize,
    max_memory: u64,
    max_threads: Option<NonZeroUsize>,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_bytes: None,
            max_dims: 128,
            max_depth: 128,
            max_line: 64 << 20,
            max_memory: u64::MAX,
            max_threads: None,
        }
    }
}

impl Limits {
    /// Sets how many bytes a file may expand to, whatever its own size: by decompression, from
    /// sparse to dense, from a triangle to its square, or by vertices that it only implies.
    pub fn with_max_bytes(self, bytes: u64) -> Self {
        Self {
            max_bytes: Some(bytes),
            ..self
        }
    }

    /// Sets how many dimensions an array may have.
    pub fn with_max_dims(self, dims: usize) -> Self {
        Self {
            max_dims: dims,
            ..self
        }
    }

    /// Sets how deep chunks may nest. More than 512 counts as 512, to protect the stack.
    pub fn with_max_depth(self, levels: usize) -> Self {
        Self {
            max_depth: levels.min(DEPTH_CEILING),
            ..self
        }
    }

    /// Sets how many bytes a line of text may have.
    pub fn with_max_line(self, bytes: usize) -> Self {
        Self {
            max_line: bytes,
            ..self
        }
    }

    /// Sets how much memory one step may hold, such as the recent lists of a compressed graph. By
    /// default there is no such limit.
    pub fn with_max_memory(self, bytes: u64) -> Self {
        Self {
            max_memory: bytes,
            ..self
        }
    }

    /// How much memory one step may hold.
    pub fn max_memory(&self) -> u64 {
        self.max_memory
    }

    pub(crate) fn check_memory(&self, what: &'static str, bytes: u64) -> Result<(), LimitError> {
        check(Limit::Memory(what), bytes, self.max_memory)
    }

    /// Sets how many threads may work at once. With 0 or 1, none is started.
    pub fn with_max_threads(self, threads: usize) -> Self {
        Self {
            max_threads: Some(NonZeroUsize::new(threads).unwrap_or(NonZeroUsize::MIN)),
            ..self
        }
    }

    /// How many bytes an input of `input_len` bytes may expand to.
    pub fn max_bytes(&self, input_len: usize) -> u64 {
        let scaled = (input_len as u64).saturating_mul(EXPANSION_RATIO);
        self.max_bytes.unwrap_or(scaled.max(MIN_EXPANSION_BYTES))
    }

    /// The same limits, but the default for expansion is at least `bytes` for an input of
    /// `input_len`. For a codec that bounds its own expansion. A limit that was set stays.
    pub fn with_default_max_bytes(self, bytes: u64, input_len: usize) -> Self {
        match self.max_bytes {
            Some(_) => self,
            None => self.with_max_bytes(bytes.max(self.max_bytes(input_len))),
        }
    }

    /// How many threads may work at once.
    pub fn max_threads(&self) -> usize {
        match self.max_threads {
            Some(threads) => threads.get(),
            None => thread::available_parallelism().map_or(1, usize::from),
        }
    }

    /// Fails if `what`, made from `input_len` bytes, may not take `bytes` bytes.
    pub fn check_bytes(
        &self,
        what: &'static str,
        bytes: u64,
        input_len: usize,
    ) -> Result<(), LimitError> {
        check(Limit::Bytes(what), bytes, self.max_bytes(input_len))
    }

    /// Fails if an array may not have `dims` dimensions.
    pub fn check_dims(&self, dims: u64) -> Result<(), LimitError> {
        check(Limit::Dims, dims, self.max_dims as u64)
    }

    /// Fails if chunks may not nest `levels` deep.
    pub fn check_depth(&self, levels: usize) -> Result<(), LimitError> {
        check(Limit::Depth, levels as u64, self.max_depth as u64)
    }

    /// Fails if line number `line` may not have `bytes` bytes.
    #[inline]
    pub fn check_line(&self, line: u64, bytes: usize) -> Result<(), LimitError> {
        check(Limit::Line(line), bytes as u64, self.max_line as u64)
    }
}

#[inline]
fn check(limit: Limit, needed: u64, allowed: u64) -> Result<(), LimitError> {
    if needed > allowed {
        return Err(LimitError {
            limit,
            needed,
            allowed,
        });
    }
    Ok(())
}

/// One of the [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// The limit on expansion, with what would expand.
    Bytes(&'static str),
    /// The limit on dimensions.
    Dims,
    /// The limit on nesting.
    Depth,
    /// The limit on the length of a line, with the line's number.
    Line(u64),
    /// The limit on memory, with what would take it.
    Memory(&'static str),
}

/// An input is past one of the [`Limits`]. The message says which, and how to raise it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LimitError {
    limit: Limit,
    needed: u64,
    allowed: u64,
}

impl LimitError {
    /// The least that the input needs, in the limit's unit.
    pub fn needed(&self) -> u64 {
        self.needed
    }

    /// The limit that was in force.
    pub fn allowed(&self) -> u64 {
        self.allowed
    }

    /// Which limit it is.
    pub fn limit(&self) -> Limit {
        self.limit
    }

    /// Returns false if the limit is as high as it goes.
    pub fn can_be_raised(&self) -> bool {
        self.limit != Limit::Depth || self.allowed < DEPTH_CEILING as u64
    }
}

impl fmt::Display for LimitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            limit,
            needed,
            allowed,
        } = self;
        let name = match limit {
            Limit::Bytes(what) => {
                write!(
                    f,
                    "{what} would take at least {needed} bytes, over the limit of {allowed}"
                )?;
                "bytes"
            }
            Limit::Dims => {
                write!(
                    f,
                    "the array has {needed} dims, over the limit of {allowed}"
                )?;
                "dims"
            }
            Limit::Depth => {
                write!(
                    f,
                    "the nesting is deeper than the limit of {allowed} levels"
                )?;
                "depth"
            }
            Limit::Line(line) => {
                write!(f, "line {line} is longer than the limit of {allowed} bytes")?;
                "line"
            }
            Limit::Memory(what) => {
                let needed = needed.div_ceil(1 << 20);
                let allowed = allowed >> 20;
                write!(
                    f,
                    "{what} would take at least {needed} MiB of memory, over the limit of {allowed} MiB"
                )?;
                "memory"
            }
        };
        if self.can_be_raised() {
            write!(f, "; raise it with Limits::with_max_{name}")
        } else {
            f.write_str(", which is as high as that limit goes")
        }
    }
}

impl std::error::Error for LimitError {}

impl From<LimitError> for io::Error {
    fn from(error: LimitError) -> Self {
        Self::new(io::ErrorKind::InvalidData, error)
    }
}
