//! Reads the files that options name, such as the labels.

use std::path::PathBuf;

use crate::input::read_labels;
use crate::model::{Error, Options, Value};

impl Options {
    /// Reads the names for each option that was given a file of them. An error comes with its file.
    pub fn read_names(&mut self) -> Result<(), Box<(PathBuf, Error)>> {
        for (setting, path) in std::mem::take(&mut self.unread_files) {
            let names = read_labels(&path).map_err(|error| (path, error))?;
            self.set(setting, Value::Names(names))
                .expect("the option takes names");
        }
        Ok(())
    }
}
