//! Files that a release wrote must open, whole, in every later one.
//!
//! Each file in `testdata/released` is named for the commit that wrote it, and is never written
//! again. So a change that a reader and its writer make together, which every round trip survives,
//! fails here.

use std::fs;

use gridfiles::convert::{Contents, DType};
use gridfiles::mapfile::{self, Flag, Kind, Map};
use gridfiles::mgs::{self, Direction, Scheme, Version, Window};
use gridfiles::{ByteOrder, Format, iff_mtrx, mmg_formats, rawarray};
use rstest::rstest;

use crate::support::{Sample, testdata, to_text};

const TABLE: &str = "[[1,-2,300,300,300,300],[-32768,32767,300,300,300,300]]";

/// The lists that are not empty. Ids take two bytes, and there are runs and lists to copy.
const LISTS: [(u64, &[u64]); 7] = [
    (1, &[2, 3, 4, 5, 6, 9, 12, 15, 300]),
    (2, &[1, 3, 4, 5, 6, 9, 12, 15, 300]),
    (3, &[2, 4, 9, 12, 15, 40]),
    (5, &[5]),
    (6, &[20, 21, 22, 23, 24, 25, 256]),
    (7, &[20, 21, 22, 23, 24, 25, 256]),
    (256, &[1, 255]),
];

/// Opens a file, which must be recognised and pass a full check without a warning.
fn open(name: &str) -> Sample {
    let sample = Sample::read(&testdata().join("released").join(name));
    let has_signature = !matches!(
        sample.format,
        Format::MgsPair | Format::Cfl | Format::Csv | Format::Tsv | Format::Edges
    );
    assert_eq!(
        Format::detect(&sample.bytes),
        has_signature.then_some(sample.format)
    );
    assert_eq!(sample.input().validate().unwrap(), []);
    sample
}

fn contents(sample: &Sample) -> Contents {
    sample.input().summary().unwrap().contents
}

fn json(sample: &Sample) -> String {
    to_text(&sample.input(), Format::Json).replace('\n', "")
}

/// A JSON list of `count` copies of `items`.
fn repeated(items: &str, count: usize) -> String {
    format!("[{}]", vec![items; count].join(","))
}

fn assert_has_the_lists(sample: &Sample, vertices: u64) {
    let mut expected = String::new();
    for (source, targets) in LISTS {
        for target in targets {
            expected += &format!("{source}\t{target}\n");
        }
    }
    assert_eq!(to_text(&sample.input(), Format::Edges), expected);
    assert_eq!(
        contents(sample),
        Contents::Graph {
            vertices,
            edges: Some(41)
        }
    );
}

#[test]
fn every_file_is_named_in_a_test() {
    let tests = include_str!("released.rs");
    for entry in fs::read_dir(testdata().join("released")).unwrap() {
        let mut path = entry.unwrap().path();
        for (second, first) in [("data", "index"), ("hdr", "cfl")] {
            if path.extension().unwrap() == second {
                path.set_extension(first);
            }
        }
        let name = path.file_name().unwrap().display();
        assert!(
            tests.contains(&format!("\"{name}\"")),
            "no test spells out {name}"
        );
    }
}

#[rstest]
#[case("c9eba46-plain.ra", DType::Int16)]
#[case("c9eba46-plain-big.ra", DType::Int16)]
#[case("c9eba46-leb128.ra", DType::Int16)]
#[case("c9eba46-array.mtrx", DType::Int16)]
#[case("c9eba46-array.npy", DType::Int16)]
#[case("c9eba46-array.csv", DType::Int64)]
#[case("c9eba46-array.tsv", DType::Int64)]
#[case("c9eba46-array.mtx", DType::Int64)]
fn the_table_has_its_values(#[case] name: &str, #[case] dtype: DType) {
    let sample = open(name);
    assert_eq!(
        contents(&sample),
        Contents::Array {
            dtype,
            shape: vec![2, 6]
        }
    );
    assert_eq!(json(&sample), TABLE);
}

