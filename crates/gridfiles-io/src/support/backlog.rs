//! Bytes that must wait before they can be written: in memory at first, and then on disk.

use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use super::with_path;

/// How many bytes are held in memory.
const HELD_BYTES: usize = 2 << 20;

/// A growing run of bytes. A long one is kept in a temporary file without a name.
#[derive(Debug, Default)]
pub struct Backlog {
    /// Without one, the file is in the system's directory.
    directory: Option<PathBuf>,
    file: Option<File>,
    /// The bytes after those in the file.
    held: Vec<u8>,
    len: u64,
}

impl Backlog {
    /// A backlog whose file, if it needs one, is in `directory`.
    pub fn in_directory(directory: &Path) -> Self {
        Self {
            directory: Some(directory.to_owned()),
            ..Self::default()
        }
    }

    /// How many bytes have been appended.
    #[expect(clippy::len_without_is_empty, reason = "nothing asks that")]
    pub fn len(&self) -> u64 {
        self.len
    }

    /// Adds `bytes` to the end.
    pub fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.held.extend_from_slice(bytes);
        self.len += bytes.len() as u64;
        if self.held.len() < HELD_BYTES {
            return Ok(());
        }
        let directory = self.directory.get_or_insert_with(std::env::temp_dir);
        let blame = |cause| with_path(cause, directory);
        let file = match &mut self.file {
            Some(file) => file,
            None => self
                .file
                .insert(tempfile::tempfile_in(&directory).map_err(blame)?),
        };
        file.write_all(&self.held).map_err(blame)?;
        self.held.clear();
        Ok(())
    }

    /// Writes all the bytes to `out`.
    pub fn copy_to(self, out: &mut impl Write) -> io::Result<()> {
        if let Some(mut file) = self.file {
            file.rewind()?;
            io::copy(&mut file, out)?;
        }
        out.write_all(&self.held)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bytes_come_back_from_the_file_and_from_memory() -> io::Result<()> {
        let bytes: Vec<u8> = (0..5_000_000u32).map(|index| (index % 251) as u8).collect();
        let mut backlog = Backlog::default();
        for part in bytes.chunks(700_000) {
            backlog.append(part)?;
        }
        assert!(backlog.file.is_some() && !backlog.held.is_empty());
        let mut copy = Vec::new();
        backlog.copy_to(&mut copy)?;
        assert!(copy == bytes);
        Ok(())
    }
}
