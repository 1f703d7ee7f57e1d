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

pub use facts::facts;

pub use crate::input::is_same_path;
pub use crate::model::{
    Argument, Declaration, Explain, Group, Message, Options, Value, ValueKind, escape_controls,
};

/// Who may read `file`, and the files that its options came from. What is made of it must be as private.
pub fn audience(file: &crate::input::DataFile) -> gridfiles_io::support::Audience {
    file.options.audience
}