#[rstest]
#[case("c9eba46-plain.ra", rawarray::Codec::Plain, ByteOrder::Little)]
#[case("c9eba46-plain-big.ra", rawarray::Codec::Plain, ByteOrder::Big)]
#[case("c9eba46-lz4.ra", rawarray::Codec::Lz4, ByteOrder::Little)]
#[case("c9eba46-lz4-big.ra", rawarray::Codec::Lz4, ByteOrder::Big)]
#[case("c9eba46-leb128.ra", rawarray::Codec::Leb128, ByteOrder::Little)]
#[case("c9eba46-bits.ra", rawarray::Codec::Bits, ByteOrder::Little)]
fn a_rawarray_has_its_encoding(
    #[case] name: &str,
    #[case] codec: rawarray::Codec,
    #[case] byte_order: ByteOrder,
) {
    let sample = open(name);
    let array = rawarray::Array::parse(&sample.bytes).unwrap();
    assert_eq!(array.codec(), codec);
    assert_eq!(array.header().byte_order(), byte_order);
    assert_eq!(array.metadata(), b"");
}

#[rstest]
fn an_lz4_block_has_its_values(#[values("c9eba46-lz4.ra", "c9eba46-lz4-big.ra")] name: &str) {
    let sample = open(name);
    assert_eq!(
        contents(&sample),
        Contents::Array {
            dtype: DType::Int16,
            shape: vec![20, 3]
        }
    );
    assert_eq!(json(&sample), repeated("[1,-2,300]", 20));
}

#[test]
fn packed_bits_have_their_values() {
    let sample = open("c9eba46-bits.ra");
    assert_eq!(
        json(&sample),
        repeated("[true,false,false],[false,true,true]", 11)
    );
}

#[test]
fn metadata_follows_the_values() {
    let sample = open("c9eba46-metadata.ra");
    let array = rawarray::Array::parse(&sample.bytes).unwrap();
    assert_eq!(array.dims(), [3]);
    assert_eq!(array.to_vec::<f64>().unwrap(), [0.1, -2.5, 1e300]);
    assert_eq!(array.metadata(), b"TE=30ms\r\n\0\xff");
}

#[rstest]
#[case("c9eba46-dense.mm-repr", None)]
#[case("c9eba46-sparse.mm-repr", Some(mmg_formats::ElementType::U8))]
fn counts_have_their_values(
    #[case] name: &str,
    #[case] key_type: Option<mmg_formats::ElementType>,
) {
    let sample = open(name);
    let repr = mmg_formats::Repr::parse(&sample.bytes).unwrap();
    assert_eq!(repr.header().key_type(), key_type);
    assert_eq!(repr.element_type(), mmg_formats::ElementType::U16);
    assert_eq!(json(&sample), "[[[0,5,0],[0,0,65535]],[[258,0,0],[0,1,0]]]");
}

#[test]
fn distances_have_their_values() {
    let sample = open("c9eba46-distances.mm-dist");
    let dist = mmg_formats::Dist::parse(&sample.bytes).unwrap();
    let square = [
        [0.0, 0.5, 2.0, 3.0],
        [0.5, 0.0, 12.0, 13.25],
        [2.0, 12.0, 0.0, 23.0],
        [3.0, 13.25, 23.0, 0.0],
    ];
    assert_eq!(dist.to_square::<f32>().unwrap(), square.concat());
}

