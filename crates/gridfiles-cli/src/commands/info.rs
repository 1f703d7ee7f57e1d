use std::path::Path;

use gridfiles::convert::{Contents, Detail, Summary};
use serde_json::{Value, json};

use crate::args::InfoArgs;
use crate::files::Opened;
use crate::report::{self, Failure};
use crate::terminal::escape;

pub(crate) fn info(path: &Path, args: &InfoArgs) -> Result<(), Failure> {
    let summary = Opened::new(path, &args.input)?.inspect(|input| input.summary())?;
    report::warn(path, &summary.warnings);
    let facts = facts(&summary);
    report::print(&if args.json {
        as_json(path, &facts)
    } else {
        as_text(path, &facts)
    })
}

fn facts(summary: &Summary) -> Vec<(&'static str, Value)> {
    let mut facts = vec![("format", json!(summary.format.to_string()))];
    match &summary.contents {
        Contents::Array { dtype, shape } => {
            facts.extend([("dtype", json!(dtype.to_string())), ("shape", json!(shape))])
        }
        Contents::Graph { vertices, edges } => {
            facts.extend([("vertices", json!(vertices)), ("edges", json!(edges))])
        }
        Contents::Table { rows, columns } => {
            facts.extend([("rows", json!(rows)), ("columns", json!(columns))])
        }
        Contents::Several { items } => facts.push(("items", json!(items))),
        _ => {}
    }
    facts.extend(summary.details.iter().map(|(key, detail)| {
        let value = match detail {
            Detail::Flag(flag) => json!(flag),
            Detail::Count(count) => json!(count),
            Detail::Ratio(ratio) => json!((ratio * 1000.0).round() / 1000.0),
            Detail::Text(text) => json!(text),
            Detail::Lines(lines) => json!(lines),
            _ => Value::Null,
        };
        (*key, value)
    }));
    facts
}

fn as_json(path: &Path, facts: &[(&str, Value)]) -> String {
    let file = ("file", json!(path.to_string_lossy()));
    let members: Vec<String> = [&file]
        .into_iter()
        .chain(facts)
        .map(|(key, value)| format!("\"{key}\":{value}"))
        .collect();
    format!("{{{}}}\n", escape(&members.join(",")))
}

fn as_text(path: &Path, facts: &[(&str, Value)]) -> String {
    let key_width = facts.iter().map(|(key, _)| key.len()).max().unwrap_or(0);
    let mut text = format!("{}\n", report::name(path));
    for (key, value) in facts {
        let lines = match value {
            Value::Array(items) if items.first().is_some_and(Value::is_string) => {
                items.iter().map(word).collect()
            }
            _ => vec![word(value)],
        };
        let mut key = key.replace('_', " ");
        for line in lines {
            text.push_str(&format!(
                "  {:key_width$}  {line}\n",
                std::mem::take(&mut key)
            ));
        }
    }
    text
}

fn word(value: &Value) -> String {
    match value {
        Value::Null => "unknown".to_owned(),
        Value::Bool(flag) => if *flag { "yes" } else { "no" }.to_owned(),
        Value::String(text) => escape(text),
        Value::Array(dims) if dims.is_empty() => "scalar".to_owned(),
        Value::Array(dims) => dims.iter().map(word).collect::<Vec<_>>().join(" x "),
        _ => value.to_string(),
    }
}
