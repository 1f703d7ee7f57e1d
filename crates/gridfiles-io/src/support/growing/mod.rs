//! A file that grows by whole frames, and whose header counts them.
//!
//! A new file is written beside its target, and its header is filled in at the end. An existing file is
//! changed in place: `in_place` has the order of steps that lets it survive a kill.

mod in_place;
mod stash;

use std::io::{self, Write};
use std::path::Path;

use self::in_place::InPlace;
pub use self::in_place::LockedFile;
use super::{Output, swap_bytes};
use crate::AtomicFile;

/// The output of a format's `FrameWriter`.
#[derive(Debug)]
pub struct GrowingFile(Mode);

#[derive(Debug)]
enum Mode {
    New(Output<AtomicFile>),
    InPlace(InPlace),
}

impl GrowingFile {
    /// Starts a new file, which replaces any at `path` when it is finished.
    pub fn create(path: &Path, header: &[u8]) -> io::Result<Self> {
        let mut out = Output::seekable(AtomicFile::create(path)?);
        out.write_all(header)?;
        // An output that cannot seek must fail now, and not after all the frames.
        out.patch(0, header)?;
        Ok(Self(Mode::New(out)))
    }

    /// Goes on with `file`, whose frames end at `end` and which is to have `header`. If it `is_whole`,
    /// the bytes after the frames are its trailer and are kept. Otherwise they are dropped.
    pub fn resume(file: LockedFile, header: Vec<u8>, end: u64, is_whole: bool) -> io::Result<Self> {
        InPlace::new(file, header, end, is_whole).map(|file| Self(Mode::InPlace(file)))
    }

    /// Adds `frames`, with every `swap_unit` of their bytes reversed. `header` counts them too.
    pub fn append(&mut self, header: Vec<u8>, frames: &[u8], swap_unit: usize) -> io::Result<()> {
        match &mut self.0 {
            Mode::New(out) => out.write_swapped(frames, swap_unit),
            Mode::InPlace(file) if swap_unit > 1 => {
                let mut swapped = frames.to_vec();
                swap_bytes(&mut swapped, swap_unit);
                file.append(header, &swapped)
            }
            Mode::InPlace(file) => file.append(header, frames),
        }
    }

    /// Makes a file that is changed in place complete, and waits until it is on disk.
    pub fn flush(&mut self) -> io::Result<()> {
        match &mut self.0 {
            Mode::New(out) => out.flush(),
            Mode::InPlace(file) => file.flush(),
        }
    }

    /// Ends the file. A `trailer` takes the place of any that the file had.
    pub fn finish(self, header: &[u8], trailer: Option<&[u8]>) -> io::Result<()> {
        match self.0 {
            Mode::New(mut out) => {
                out.write_all(trailer.unwrap_or_default())?;
                out.patch(0, header)?;
                out.finish()?.commit()
            }
            Mode::InPlace(mut file) => {
                if let Some(trailer) = trailer {
                    file.set_trailer(trailer)?;
                }
                file.flush()
            }
        }
    }
}
