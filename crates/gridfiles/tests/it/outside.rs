//! Files that other programs wrote. They are not ours to publish, so they are read from
//! `GRIDFILES_OUTSIDE`, or `../shared/outside` beside the checkout, and skipped without it.

use std::io::Write;
use std::path::PathBuf;
use std::{env, fs, io};

use gridfiles::convert::{Contents, Input};
use gridfiles::{Format, mgs, rawarray};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::support::{Sample, convert, npy_data, testdata};

fn folder(test: &str) -> Option<PathBuf> {
    let folder = env::var_os("GRIDFILES_OUTSIDE")
        .map_or_else(|| testdata().join("../../shared/outside"), PathBuf::from);
    if !folder.is_dir() {
        // Not `eprintln!`, which the test harness would hide.
        let mut stderr = io::stderr().lock();
        writeln!(stderr, "skipped {test}: the folder of other programs' files is absent").unwrap();
    }
    folder.is_dir().then_some(folder)
}

fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

fn graph_facts(sample: &Sample, vertices: u64, edges: Option<u64>) -> Value {
    let csr = mgs::Graph::parse(&sample.bytes).unwrap().to_csr::<u32>().unwrap();
    json!({
        "vertices": vertices,
        "edges": edges,
        "max_out_degree": csr.lists().map(|(_, children)| children.len()).max(),
        "self_loops": csr.lists().filter(|(vertex, children)| children.contains(vertex)).count(),
        "sha256": sha256(&convert(&sample.input(), Format::Edges, |_| {})),
    })
}

#[test]
fn all_38_files_have_their_expected_values() {
    let Some(folder) = folder("38 files") else { return };
    let Value::Object(files) =
        serde_json::from_slice(&fs::read(folder.join("expected.json")).unwrap()).unwrap()
    else {
        panic!()
    };
    assert_eq!(files.len(), 38);
    for (name, mut expected) in files {
        let sample = Sample::read(&folder.join(&name));
        assert_eq!(Format::detect(&sample.bytes), Some(sample.format), "{name}");
        assert_eq!(sample.input().validate().unwrap(), [], "{name}");
        let found = match sample.input().summary().unwrap().contents {
            Contents::Graph { vertices, edges } => graph_facts(&sample, vertices, edges),
            Contents::Array { dtype, shape } => {
                let values = match sample.format {
                    Format::RawArray => rawarray::Array::parse(&sample.bytes)
                        .unwrap()
                        .to_bytes()
                        .unwrap()
                        .into_owned(),
                    _ => npy_data(&convert(&sample.input(), Format::Npy, |_| {})).to_vec(),
                };
                json!({ "dtype": dtype.to_string(), "shape": shape, "sha256": sha256(&values) })
            }
            other => panic!("{name} holds {other:?}"),
        };
        // The hash covers the first values too.
        expected.as_object_mut().unwrap().remove("first");
        assert_eq!(found, expected, "{name}");
    }
}

#[test]
fn our_command_streams_are_smaller_than_the_published_ones() {
    let Some(folder) = folder("the published graphs") else { return };
    for (name, bound_at_512) in [("Cit-HepPh.mgz", 526_000), ("cnr-2000.mgz", 833_000)] {
        let published = Sample::read(&folder.join("mgs").join(name));
        let plain = convert(&published.input(), Format::Mgs, |_| {});
        for (window, bound) in [(64, published.bytes.len()), (512, bound_at_512)] {
            let ours = convert(&published.input(), Format::Mgz, |options| {
                options.window = mgs::Window::new(window)
            });
            assert!(ours.len() < bound, "{name} at window {window} takes {} bytes", ours.len());
            assert!(
                convert(&Input::new(&ours, Format::Mgz), Format::Mgs, |_| {}) == plain,
                "{name} at window {window}"
            );
        }
    }
}

#[test]
fn our_plain_files_are_those_of_another_encoder() {
    let Some(folder) = folder("the plain graphs") else { return };
    let read = |name: &str| Sample::read(&folder.join("mgs").join(name));
    let published = read("Cit-HepPh.mgz");
    assert!(
        convert(&published.input(), Format::Mgs, |_| {}) == read("Cit-HepPh-3.0-lists.mgs").bytes
    );
    let indexed = convert(&published.input(), Format::Mgs, |options| {
        (options.mgs_version, options.scheme) =
            (Some(mgs::Version::V3_2), Some(mgs::Scheme::Index));
    });
    assert!(indexed == read("Cit-HepPh-3.2-index.mgs").bytes);
}
