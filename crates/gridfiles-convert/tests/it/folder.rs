//! A folder in which commands run, and their outcomes. The command's tests share this file: each
//! crate has its own `Folder::run`.
#![allow(dead_code, reason = "each crate's tests use a part of this")]

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use tempfile::TempDir;

/// A scratch folder with a copy of every golden file, in which commands run.
pub(crate) struct Folder(TempDir);

impl Folder {
    /// One without the golden files.
    pub(crate) fn empty() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub(crate) fn new() -> Self {
        let folder = Self::empty();
        let testdata = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testdata");
        let groups = fs::read_dir(testdata)
            .unwrap()
            .map(|group| group.unwrap().path());
        for file in groups
            .filter(|path| path.is_dir())
            .flat_map(|path| path.read_dir().unwrap())
        {
            let file = file.unwrap();
            fs::copy(file.path(), folder.0.path().join(file.file_name())).unwrap();
        }
        folder
    }

    pub(crate) fn with(self, name: &str, bytes: impl AsRef<[u8]>) -> Self {
        self.write(name, bytes);
        self
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub(crate) fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    pub(crate) fn names(&self) -> BTreeSet<OsString> {
        fs::read_dir(&self.0)
            .unwrap()
            .map(|entry| entry.unwrap().file_name())
            .collect()
    }

    /// What a conversion to stdout prints, without a warning.
    #[track_caller]
    pub(crate) fn to(&self, format: &str, source: &str) -> String {
        self.run(&format!("convert {source} - --to {format}"))
            .succeeds()
    }

    #[track_caller]
    pub(crate) fn info(&self, source: &str) -> Value {
        serde_json::from_str(&self.run(&format!("info --json {source}")).succeeds()).unwrap()
    }
}

#[derive(Debug)]
#[must_use]
pub(crate) struct Outcome {
    pub(crate) command: String,
    pub(crate) code: Option<i32>,
    pub(crate) stdout: Vec<u8>,
    pub(crate) stderr: String,
}

impl Outcome {
    #[track_caller]
    fn expect(&self, code: i32, errors: usize, phrases: &[&str]) {
        let Self {
            command, stderr, ..
        } = self;
        assert_eq!(self.code, Some(code), "{command}\n{stderr}");
        let found = stderr
            .lines()
            .filter(|line| line.starts_with("error: "))
            .count();
        assert_eq!(found, errors, "{command}\n{stderr}");
        for phrase in phrases {
            assert!(
                stderr.contains(phrase),
                "{command}\nno {phrase:?} in\n{stderr}"
            );
        }
    }

    /// Exit 0, and nothing on stderr but for the line about a side file. Gives stdout.
    #[track_caller]
    pub(crate) fn bytes(self) -> Vec<u8> {
        let others = Vec::from_iter(
            self.stderr
                .lines()
                .filter(|line| !line.ends_with(".aux.json, which belongs with the output")),
        );
        assert_eq!((self.code, others), (Some(0), vec![]), "{}", self.command);
        self.stdout
    }

    #[track_caller]
    pub(crate) fn succeeds(self) -> String {
        String::from_utf8(self.bytes()).unwrap()
    }

    #[track_caller]
    pub(crate) fn warns(self, phrases: &[&str]) -> String {
        self.expect(0, 0, &[&["warning: "], phrases].concat());
        String::from_utf8(self.stdout).unwrap()
    }

    #[track_caller]
    pub(crate) fn fails(self, phrases: &[&str]) {
        self.expect(1, 1, phrases);
    }

    #[track_caller]
    pub(crate) fn blames_usage(self, phrases: &[&str]) {
        self.expect(2, 1, phrases);
    }
}

/// A RawArray file of bytes, whose header may claim anything.
pub(crate) fn raw_array(flags: u64, size: u64, dims: &[u64], data: &[u8]) -> Vec<u8> {
    let header = [flags, 2, 1, size, dims.len() as u64];
    let words = header
        .iter()
        .chain(dims)
        .flat_map(|word| word.to_le_bytes());
    [b"rawarray", &words.collect::<Vec<_>>()[..], data].concat()
}

/// A RawArray matrix of `side * side` sevens.
pub(crate) fn sevens(side: u64) -> Vec<u8> {
    raw_array(
        0,
        side * side,
        &[side, side],
        &vec![7; (side * side) as usize],
    )
}
