//! Reading the names for `ReadOptions::labels`, from a file of any of three kinds.

use std::path::Path;

use gridfiles_io::FileBytes;
use gridfiles_io::support::Text;
use serde_json::Value;

use crate::model::{Error, Result, advice, quoted};
use crate::text::{is_space, unguard};

/// Reads names for [`ReadOptions::labels`](crate::ReadOptions::labels).
///
/// The file has a name on each line; or is an [id map](crate::WriteOptions::id_map); or is kameris's
/// `metadata.json`, a list of objects that each have an `id`.
pub fn read_labels(path: impl AsRef<Path>) -> Result<Vec<String>> {
    let path = path.as_ref();
    let bytes = FileBytes::read(path).map_err(|cause| Error::of_file(path, cause))?;
    parse(&bytes).map_err(|cause| Error::unsuitable(cause, advice::KINDS_OF_LABELS.text()))
}

fn parse(bytes: &[u8]) -> Result<Vec<String>, String> {
    let text = Text::detect(bytes)?.to_str();
    let list = text.trim_start_matches(is_space).strip_prefix('[');
    let labels = match list.map(|rest| rest.trim_start_matches(is_space)) {
        Some(rest) if rest.starts_with(['{', '"']) => of_json(&text)?,
        _ => of_lines(&text)?,
    };
    if labels.is_empty() {
        return Err("the file has no labels".to_owned());
    }
    Ok(labels)
}

fn of_json(text: &str) -> Result<Vec<String>, String> {
    let items: Vec<Value> = serde_json::from_str(text.trim_matches(is_space))
        .map_err(|error| format!("the JSON is damaged: {error}"))?;
    let mut labels = Vec::new();
    for (number, item) in (1..).zip(&items) {
        labels.push(match item.get("id").unwrap_or(item) {
            Value::String(id) => id.clone(),
            Value::Number(id) => id.to_string(),
            _ => return Err(format!("item {number} of the JSON list has no id")),
        });
    }
    Ok(labels)
}

/// Blank lines are skipped. If any line has a tab, the file must be an id map.
fn of_lines(text: &str) -> Result<Vec<String>, String> {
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

fn of_id_map(lines: &[&str], delimiter: char) -> Result<Vec<String>, String> {
    let count = lines.len();
    let mut labels = vec![None; count];
    for line in lines {
        let entry = line.rsplit_once(delimiter).and_then(|(name, id)| {
            let index = unescape(id.trim()).parse::<usize>().ok()?.checked_sub(1)?;
            Some((name, labels.get_mut(index).filter(|slot| slot.is_none())?))
        });
        let Some((name, slot)) = entry else {
            return Err(format!(
                "the file has tabs, but {} is not a name and a new id from 1 to {count}",
                quoted(line)
            ));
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
