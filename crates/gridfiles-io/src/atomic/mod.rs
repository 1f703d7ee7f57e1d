//! Replacing a file all at once, or not at all.
//!
//! The new file is written in the old one's directory (`target`), with its owner and permissions
//! (`access`). It is then synced, and given the old one's name in one step (`temporary`).

mod access;
mod audience;
mod file;
mod lock;
mod target;
mod temporary;

pub use audience::Audience;
pub use file::{AtomicFile, Creation};
pub use target::replaced_path;
pub use temporary::abandon_temporaries;
