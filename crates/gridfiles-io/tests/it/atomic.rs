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

/// Makes a commit fail, in a way that also stops a privileged user.
fn remove_temporary(directory: &TempDir, text: &str) {
    let path = paths(directory).find(|path| fs::read_to_string(path).unwrap() == text);
    fs::remove_file(path.unwrap()).unwrap();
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
fn a_failed_commit_leaves_the_old_file() {
    let directory = directory_with(&["a"]);
    let file = started(directory.path().join("a"), "new");
    remove_temporary(&directory, "new");
    assert_eq!(file.commit().unwrap_err().kind(), ErrorKind::NotFound);
    assert_eq!(contents(&directory), ["a=old"]);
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
fn a_pair_arrives_together(#[values(&[][..], &["a"], &["b"], &["a", "b"])] old: &[&str]) {
    let directory = directory_with(old);
    let [first, last] = ["a", "b"].map(|name| started(directory.path().join(name), name));
    AtomicFile::commit_pair(first, last).unwrap();
    assert_eq!(contents(&directory), ["a=a", "b=b"]);
}

#[rstest]
fn a_pair_is_rolled_back_together(
    #[values(&[][..], &["a"], &["b"], &["a", "b"])] old: &[&str],
    #[values("a", "b")] failing: &str,
) {
    let directory = directory_with(old);
    let before = contents(&directory);
    let [first, last] = ["a", "b"].map(|name| started(directory.path().join(name), name));
    remove_temporary(&directory, failing);
    assert_eq!(
        AtomicFile::commit_pair(first, last).unwrap_err().kind(),
        ErrorKind::NotFound
    );
    assert_eq!(contents(&directory), before);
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
        assert_eq!(
            paths(&directory)
                .map(|path| mode(&path))
                .collect::<Vec<_>>(),
            [old; 2]
        );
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
#[test]
fn a_pipe_is_written_directly_and_a_failed_write_stops_the_commit() {
    use std::io::{Read, pipe};
    use std::os::fd::AsRawFd;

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
