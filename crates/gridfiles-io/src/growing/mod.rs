//! A file that grows by whole frames, and whose header counts them.
//!
//! A new file is written beside its target, and its header is filled in at the end. An existing file is
//! changed in place, under a lock. `in_place` has the order of the writes that keeps it valid at every
//! moment, and `snapshot` is how another process reads it meanwhile.

mod footer;
mod in_place;
mod locked;
mod snapshot;

use std::io::{self, Write};
use std::path::Path;

pub use self::footer::metadata_in;
use self::in_place::InPlace;
pub use self::locked::LockedFile;
pub use self::snapshot::{Extent, Measure, Snapshot};
use crate::AtomicFile;
use crate::owner::Owner;
use crate::support::{Output, swap_bytes};

/// The output of a format's `FrameWriter`.
///
/// It belongs to the process that opened it. After a write has failed, every call fails.
#[derive(Debug)]
pub struct GrowingFile {
    mode: Mode,
    owner: Owner,
    has_failed: bool,
}

#[derive(Debug)]
enum Mode {
    New(Output<AtomicFile>),
    InPlace(InPlace),
}

impl GrowingFile {
    fn new(mode: Mode) -> Self {
        Self {
            mode,
            owner: Owner::current(),
            has_failed: false,
        }
    }

    /// Starts a new file, which is to replace any at `path`.
    pub fn create(path: &Path, header: &[u8]) -> io::Result<Self> {
        let mut out = Output::seekable(AtomicFile::create(path)?);
        out.write_all(header)?;
        // An output that cannot seek must fail now, and not after all the frames.
        out.patch(0, header)?;
        Ok(Self::new(Mode::New(out)))
    }

    /// Goes on with `file`, whose frames end at `end`.
    pub fn resume(file: LockedFile, end: u64) -> io::Result<Self> {
        Ok(Self::new(Mode::InPlace(InPlace::resume(file, end)?)))
    }

    /// Like [`resume`](Self::resume), for a truncated file. It is cut back to `end`, and gets `header`.
    pub fn salvage(file: LockedFile, header: &[u8], end: u64) -> io::Result<Self> {
        // In the other order, the rest of a frame would for a moment pass for metadata.
        file.file.set_len(end)?;
        file.write_at(0, header)?;
        Self::resume(file, end)
    }

    /// The metadata that an existing file has.
    pub fn metadata(&self) -> &[u8] {
        match &self.mode {
            Mode::New(_) => &[],
            Mode::InPlace(file) => file.metadata(),
        }
    }

    /// Adds `frames`, with every `swap_unit` of their bytes reversed. `header` counts them too.
    pub fn append(&mut self, header: &[u8], frames: &[u8], swap_unit: usize) -> io::Result<()> {
        self.guarded(|mode| match mode {
            Mode::New(out) => out.write_swapped(frames, swap_unit),
            Mode::InPlace(file) if swap_unit > 1 => {
                let mut swapped = frames.to_vec();
                swap_bytes(&mut swapped, swap_unit);
                file.append(header, &swapped)
            }
            Mode::InPlace(file) => file.append(header, frames),
        })
    }

    /// Finishes a file that is changed in place, and waits until it is on disk.
    pub fn flush(&mut self) -> io::Result<()> {
        self.guarded(|mode| match mode {
            Mode::New(out) => out.flush(),
            Mode::InPlace(file) => file.flush(),
        })
    }

    /// Ends the file. `metadata` takes the place of any that it had. A new file is returned, and has yet
    /// to be committed.
    pub fn finish(
        mut self,
        header: &[u8],
        metadata: Option<&[u8]>,
    ) -> io::Result<Option<AtomicFile>> {
        self.guarded(|mode| match (mode, metadata) {
            (Mode::New(out), _) => {
                out.write_all(metadata.unwrap_or_default())?;
                out.patch(0, header)
            }
            (Mode::InPlace(file), Some(metadata)) => file.replace_metadata(metadata),
            (Mode::InPlace(_), None) => Ok(()),
        })?;
        self.flush()?;
        match self.mode {
            Mode::New(out) => out.finish().map(Some),
            Mode::InPlace(_) => Ok(None),
        }
    }

    fn guarded(&mut self, action: impl FnOnce(&mut Mode) -> io::Result<()>) -> io::Result<()> {
        self.owner.require()?;
        if self.has_failed {
            return Err(io::Error::other("an earlier write failed"));
        }
        action(&mut self.mode).inspect_err(|_| self.has_failed = true)
    }
}
