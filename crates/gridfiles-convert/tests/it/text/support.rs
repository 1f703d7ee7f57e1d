use gridfiles_convert::{Error, Input, ReadOptions, WriteOptions};
use gridfiles_detect::Format;

pub(crate) fn input(text: &str, format: Format) -> Input<'_> {
    Input::new(text.as_bytes(), format)
}

pub(crate) fn options(set: impl FnOnce(&mut ReadOptions)) -> ReadOptions {
    let mut options = ReadOptions::default();
    set(&mut options);
    options
}

pub(crate) fn bytes(input: &Input<'_>, format: Format) -> Result<Vec<u8>, Error> {
    let mut out = Vec::new();
    input
        .write(&mut out, format, &WriteOptions::default())
        .map(|_| out)
}

pub(crate) fn text(input: &Input<'_>, format: Format) -> String {
    String::from_utf8(bytes(input, format).unwrap()).unwrap()
}

/// The values alone, as nested lists on one line.
pub(crate) fn values(input: &Input<'_>) -> String {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("values.npy");
    input
        .save(&path, Format::Npy, &WriteOptions::default())
        .unwrap();
    let npy = std::fs::read(path).unwrap();
    text(&Input::new(&npy, Format::Npy), Format::Json).replace('\n', "")
}

#[track_caller]
pub(crate) fn assert_refused(input: &Input<'_>, format: Format, part: &str) {
    let message = bytes(input, format).unwrap_err().to_string();
    assert!(message.contains(part), "{message}");
}
