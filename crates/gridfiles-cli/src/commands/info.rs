//! `gridfiles info`: prints what a file holds.
//!
//! The summary becomes one list of keys and JSON values, from which both the text and the JSON
//! form are printed, so that the two always agree.

use std::path::Path;

use gridfiles::convert::ReadOptions;
use gridfiles::convert::frontend::facts;
use serde_json::{Value, json};

use crate::args::InfoArgs;
use crate::files::InputFile;
use crate::report::{self, Failure};
use crate::terminal::escape;

pub(crate) fn info(path: &Path, args: &InfoArgs, options: &ReadOptions) -> Result<(), Failure> {
    let file = InputFile::new(path, options)?;
    let summary = file.inspect(|input| input.summary())?;
    report::warn(path, &summary.warnings);
    let facts = facts(&summary);
    let text = if args.json {
        as_json(path, &facts)
    } else {
        as_text(path, &facts)
    };
    report::print(&text)
}

fn as_json(path: &Path, facts: &[(&str, Value)]) -> String {
    let file = json!(path.to_string_lossy());
    let mut members = vec![format!("\"file\":{file}")];
    for (key, value) in facts {
        members.push(format!("\"{key}\":{value}"));
    }
    format!("{{{}}}\n", escape(&members.join(",")))
}

fn as_text(path: &Path, facts: &[(&str, Value)]) -> String {
    let key_width = facts.iter().map(|(key, _)| key.len()).max().unwrap_or(0);
    let mut text = format!("{}\n", report::name(path));
    for (key, value) in facts {
        let lines = match value {
            Value::Array(items) if items.first().is_some_and(Value::is_string) => {
                items.iter().map(format_value).collect()
            }
            Value::String(text) if text.contains('\n') => text.lines().map(escape).collect(),
            _ => vec![format_value(value)],
        };
        let mut key = key.replace('_', " ");
        for line in lines {
            text.push_str(&format!("  {key:key_width$}  {line}\n"));
            key.clear(); // Only a value's first line has the key.
        }
    }
    text
}

fn format_value(value: &Value) -> String {
    match value {
        Value::Null => "unknown".to_owned(),
        Value::Bool(true) => "yes".to_owned(),
        Value::Bool(false) => "no".to_owned(),
        Value::String(text) => escape(text),
        Value::Array(dims) if dims.is_empty() => "scalar".to_owned(),
        Value::Array(dims) => dims
            .iter()
            .map(format_value)
            .collect::<Vec<_>>()
            .join(" x "),
        _ => value.to_string(),
    }
}
