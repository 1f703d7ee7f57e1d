//! Keeps a forked child from using its parent's writer.

use std::io;

/// The process that has opened a file for writing.
///
/// A forked child has a copy of each of its parent's writers, which share their files with the
/// originals. A copy does not know what the original has written since, so it must change nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Owner(u32);

impl Owner {
    /// This process.
    pub fn current() -> Self {
        // Only Unix forks, and some other systems have no process ids.
        Self(if cfg!(unix) { std::process::id() } else { 0 })
    }

    /// Returns true if this process is the owner.
    pub fn is_current(self) -> bool {
        self == Self::current()
    }

    /// Fails in any other process.
    pub fn require(self) -> io::Result<()> {
        if self.is_current() {
            return Ok(());
        }
        Err(io::Error::other(
            "the writer was opened by another process, and only that one may use it",
        ))
    }
}
