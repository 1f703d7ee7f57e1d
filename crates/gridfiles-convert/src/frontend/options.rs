//! What is done with the options before the work starts.

use std::path::Path;

use gridfiles_detect::Format;
use gridfiles_io::support::Audience;

use crate::input::{check_options, read_labels, require_id_map_apart};
use crate::model::{Declaration, Error, Options, Result, Setting, Value, ValueKind};

impl Options {
    /// Reads the value of each option that was given as a file, such as `--labels`.
    pub fn read_files(&mut self) -> Result {
        for (setting, path) in std::mem::take(&mut self.unread_files) {
            let value = match Declaration::of(setting).kind {
                ValueKind::Names => Value::Names(read_labels(&path, &self.read)?),
                _ => Value::Bytes(
                    std::fs::read(&path).map_err(|cause| Error::of_file(&path, cause))?,
                ),
            };
            self.set(setting, value)?;
            if setting == Setting::Labels {
                self.read.labels_file = Some(std::path::absolute(&path)?);
            }
            self.read.audience = self.read.audience.and(Audience::of_path(&path));
        }
        Ok(())
    }

    /// Fails if an option does not suit an output in `format`, or if the id map would replace `source`
    /// or `target`. A conversion checks this too, but only once it has opened its input.
    pub fn check(&self, source: &Path, target: &Path, format: Format) -> Result {
        check_options(&self.read, &self.write, format)?;
        require_id_map_apart(&self.write, source, self.read.format)?;
        require_id_map_apart(&self.write, target, Some(format))
    }
}
