use std::fs;
use std::io::{ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};

use gridfiles_io::AtomicFile;
use rstest::rstest;
use tempfile::{TempDir, tempdir};

fn started(path: impl AsRef<Path>, text: &str) -> AtomicFile {
    let mut file = AtomicFile::create(path).unwrap();
    file.write_all(text.as_bytes()).unwrap();
    file
}

fn paths(directory: &TempDir) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(directory)
        .unwrap()
        .map(|entry| entry.unwrap().path())
}

/// Everything in `directory`, hidden files included, as `name=text`.
fn contents(directory: &TempDir) -> Vec<String> {
    let describe = |path: PathBuf| {
        let text = fs::read_to_string(&path).unwrap_or_default();
        format!("{}={text}", path.file_name().unwrap().display())
    };
    let mut contents: Vec<_> = paths(directory).map(describe).collect();
    contents.sort();
    contents
}

fn directory_with(names: &[&str]) -> TempDir {
    let directory = tempdir().unwrap();
    for name in names {
        fs::write(directory.path().join(name), "old").unwrap();
    }
    directory
}

#[test]
fn the_old_file_stays_until_commit() {
    let directory = directory_with(&["a"]);
    let path = directory.path().join("a");
    let file = started(&path, "new");
    assert_eq!(fs::read(&path).unwrap(), b"old");
    file.commit().unwrap();
    assert_eq!(contents(&directory), ["a=new"]);
}

#[test]
fn dropping_leaves_no_trace() {
    let directory = directory_with(&["a"]);
    drop(started(directory.path().join("a"), "new"));
    drop(started(directory.path().join("b"), "new"));
    assert_eq!(contents(&directory), ["a=old"]);
}

#[test]
fn a_new_file_replaces_none_that_is_there_or_appears() {
    let directory = directory_with(&["a"]);
    let [a, b, c] = ["a", "b", "c"].map(|name| directory.path().join(name));
    let error = AtomicFile::create_new(a).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::AlreadyExists);

    let late = AtomicFile::create_new(&b).unwrap();
    fs::write(b, "first").unwrap();
    assert_eq!(late.commit().unwrap_err().kind(), ErrorKind::AlreadyExists);

    AtomicFile::create_new(c).unwrap().commit().unwrap();
    assert_eq!(contents(&directory), ["a=old", "b=first", "c="]);
}

#[test]
fn a_failed_rename_leaves_no_temporary() {
    let directory = directory_with(&[]);
    let file = started(directory.path().join("a"), "new");
    fs::create_dir(directory.path().join("a")).unwrap();
    assert!(file.commit().is_err());
    assert_eq!(contents(&directory), ["a="]);
}

#[test]
fn a_folder_or_a_missing_parent_fails_at_once() {
    let directory = directory_with(&[]);
    assert!(AtomicFile::create(&directory).is_err());
    let error = AtomicFile::create(directory.path().join("absent/a")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NotFound);
    assert!(contents(&directory).is_empty());
}

#[test]
fn large_writes_and_seeks_arrive() {
    let directory = directory_with(&[]);
    let path = directory.path().join("a");
    let mut expected = crate::pattern((8 << 20) + 5);
    let mut file = AtomicFile::create(&path).unwrap();
    file.write_all(&expected).unwrap();
    file.rewind().unwrap();
    file.write_all(b"x").unwrap();
    file.commit().unwrap();
    expected[0] = b'x';
    assert!(fs::read(path).unwrap() == expected);
}

#[rstest]
fn a_pair_arrives_together(#[values(&[][..], &["b"], &["a", "b"])] old: &[&str]) {
    let directory = directory_with(old);
    let [first, last] = ["a", "b"].map(|name| started(directory.path().join(name), name));
    AtomicFile::commit_pair(first, last).unwrap();
    assert_eq!(contents(&directory), ["a=a", "b=b"]);
}

#[test]
fn the_pair_of_one_writer_wins_whole() {
    let directory = directory_with(&[]);
    let start = std::sync::Barrier::new(4);
    for _ in 0..100 {
        std::thread::scope(|scope| {
            for writer in ["0", "1", "2", "3"] {
                let [first, last] =
                    ["a", "b"].map(|name| started(directory.path().join(name), writer));
                let start = &start;
                scope.spawn(move || {
                    start.wait();
                    AtomicFile::commit_pair(first, last).unwrap();
                });
            }
        });
        let winner = fs::read_to_string(directory.path().join("a")).unwrap();
        assert_eq!(
            contents(&directory),
            [format!("a={winner}"), format!("b={winner}")]
        );
    }
}

