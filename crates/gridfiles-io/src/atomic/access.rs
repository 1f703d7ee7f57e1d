//! Gives a new file the owner, the permissions and the extended attributes of the one it replaces.
//!
//! The system may refuse any step, which must not stop the write. The new file starts out private,
//! and is opened up only as far as is sure to let in nobody whom the old one kept out.

use std::fs::{File, Metadata};
use std::path::Path;

#[cfg(not(unix))]
pub(super) fn copy(_: &Path, old: &Metadata, new: &File) {
    let _ = new.set_permissions(old.permissions());
}

#[cfg(unix)]
pub(super) fn copy(old_path: &Path, old: &Metadata, new: &File) {
    use std::fs::Permissions;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    // Only a privileged process may give a file away, and others only to a group of their own.
    if fchown(new, Some(old.uid()), Some(old.gid())).is_err() {
        let _ = fchown(new, None, Some(old.gid()));
    }
    let Ok(owned) = new.metadata() else { return };
    let has_group = owned.gid() == old.gid();
    let has_acl = attributes::copy(old_path, new, has_group);

    let mut mode = old.mode() & 0o7777;
    if owned.uid() != old.uid() {
        mode &= !0o4000;
    }
    if !has_acl {
        // The group's bits may be only an ACL's mask, and an ACL may shut out some of the others.
        mode &= 0o700;
    } else if !has_group {
        // People move between the group and the others, so both get what both had.
        let shared = mode & (mode >> 3) & 0o7;
        mode = (mode & 0o700) | (shared << 3) | shared;
    }
    // An ACL sets the mode too, and on some file systems setting it again would change the ACL.
    if new.metadata().is_ok_and(|now| now.mode() & 0o7777 != mode) {
        let _ = new.set_permissions(Permissions::from_mode(mode));
    }
}

#[cfg(unix)]
pub(super) use attributes::has_acl;

#[cfg(any(target_os = "linux", target_os = "macos"))]
mod attributes {
    use std::fs::File;
    use std::path::Path;

    use rustix::fs::{XattrFlags, fgetxattr, fremovexattr, fsetxattr, getxattr, listxattr};
    use rustix::io::{Errno, Result};

    const POSIX_ACL: &[u8] = b"system.posix_acl_access";
    const ACLS: [&[u8]; 2] = [POSIX_ACL, b"system.nfs4_acl"];
    /// These vouch for the old contents.
    const NOT_COPIED: [&[u8]; 3] = [b"security.capability", b"security.evm", b"security.ima"];

    /// Calls `get` with ever larger buffers, until one has room to spare.
    fn fetch(get: impl Fn(&mut [u8]) -> Result<usize>) -> Result<Vec<u8>> {
        let mut bytes = vec![0; 1024];
        loop {
            match get(&mut bytes) {
                Ok(len) if len < bytes.len() => {
                    bytes.truncate(len);
                    return Ok(bytes);
                }
                Ok(_) | Err(Errno::RANGE) => bytes.resize(2 * bytes.len(), 0),
                Err(error) => return Err(error),
            }
        }
    }

    pub(in crate::atomic) fn has_acl(file: &File) -> bool {
        fgetxattr(file, POSIX_ACL, &mut [0u8; 0]).is_ok()
    }

    /// Returns whether `new` now has the ACL of `old`, or like it none. An ACL speaks of the file's
    /// group, so it is copied only if that is the same.
    pub(super) fn copy(old: &Path, new: &File, has_group: bool) -> bool {
        // The directory may have given the new file an ACL that the old one lacks.
        let _ = fremovexattr(new, POSIX_ACL);
        let mut has_acl = !has_acl(new);
        let names = match fetch(|buffer| listxattr(old, buffer)) {
            Ok(names) => names,
            Err(error) => return has_acl && [Errno::NOTSUP, Errno::NOSYS].contains(&error),
        };
        let copy_one = |name: &[u8]| {
            let value = fetch(|buffer| getxattr(old, name, buffer))?;
            fsetxattr(new, name, &value, XattrFlags::empty())
        };
        let names = names
            .split(|&byte| byte == 0)
            .filter(|name| !name.is_empty());
        // The ACL comes last, as it may take away the right to set the others.
        let (acls, others): (Vec<&[u8]>, Vec<&[u8]>) = names.partition(|name| ACLS.contains(name));
        for name in others.into_iter().filter(|name| !NOT_COPIED.contains(name)) {
            let _ = copy_one(name);
        }
        for name in acls {
            has_acl &= has_group && copy_one(name).is_ok();
        }
        has_acl
    }
}

#[cfg(all(unix, not(any(target_os = "linux", target_os = "macos"))))]
mod attributes {
    use std::fs::File;
    use std::path::Path;

    pub(in crate::atomic) fn has_acl(_: &File) -> bool {
        false
    }

    pub(super) fn copy(_: &Path, _: &File, _: bool) -> bool {
        true
    }
}
