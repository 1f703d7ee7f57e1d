//! The names that stand for the standard streams.

use std::io::{self, IsTerminal};
use std::path::Path;

pub(crate) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// Stdout's other names lead to the file that it is redirected to, which must not be replaced.
pub(crate) fn is_stdout(path: &Path) -> bool {
    is_standard(path) || ["/dev/stdout", "/dev/fd/1"].map(Path::new).contains(&path)
}

pub(crate) fn is_terminal(path: &Path) -> bool {
    (is_stdout(path) || path == Path::new("/dev/tty")) && io::stdout().is_terminal()
}