#[rstest]
#[case("c9eba46-nv.map", Kind::Nv, mapfile::Version::V2)]
#[case("c9eba46-matrix.map", Kind::Matrix, mapfile::Version::V2)]
#[case("2c5e7af-nv-3.map", Kind::Nv, mapfile::Version::V3)]
#[case("2c5e7af-matrix-3.map", Kind::Matrix, mapfile::Version::V3)]
fn a_map_has_all_its_parts(
    #[case] name: &str,
    #[case] kind: Kind,
    #[case] version: mapfile::Version,
) {
    let sample = open(name);
    let map = Map::parse(&sample.bytes).unwrap();
    assert_eq!(map.kind(), kind);
    assert_eq!(map.version(), version);
    if version == mapfile::Version::V3 {
        assert_eq!(
            map.flags(),
            [Flag::ALWAYS, Flag::NEGATIVE_WEIGHT, Flag::LOOP]
        );
    }
    assert_eq!(map.description(), Some("A walk to the sea"));

    let nodes: Vec<&str> = map.nodes().map(|(_, name)| name).collect();
    assert_eq!(nodes, ["Gate", "Höhe", "Pier", "Isle"]);
    assert_eq!(map.endpoints(), (map.node("Gate"), map.node("Pier")));

    let mut edges = Vec::new();
    for edge in map.edges() {
        let from = map.name(edge.from()).unwrap();
        let to = map.name(edge.to()).unwrap();
        edges.push((edge.name().unwrap(), from, to, edge.weight()));
    }
    let expected = [
        ("up", "Gate", "Höhe", 7),
        ("flat", "Gate", "Pier", 0),
        ("down", "Höhe", "Pier", -2147483647),
        ("round", "Pier", "Pier", 3),
    ];
    assert_eq!(edges, expected);
}

fn stream(window: usize) -> mgs::Codec {
    mgs::Codec::CommandStream(Window::new(window).unwrap())
}

#[rstest]
#[case(
    "c9eba46-3.0-lists.mgs",
    Version::V3_0,
    Scheme::Lists,
    mgs::Codec::Plain
)]
#[case(
    "c9eba46-3.0-short.mgs",
    Version::V3_0,
    Scheme::Lists,
    mgs::Codec::Plain
)]
#[case(
    "c9eba46-3.0-index.mgs",
    Version::V3_0,
    Scheme::Index,
    mgs::Codec::Plain
)]
#[case(
    "c9eba46-3.1-lists.mgs",
    Version::V3_1,
    Scheme::Lists,
    mgs::Codec::Plain
)]
#[case(
    "c9eba46-3.1-index.mgs",
    Version::V3_1,
    Scheme::Index,
    mgs::Codec::Plain
)]
#[case(
    "c9eba46-3.2-lists.mgs",
    Version::V3_2,
    Scheme::Lists,
    mgs::Codec::Plain
)]
#[case(
    "c9eba46-3.2-index.mgs",
    Version::V3_2,
    Scheme::Index,
    mgs::Codec::Plain
)]
#[case(
    "c9eba46-huf1-lists.mgs",
    Version::V3_0,
    Scheme::Lists,
    mgs::Codec::Huffman
)]
#[case(
    "c9eba46-huf1-index.mgs",
    Version::V3_0,
    Scheme::Index,
    mgs::Codec::Huffman
)]
#[case(
    "2c5e7af-3.1-lists.mgs",
    Version::V3_1,
    Scheme::Lists,
    mgs::Codec::Plain
)]
#[case(
    "2c5e7af-3.1-index.mgs",
    Version::V3_1,
    Scheme::Index,
    mgs::Codec::Plain
)]
#[case("2c5e7af-stream.mgz", Version::V3_2, Scheme::Lists, stream(64))]
#[case("c9eba46-stream.mgz", Version::V3_2, Scheme::Lists, stream(64))]
#[case("c9eba46-stream-4.mgz", Version::V3_2, Scheme::Lists, stream(4))]
fn a_graph_has_its_layout_and_its_lists(
    #[case] name: &str,
    #[case] version: Version,
    #[case] scheme: Scheme,
    #[case] codec: mgs::Codec,
) {
    let sample = open(name);
    let graph = mgs::Graph::parse(&sample.bytes).unwrap();
    assert_eq!(graph.header().version(), version);
    assert_eq!(graph.header().scheme(), scheme);
    assert_eq!(graph.header().codec(), codec);
    assert_eq!(graph.header().direction(), Direction::Directed);
    assert_has_the_lists(&sample, 300);
}

