//! What a path leads to: a file that can be replaced, or something that must be written directly.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};

use crate::os;

const MAX_LINKS: usize = 40;

pub(super) enum Target {
    /// A regular file, or nothing yet, at the end of all links.
    Replaced {
        path: PathBuf,
        old: Option<Metadata>,
    },
    Direct(Direct),
}

pub(super) enum Direct {
    /// One of this process's descriptors, by its number.
    OwnDescriptor(i32),
    /// A descriptor that only its path can reach.
    Descriptor(PathBuf),
    /// A pipe or a device.
    Special(PathBuf),
}

impl Target {
    /// Unlike `fs::canonicalize`, this also follows a link whose target does not exist yet.
    pub(super) fn of(path: &Path) -> io::Result<Self> {
        let mut path = std::path::absolute(path)?;
        for _ in 0..MAX_LINKS {
            // A descriptor looks like a link to its file, but others may be writing to that.
            if let Some(descriptor) = as_descriptor(&path) {
                fs::symlink_metadata(&path)?;
                return Ok(Self::Direct(descriptor));
            }
            match fs::symlink_metadata(&path) {
                Ok(link) if link.is_symlink() => {
                    path = directory_of(&path).join(fs::read_link(&path)?)
                }
                Ok(old) if !old.is_file() => return Ok(Self::Direct(Direct::Special(path))),
                Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
                old => {
                    return Ok(Self::Replaced {
                        path,
                        old: old.ok(),
                    });
                }
            }
        }
        Err(io::Error::other("too many levels of symbolic links"))
    }
}

impl Direct {
    pub(super) fn open(self) -> io::Result<File> {
        match self {
            // Opening it again would start at a position of its own, and overwrite what is there.
            Self::OwnDescriptor(number) => os::duplicate(number),
            Self::Descriptor(path) => OpenOptions::new().append(true).open(path),
            Self::Special(path) => OpenOptions::new().write(true).open(path),
        }
    }
}

/// Recognises `/dev/fd/N` and Linux's `/proc/PID/fd/N`, by whichever links they are reached.
fn as_descriptor(path: &Path) -> Option<Direct> {
    let number = path.file_name()?.to_str()?.parse().ok()?;
    let directory = directory_of(path).canonicalize().ok()?;
    if directory == Path::new("/dev/fd") {
        return Some(Direct::OwnDescriptor(number));
    }
    if !(directory.starts_with("/proc") && directory.ends_with("fd")) {
        return None;
    }
    let is_own = fs::canonicalize("/proc/self").is_ok_and(|own| directory.starts_with(own));
    Some(if is_own {
        Direct::OwnDescriptor(number)
    } else {
        Direct::Descriptor(path.to_owned())
    })
}

pub(super) fn directory_of(path: &Path) -> &Path {
    let parent = path
        .parent()
        .filter(|parent| !parent.as_os_str().is_empty());
    parent.unwrap_or(Path::new("."))
}

/// The path, after all links, of the file that an [`AtomicFile`](crate::AtomicFile) for `path` would
/// make or replace. `None` if it would write directly.
pub fn replaced_path(path: &Path) -> io::Result<Option<PathBuf>> {
    match Target::of(path)? {
        Target::Replaced { path, .. } => Ok(Some(path)),
        Target::Direct(_) => Ok(None),
    }
}
