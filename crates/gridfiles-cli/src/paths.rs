//! The names that stand for the standard streams.

use std::fs::OpenOptions;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

pub(crate) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// Stdout's other names lead to the file that it is redirected to, which must not be replaced.
pub(crate) fn is_stdout(path: &Path) -> bool {
    is_standard(path) || ["/dev/stdout", "/dev/fd/1"].map(Path::new).contains(&path)
}

/// Returns the terminal that `path` names, if it names one.
pub(crate) fn terminal(path: &Path) -> Option<Box<dyn Write>> {
    if is_stdout(path) {
        return io::stdout()
            .is_terminal()
            .then(|| Box::new(io::stdout()) as _);
    }
    if !is_device(path) {
        return None;
    }
    let device = OpenOptions::new().write(true).open(path).ok()?;
    device.is_terminal().then(|| Box::new(device) as _)
}

/// Only a device is opened to see what it is, as opening a named pipe would wake its reader.
#[cfg(unix)]
fn is_device(path: &Path) -> bool {
    use std::os::unix::fs::FileTypeExt;
    path.metadata()
        .is_ok_and(|metadata| metadata.file_type().is_char_device())
}

#[cfg(not(unix))]
fn is_device(path: &Path) -> bool {
    ["CON", "CONOUT$"]
        .iter()
        .any(|name| path.as_os_str().eq_ignore_ascii_case(name))
}

pub(crate) fn is_terminal(path: &Path) -> bool {
    terminal(path).is_some()
}
