//! A file's bytes in a vector of values, which then becomes the array that the file holds.

use std::fs::File;
use std::io::{self, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;

use bytemuck::Pod;

use super::{read_exact_at, read_up_to, swap_bytes, zeroed_vec};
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
        let metadata = file.metadata()?;
        let size = size_of::<T>();
        if size == 0 {
            return Err(io::ErrorKind::InvalidInput.into());
        }
        if let Some(measure) = measure.filter(|_| metadata.is_file())
            && let Some(snapshot) = Snapshot::take(&file, measure)?
        {
            let mut values: Vec<T> = zeroed_vec(snapshot.finished_len().div_ceil(size as u64))?;
            let len = snapshot.finished_len() as usize;
            let buffer = &mut bytemuck::cast_slice_mut(&mut values)[..len];
            snapshot.read_finished(&file, buffer, Limits::default())?;
            return Ok(Self { values, len });
        }
        let known_len = if metadata.is_file() {
            metadata.len()
        } else {
            0
        };
        // The spare value lets the read that finds the end of the file do so without growing.
        let mut values: Vec<T> = zeroed_vec(known_len / size as u64 + 1)?;
        let mut len = known_len as usize;
        if len > 0 {
            let buffer = &mut bytemuck::cast_slice_mut(&mut values)[..len];
            read_exact_at(&file, 0, buffer, Limits::default())?;
            file.seek(SeekFrom::Start(known_len))?;
        }
        loop {
            len += read_up_to(&mut file, &mut bytemuck::cast_slice_mut(&mut values)[len..])?;
            if len < size_of_val(&values[..]) {
                return Ok(Self { values, len });
            }
            let more = (1usize << 20).div_ceil(size);
            values.try_reserve(more)?;
            values.resize(values.len() + more, T::zeroed());
        }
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
