//! Telling whether two paths name one file.

use std::path::{Path, PathBuf};

use gridfiles_detect::Format;
use gridfiles_detect::signature::has_gzip_extension;

use super::side;
use crate::model::{Result, Usage, WriteOptions};

/// Whether both paths lead to the same name, whether a file has it yet or not.
pub fn is_same_path(one: &Path, other: &Path) -> bool {
    resolve(one) == resolve(other)
}

/// The path without links, whether a file has it yet or not.
pub(super) fn resolve(path: &Path) -> PathBuf {
    let via_parent = || {
        let path = std::path::absolute(path).ok()?;
        let parent = path.parent()?.canonicalize().ok()?;
        Some(parent.join(path.file_name()?))
    };
    path.canonicalize()
        .ok()
        .or_else(via_parent)
        .unwrap_or_else(|| path.to_owned())
}

/// Whether `other` is `path`, or the second file of the pair that `path` names.
pub(super) fn is_file_of(other: &Path, path: &Path, format: Option<Format>) -> bool {
    let format = format.or_else(|| Format::from_path(path));
    let partner = format.and_then(Format::partner_extension);
    is_same_path(other, path)
        || partner.is_some_and(|extension| is_same_path(other, &path.with_extension(extension)))
}

/// Fails if the id map would replace the input or output at `path`, or its side file.
pub(crate) fn require_id_map_apart(
    options: &WriteOptions,
    path: &Path,
    format: Option<Format>,
) -> Result {
    match &options.id_map {
        Some(id_map)
            if is_file_of(id_map, path, format)
                || is_same_path(id_map, &side::path_beside(path)) =>
        {
            Err(Usage::SharedIdMap.into())
        }
        _ => Ok(()),
    }
}

/// The path of the second file of a pair that is to be written to `path`.
pub(super) fn partner_of_output(path: &Path, extension: &str, format: Format) -> Result<PathBuf> {
    let partner = path.with_extension(extension);
    if has_gzip_extension(path) || path == partner {
        return Err(Usage::PairName { format }.into());
    }
    require_own_partner(path, &partner, format)?;
    Ok(partner)
}

/// Fails if writing a pair to `path` would replace the second file of another pair. `scan.v2` and
/// `scan.cfl` would share `scan.hdr`, for example.
fn require_own_partner(path: &Path, partner: &Path, format: Format) -> Result {
    let extension = format.extension();
    let has_usual_name = path
        .extension()
        .is_some_and(|own| own.eq_ignore_ascii_case(extension));
    let replaces_own_pair = path.exists() && !path.with_extension(extension).exists();
    if has_usual_name || replaces_own_pair || !partner.exists() {
        return Ok(());
    }
    Err(Usage::ForeignPartner {
        path: path.to_owned(),
        partner: partner.to_owned(),
        better: with_added_extension(path, extension),
    }
    .into())
}

/// `path`, with a dot and `extension` after its whole name.
pub(super) fn with_added_extension(path: &Path, extension: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(format!(".{extension}"));
    name.into()
}
