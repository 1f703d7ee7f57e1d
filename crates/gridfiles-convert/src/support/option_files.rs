//! Reading the files that options such as `--labels` point to.

use std::path::{Path, PathBuf};

use crate::input::read_labels;
use crate::model::{Declaration, Error, Options, Value, ValueKind};

impl Options {
    /// Reads the value of each option that was given as a file. An error comes with its file.
    pub fn read_files(&mut self) -> Result<(), Box<(PathBuf, Error)>> {
        for (setting, path) in std::mem::take(&mut self.unread_files) {
            let kind = &Declaration::of(setting).kind;
            let value = read_value(&path, kind).map_err(|error| (path, error))?;
            self.set(setting, value)
                .expect("the option takes that kind of value");
        }
        Ok(())
    }
}

fn read_value(path: &Path, kind: &ValueKind) -> Result<Value, Error> {
    if *kind == ValueKind::Names {
        return read_labels(path).map(Value::Names);
    }
    let bytes = std::fs::read(path).map_err(|cause| Error::of_file(path, cause))?;
    Ok(Value::Bytes(bytes))
}
