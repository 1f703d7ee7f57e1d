//! A summary as the keys and values of `info --json`.

use serde_json::{Value, json};

use crate::inspect::Summary;
use crate::model::{Contents, Detail};

/// The facts in the order in which they are shown.
pub fn facts(summary: &Summary) -> Vec<(&'static str, Value)> {
    let mut facts = vec![("format", json!(summary.format.to_string()))];
    match &summary.contents {
        Contents::Array { dtype, shape } => {
            facts.push(("dtype", json!(dtype.to_string())));
            facts.push(("shape", json!(shape)));
        }
        Contents::Graph { vertices, edges } => {
            facts.push(("vertices", json!(vertices)));
            facts.push(("edges", json!(edges)));
        }
        Contents::Table { rows, columns } => {
            facts.push(("rows", json!(rows)));
            facts.push(("columns", json!(columns)));
        }
        Contents::Several { items } => facts.push(("items", json!(items))),
    }
    for (key, detail) in &summary.details {
        let value = match detail {
            Detail::Flag(flag) => json!(flag),
            Detail::Count(count) => json!(count),
            Detail::Ratio(ratio) => json!((ratio * 1000.0).round() / 1000.0),
            Detail::Text(text) => json!(text),
            Detail::Lines(lines) => json!(lines),
        };
        facts.push((*key, value));
    }
    facts
}
