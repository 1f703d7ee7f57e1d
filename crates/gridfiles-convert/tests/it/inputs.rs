//! Small files as other programs and people save them. `inputs/cases.json` has a job for each, and
//! its right result: values, edges, or words that an error  must have.

use std::fs;
use std::path::{Path, PathBuf};

use rstest::rstest;
use serde_json::{Value, json};

use crate::folder::Folder;

/// Whether two trees are equal, with numbers compared by value.
fn is_same(found: &Value, wanted: &Value) -> bool {
    match (found, wanted) {
        (Value::Array(found), Value::Array(wanted)) => {
            found.len() == wanted.len() && found.iter().zip(wanted).all(|(a, b)| is_same(a, b))
        }
        (Value::Object(found), Value::Object(wanted)) => {
            found.len() == wanted.len()
                && found
                    .iter()
                    .all(|(key, value)| wanted.get(key).is_some_and(|other| is_same(value, other)))
        }
        (Value::Number(found), Value::Number(wanted)) => found.as_f64() == wanted.as_f64(),
        // A map names the vertices by their numbers.
        (Value::String(name), Value::Number(number)) => *name == number.to_string(),
        _ => found == wanted,
    }
}

/// The output as JSON. Floats are widened, so that they show their exact values.
fn read_back(folder: &Folder, name: &str, is_array: bool) -> Value {
    if name.ends_with(".json") {
        return serde_json::from_slice(&folder.read(name)).unwrap();
    }
    let dtype = if is_array {
        "--dtype float64 --no-aux"
    } else {
        ""
    };
    let outcome = folder.run(&format!("convert {name} - --to json {dtype}"));
    serde_json::from_slice(&outcome.stdout).unwrap()
}

/// Each edge with as many of its source, target and weight as `width` asks for. An undirected edge
/// is there in both directions.
fn edges_of(graph: &Value, width: usize) -> Value {
    let mut edges = Vec::new();
    for edge in graph["edges"].as_array().unwrap() {
        let [source, target, weight] = ["source", "target", "weight"].map(|key| &edge[key]);
        if graph["directed"] == false {
            edges.push(json!([target, source, weight][..width]));
        }
        edges.push(json!([source, target, weight][..width]));
    }
    Value::Array(edges)
}

/// The order of edges does not matter.
fn sorted(edges: &Value) -> Value {
    let mut edges = edges.as_array().unwrap().clone();
    edges.sort_by_key(|edge| [&edge[0], &edge[1]].map(|end| end.to_string().replace('"', "")));
    Value::Array(edges)
}

fn check(case: &Value, inputs: &Path) {
    let name = case["file"].as_str().unwrap();
    let output = format!("out.{}", case["to"].as_str().unwrap());
    let flags = case["args"].as_array().unwrap().iter();
    let flags: Vec<&str> = flags.map(|flag| flag.as_str().unwrap()).collect();
    let folder = Folder::empty().with(name, fs::read(inputs.join(name)).unwrap());
    let header = Path::new(name).with_extension("hdr");
    if inputs.join(&header).exists() {
        fs::copy(inputs.join(&header), folder.path(header.to_str().unwrap())).unwrap();
    }
    let outcome = folder.run(&format!("convert {name} {output} {}", flags.join(" ")));

    let (kind, wanted) = case["want"].as_object().unwrap().iter().next().unwrap();
    let mut wanted = wanted.clone();
    let found = match kind.as_str() {
        "error" => return outcome.fails(&[wanted.as_str().unwrap()]),

        _ if outcome.code != Some(0) => panic!("{outcome:?}"),
        "array" => read_back(&folder, &output, true),
        "edges" => {
            let width = wanted[0].as_array().unwrap().len();
            wanted = sorted(&wanted);
            sorted(&edges_of(&read_back(&folder, &output, false), width))
        }
        other => panic!("{name} wants {other}"),
    };
    assert!(is_same(&found, &wanted), "{name}: {found}, not {wanted}");
}

/// Including the list has the tests built again when a case is added.
fn cases() -> Vec<Value> {
    serde_json::from_str(include_str!("../inputs/cases.json")).unwrap()
}

/// Where the plain conversion fails, and another case of the file gives the right values, the error must name
/// an option of such a case.
#[test]
fn the_advice_of_each_error_is_followed() {
    let inputs = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs");
    let cases = cases();
    for case in cases.iter().filter(|case| case["args"] == json!([])) {
        let name = case["file"].as_str().unwrap();
        let folder = Folder::empty().with(name, fs::read(inputs.join(name)).unwrap());
        let outcome = folder.run(&format!(
            "convert {name} out.{}",
            case["to"].as_str().unwrap()
        ));
        // Naming another format or allowing a loss is no way to read this one, and a NUL may be damage.
        let advice = outcome
            .stderr
            .replace("--from", "")
            .replace("--lossy", "")
            .replace("--encoding utf-16le", "");
        let has_values = |other: &&Value| {
            other["file"] == name
                && other["to"] == case["to"]
                && other["want"].get("error").is_none()
        };
        if outcome.code == Some(0)
            || !advice.contains("--")
            || cases.iter().filter(has_values).count() == 0
        {
            continue;
        }
        let follows_advice = |other: &Value| {
            let mut flags = other["args"]
                .as_array()
                .unwrap()
                .iter()
                .filter_map(Value::as_str);
            let has_values = other["want"].get("error").is_none();
            other["file"] == name
                && has_values
                && flags.any(|flag| flag.starts_with("--") && advice.contains(flag))
        };
        assert!(cases.iter().any(follows_advice), "{advice}");
    }
}

/// Each file is a test of its own, so `cargo test -p gridfiles-convert gephi` runs one.
#[rstest]
fn gives_its_result(
    #[base_dir = "tests/inputs"]
    #[files("*")]
    #[exclude(r"^cases\.json$|\.hdr$")]
    path: PathBuf,
) {
    let name = path.file_name().unwrap().to_str().unwrap();
    let mut cases = cases();
    cases.retain(|case| case["file"] == name);
    assert!(!cases.is_empty(), "{name} has no case");
    for case in cases {
        check(&case, path.parent().unwrap());
    }
}

#[test]
fn each_case_has_its_file() {
    let inputs = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs");
    for case in cases() {
        assert!(
            inputs.join(case["file"].as_str().unwrap()).exists(),
            "{case}"
        );
    }
}
