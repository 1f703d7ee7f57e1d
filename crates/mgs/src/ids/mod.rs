//! `Ids`, a borrowed slice of big-endian ids of any width.
//!
//! Ids are decoded on access, one at a time or in bulk by `kernel`. The crate's only unsafe code is
//! in `avx2` and `neon`.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2;
mod id;
pub(crate) mod kernel;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
#[allow(unsafe_code)]
mod neon;
pub(crate) mod scan;
#[cfg(all(
    any(target_arch = "x86_64", target_arch = "aarch64"),
    target_endian = "little"
))]
mod shuffle;

use std::fmt;
use std::io::{self, Write};
use std::ops::Range;

pub use self::id::Id;
pub(crate) use self::id::require_fit;
use crate::{Error, IdWidth};

/// Writes the low bytes of `value`, the most significant first.
#[inline]
pub(crate) fn write(out: &mut impl Write, value: u64, width: IdWidth) -> io::Result<()> {
    out.write_all(&value.to_be_bytes()[size_of::<u64>() - width.get()..])
}

/// Writes `ids`, each of which fits `width`.
pub(crate) fn write_all<I: Id>(out: &mut impl Write, ids: &[I], width: IdWidth) -> io::Result<()> {
    // Whole words overlap in the buffer, which is faster than a copy of `width` bytes an id.
    let mut buffer = [0; 32 * size_of::<u64>()];
    for group in ids.chunks(32) {
        for (index, &id) in group.iter().enumerate() {
            let aligned = id.into() << (u64::BITS as usize - 8 * width.get());
            buffer[index * width.get()..][..size_of::<u64>()]
                .copy_from_slice(&aligned.to_be_bytes());
        }
        out.write_all(&buffer[..group.len() * width.get()])?;
    }
    Ok(())
}

/// A borrowed slice of ids as a plain file stores them: big-endian, of any width.
#[derive(Clone, Copy)]
pub struct Ids<'a> {
    bytes: &'a [u8],
    width: IdWidth,
}

impl<'a> Ids<'a> {
    /// `bytes` must be whole ids.
    pub(crate) fn new(bytes: &'a [u8], width: IdWidth) -> Self {
        Self { bytes, width }
    }

    /// Fails if `bytes`, which are the file's `part`, end within an id.
    pub(crate) fn whole(
        bytes: &'a [u8],
        width: IdWidth,
        part: &'static str,
    ) -> Result<Self, Error> {
        let needed = bytes.len().next_multiple_of(width.get()) as u64;
        let found = bytes.len() as u64;
        if needed == found {
            Ok(Self::new(bytes, width))
        } else {
            Err(Error::Truncated {
                part,
                needed,
                found,
            })
        }
    }

    /// The number of ids.
    pub fn len(&self) -> usize {
        self.bytes.len() / self.width.get()
    }

    /// Whether there are no ids.
    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// The id at `index`, if there is one.
    #[inline]
    pub fn get(&self, index: usize) -> Option<u64> {
        let rest = self.bytes.get(index.checked_mul(self.width.get())?..)?;
        (!rest.is_empty()).then(|| kernel::first(rest, self.width))
    }

    /// The ids in `range`, if it lies within these.
    pub fn slice(&self, range: Range<usize>) -> Option<Self> {
        let start = range.start.checked_mul(self.width.get())?;
        let end = range.end.checked_mul(self.width.get())?;
        Some(Self {
            bytes: self.bytes.get(start..end)?,
            ..*self
        })
    }

    /// The ids in order.
    pub fn iter(
        &self,
    ) -> impl DoubleEndedIterator<Item = u64> + ExactSizeIterator + Clone + use<'a> {
        let Self { bytes, width } = *self;
        (0..self.len()).map(move |index| kernel::first(&bytes[index * width.get()..], width))
    }

    /// The bytes as they are stored.
    pub fn as_bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// Decodes the ids into `out`, on vector instructions where there are any. Fails if one does
    /// not fit `I`.
    ///
    /// # Panics
    ///
    /// If `out` has another length.
    pub fn copy_to_slice<I: Id>(&self, out: &mut [I]) -> Result<(), Error> {
        assert_eq!(
            out.len(),
            self.len(),
            "the slice must have a place for each id"
        );
        if self.width.get() > size_of::<I>() {
            for id in self.iter() {
                require_fit::<I>(id)?;
            }
        }
        kernel::decode(self.bytes, self.width, out);
        Ok(())
    }

    /// The bytes in each id.
    pub fn width(&self) -> IdWidth {
        self.width
    }
}

impl fmt::Debug for Ids<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
