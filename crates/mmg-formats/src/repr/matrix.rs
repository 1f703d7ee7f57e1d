//! One matrix, dense or sparse, behind one interface.
//!
//! Both kinds are a run of fixed-size records: a value per cell, or a key and a value per entry.
//! Opening a file does not read the keys, so they are validated before they are used.

use std::fmt;
use std::iter::{Enumerate, FusedIterator};
use std::marker::PhantomData;
use std::slice::ChunksExact;

use gridfiles_io::support::zeroed_vec;

use super::{Header, key};
use crate::{Element, ElementType, Error, Limits, Values, element};

/// One matrix of a [`Repr`](super::Repr), borrowed.
#[derive(Clone)]
pub struct Matrix<'a> {
    pub(crate) header: Header,
    pub(super) index: u64,
    pub(super) data: &'a [u8],
    pub(super) offset: usize,
    pub(super) file_len: usize,
    pub(super) limits: Limits,
}

impl<'a> Matrix<'a> {
    /// The rows and columns.
    pub fn dims(&self) -> [u64; 2] {
        let [_, rows, columns] = self.header.dims();
        [rows, columns]
    }

    /// How many values are stored: all cells if the file is dense.
    pub fn stored_len(&self) -> u64 {
        self.data.len() as u64 / self.header.entry_len()
    }

    /// Borrows the values of a dense matrix, in row-major order.
    pub fn values<T: Element>(&self) -> Result<Values<'a, T>, Error> {
        match self.header.key_type() {
            Some(_) => Err(Error::Sparse),
            None => self.header.element_type().view(self.data),
        }
    }

    /// The value of a cell: in constant time if the file is dense, and by a search if not.
    pub fn get<T: Element>(&self, row: u64, column: u64) -> Result<T, Error> {
        let key = self.header.key(row, column)?;
        let value = match self.header.key_type() {
            Some(_) => self
                .entries()?
                .find(|entry| (entry.0, entry.1) == (row, column))
                .map(|entry| entry.2),
            None => self.values()?.get(key as usize),
        };
        Ok(value.unwrap_or_default())
    }

    /// The row, column and value of each entry of a sparse matrix, in stored order; or of each
    /// cell of a dense one that is not zero. The keys are [validated](Self::validate) first.
    pub fn entries<T: Element>(&self) -> Result<Entries<'a, T>, Error> {
        self.header.element_type().require::<T>()?;
        self.validate()?;
        Ok(Entries {
            stored: self.stored().enumerate(),
            key_type: self.header.key_type(),
            columns: self.dims()[1],
            element: PhantomData,
        })
    }

    /// Copies the values, in row-major order. A sparse matrix is expanded.
    pub fn to_vec<T: Element>(&self) -> Result<Vec<T>, Error> {
        self.header.element_type().require::<T>()?;
        if self.header.key_type().is_none() {
            let mut values = zeroed_vec(self.header.cells())?;
            self.values()?.copy_to_slice(&mut values);
            return Ok(values);
        }
        let dense_bytes = self.header.cells().saturating_mul(size_of::<T>() as u64);
        self.check_expansion("the dense matrix", dense_bytes)?;
        let mut values = zeroed_vec(self.header.cells())?;
        self.scatter(&mut values)?;
        Ok(values)
    }

    /// Checks that sparse keys are cells, once each. Keys that are not in increasing order cost
    /// 8 bytes of memory each.
    pub fn validate(&self) -> Result<(), Error> {
        let Some(key_type) = self.header.key_type() else {
            return Ok(());
        };
        let cells = self.header.cells();
        let keys = self.stored().enumerate().map(|(index, entry)| {
            let found = match key::decode(key_type, entry) {
                Ok(key) if key < cells => return Ok(key),
                Ok(key) => key.to_string(),
                Err(float) => format!("{float:?}"),
            };
            Err(Error::Key {
                offset: (self.offset + index * entry.len()) as u64,
                found,
                cells,
            })
        });
        // Keys that increase cannot repeat, so they are collected only if one is out of order.
        let mut previous = None;
        for key in keys.clone() {
            let key = Some(key?);
            if key <= previous {
                let all_keys = keys.collect::<Result<_, _>>()?;
                if let Some(key) = key::find_repeat(all_keys) {
                    return Err(Error::RepeatedKey {
                        matrix: self.index,
                        key,
                    });
                }
                return Ok(());
            }
            previous = key;
        }
        Ok(())
    }

    /// Appends the keys and the little-endian values of the stored entries, without checking
    /// the keys. Returns false, and appends nothing, unless they are integers of up to 32 bits.
    pub fn split_entries(&self, keys: &mut Vec<u32>, values: &mut Vec<u8>) -> bool {
        let entry_len = self.header.entry_len() as usize;
        let stored = self.data;
        match self.header.key_type() {
            Some(ElementType::U8) => split_by_key::<1>(stored, entry_len, keys, values),
            Some(ElementType::U16) => split_by_key::<2>(stored, entry_len, keys, values),
            Some(ElementType::U32) => split_by_key::<4>(stored, entry_len, keys, values),
            _ => return false,
        }
        true
    }

    pub(crate) fn check_expansion(&self, what: &'static str, bytes: u64) -> Result<(), Error> {
        Ok(self.limits.check_bytes(what, bytes, self.file_len)?)
    }

    /// Puts the entries into `zeros`, which has an element for each cell.
    pub(super) fn scatter<T: Element>(&self, zeros: &mut [T]) -> Result<(), Error> {
        let mut entries = self.entries()?;
        while let Some((key, value)) = entries.next_keyed() {
            zeros[key as usize] = value;
        }
        Ok(())
    }

    fn stored(&self) -> ChunksExact<'a, u8> {
        self.data.chunks_exact(self.header.entry_len() as usize)
    }
}

