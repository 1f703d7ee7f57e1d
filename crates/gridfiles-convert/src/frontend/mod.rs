//! For programs that offer conversions to their own users, as the `gridfiles` command and the Python
//! package do.
//!
//! Such a program makes its flags or keywords from each [`Declaration`], and passes what the user
//! gives to [`Options::set`]. It shows an error or a warning through [`Message::spell`], so that the
//! advice names options as that program does.
//!
//! ```
//! use gridfiles_convert::frontend::{Explain, Options, Value};
//! use gridfiles_convert::{Input, Setting};
//! use gridfiles_detect::Format;
//!
//! let mut options = Options::default();
//! options.set(Setting::DType, Value::Text("uint8".to_owned()))?;
//!
//! let input = Input::new(b"0.5\n", Format::Csv).with_options(options.read);
//! let error = input.write(Vec::new(), Format::Npy, &options.write).unwrap_err();
//! let text = error.message().spell(|option, _| format!("the box {:?}", option.name));
//! assert!(text.ends_with("pass the box \"lossy\" to allow that"));
//! # Ok::<(), gridfiles_convert::Error>(())
//! ```

mod facts;
mod options;

use gridfiles_io::support::{Audience, Version};

use crate::input::{ArrayWriter, DataFile, Input, LazyGraph};
use crate::model::{Error, ReadOptions, WriteOptions};

pub use self::facts::facts;
pub use crate::input::is_same_path;
pub use crate::model::{
    Argument, Declaration, Explain, Group, Message, Options, Value, ValueKind, escape_controls,
};

/// Who may read `file`, and the files that its options came from. What is made of it must be as private.
pub fn audience(file: &DataFile) -> Audience {
    file.options.audience
}

/// The input, for a caller that takes only the values of an array. Its side file is then not opened, unless
/// the options select by name.
pub fn for_values(file: &DataFile) -> Input<'_> {
    file.input().for_values()
}

/// Keeps the side file of `file` valid, although the caller is about to change the values in place.
pub fn allow_changes(file: &DataFile) -> Result<(), Error> {
    file.allow_changes()
}

/// Fails if a copy of the name of each vertex in `columns` would pass the limit on expansion.
pub fn check_names(graph: &LazyGraph, columns: &[Vec<u64>]) -> Result<(), Error> {
    graph.check_names(columns)
}

/// Returns true if `writer` adds its frames along the file's last dimension, and not along its first.
pub fn has_frames_last(writer: &ArrayWriter) -> bool {
    writer.has_frames_last()
}

/// Describes the data that `file` has mapped, so that another process can open the very same.
pub fn versions(file: &DataFile) -> Vec<Vec<u8>> {
    file.versions()
}

/// Makes opening a file with a mapper fail unless it still has the data that [`versions`] has described.
/// Frames that have been appended since are not seen.
pub fn require_versions(options: &mut ReadOptions, versions: &[Vec<u8>]) {
    for (slot, bytes) in options.versions.iter_mut().zip(versions) {
        *slot = Version::from_bytes(bytes);
    }
    options.had_side_file = versions.get(2).is_some_and(|bytes| !bytes.is_empty());
}

/// Keeps a conversion from syncing an output that replaces no file. The caller must then sync it before it
/// reports success.
pub fn sync_later(options: &mut WriteOptions) {
    options.is_synced_later = true;
}
