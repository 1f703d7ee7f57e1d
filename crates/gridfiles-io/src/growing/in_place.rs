//! Appends frames to a file in place, so that it is valid at every moment.
//!
//! New frames go where the metadata is. So the metadata is first moved out of their way:
//!
//! 1. A footer is written far past the end of the file. It points at the metadata where that is now.
//! 2. The metadata is copied to just before the footer.
//! 3. The footer is changed to point at the copy.
//!
//! Each frame is then written into the gap, before the header that counts it. When the gap is used up,
//! the three steps are repeated further on. To finish the file, the metadata is written after the last
//! frame, and all after it is cut off. A reader, or a kill, between any two of these writes finds a
//! header whose frames are all there, and metadata that is whole.

use std::io;
use std::time::SystemTime;

use super::footer::Footer;
use super::locked::LockedFile;
use crate::os;

/// The least room that is left for later frames. Most file systems store none of it until it is used.
const LEAST_GAP: u64 = 64 << 10;

#[derive(Debug)]
pub(super) struct InPlace {
    file: LockedFile,
    /// Where the last whole frame ends.
    end: u64,
    /// Where it ended when the file was last finished.
    finished_end: u64,
    metadata: Vec<u8>,
    /// There is one while the file is unfinished.
    footer: Option<Footer>,
    /// When the file was last modified, as long as it has got no new data from us.
    modified: Option<SystemTime>,
}

impl InPlace {
    /// Goes on with a file whose frames end at `end`. It may be unfinished.
    pub(super) fn resume(file: LockedFile, end: u64) -> io::Result<Self> {
        let len = file.size()?;
        let tail_len = len.min(Footer::LEN as u64);
        let footer = Footer::find(&file.read_at(len - tail_len, tail_len)?, len, end);
        let range = footer
            .as_ref()
            .map_or(end..len, |footer| footer.metadata.clone());
        Ok(Self {
            metadata: file.read_at(range.start, range.end.saturating_sub(range.start))?,
            modified: file
                .file
                .metadata()?
                .modified()
                .ok()
                .filter(|_| footer.is_none()),
            file,
            end,
            finished_end: end,
            footer,
        })
    }

    pub(super) fn metadata(&self) -> &[u8] {
        &self.metadata
    }

    pub(super) fn append(&mut self, header: &[u8], frames: &[u8]) -> io::Result<()> {
        self.require_untouched()?;
        let new_end = self.end + frames.len() as u64;
        // The gap must also have room to put the metadata back.
        let needed = new_end + self.metadata.len() as u64;
        if self
            .footer
            .as_ref()
            .is_none_or(|footer| footer.metadata.start < needed)
        {
            // The gap grows with the recording, so the metadata is seldom moved.
            let gap = LEAST_GAP.max(self.end - self.finished_end);
            self.move_metadata(needed + gap, None)?;
        }
        self.file.write_at(self.end, frames)?;
        self.file.write_at(0, header)?;
        self.end = new_end;
        self.modified = None;
        Ok(())
    }

    pub(super) fn replace_metadata(&mut self, metadata: &[u8]) -> io::Result<()> {
        if metadata == self.metadata {
            return Ok(());
        }
        self.require_untouched()?;
        self.modified = None;
        self.move_metadata(self.end + metadata.len() as u64, Some(metadata))
    }

    /// Finishes the file, and waits until it is on disk.
    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.finish()?;
        self.file.file.sync_data()
    }

    /// The length that we have given the file.
    fn len(&self) -> u64 {
        match &self.footer {
            Some(footer) => footer.offset + Footer::LEN as u64,
            None => self.end + self.metadata.len() as u64,
        }
    }

    /// Other programs do not heed the lock. Frames that went to a file without a name would be lost.
    fn require_untouched(&self) -> io::Result<()> {
        self.file.owner.require()?;
        let status = self.file.file.metadata()?;
        if os::is_unlinked(&status) || status.len() != self.len() {
            let cause =
                "another program has replaced, removed or changed the file during the append";
            return Err(io::Error::other(cause));
        }
        Ok(())
    }

    /// Puts the metadata, or its `replacement`, at `least_offset` or later.
    fn move_metadata(&mut self, least_offset: u64, replacement: Option<&[u8]>) -> io::Result<()> {
        let old_len = self.len();
        let copy_len = replacement.unwrap_or(&self.metadata).len() as u64;
        let start = least_offset.max(old_len);
        let current = self
            .footer
            .as_ref()
            .map_or(self.end..old_len, |footer| footer.metadata.clone());
        let mut footer = Footer {
            frames_end: self.end,
            metadata: current,
            offset: (start + copy_len).next_multiple_of(Footer::ALIGNMENT),
        };
        if let Err(error) = self.write_footer(&footer) {
            // A limit on the size of files can let a part of the footer through.
            let _ = self.file.file.set_len(old_len);
            return Err(error);
        }
        self.file
            .write_at(start, replacement.unwrap_or(&self.metadata))?;
        footer.metadata = start..start + copy_len;
        self.write_footer(&footer)?;
        if let Some(replacement) = replacement {
            replacement.clone_into(&mut self.metadata);
        }
        self.sync_metadata()
    }

    fn write_footer(&mut self, footer: &Footer) -> io::Result<()> {
        self.file.write_at(footer.offset, &footer.to_bytes())?;
        self.footer = Some(footer.clone());
        Ok(())
    }

    /// One copy of the metadata must be on disk before the other is given up, in case the power fails.
    fn sync_metadata(&self) -> io::Result<()> {
        if self.metadata.is_empty() {
            return Ok(());
        }
        self.file.file.sync_data()
    }

    /// Leaves the file with only its header, its whole frames and its metadata.
    fn finish(&mut self) -> io::Result<()> {
        self.require_untouched()?;
        if self.footer.is_some() {
            self.file.write_at(self.end, &self.metadata)?;
            self.sync_metadata()?;
            self.file
                .file
                .set_len(self.end + self.metadata.len() as u64)?;
            self.footer = None;
            self.finished_end = self.end;
        }
        Ok(())
    }
}

impl Drop for InPlace {
    fn drop(&mut self) {
        // If this fails, the file stays unfinished, and is valid all the same.
        if self.finish().is_ok()
            && let Some(modified) = self.modified
        {
            // Readers would take a new time without a new frame for another program's change.
            let _ = self.file.file.set_modified(modified);
        }
    }
}
