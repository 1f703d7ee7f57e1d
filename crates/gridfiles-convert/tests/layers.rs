//! Holds the source code to the rules of its layers.

use std::fs;
use std::path::{Path, PathBuf};

/// From the top. Each may use only those after it.
const LAYERS: [&str; 8] = [
    "frontend",
    "input",
    "plan",
    "inspect",
    "formats",
    "transform",
    "text",
    "model",
];

/// Each module of `formats`, with the crate and the variants of `Format` that are its own.
const FORMATS: [(&str, &[&str]); 14] = [
    ("cfl", &["Format::Cfl"]),
    (
        "delimited",
        &["Format::Csv", "Format::Tsv", "Format::Edges"],
    ),
    ("dist", &["mmg_formats", "Format::MmDist"]),
    ("dot", &["Format::Dot"]),
    ("json", &["Format::Json"]),
    ("map", &["mapfile", "Format::Map"]),
    ("mgs", &["mgs::", "Format::Mg"]),
    ("mmg", &["mmg_formats"]),
    ("mtrx", &["iff_mtrx", "Format::Mtrx"]),
    ("mtx", &["Format::MatrixMarket"]),
    ("npy", &["Format::Npy"]),
    ("phylip", &["Format::Phylip"]),
    ("ra", &["rawarray", "Format::RawArray"]),
    ("repr", &["mmg_formats", "Format::MmRepr"]),
];

/// The files of the module at `path`, which has no extension, each with its code but for its tests.
fn sources(path: &Path) -> Vec<(PathBuf, String)> {
    let mut found = Vec::new();
    let file = path.with_extension("rs");
    if !file.ends_with("tests.rs")
        && let Ok(text) = fs::read_to_string(&file)
    {
        let code = text.split("#[cfg(test)]\nmod tests").next().unwrap();
        let lines = code
            .lines()
            .filter(|line| !line.trim_start().starts_with("//"));
        found.push((file, Vec::from_iter(lines).join("\n")));
    }
    for entry in fs::read_dir(path).into_iter().flatten() {
        found.extend(sources(&entry.unwrap().path().with_extension("")));
    }
    found
}

fn module(name: &str) -> Vec<(PathBuf, String)> {
    let found = sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(name));
    assert!(!found.is_empty(), "there is no module {name}");
    found
}

#[test]
fn no_module_uses_a_layer_above_its_own() {
    for (depth, layer) in LAYERS.into_iter().enumerate() {
        for (file, code) in module(layer) {
            // The crate's root has items of every layer, so each path must go through its layer.
            assert!(!code.contains("super::super"), "{}", file.display());
            for path in code.split("crate::").skip(1) {
                let is_allowed = LAYERS[depth..].iter().any(|lower| path.starts_with(lower));
                assert!(is_allowed, "{} uses crate::{:.30}", file.display(), path);
            }
        }
    }
}

#[test]
fn no_format_names_another() {
    for (name, own_words) in FORMATS {
        for (file, code) in module(&format!("formats/{name}")) {
            for (other, words) in FORMATS {
                let is_shared = other == name || other == "mmg";
                let paths = [format!("formats::{other}::"), format!("super::{other}::")];
                let names_module = !is_shared && paths.iter().any(|path| code.contains(path));
                let is_foreign = |word: &&str| !own_words.contains(word) && code.contains(word);
                assert!(
                    !names_module && !words.iter().any(is_foreign),
                    "{} names {other}",
                    file.display()
                );
            }
        }
    }
}

/// The files of the model whose public types have a format crate's types in them.
const PUBLIC_TYPES: [&str; 6] = [
    "model/dtype.rs",
    "model/options/table.rs",
    "model/report",
    "model/options/values.rs",
    "model/options/read.rs",
    "model/options/write.rs",
];

const FORMAT_CRATES: [&str; 5] = ["iff_mtrx", "mapfile", "mgs", "mmg_formats", "rawarray"];

#[test]
fn the_layers_between_name_no_format() {
    for layer in ["plan", "inspect", "transform", "text"] {
        for (file, code) in module(layer) {
            assert!(
                !code.contains("Format::"),
                "{} names a format",
                file.display()
            );
        }
    }
}

#[test]
fn only_the_formats_and_the_public_types_name_a_format_crate() {
    for layer in LAYERS.into_iter().filter(|&layer| layer != "formats") {
        for (file, code) in module(layer) {
            let is_public_type = PUBLIC_TYPES
                .iter()
                .any(|path| file.ancestors().any(|part| part.ends_with(path)));
            let mut words = code.split(|c: char| !c.is_alphanumeric() && c != '_');
            let named = words.find(|word| FORMAT_CRATES.contains(word));
            assert!(
                is_public_type || named.is_none(),
                "{} names {named:?}",
                file.display()
            );
        }
    }
}

/// A flag that is written into a message would reach Python's users as it stands.
#[test]
fn no_code_spells_a_flag() {
    for (file, code) in LAYERS.into_iter().flat_map(module) {
        for row in gridfiles_convert::frontend::Declaration::all() {
            let flag = format!("--{}", row.name);
            let is_help = file.ends_with("options/table.rs");
            assert!(
                is_help || !code.contains(&flag),
                "{} has {flag}",
                file.display()
            );
        }
    }
}
