//! Keeps the first rows of a table as it is written, to find out whether it will read back.

use std::io::{self, Write};
use std::path::Path;

use gridfiles_detect::Format;

use crate::formats::{Origin, is_in_doubt};
use crate::model::TableLayout;

const KEPT_BYTES: usize = 1 << 20;
/// This is more than the rules for text look at.
const LINES: usize = 150;

pub(super) struct Start<'w> {
    out: &'w mut dyn Write,
    kept: Vec<u8>,
    room: usize,
}

impl<'w> Start<'w> {
    pub(super) fn new(out: &'w mut dyn Write, is_kept: bool) -> Self {
        let room = if is_kept { KEPT_BYTES } else { 0 };
        Self {
            out,
            kept: Vec::new(),
            room,
        }
    }

    /// Returns true if the file at `path` would be refused or misread by one who does not know its layout.
    pub(super) fn is_in_doubt(&self, format: Format, path: &Path, table: TableLayout) -> bool {
        let Some(last_end) = memchr::memchr_iter(b'\n', &self.kept).take(LINES).last() else {
            return self.room == 0;
        };
        is_in_doubt(Origin {
            format,
            extension: Format::from_path(path),
            bytes: &self.kept[..=last_end],
            is_start_only: self.room == 0 || last_end + 1 < self.kept.len(),
            partner: &[],
            watch: None,
            table: Some(table),
        })
    }
}

impl Write for Start<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.out.write(bytes)?;
        let len = written.min(self.room);
        self.kept.extend_from_slice(&bytes[..len]);
        self.room -= len;
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