fn split_by_key<const KEY: usize>(
    stored: &[u8],
    entry_len: usize,
    keys: &mut Vec<u32>,
    values: &mut Vec<u8>,
) {
    match entry_len - KEY {
        1 => split::<KEY, 1>(stored, keys, values),
        2 => split::<KEY, 2>(stored, keys, values),
        4 => split::<KEY, 4>(stored, keys, values),
        _ => split::<KEY, 8>(stored, keys, values),
    }
}

fn split<const KEY: usize, const VALUE: usize>(
    stored: &[u8],
    keys: &mut Vec<u32>,
    values: &mut Vec<u8>,
) {
    let entries = stored.chunks_exact(KEY + VALUE);
    let [first_key, first_value] = [keys.len(), values.len()];
    keys.resize(first_key + entries.len(), 0);
    values.resize(first_value + entries.len() * VALUE, 0);
    let value_slots = values[first_value..].as_chunks_mut::<VALUE>().0;
    for ((entry, key), value) in entries.zip(&mut keys[first_key..]).zip(value_slots) {
        let mut word = [0; 4];
        word[..KEY].copy_from_slice(&entry[..KEY]);
        *key = u32::from_le_bytes(word);
        value.copy_from_slice(&entry[KEY..]);
    }
}

impl fmt::Debug for Matrix<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matrix")
            .field("index", &self.index)
            .field("dims", &self.dims())
            .finish_non_exhaustive()
    }
}

/// The iterator of [`Matrix::entries`].
#[derive(Clone)]
pub struct Entries<'a, T> {
    stored: Enumerate<ChunksExact<'a, u8>>,
    key_type: Option<ElementType>,
    columns: u64,
    element: PhantomData<T>,
}

impl<T: Element> Entries<'_, T> {
    #[inline]
    fn next_keyed(&mut self) -> Option<(u64, T)> {
        let Some(key_type) = self.key_type else {
            let mut cells = self
                .stored
                .by_ref()
                .map(|(key, cell)| (key as u64, element::read(cell)));
            return cells.find(|(_, value)| element::is_entry(value));
        };
        let (_, entry) = self.stored.next()?;
        let key = key::decode(key_type, entry).ok()?;
        let value = element::read(&entry[key_type.size() as usize..]);
        Some((key, value))
    }
}

impl<T: Element> Iterator for Entries<'_, T> {
    type Item = (u64, u64, T);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (key, value) = self.next_keyed()?;
        Some((key / self.columns, key % self.columns, value))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let remaining = self.stored.len();
        match self.key_type {
            Some(_) => (remaining, Some(remaining)),
            // The remaining cells of a dense matrix may all be zero.
            None => (0, Some(remaining)),
        }
    }
}

impl<T: Element> FusedIterator for Entries<'_, T> {}

impl<T> fmt::Debug for Entries<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Entries").finish_non_exhaustive()
    }
}
