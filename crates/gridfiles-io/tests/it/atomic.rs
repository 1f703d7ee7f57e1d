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

fn paths(folder: &TempDir) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
}

/// Everything in `folder`, hidden files included, as `name=text`.
fn contents(folder: &TempDir) -> Vec<String> {
    let describe = |path: PathBuf| {
        let text = fs::read_to_string(&path).unwrap_or_default();
        format!("{}={text}", path.file_name().unwrap().display())
    };
    let mut contents: Vec<_> = paths(folder).map(describe).collect();
    contents.sort();
    contents
}

fn folder_with(names: &[&str]) -> TempDir {
    let folder = tempdir().unwrap();
    names
        .iter()
        .for_each(|name| fs::write(folder.path().join(name), "old").unwrap());
    folder
}

/// Makes a commit fail, in a way that also stops a privileged user.
fn remove_temporary(folder: &TempDir, text: &str) {
    let path = paths(folder).find(|path| fs::read_to_string(path).unwrap() == text);
    fs::remove_file(path.unwrap()).unwrap();
}

#[test]
fn the_old_file_stays_until_commit() {
    let folder = folder_with(&["a"]);
    let path = folder.path().join("a");
    let file = started(&path, "new");
    assert_eq!(fs::read(&path).unwrap(), b"old");
    file.commit().unwrap();
    assert_eq!(contents(&folder), ["a=new"]);
}

#[test]
fn dropping_leaves_no_trace() {
    let folder = folder_with(&["a"]);
    drop(started(folder.path().join("a"), "new"));
    drop(started(folder.path().join("b"), "new"));
    assert_eq!(contents(&folder), ["a=old"]);
}

#[test]
fn a_failed_commit_leaves_the_old_file() {
    let folder = folder_with(&["a"]);
    let file = started(folder.path().join("a"), "new");
    remove_temporary(&folder, "new");
    assert_eq!(file.commit().unwrap_err().kind(), ErrorKind::NotFound);
    assert_eq!(contents(&folder), ["a=old"]);
}

#[test]
fn a_failed_rename_leaves_no_temporary() {
    let folder = folder_with(&[]);
    let file = started(folder.path().join("a"), "new");
    fs::create_dir(folder.path().join("a")).unwrap();
    assert!(file.commit().is_err());
    assert_eq!(contents(&folder), ["a="]);
}

#[test]
fn a_folder_or_a_missing_parent_fails_at_once() {
    let folder = folder_with(&[]);
    assert!(AtomicFile::create(&folder).is_err());
    let error = AtomicFile::create(folder.path().join("absent/a")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NotFound);
    assert!(contents(&folder).is_empty());
}

#[test]
fn large_writes_and_seeks_arrive() {
    let folder = folder_with(&[]);
    let path = folder.path().join("a");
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
    let folder = folder_with(old);
    let [first, last] = ["a", "b"].map(|name| started(folder.path().join(name), name));
    AtomicFile::commit_pair(first, last).unwrap();
    assert_eq!(contents(&folder), ["a=a", "b=b"]);
}

#[rstest]
fn a_pair_is_rolled_back_together(
    #[values(&[][..], &["a"], &["b"], &["a", "b"])] old: &[&str],
    #[values("a", "b")] failing: &str,
) {
    let folder = folder_with(old);
    let before = contents(&folder);
    let [first, last] = ["a", "b"].map(|name| started(folder.path().join(name), name));
    remove_temporary(&folder, failing);
    assert_eq!(
        AtomicFile::commit_pair(first, last).unwrap_err().kind(),
        ErrorKind::NotFound
    );
    assert_eq!(contents(&folder), before);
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
        let folder = folder_with(&["a"]);
        let path = folder.path().join("a");
        fs::set_permissions(&path, PermissionsExt::from_mode(old)).unwrap();
        let file = started(&path, "new");
        assert_eq!(
            paths(&folder).map(|path| mode(&path)).collect::<Vec<_>>(),
            [old; 2]
        );
        file.commit().unwrap();
        assert_eq!(mode(&path), old);
    }

    #[test]
    fn a_new_file_gets_the_usual_permissions() {
        let folder = folder_with(&["usual"]);
        started(folder.path().join("a"), "new").commit().unwrap();
        assert_eq!(
            mode(&folder.path().join("a")),
            mode(&folder.path().join("usual"))
        );
    }

    #[rstest]
    fn links_are_followed(#[values(&[][..], &["a"])] old: &[&str]) {
        let (links, files) = (folder_with(&[]), folder_with(old));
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
        let folder = folder_with(&[]);
        symlink("a", folder.path().join("a")).unwrap();
        assert!(AtomicFile::create(folder.path().join("a")).is_err());
        assert_eq!(contents(&folder), ["a="]);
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
