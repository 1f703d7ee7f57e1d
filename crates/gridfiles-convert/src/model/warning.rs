//! What a user should know about work that succeeded.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use gridfiles_detect::Setting;

use super::advice::{self, restore};
use super::{Explain, Message};

/// Something that the user should know about work that succeeded.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", self.message())]
#[non_exhaustive]
pub enum Warning {
    /// From the .map reader.
    Map(mapfile::Warning),
    /// From the MTRX reader.
    Mtrx(iff_mtrx::Warning),
    /// How an input was read, where it left a choice or was incomplete.
    Reading(String),
    /// Metadata that the target cannot hold.
    Dropped(String),
    /// What [`lossy`](super::WriteOptions::lossy) allowed.
    Lost(String),
    /// The vertices have new ids, as the target's have no gaps and start at 1.
    Renumbered(u64),
    /// The output is whole, but some reader of it needs care.
    Compatibility(String),
    /// The vertices have a new order, and no id map records it.
    Reordered(u64),
    /// An option was given, and had no effect.
    Unused(Setting),
}

impl Explain for Warning {
    fn message(&self) -> Message {
        match self {
            Self::Map(warning) => Message::new(warning),
            Self::Mtrx(warning) => Message::new(warning),
            Self::Reading(text) | Self::Compatibility(text) => restore(text),
            Self::Dropped(what) => Message::new(format!("dropped {what}")),
            Self::Lost(loss) => Message::default()
                .option(Setting::Lossy)
                .words(" let the conversion ")
                .then(restore(loss)),
            Self::Renumbered(count) => {
                let cause = format!(
                    "the {count} vertices were renumbered from 1, in order of their old ids; "
                );
                Message::new(cause).then(advice::SAVE_ID_MAP.message())
            }
            Self::Reordered(count) => {
                let cause = format!("the {count} vertices were put in a new order; ");
                Message::new(cause).then(advice::SAVE_ID_MAP.message())
            }
            Self::Unused(setting) => {
                let option = Message::default().option(*setting);
                let unused = option.words(" had no effect on this input");
                if *setting != Setting::Columns {
                    return unused;
                }
                let scope = unused.words(", as ").option(Setting::Columns);
                scope.words(" picks from delimited text")
            }
        }
    }
}

impl Warning {
    /// The line's text before, at and after the cause, if the reader keeps that.
    pub fn excerpt(&self) -> Option<[&str; 3]> {
        let Self::Map(warning) = self else {
            return None;
        };
        warning.place().map(mapfile::Place::excerpt)
    }

    /// The option that settles the matter, if there is one.
    pub fn setting(&self) -> Option<Setting> {
        self.message().setting()
    }
}

/// Takes the warnings that must not wait until the work is done.
#[derive(Clone)]
pub struct Listener(pub Arc<dyn Fn(Warning) + Send + Sync + RefUnwindSafe>);

impl fmt::Debug for Listener {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Listener")
    }
}
