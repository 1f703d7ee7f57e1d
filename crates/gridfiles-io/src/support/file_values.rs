//! A file's bytes in a vector of values, which then becomes the array that the file holds.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;

use bytemuck::Pod;

use super::{read_exact_at, swap_bytes, zeroed_vec};
use crate::watch::read_unchanged;
use crate::{Limits, Measure, Snapshot};

/// The bytes of a file, in memory that can become a `Vec<T>` without a second copy.
#[derive(Debug)]
pub struct FileValues<T> {
    values: Vec<T>,
    len: usize,
}

impl<T: Pod> FileValues<T> {
    /// Reads a file, a pipe or a device. If `measure` knows the file, it may be growing.
    pub fn read(path: &Path, measure: Option<Measure>) -> io::Result<Self> {
        let mut file = File::open(path)?;
        let status = file.metadata()?;
        // A file of length 0 may be one that the system makes up as it is read.
        if !status.is_file() || status.len() == 0 {
            let mut bytes = Vec::new();
            file.read_to_end(&mut bytes)?;
            let mut values = Self::zeroed(bytes.len() as u64)?;
            values.bytes_mut().copy_from_slice(&bytes);
            return Ok(values);
        }
        read_unchanged(&file, &status, measure, |snapshot| {
            let end = snapshot.map_or(status.len(), Snapshot::end);
            let metadata = snapshot.map_or(&[][..], Snapshot::metadata);
            let mut values = Self::zeroed(end + metadata.len() as u64)?;
            let bytes = values.bytes_mut();
            read_exact_at(&file, 0, &mut bytes[..end as usize], Limits::default())?;
            if let Some(snapshot) = snapshot {
                snapshot.fill_ends(bytes);
            }
            Ok(values)
        })
    }

    fn zeroed(len: u64) -> io::Result<Self> {
        if size_of::<T>() == 0 {
            return Err(io::ErrorKind::InvalidInput.into());
        }
        Ok(Self {
            values: zeroed_vec(len.div_ceil(size_of::<T>() as u64))?,
            len: len as usize,
        })
    }

    fn bytes_mut(&mut self) -> &mut [u8] {
        &mut bytemuck::cast_slice_mut(&mut self.values)[..self.len]
    }

    /// The whole file.
    pub fn bytes(&self) -> &[u8] {
        &bytemuck::cast_slice(&self.values)[..self.len]
    }

    /// Where `part`, which is a part of [`bytes`](Self::bytes), is in them.
    pub fn range_of(&self, part: &[u8]) -> Range<usize> {
        if part.is_empty() {
            return 0..0;
        }
        let start = part.as_ptr().addr() - self.bytes().as_ptr().addr();
        start..start + part.len()
    }

    /// The values in `range` of the bytes, with every `swap_unit` of their bytes reversed.
    pub fn into_values(mut self, range: Range<usize>, swap_unit: usize) -> Vec<T> {
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut self.values);
        bytes.copy_within(range.clone(), 0);
        swap_bytes(&mut bytes[..range.len()], swap_unit);
        self.values.truncate(range.len() / size_of::<T>());
        self.values
    }
}