#[rstest]
fn a_pair_is_rolled_back_together(
    #[values(false, true)] has_old: bool,
    #[values("a", "b")] failing: &str,
) {
    let other = if failing == "a" { "b" } else { "a" };
    let directory = directory_with(&[other][..usize::from(has_old)]);
    let [first, last] = ["a", "b"].map(|name| match directory.path().join(name) {
        path if name == failing => AtomicFile::create_new(path).unwrap(),
        path => started(path, "new"),
    });
    fs::write(directory.path().join(failing), "another's").unwrap();
    let error = AtomicFile::commit_pair(first, last).unwrap_err();
    let is_stranger = failing == "a" && !has_old;
    assert_eq!(error.to_string().contains("does not belong"), is_stranger);
    assert_eq!(error.kind() == ErrorKind::AlreadyExists, !is_stranger);

    let mut expected = vec![format!("{failing}=another's")];
    expected.extend(has_old.then(|| format!("{other}=old")));
    expected.sort();
    assert_eq!(contents(&directory), expected);
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    fn mode(path: &Path) -> u32 {
        fs::metadata(path).unwrap().permissions().mode() & 0o7777
    }

    #[rstest]
    fn permissions_are_kept(#[values(0o600, 0o444, 0o666, 0o751)] old: u32) {
        let directory = directory_with(&["a"]);
        let path = directory.path().join("a");
        fs::set_permissions(&path, PermissionsExt::from_mode(old)).unwrap();
        let file = started(&path, "new");
        assert!(paths(&directory).all(|path| mode(&path) == old));
        file.commit().unwrap();
        assert_eq!(mode(&path), old);
    }

    #[test]
    fn a_new_file_gets_the_usual_permissions() {
        let directory = directory_with(&["usual"]);
        started(directory.path().join("a"), "new").commit().unwrap();
        assert_eq!(
            mode(&directory.path().join("a")),
            mode(&directory.path().join("usual"))
        );
    }

    #[rstest]
    fn links_are_followed(#[values(&[][..], &["a"])] old: &[&str]) {
        let links = directory_with(&[]);
        let files = directory_with(old);
        symlink(files.path().join("a"), links.path().join("absolute")).unwrap();
        symlink("absolute", links.path().join("relative")).unwrap();
        started(links.path().join("relative"), "new")
            .commit()
            .unwrap();
        assert_eq!(contents(&files), ["a=new"]);
        assert_eq!(
            paths(&links)
                .map(|path| path.is_symlink())
                .collect::<Vec<_>>(),
            [true; 2]
        );
    }

    #[test]
    fn a_loop_of_links_is_an_error() {
        let directory = directory_with(&[]);
        symlink("a", directory.path().join("a")).unwrap();
        assert!(AtomicFile::create(directory.path().join("a")).is_err());
        assert_eq!(contents(&directory), ["a="]);
    }
}

#[cfg(target_os = "linux")]
mod linux {
    use std::fs::File;
    use std::io::{Read, pipe};
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::MetadataExt;

    use rustix::fs::{XattrFlags, getxattr, setxattr};

    use super::*;

    const ACL: &str = "system.posix_acl_access";

    /// `user::rw- user:1234:rw- group::--- mask::rw- other::---`, as the kernel takes it.
    fn acl_for_one_more_user() -> Vec<u8> {
        let no_id = u32::MAX;
        let entries = [
            (1, 6, no_id),
            (2, 6, 1234),
            (4, 0, no_id),
            (16, 6, no_id),
            (32, 0, no_id),
        ];
        let mut bytes = 2u32.to_le_bytes().to_vec();
        for (tag, rights, id) in entries {
            bytes.extend([tag, 0, rights, 0]);
            bytes.extend(id.to_le_bytes());
        }
        bytes
    }

    fn attribute(path: &Path, name: &str) -> Option<Vec<u8>> {
        let mut value = [0; 4096];
        let len = getxattr(path, name, &mut value[..]).ok()?;
        Some(value[..len].to_vec())
    }

    fn set_attribute(path: &Path, name: &str, value: &[u8]) {
        setxattr(path, name, value, XattrFlags::empty()).unwrap();
    }

    #[rstest]
    #[case(ACL, acl_for_one_more_user())]
    #[case("user.origin", b"scanner 3".to_vec())]
    #[case("user.notes", vec![b'n'; 3000])]
    #[ignore = "needs extended attributes"]
    fn attributes_are_kept(#[case] name: &str, #[case] value: Vec<u8>) {
        let directory = directory_with(&["a"]);
        let path = directory.path().join("a");
        set_attribute(&path, name, &value);
        let mode = path.metadata().unwrap().mode();
        started(&path, "new").commit().unwrap();
        assert_eq!(attribute(&path, name), Some(value));
        assert_eq!(path.metadata().unwrap().mode(), mode);
    }

    #[test]
    #[ignore = "needs extended attributes"]
    fn a_directorys_default_acl_does_not_open_a_replaced_file() {
        let directory = directory_with(&["a"]);
        let path = directory.path().join("a");
        let default = "system.posix_acl_default";
        set_attribute(directory.path(), default, &acl_for_one_more_user());
        started(&path, "new").commit().unwrap();
        assert_eq!(attribute(&path, ACL), None);
    }

    #[test]
    fn an_unfinished_file_has_no_name() {
        let directory = directory_with(&["a"]);
        let _file = started(directory.path().join("a"), "new");
        assert_eq!(contents(&directory), ["a=old"]);
    }

    #[rstest]
    fn a_descriptor_is_written_where_it_stands(#[values("/dev/fd", "/proc/self/fd")] fds: &str) {
        let directory = directory_with(&[]);
        let mut log = File::create(directory.path().join("log")).unwrap();
        log.write_all(b"first ").unwrap();
        let path = format!("{fds}/{}", log.as_raw_fd());
        started(path, "second ").commit().unwrap();
        log.write_all(b"third").unwrap();
        assert_eq!(contents(&directory), ["log=first second third"]);
    }

    #[test]
    fn a_pipe_is_written_directly_and_a_failed_write_stops_the_commit() {
        let (mut reader, writer) = pipe().unwrap();
        let path = format!("/dev/fd/{}", writer.as_raw_fd());
        started(&path, "new").commit().unwrap();
        let mut received = [0; 3];
        reader.read_exact(&mut received).unwrap();
        assert_eq!(&received, b"new");

        let mut file = AtomicFile::create(&path).unwrap();
        drop(reader);
        assert_eq!(
            file.write_all(b"lost").unwrap_err().kind(),
            ErrorKind::BrokenPipe
        );
        assert_eq!(
            file.commit().unwrap_err().to_string(),
            "an earlier write to the file failed"
        );
    }
}