/// Version 1 stores ids, so it has only the vertices that have an edge.
#[rstest]
#[case("c9eba46-v1.index", Version::V1, 20)]
#[case("c9eba46-v2.index", Version::V2, 300)]
fn a_pair_has_its_layout_and_its_lists(
    #[case] name: &str,
    #[case] version: Version,
    #[case] vertices: u64,
) {
    let sample = open(name);
    let graph = mgs::Graph::parse_pair(
        &sample.bytes,
        &sample.pair_data,
        mgs::Hints::default(),
        mgs::Limits::default(),
    )
    .unwrap();
    assert_eq!(graph.header().version(), version);
    assert_eq!(graph.header().id_width().get(), 2);
    assert_has_the_lists(&sample, vertices);
}

#[rstest]
#[case("c9eba46-graph.edges", 20)]
#[case("c9eba46-graph.mtx", 300)]
fn a_graph_in_text_has_its_lists(#[case] name: &str, #[case] vertices: u64) {
    assert_has_the_lists(&open(name), vertices);
}

#[rstest]
#[case("c9eba46-undirected-3.0.mgs")]
#[case("c9eba46-undirected-3.2.mgs")]
#[case("c9eba46-undirected-huf1.mgs")]
#[case("c9eba46-undirected-stream.mgz")]
#[case("2c5e7af-undirected-3.0.mgs")]
#[case("2c5e7af-undirected-3.1.mgs")]
#[case("2c5e7af-undirected-3.2.mgs")]
#[case("2c5e7af-undirected-huf1.mgs")]
#[case("2c5e7af-undirected-stream.mgz")]
#[case("e51ddc7-undirected-3.3.mgz")]
fn an_undirected_graph_has_each_edge_at_both_ends(#[case] name: &str) {
    let sample = open(name);
    let graph = mgs::Graph::parse(&sample.bytes).unwrap();
    assert_eq!(graph.header().direction(), Direction::Undirected);
    assert_eq!(graph.edge_count().unwrap(), 4);

    let csr = graph.to_csr::<u32>().unwrap();
    let lists: Vec<&[u32]> = csr.lists().map(|(_, children)| children).collect();
    assert_eq!(lists, [&[2, 4][..], &[1, 4], &[], &[1, 2, 4], &[]]);
}

#[rstest]
fn records_have_their_column_names_and_values(
    #[values("c9eba46-records.mtrx", "c9eba46-records.csv")] name: &str,
) {
    let expected = concat!(
        r#"[{"station":"Süd","depth, m":1.5,"count":-3},"#,
        r#"{"station":"=A1","depth, m":-0.25,"count":70000}]"#,
    );
    assert_eq!(json(&open(name)), expected);
}

#[test]
fn mtrx_records_have_their_types() {
    let sample = open("c9eba46-records.mtrx");
    let matrix = iff_mtrx::Matrix::parse(&sample.bytes).unwrap();
    assert_eq!(
        matrix.get(&[0, 0]).unwrap(),
        iff_mtrx::Value::Text("Süd".to_owned())
    );
    assert_eq!(matrix.get(&[0, 1]).unwrap(), iff_mtrx::Value::Double(1.5));
    assert_eq!(matrix.get(&[0, 2]).unwrap(), iff_mtrx::Value::Signed(-3));
}

#[rstest]
#[case("2c5e7af-undirected.edges", &[1, 2, 0, 2, 0, 1, 2])]
#[case("2c5e7af-undirected.mtx", &[1, 3, 0, 3, 0, 1, 3])]
fn an_undirected_graph_in_text_stays_undirected(#[case] name: &str, #[case] targets: &[u64]) {
    let graph = open(name).input().graph().unwrap();
    assert!(!graph.is_directed());
    assert_eq!(graph.targets(), targets);
}

