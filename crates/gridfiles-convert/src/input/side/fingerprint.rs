//! Tells whether a side file was written for the main file that is now beside it.

use std::fs::File;
use std::hash::Hasher;
use std::io;
use std::ops::Range;

use gridfiles_io::support::read_up_to_at;
use twox_hash::XxHash64;

use crate::formats::measure_frames;

// These two are part of the stored format.
const SAMPLES: u64 = 32;
const SAMPLE_BYTES: u64 = 4096;

/// A main file, or the second file of a pair.
#[derive(Clone, Copy)]
pub(in crate::input) enum Main<'m> {
    Bytes(&'m [u8]),
    File(&'m File),
}

impl Main<'_> {
    fn len(self) -> io::Result<u64> {
        match self {
            Self::Bytes(bytes) => Ok(bytes.len() as u64),
            Self::File(file) => Ok(file.metadata()?.len()),
        }
    }

    /// Gives fewer bytes at the end of the file.
    fn read(self, offset: u64, len: u64) -> io::Result<Vec<u8>> {
        match self {
            Self::Bytes(bytes) => {
                let rest = usize::try_from(offset)
                    .ok()
                    .and_then(|offset| bytes.get(offset..))
                    .unwrap_or_default();
                Ok(rest[..rest.len().min(len as usize)].to_vec())
            }
            Self::File(file) => {
                let mut bytes = vec![0; len as usize];
                let filled = read_up_to_at(file, offset, &mut bytes)?;
                bytes.truncate(filled);
                Ok(bytes)
            }
        }
    }

    /// Where the frames are, in a file that can be appended to.
    fn frames(self) -> io::Result<Option<Range<u64>>> {
        let len = self.len()?;
        let extent = measure_frames(&self.read(0, SAMPLE_BYTES)?);
        Ok(extent.map(|extent| extent.start..extent.end.min(len)))
    }

    /// Hashes all of a short range, and evenly spaced samples of a long one.
    fn hash(self, range: Range<u64>, hasher: &mut XxHash64) -> io::Result<()> {
        let gap = (range.end - range.start).saturating_sub(SAMPLES * SAMPLE_BYTES) / (SAMPLES - 1);
        for number in 0..SAMPLES {
            let offset = range.end.min(range.start + number * (SAMPLE_BYTES + gap));
            hasher.write(&self.read(offset, SAMPLE_BYTES.min(range.end - offset))?);
        }
        Ok(())
    }
}

#[derive(Clone, PartialEq)]
pub(in crate::input) struct Fingerprint {
    pub(super) length: u64,
    /// In a file that can be appended to, only the frames are hashed, and more may follow them.
    pub(in crate::input) frames: Option<Range<u64>>,
    /// There is none once the values may have been changed in place.
    pub(in crate::input) hash: Option<u64>,
}

impl Fingerprint {
    /// That of a main file, which may be followed by the second file of its pair.
    pub(in crate::input) fn of(files: &[Main<'_>]) -> io::Result<Self> {
        let mut fingerprint = Self {
            length: files[0].len()?,
            frames: None,
            hash: None,
        };
        if let [only] = files {
            fingerprint.frames = only.frames()?;
        }
        fingerprint.hash = Some(fingerprint.hash_of(files)?);
        Ok(fingerprint)
    }

    fn hash_of(&self, files: &[Main<'_>]) -> io::Result<u64> {
        let mut hasher = XxHash64::with_seed(0);
        for file in files {
            file.hash(self.frames.clone().unwrap_or(0..file.len()?), &mut hasher)?;
        }
        Ok(hasher.finish())
    }

    /// Returns true if `files` are those that this was taken of, but for any frames that have been appended.
    pub(in crate::input) fn fits(&self, files: &[Main<'_>]) -> io::Result<bool> {
        let has_length = match &self.frames {
            Some(old) => files[0]
                .frames()?
                .is_some_and(|new| new.start == old.start && new.end >= old.end),
            None => files[0].len()? == self.length,
        };
        Ok(has_length && (self.hash.is_none() || self.hash == Some(self.hash_of(files)?)))
    }
}
