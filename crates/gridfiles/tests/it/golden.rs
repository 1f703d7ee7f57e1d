//! The files that `gen-fixtures` writes. The values here are spelled out, so they do not follow
//! the generator.

use gridfiles::Format;
use rstest::rstest;

use crate::support::{Sample, to_text};

const VOLUME: &str =
    "[[[-12,-6,0,6],[-10,-4,2,8],[-8,-2,4,10]],[[-11,-5,1,7],[-9,-3,3,9],[-7,-1,5,11]]]";
const SITE: &str = "1:2,3,4,5,6,7,12 2:1,3,4,5,6,7,12 3:1,2,4,5,6,7,9,12 5:1,9,12 6:6 7:1,2,8,9,10,11 8:1,2,8,9,10,11 9:4 10:3,11";

fn json(name: &str) -> String {
    to_text(&Sample::golden(name).input(), Format::Json).replace('\n', "")
}

#[rstest]
#[case("rawarray/volume.ra", VOLUME)]
#[case("rawarray/big-endian.ra", VOLUME)]
#[case("exchange/volume.npy", VOLUME)]
#[case("rawarray/metadata.ra", r#"[0.1,-0.0,"Infinity","NaN",1e-300]"#)]
#[case(
    "rawarray/leb128.ra",
    "[0,-1,624485,-9223372036854775808,9223372036854775807]"
)]
#[case("rawarray/bool.ra", "[true,false,false,true]")]
#[case("rawarray/uint128.ra", "[1,340282366920938463463374607431768211455]")]
#[case("rawarray/float16.ra", "[1.0,0.1,65500.0]")]
#[case("rawarray/bfloat16.ra", "[1.0,-2.5]")]
#[case("rawarray/scalar.ra", "2.5")]
#[case("rawarray/empty.ra", "[]")]
#[case("mtrx/grid.mtrx", "[[1.0,2.5,-3.0],[0.1,5.0,6.0]]")]
#[case("mtrx/scalar.mtrx", "-2")]
#[case("mtrx/packed.mtrx", "[0,1,2048,4094,4095]")]
#[case(
    "mtrx/types.mtrx",
    r#"[{"field_0":"=1","field_1":"abc","field_2":42,"field_3":123456789012345678901,"field_4":1.5,"field_5":"0xabc0"}]"#
)]
fn an_array_has_its_values(#[case] name: &str, #[case] expected: &str) {
    assert_eq!(json(name), expected);
}

#[test]
fn encoded_arrays_have_their_values() {
    assert_eq!(
        json("rawarray/lz4.ra"),
        format!("[{}]", ["[0,0,1,1,2,2,3,3]"; 8].join(","))
    );
    let bits = Sample::golden("rawarray/bits.ra");
    let flags = gridfiles::rawarray::Array::parse(&bits.bytes)
        .unwrap()
        .to_vec::<bool>()
        .unwrap();
    assert_eq!(flags, [true, false, false].repeat(24)[..70]);
}

#[rstest]
fn counts_and_distances_have_their_values(
    #[values("uint8", "uint16", "uint32", "uint64", "float32", "float64")] dtype: &str,
) {
    for kind in ["dense", "sparse"] {
        assert_eq!(
            json(&format!("mmg/{kind}-{dtype}.mm-repr")).replace(".0", ""),
            "[[[0,3,0],[0,7,1]],[[2,0,0],[0,0,255]]]"
        );
    }
    assert_eq!(
        json(&format!("mmg/{dtype}.mm-dist")).replace(".0", ""),
        "[[0,1,2,3],[1,0,12,13],[2,12,0,23],[3,13,23,0]]"
    );
}

#[test]
fn every_layout_of_the_site_has_its_edges() {
    let lists = SITE.split(' ').filter_map(|list| list.split_once(':'));
    let expected: String = lists
        .flat_map(|(from, targets)| targets.split(',').map(move |to| format!("{from}\t{to}\n")))
        .collect();
    let layouts: Vec<Sample> = Sample::all_golden()
        .into_iter()
        .filter(|sample| sample.name.starts_with("site"))
        .collect();
    assert_eq!(layouts.len(), 12);
    for sample in layouts {
        assert_eq!(
            to_text(&sample.input(), Format::Edges),
            expected,
            "{}",
            sample.name
        );
    }
}

#[rstest]
#[case("huffman.mgz", "1:2 1:3 3:1")]
#[case("2016.mgs", "1:2 1:3 3:1")]
#[case("2016-huffman.mgz", "1:2 1:3 3:1")]
#[case(
    "bg.mgz",
    "1:2 1:3 1:5 1:7 1:8 1:11 2:1 2:12 4:1 4:4 4:12 5:3 5:5 5:6 5:7"
)]
#[case(
    "split.mgz",
    "1:2 1:3 1:5 1:7 1:8 1:11 2:1 2:12 4:2 4:4 4:6 4:8 4:9 5:2 5:3 5:5 5:7 5:8 5:11"
)]
#[case("cg.mgz", "1:2 1:3 1:5 2:1 2:3 3:3 3:4 3:5 4:4 4:5 5:3 5:4")]
fn the_layouts_that_are_only_read_have_their_edges(#[case] name: &str, #[case] expected: &str) {
    let sample = Sample::golden(&format!("mgs/reference-{name}"));
    let edges = to_text(&sample.input(), Format::Edges);
    assert_eq!(
        edges.trim_end().replace('\t', ":").replace('\n', " "),
        expected
    );
}

#[test]
fn both_kinds_of_the_town_are_one_map() {
    assert_eq!(json("mapfile/town-nv.map"), json("mapfile/town-matrix.map"));
    assert!(
        json("mapfile/town-nv.map")
            .contains(r#"{"source":"Mill","target":"Café","weight":-1,"name":"downhill"}"#)
    );
}

#[test]
fn content_tells_the_format_wherever_there_is_a_signature() {
    for Sample {
        name,
        format,
        bytes,
        ..
    } in Sample::all_golden()
    {
        let has_signature = !matches!(
            format,
            Format::MgsPair | Format::Csv | Format::Tsv | Format::Edges
        );
        assert_eq!(
            Format::detect(&bytes),
            has_signature.then_some(format),
            "{name}"
        );
    }
}

#[test]
fn every_alignment_gives_the_same_result() {
    let digest =
        |input: gridfiles::convert::Input<'_>| (input.summary().unwrap(), input.excerpt(200).ok());
    for sample in Sample::all_golden()
        .into_iter()
        .filter(|sample| sample.format != Format::MgsPair)
    {
        let expected = digest(sample.input());
        for shift in 1..16 {
            let shifted = [&vec![0; shift][..], &sample.bytes].concat();
            assert_eq!(
                digest(gridfiles::convert::Input::new(
                    &shifted[shift..],
                    sample.format
                )),
                expected,
                "{}",
                sample.name
            );
        }
    }
}
