//! Files that other programs wrote. They are not ours to publish, so these tests are ignored unless
//! they are asked for. They look in `GRIDFILES_OUTSIDE`, or in `../shared/outside` beside the checkout.

use std::path::{Path, PathBuf};
use std::{env, fs};

use gridfiles::convert::{Contents, Input};
use gridfiles::{Format, mapfile, mgs, rawarray};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::support::{Sample, convert, npy_data, testdata};

fn folder() -> PathBuf {
    env::var_os("GRIDFILES_OUTSIDE")
        .map_or_else(|| testdata().join("../../shared/outside"), PathBuf::from)
}

fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes)
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect()
}

/// What can be said of a file, under the keys that `expected.json` has.
fn facts(sample: &Sample) -> Value {
    let mut facts = match sample.input().summary().unwrap().contents {
        Contents::Graph { vertices, edges } => {
            let lines = convert(&sample.input(), Format::Edges, |options| {
                options.lossy = true
            });
            json!({ "vertices": vertices, "edges": edges, "sha256": sha256(&lines) })
        }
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
        other => panic!("it holds {other:?}"),
    };
    if let Ok(graph) = mgs::Graph::parse(&sample.bytes) {
        let csr = graph.to_csr::<u32>().unwrap();
        require_same_by_every_route(&graph, &csr);
        facts["max_out_degree"] = json!(csr.lists().map(|(_, children)| children.len()).max());
        facts["self_loops"] = json!(
            csr.lists()
                .filter(|(vertex, children)| children.contains(vertex))
                .count()
        );
    }
    if let Ok(map) = mapfile::Map::parse(&sample.bytes) {
        facts["kind"] = json!(map.kind().to_string());
        facts["description"] = json!(map.description());
        facts["flags"] = map.flags().iter().map(ToString::to_string).collect();
        facts["algorithm"] = json!(map.algorithm().map(ToString::to_string));
    }
    facts
}

fn require_same_by_every_route(graph: &mgs::Graph<'_>, csr: &mgs::Csr) {
    let index = graph.compact_index().unwrap();
    let mut reader = index.reader::<u32>().unwrap();
    for vertex in (1..=csr.vertex_count() as u32).rev().step_by(7) {
        assert_eq!(
            reader.neighbors(vertex).unwrap(),
            csr.neighbors(vertex).unwrap()
        );
    }
    for parts in graph
        .split_by_chunks(3)
        .into_iter()
        .chain([graph.split(3).unwrap()])
    {
        let mut expected = csr.lists();
        for part in parts {
            let mut lists = graph.lists_in::<u32>(&part).unwrap();
            while let Some(list) = lists.next_list().unwrap() {
                assert_eq!(Some(list), expected.next());
            }
        }
        assert_eq!(expected.next(), None);
    }
}

/// Compares the files of `folder` with its `expected.json`, and returns how many there were.
fn compare(folder: &Path) -> usize {
    let expected = fs::read(folder.join("expected.json")).unwrap();
    let files: serde_json::Map<String, Value> = serde_json::from_slice(&expected).unwrap();
    for (name, expected) in &files {
        let sample = Sample::read(&folder.join(name));
        let signed = Some(sample.format).filter(|&format| format != Format::Cfl);
        assert_eq!(Format::detect(&sample.bytes), signed, "{name}");
        let warnings = sample.input().validate().map_err(|error| error.to_string());
        assert_eq!(warnings, Ok(Vec::new()), "{name}");
        let found = facts(&sample);
        // The hash covers the first values too, and the other two keys are remarks.
        for (key, value) in expected
            .as_object()
            .unwrap()
            .iter()
            .filter(|(key, _)| !["first", "written", "reference"].contains(&key.as_str()))
        {
            assert_eq!(&found[key], value, "{key} of {name}");
        }
    }
    files.len()
}

#[rstest::rstest]
#[case::arrays_and_command_streams(".", 38)]
#[case::other_mgs_codecs("mgs-codecs", 11)]
#[case::adjacently("mgs-reference", 136)]
#[case::rawarray_jl("rawarray-julia", 44)]
#[case::maps("map", 4)]
#[case::bart("bart", 14)]
#[ignore = "needs other programs' files"]
fn files_have_their_expected_values(#[case] directory: &str, #[case] count: usize) {
    let folder = folder();
    assert_eq!(compare(&folder.join(directory)), count);
}

#[test]
#[ignore = "needs other programs' files"]
fn our_command_streams_are_smaller_than_the_published_ones() {
    let folder = folder();
    for (name, bound_at_512) in [("Cit-HepPh.mgz", 526_000), ("cnr-2000.mgz", 833_000)] {
        let published = Sample::read(&folder.join("mgs").join(name));
        let plain = convert(&published.input(), Format::Mgs, |_| {});
        for (window, bound) in [(64, published.bytes.len()), (512, bound_at_512)] {
            let ours = convert(&published.input(), Format::Mgz, |options| {
                options.window = mgs::Window::new(window)
            });
            assert!(
                ours.len() < bound,
                "{name} at window {window} takes {} bytes",
                ours.len()
            );
            assert!(
                convert(&Input::new(&ours, Format::Mgz), Format::Mgs, |_| {}) == plain,
                "{name} at window {window}"
            );
        }
    }
}

#[rstest::rstest]
#[case("Cit-HepPh.mgz", None, 8.65)]
#[case("cnr-2000.mgz", None, 1.65)]
#[case("cnr-2000.mgz", Some(16_384), 1.62)]
#[ignore = "needs other programs' files"]
fn our_range_coded_files_are_smaller_than_the_best_published(
    #[case] name: &str,
    #[case] chunk_len: Option<u32>,
    #[case] bits_an_edge: f64,
) {
    let published = Sample::read(&folder().join("mgs").join(name));
    let ours = convert(&published.input(), Format::Mgz, |options| {
        options.mgs_version = Some(mgs::Version::V3_3);
        options.window = mgs::Window::new(512);
        options.chunk_len = chunk_len.and_then(std::num::NonZeroU32::new);
    });
    let load = |bytes| mgs::Graph::parse(bytes).unwrap().to_csr::<u32>().unwrap();
    let csr = load(&published.bytes);
    assert!(load(&ours) == csr);
    let found = ours.len() as f64 * 8.0 / csr.edge_count() as f64;
    assert!(found < bits_an_edge, "{found} bits an edge");
}

#[test]
#[ignore = "needs other programs' files"]
fn our_plain_files_are_those_of_another_encoder() {
    let folder = folder();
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
