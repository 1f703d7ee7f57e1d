//! Reading the names for `ReadOptions::labels`, from a file of any of four kinds.

use std::path::Path;

use gridfiles_io::FileBytes;

use serde_json::Value;

use super::container::unwrap;
use super::side::labels_in;
use crate::model::{Error, ReadOptions, Result, STRING_BYTES, Unsuitable};
use crate::text::{decode, is_space, unguard};

/// Reads names for [`ReadOptions::labels`](crate::ReadOptions::labels).
///
/// The file has a name on each line; or is an [id map](crate::WriteOptions::id_map); or is a side file; or is
/// kameris's `metadata.json`, a list of objects that each have an `id`. It may be gzipped. Of `options`, only
/// the encoding and the limits count.
pub fn read_labels(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Vec<String>> {
    let path = path.as_ref();
    read(path, options).map_err(|cause| Error::of_file(path, cause))
}

fn read(path: &Path, options: &ReadOptions) -> Result<Vec<String>> {
    let bytes = unwrap(FileBytes::read(path)?, options)?;
    let text = decode(&bytes, options)?;
    let own = labels_in(&text)?;
    let list = text.trim_start_matches(is_space).strip_prefix('[');
    let labels = match (own, list.map(|rest| rest.trim_start_matches(is_space))) {
        (Some(keys), _) => {
            options.limits.check_bytes(
                "the labels",
                keys.count().saturating_mul(STRING_BYTES),
                bytes.len(),
            )?;
            keys.to_texts().to_vec()
        }
        (None, Some(rest)) if rest.starts_with(['{', '"']) => of_json(&text)?,
        _ => of_lines(&text)?,
    };
    if labels.is_empty() {
        return Err(Unsuitable::NoLabels.into());
    }
    Ok(labels)
}

fn of_json(text: &str) -> Result<Vec<String>, Unsuitable> {
    let items: Vec<Value> = serde_json::from_str(text.trim_matches(is_space)).map_err(|error| {
        Unsuitable::LabelsJson {
            cause: error.to_string(),
        }
    })?;
    let mut labels = Vec::new();
    for (number, item) in (1..).zip(&items) {
        labels.push(match item.get("id").unwrap_or(item) {
            Value::String(id) => id.clone(),
            Value::Number(id) => id.to_string(),
            _ => return Err(Unsuitable::ItemWithoutId { number }),
        });
    }
    Ok(labels)
}

/// Blank lines are skipped. If any line has a tab, the file must be an id map.
fn of_lines(text: &str) -> Result<Vec<String>, Unsuitable> {
    let lines = text
        .split(['\n', '\r'])
        .map(|line| line.trim_matches(is_space));
    let lines: Vec<&str> = lines.filter(|line| !line.is_empty()).collect();
    if lines.iter().any(|line| line.contains('\t')) {
        return of_id_map(&lines, '\t');
    }
    // A spreadsheet may have saved an id map with another delimiter.
    for delimiter in [',', ';'] {
        if let Ok(labels) = of_id_map(&lines, delimiter) {
            return Ok(labels);
        }
    }
    Ok(lines.into_iter().map(unescape).collect())
}

fn of_id_map(lines: &[&str], delimiter: char) -> Result<Vec<String>, Unsuitable> {
    let count = lines.len();
    let mut labels = vec![None; count];
    for line in lines {
        let entry = line.rsplit_once(delimiter).and_then(|(name, id)| {
            let index = unescape(id.trim()).parse::<usize>().ok()?.checked_sub(1)?;
            Some((name, labels.get_mut(index).filter(|slot| slot.is_none())?))
        });
        let Some((name, slot)) = entry else {
            return Err(Unsuitable::IdMapLine {
                line: line.to_string(),
                count,
            });
        };
        *slot = Some(unescape(name.trim_matches(is_space)));
    }
    Ok(labels.into_iter().flatten().collect())
}

/// Undoes the quotes, and the guard against formulas, of a cell of a table.
fn unescape(cell: &str) -> String {
    match cell
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
    {
        Some(inner) => unguard(&inner.replace("\"\"", "\"")).to_owned(),
        None => unguard(cell).to_owned(),
    }
}
