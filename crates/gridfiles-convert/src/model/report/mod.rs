//! Errors and warnings.
//!
//! Each is a variant whose fields say what happened and where. Its `Display` text names no option,
//! because the command, Python and Rust each spell options in their own way. Instead, a plain
//! `match` gives the variant's [`Advice`], and a [`Message`] holds both until a front end spells it.

mod doubt;
mod error;
mod invalid;
mod loss;
mod message;
mod unsuitable;
mod usage;
mod warning;
mod words;

pub use doubt::Doubt;
pub use error::Error;
pub use invalid::Invalid;
pub use loss::{Loss, Place};
pub use message::{Advice, Argument, Explain, Message};
pub use unsuitable::Unsuitable;
pub use usage::Usage;
pub use warning::{Listener, Warning};
pub use words::escape_controls;
pub(crate) use words::{describe_shape, escape_where, quoted};
