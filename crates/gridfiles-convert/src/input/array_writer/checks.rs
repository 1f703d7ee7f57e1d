//! What a writer of frames refuses: formats, options, and frames that are unlike the others.

use std::path::Path;

use gridfiles_detect::Format;
use gridfiles_detect::signature::has_gzip_extension;

use crate::formats::{self, FrameType, Frames, Truncated};
use crate::model::{
    Group, ReadOptions, Result, Setting, Unsuitable, Usage, WriteOptions, given_settings,
};

/// The options of a format that mean something for frames.
const SETTINGS: [Setting; 4] = [
    Setting::Codec,
    Setting::BigEndian,
    Setting::Sparse,
    Setting::Metadata,
];

pub(super) fn frames_of(
    format: Format,
    path: &Path,
    appending: Option<Truncated>,
) -> Result<Frames> {
    let fault = match formats::module(format).frames {
        _ if has_gzip_extension(path) => Usage::GzippedFrames,
        None => Usage::NoFrames {
            format,
            formats: formats::those_that(|module| module.frames.is_some()),
        },
        Some(Frames {
            appending: None, ..
        }) if appending.is_some() => Usage::NoAppending {
            format,
            formats: formats::those_that(|module| {
                module
                    .frames
                    .is_some_and(|frames| frames.appending.is_some())
            }),
        },
        Some(frames) => return Ok(frames),
    };
    Err(fault.into())
}

pub(super) fn check_options(
    options: &WriteOptions,
    format: Format,
    appending: Option<Truncated>,
) -> Result {
    options.check(format)?;
    for row in given_settings(&ReadOptions::default(), options) {
        if matches!(row.group, Group::Output | Group::Distances) && !SETTINGS.contains(&row.setting)
        {
            return Err(Usage::NotForFrames {
                setting: row.setting,
            }
            .into());
        }
    }
    if options.sparse && appending.is_some() {
        return Err(Usage::AppendSparse.into());
    }
    Ok(())
}

pub(super) fn require_same(found: &FrameType, expected: &FrameType, is_converted: bool) -> Result {
    if found.shape != expected.shape {
        return Err(Unsuitable::FrameShape {
            found: found.shape.clone(),
            expected: expected.shape.clone(),
        }
        .into());
    }
    if found.dtype != expected.dtype {
        return Err(Unsuitable::FrameType {
            found: found.dtype,
            expected: expected.dtype,
            is_converted,
        }
        .into());
    }
    Ok(())
}
