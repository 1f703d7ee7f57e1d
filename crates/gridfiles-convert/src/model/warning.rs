//! What a user should know about work that succeeded.

use gridfiles_detect::Setting;

use super::error::setting_in;

/// Something that the user should know about work that succeeded.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Warning {
    /// From the .map reader.
    #[error(transparent)]
    Map(mapfile::Warning),
    /// From the MTRX reader.
    #[error(transparent)]
    Mtrx(iff_mtrx::Warning),
    /// How an input was read, where it left a choice or was incomplete.
    #[error("{0}")]
    Reading(String),
    /// Something beside the values, which the target cannot hold.
    #[error("dropped {0}")]
    Dropped(String),
    /// What [`lossy`](super::WriteOptions::lossy) allowed.
    #[error("--lossy let the conversion {0}")]
    Lost(String),
    /// The vertices have new ids, as the target's have no gaps and start at 1.
    #[error(
        "the {0} vertices were renumbered from 1, in order of their old ids; the mapping is what --id-map FILE saves"
    )]
    Renumbered(u64),
    /// The output is whole, but some reader of it needs care.
    #[error("{0}")]
    Compatibility(String),
    /// The vertices have a new order, and no id map records it.
    #[error("the {0} vertices were put in a new order; the mapping is what --id-map FILE saves")]
    Reordered(u64),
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
        match self {
            Self::Lost(_) => Some(Setting::Lossy),
            Self::Renumbered(_) | Self::Reordered(_) => Some(Setting::IdMap),
            Self::Reading(message) | Self::Compatibility(message) => setting_in(message),
            Self::Map(_) | Self::Mtrx(_) | Self::Dropped(_) => None,
        }
    }
}
