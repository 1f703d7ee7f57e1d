//! Encodes the chunks of a version 3.3 file, and lays out its sections.
//!
//! The file starts with the lengths of its sections, so nothing can be written until the last list
//! has come. A section that grows large waits in a temporary file.

use std::array;
use std::io::Write;
use std::num::NonZeroU32;
use std::ops::Range;
use std::path::{Path, PathBuf};

use gridfiles_io::support::{Spool, copy_spool, for_each_parallel, spool_in};

use super::batch::Batch;
use super::coded::{ChunkEncoder, Pieces};
use super::references::Promising;
use crate::codec::bits::BitWriter;
use crate::codec::stream::format::{CHUNKED_START, CHUNKED_START_BITS, WIDTH_BITS};
use crate::codec::stream::record::Singles;
use crate::codec::stream::sections::Role;
use crate::{Error, Limits};

/// How many chunks are encoded at once, at most. Each has its own models.
const CHUNKS_AT_ONCE: usize = 256;

/// The lists of a batch that are in one chunk.
struct Job {
    lists: Range<usize>,
    encoder: ChunkEncoder,
}

pub(super) struct ChunkWriter {
    /// `None` in scheme 0, where the graph is one chunk.
    chunk_len: Option<NonZeroU32>,
    singles: Singles,
    /// The chunk that the last batch ended in, unless it ended with that batch.
    open_chunk: Option<ChunkEncoder>,
    sections: [Spool; Role::COUNT],
    /// Where the sections go once they are long.
    directory: PathBuf,
    /// For each chunk, where its pieces end.
    ends: Vec<[u64; Role::COUNT]>,
}

impl ChunkWriter {
    pub(super) fn new(chunk_len: Option<NonZeroU32>, singles: Singles) -> Self {
        let directory = std::env::temp_dir();
        Self {
            chunk_len,
            singles,
            open_chunk: chunk_len.is_none().then(ChunkEncoder::default),
            sections: array::from_fn(|_| spool_in(&directory)),
            directory,
            ends: Vec::new(),
        }
    }

    pub(super) fn set_temp_dir(&mut self, directory: &Path) {
        self.sections = array::from_fn(|_| spool_in(directory));
        directory.clone_into(&mut self.directory);
    }

    /// Encodes the last lists of `batch`, for each of which `references` has the sources to try.
    pub(super) fn write(
        &mut self,
        batch: &Batch,
        references: &[Promising],
        limits: Limits,
    ) -> Result<(), Error> {
        let first = batch.len() - references.len();
        let singles = self.singles;
        let mut start = first;
        while start < batch.len() {
            let mut jobs = Vec::new();
            while start < batch.len() && jobs.len() < CHUNKS_AT_ONCE {
                let left_in_chunk = batch.reach.chunk_len - batch.place_in_chunk(start);
                let end = start + left_in_chunk.min((batch.len() - start) as u64) as usize;
                jobs.push(Job {
                    lists: start..end,
                    encoder: self.open_chunk.take().unwrap_or_default(),
                });
                start = end;
            }
            for_each_parallel(jobs.iter_mut(), limits, |job| {
                for list in job.lists.clone() {
                    job.encoder
                        .write(batch, list, references[list - first], singles);
                }
            });
            for mut job in jobs {
                if batch.place_in_chunk(job.lists.end) == 0 {
                    self.end_chunk(job.encoder)?;
                } else {
                    self.append(job.encoder.take_bytes())?;
                    self.open_chunk = Some(job.encoder);
                }
            }
        }
        Ok(())
    }

    fn append(&mut self, pieces: Pieces) -> Result<(), Error> {
        for (section, piece) in self.sections.iter_mut().zip(pieces) {
            Error::in_file(&self.directory, || Ok(section.write_all(&piece)?))?;
        }
        Ok(())
    }

    fn end_chunk(&mut self, encoder: ChunkEncoder) -> Result<(), Error> {
        self.append(encoder.finish())?;
        self.ends
            .push(self.sections.each_ref().map(Spool::position));
        Ok(())
    }

    /// Writes all that follows the header.
    pub(super) fn finish(mut self, out: &mut impl Write) -> Result<(), Error> {
        if let Some(encoder) = self.open_chunk.take() {
            self.end_chunk(encoder)?;
        }
        let frame = self.frame();
        out.write_all(&(frame.len() as u64).to_le_bytes())?;
        // The last section has no length, and runs to the end of the file.
        for section in &self.sections[..Role::COUNT - 1] {
            out.write_all(&section.position().to_le_bytes())?;
        }
        out.write_all(&frame)?;
        for section in self.sections {
            copy_spool(section, out)?;
        }
        Ok(())
    }

    fn frame(&self) -> Vec<u8> {
        let Some(chunk_len) = self.chunk_len else {
            return vec![0];
        };
        let mut bits = BitWriter::default();
        bits.put(CHUNKED_START, CHUNKED_START_BITS);
        bits.put(chunk_len.get().into(), u32::BITS);
        // The index of version 3.2 is still there, as zeros of one bit each.
        bits.put(1, WIDTH_BITS);
        for _ in 0..=self.ends.len() {
            bits.put(0, 1);
        }
        let largest = self.sections.iter().map(Spool::position).fold(1, u64::max);
        let width = largest.ilog2() + 1;
        bits.put(width.into(), WIDTH_BITS);
        for role in Role::IN_TABLES {
            bits.put(0, width);
            for ends in &self.ends {
                bits.put(ends[role as usize], width);
            }
        }
        bits.into_bytes()
    }
}
