//! The golden files, and conversions in memory. The facade's tests share this file.

use std::fs;
use std::path::{Path, PathBuf};

use gridfiles_convert::{Input, WriteOptions};
use gridfiles_detect::Format;

pub(crate) fn testdata() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../testdata")
}

/// A file, with its partner if it is the index of a pair.
#[derive(Clone)]
pub(crate) struct Sample {
    pub(crate) name: String,
    pub(crate) format: Format,
    pub(crate) bytes: Vec<u8>,
    pub(crate) pair_data: Vec<u8>,
}

impl Sample {
    pub(crate) fn read(path: &Path) -> Self {
        let format = Format::from_path(path).unwrap();
        let pair_data = match format.partner_extension() {
            Some(extension) => fs::read(path.with_extension(extension)).unwrap(),
            None => Vec::new(),
        };
        Self {
            name: path.file_name().unwrap().display().to_string(),
            format,
            bytes: fs::read(path).unwrap(),
            pair_data,
        }
    }

    pub(crate) fn golden(name: &str) -> Self {
        Self::read(&testdata().join(name))
    }

    /// Every generated golden file that can be read.
    pub(crate) fn all_golden() -> Vec<Self> {
        let entries = |folder: PathBuf| {
            fs::read_dir(folder)
                .into_iter()
                .flatten()
                .map(|entry| entry.unwrap().path())
        };
        let is_readable = |path: &PathBuf| {
            Format::from_path(path)
                .is_some_and(|format| !matches!(format, Format::Dot | Format::Json))
        };
        let samples: Vec<Self> = entries(testdata())
            .filter(|group| !group.ends_with("released"))
            .flat_map(entries)
            .filter(is_readable)
            .map(|path| Self::read(&path))
            .collect();
        assert!(samples.len() > 60);
        samples
    }

    pub(crate) fn input(&self) -> Input<'_> {
        match self.format {
            Format::MgsPair => Input::pair(&self.bytes, &self.pair_data),
            Format::Cfl => Input::cfl(&self.bytes, &self.pair_data),
            format => Input::new(&self.bytes, format),
        }
    }
}

pub(crate) fn convert(
    input: &Input<'_>,
    format: Format,
    set: impl FnOnce(&mut WriteOptions),
) -> Vec<u8> {
    let (mut options, mut bytes) = (WriteOptions::default(), Vec::new());
    set(&mut options);
    input.write(&mut bytes, format, &options).unwrap();
    bytes
}

pub(crate) fn to_text(input: &Input<'_>, format: Format) -> String {
    String::from_utf8(convert(input, format, |_| {})).unwrap()
}

/// The elements of an `.npy` file of version 1.
pub(crate) fn npy_data(npy: &[u8]) -> &[u8] {
    &npy[10 + usize::from(u16::from_le_bytes([npy[8], npy[9]]))..]
}

/// Options with some of their fields set.
macro_rules! with {
    ($options:expr, $($field:ident: $value:expr),+) => {{
        let mut options = $options;
        $(options.$field = $value.into();)+
        options
    }};
}

pub(crate) use with;
