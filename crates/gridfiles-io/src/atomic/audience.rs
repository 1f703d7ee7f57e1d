//! Keeps a new file as private as the files that its data comes from.

use std::fs::File;
use std::path::Path;

/// Who may read some data, besides its owner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Audience {
    /// Whoever the umask and the directory allow.
    #[default]
    Anyone,
    /// The members of the group with this id.
    Group(u32),
    /// Nobody else.
    Owner,
}

impl Audience {
    /// Those who can read `file`. A pipe or a device says nothing about its data.
    #[cfg(unix)]
    pub fn of(file: &File) -> Self {
        use std::os::unix::fs::MetadataExt;
        let Ok(status) = file.metadata() else {
            return Self::Owner;
        };
        if !status.is_file() || status.mode() & 0o044 == 0o044 {
            Self::Anyone
        } else if status.mode() & 0o040 != 0 && !super::access::has_acl(file) {
            // With an ACL, the group's bits are only a mask for the users that it names.
            Self::Group(status.gid())
        } else {
            Self::Owner
        }
    }

    /// Other systems take a new file's access from its directory.
    #[cfg(not(unix))]
    pub fn of(_: &File) -> Self {
        Self::Anyone
    }

    /// Like [`of`](Self::of), for a file that is not open.
    pub fn of_path(path: &Path) -> Self {
        // Opening a pipe would wait for its writer.
        if !path.is_file() {
            return Self::Anyone;
        }
        File::open(path).map_or(Self::Owner, |file| Self::of(&file))
    }

    /// Those who are in both.
    #[must_use]
    pub fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Anyone, narrower) | (narrower, Self::Anyone) => narrower,
            _ if self == other => self,
            _ => Self::Owner,
        }
    }

    /// Unix's permission bits for a new file, from which the umask is then taken.
    pub(super) fn mode(self) -> u32 {
        match self {
            Self::Anyone => 0o666,
            Self::Group(_) => 0o660,
            Self::Owner => 0o600,
        }
    }
}
