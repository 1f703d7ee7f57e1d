//! Tables of fixed-width numbers in either byte order, and the index of positions made of one.

use crate::{Error, Header, Id, IdWidth, Ids, Version, ids};

/// Borrowed numbers of one width: big-endian, but little-endian in the 2016 container.
#[derive(Clone, Copy)]
pub(crate) struct Numbers<'a> {
    stored: Ids<'a>,
    is_little_endian: bool,
}

impl<'a> Numbers<'a> {
    /// `stored` is in the byte order of `version`.
    pub(crate) fn new(stored: Ids<'a>, version: Version) -> Self {
        Self {
            stored,
            is_little_endian: version == Version::V2016,
        }
    }

    /// Takes the file's `part`, which is `count` numbers, from the start of `bytes`.
    pub(crate) fn split_off(
        bytes: &'a [u8],
        count: u64,
        header: &Header,
        part: &'static str,
    ) -> Result<(Self, &'a [u8]), Error> {
        let width = header.id_width();
        let needed = count * width.get() as u64;
        let found = bytes.len() as u64;
        if needed > found {
            return Err(Error::Truncated {
                part,
                needed,
                found,
            });
        }
        let (table, rest) = bytes.split_at(needed as usize);
        Ok((Self::new(Ids::new(table, width), header.version()), rest))
    }

    /// The numbers as [`Ids`], if they are big-endian.
    pub(crate) fn as_ids(&self) -> Option<Ids<'a>> {
        (!self.is_little_endian).then_some(self.stored)
    }

    pub(crate) fn len(&self) -> usize {
        self.stored.len()
    }

    pub(crate) fn width(&self) -> IdWidth {
        self.stored.width()
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> Option<u64> {
        self.stored.get(index).map(|stored| self.reorder(stored))
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = u64> + Clone + use<'a> {
        self.stored.iter().map(move |stored| self.reorder(stored))
    }

    /// Takes the first `count` numbers, which must be there.
    pub(crate) fn take(&mut self, count: usize) -> Self {
        let width = self.width();
        let (first, rest) = self.stored.as_bytes().split_at(count * width.get());
        self.stored = Ids::new(rest, width);
        Self {
            stored: Ids::new(first, width),
            ..*self
        }
    }

    /// Decodes the numbers into `out`, which is as long. Fails if one does not fit `I`.
    pub(crate) fn copy_to_slice<I: Id>(&self, out: &mut [I]) -> Result<(), Error> {
        if let Some(ids) = self.as_ids() {
            return ids.copy_to_slice(out);
        }
        for (slot, number) in out.iter_mut().zip(self.iter()) {
            ids::require_fit::<I>(number)?;
            *slot = I::narrow(number);
        }
        Ok(())
    }

    #[inline]
    fn reorder(&self, big_endian: u64) -> u64 {
        if self.is_little_endian {
            big_endian.swap_bytes() >> (u64::BITS as usize - 8 * self.width().get())
        } else {
            big_endian
        }
    }
}

/// Where each list starts, counted in ids from 1. In version 1, an id comes before each position.
#[derive(Clone, Copy)]
pub(crate) struct Positions<'a> {
    index: Numbers<'a>,
    stride: usize,
    /// The position after the last id of the data.
    end: u64,
}

impl<'a> Positions<'a> {
    /// Checks the first and the last position. `stride` is the numbers in an entry of `index`.
    pub(crate) fn new(index: Numbers<'a>, stride: usize, id_count: usize) -> Result<Self, Error> {
        let positions = Self {
            index,
            stride,
            end: id_count as u64 + 1,
        };
        positions.position(0, 1, 1)?;
        positions.degree(positions.len().saturating_sub(1))?;
        Ok(positions)
    }

    pub(crate) fn len(&self) -> usize {
        self.index.len() / self.stride
    }

    /// The first number of each entry, which in version 1 is the vertex.
    pub(crate) fn vertices(&self) -> impl Iterator<Item = u64> + Clone + use<'a> {
        self.index.iter().step_by(self.stride)
    }

    /// The position of list `list`, counted from 0, if it is between `lowest` and `highest`.
    #[inline]
    fn position(&self, list: usize, lowest: u64, highest: u64) -> Result<u64, Error> {
        let index = list * self.stride + self.stride - 1;
        let found = self.index.get(index).unwrap_or(self.end);
        if (lowest..=highest).contains(&found) {
            return Ok(found);
        }
        let offset = (index * self.index.width().get()) as u64;
        Err(Error::Position {
            offset,
            found,
            lowest,
            highest,
        })
    }

    #[inline]
    pub(crate) fn degree(&self, list: usize) -> Result<u64, Error> {
        let start = self.position(list, 1, self.end)?;
        Ok(self.position(list + 1, start, self.end)? - start)
    }
}