#[test]
fn quoted_names_come_back_as_they_were() {
    let graph = open("2c5e7af-named.edges").input().graph().unwrap();
    assert_eq!(graph.names().unwrap(), ["#a", "b c", "7"]);
    assert_eq!(graph.offsets(), [0, 1, 2, 2]);
    assert_eq!(graph.targets(), [1, 2]);
}

#[test]
fn a_bart_array_has_its_values() {
    let expected = "[[[1.0,2.0],[0.0,-0.5],[3.0,0.0]],[[4.0,0.0],[0.0,0.0],[-6.25,1.0]]]";
    assert_eq!(json(&open("2c5e7af-array.cfl")), expected);
}

#[rstest]
#[case("2c5e7af-array.ra.gz", "c9eba46-plain.ra")]
#[case("2c5e7af-array.csv.gz", "c9eba46-array.csv")]
#[case("2c5e7af-graph.edges.gz", "c9eba46-graph.edges")]
fn a_gzipped_file_has_the_values_of_its_plain_twin(#[case] name: &str, #[case] twin: &str) {
    let file = gridfiles::open(testdata().join("released").join(name)).unwrap();
    assert_eq!(file.input().validate().unwrap(), []);
    let found = to_text(&file.input(), Format::Json).replace('\n', "");
    assert_eq!(found, json(&open(twin)));
}

#[rstest]
#[case("e51ddc7-3.3.mgz", None)]
#[case("e51ddc7-3.3-chunks.mgz", Some(4))]
fn a_range_coded_graph_has_its_lists(#[case] name: &str, #[case] chunk_len: Option<u32>) {
    let sample = open(name);
    let graph = mgs::Graph::parse(&sample.bytes).unwrap();
    assert_eq!(graph.header().version(), Version::V3_3);
    assert_eq!(graph.header().chunk_len().map(u32::from), chunk_len);
    assert_has_the_lists(&sample, 300);
}

#[test]
fn an_appended_array_has_its_frames_and_its_metadata() {
    let sample = open("e51ddc7-appended.ra");
    assert_eq!(json(&sample), "[[1,300,5],[-2,4,-32768]]");
    let array = rawarray::Array::parse(&sample.bytes).unwrap();
    assert_eq!(array.metadata(), b"TE=30ms");
}

#[rstest]
fn counts_that_were_written_in_frames_have_their_values(
    #[values("e51ddc7-appended.mm-repr", "e51ddc7-frames.mm-repr")] name: &str,
) {
    assert_eq!(json(&open(name)), "[[[1,0,258]],[[0,65535,7]]]");
}

#[rstest]
#[case("e51ddc7-named.phy", ["ash", "elm", "fir", "silver-birch"])]
#[case("e51ddc7-numbered.phy", ["1", "2", "3", "4"])]
#[case("e51ddc7-pairs.csv", ["ash", "elm", "fir", "silver-birch"])]
fn distances_in_text_have_their_names_and_values(#[case] name: &str, #[case] names: [&str; 4]) {
    let file = gridfiles::open(testdata().join("released").join(name)).unwrap();
    let mut phylip = Vec::new();
    file.input()
        .write(&mut phylip, Format::Phylip, &Default::default())
        .unwrap();
    let [a, b, c, d] = names;
    let expected = format!(
        "4 {a} 0.0 0.5 2.0 3.0 {b} 0.5 0.0 12.0 13.25 {c} 2.0 12.0 0.0 23.0 {d} 3.0 13.25 23.0 0.0"
    );
    let words: Vec<&str> = str::from_utf8(&phylip)
        .unwrap()
        .split_whitespace()
        .collect();
    assert_eq!(words.join(" "), expected);
}

#[test]
fn a_table_of_pairs_has_its_edges() {
    let edges = to_text(&open("e51ddc7-pairs.tsv").input(), Format::Edges);
    assert_eq!(
        edges,
        to_text(&open("c9eba46-graph.edges").input(), Format::Edges)
    );
}
