//! Every cut and every change of one byte of each golden file gives a value or an error.

use std::panic::catch_unwind;

use gridfiles::convert::Contents;
use gridfiles::{Format, rawarray};
use rstest::rstest;

use crate::exercise::{exercise, read};
use crate::support::Sample;

/// The one large file is a header and plain floats, of which any bytes are valid.
const LARGE_BYTES: usize = 4096;
const HEADER_BYTES: usize = 68;

/// Only every so many damages are tried, where an emulator would take hours for all.
fn stride() -> usize {
    std::env::var("GRIDFILES_DAMAGE_STRIDE").map_or(1, |stride| stride.parse().unwrap())
}

/// Each file in `format`, as [`exercise`] takes it.
fn samples(format: Format) -> Vec<(Sample, Vec<u8>)> {
    let samples = Sample::all_golden()
        .into_iter()
        .filter(|sample| sample.format == format);
    let joined = |sample: &Sample| match format {
        Format::MgsPair => [
            &[sample.bytes.len() as u8][..],
            &sample.bytes,
            &sample.pair_data,
        ]
        .concat(),
        _ => sample.bytes.clone(),
    };
    let samples: Vec<_> = samples
        .map(|sample| (sample.clone(), joined(&sample)))
        .collect();
    assert!(!samples.is_empty());
    samples
}

fn is_valid(
    sample: &Sample,
    bytes: &[u8],
    test: fn(Format, &[u8]) -> bool,
    damage: impl Fn() -> String,
) -> bool {
    catch_unwind(|| test(sample.format, bytes))
        .unwrap_or_else(|_| panic!("{} {}", sample.name, damage()))
}

/// Whether the format leaves no trace of this cut.
fn is_undetectable(sample: &Sample, kept: &[u8]) -> bool {
    let lost = &sample.bytes[kept.len().min(sample.bytes.len())..];
    let lines = |bytes: &[u8]| {
        bytes
            .split(|&byte| byte == b'\n')
            .filter(|line| !line.is_empty())
            .count()
    };
    match sample.format {
        Format::RawArray => {
            lost.len()
                <= rawarray::Array::parse(&sample.bytes)
                    .unwrap()
                    .metadata()
                    .len()
        }
        // As in a pair, the last list runs to the end of the file.
        Format::Mgs if sample.name == "reference-2016.mgs" => lost.len() == 1,
        // Plain scheme 0 may stop after any terminator.
        Format::Mgs => {
            let header = gridfiles::mgs::Header::read(&sample.bytes[..]).unwrap();
            let may_stop = (header.codec(), header.scheme()) == Default::default();
            may_stop && (kept.len() == 12 || (kept.len() > 12 && kept.ends_with(&[0])))
        }
        // Only a pad byte may be missing.
        Format::Mtrx => {
            lost == [0] && ["list.mtrx", "catalog.mtrx"].contains(&sample.name.as_str())
        }
        // The lines after the edges are optional, and a last word may be cut short.
        Format::Map => {
            let optional = if sample.bytes.starts_with(b"v3") {
                3
            } else {
                2
            };
            lines(kept) + optional >= lines(&sample.bytes)
        }
        Format::MatrixMarket => lines(kept) == lines(&sample.bytes),
        // Nothing says how long these are; a pair's last list runs to the end of its data.
        Format::Csv | Format::Tsv | Format::Edges | Format::MgsPair => true,
        _ => false,
    }
}

#[rstest]
fn every_cut_and_change_gives_a_value_or_an_error(
    #[values(
        "ra", "mm-repr", "mm-dist", "map", "mgs", "mgz", "index", "mtrx", "npy", "csv", "tsv",
        "mtx", "edges"
    )]
    format: Format,
) {
    for (sample, mut bytes) in samples(format) {
        assert!(
            is_valid(&sample, &bytes, exercise, || "whole".to_owned()),
            "{}",
            sample.name
        );
        for len in (0..bytes.len()).step_by(stride()) {
            // Converting what is left of the large file is slow, so that is done for few lengths.
            let converts = len < LARGE_BYTES / 4 || len.is_multiple_of(LARGE_BYTES - 1);
            let test = if converts { exercise } else { read };
            let opens = is_valid(&sample, &bytes[..len], test, || format!("cut to {len}"));
            assert!(
                !opens || is_undetectable(&sample, &bytes[..len]),
                "{} opens when cut to {len}",
                sample.name
            );
        }
        let changed_len = if bytes.len() > LARGE_BYTES {
            HEADER_BYTES
        } else {
            bytes.len()
        };
        for change in (0..changed_len * 256).step_by(stride()) {
            let place = change / 256;
            let value = change as u8;
            let original = std::mem::replace(&mut bytes[place], value);
            // Conversions are the slow part, so they get the flips of one bit and the extremes.
            let converts = (value ^ original).is_power_of_two() || matches!(value, 0 | u8::MAX);
            is_valid(
                &sample,
                &bytes,
                if converts { exercise } else { read },
                || format!("with byte {place} set to {value}"),
            );
            bytes[place] = original;
        }
    }
}

#[test]
fn a_pair_whose_data_ends_before_its_last_list_is_refused() {
    let mut sample = Sample::golden("mgs/site-v2.index");
    assert_eq!(
        sample.input().summary().unwrap().contents,
        Contents::Graph {
            vertices: 12,
            edges: Some(41)
        }
    );
    while sample.pair_data.pop().is_some() {
        assert!(
            sample.input().validate().is_err(),
            "{} bytes",
            sample.pair_data.len()
        );
    }
}

#[test]
fn every_cut_and_change_of_a_bart_header_gives_a_value_or_an_error() {
    let header = b"# Dimensions\n2 1 \n# Files\n >a\n";
    let pair = |header: &[u8]| [&[header.len() as u8], header, &[7; 16]].concat();
    assert!(exercise(Format::Cfl, &pair(header)));
    for place in 0..header.len() {
        assert_eq!(exercise(Format::Cfl, &pair(&header[..place])), place > 13);
        for value in (0..=u8::MAX).step_by(stride()) {
            let mut changed = *header;
            changed[place] = value;
            exercise(Format::Cfl, &pair(&changed));
        }
    }
}

#[test]
fn an_empty_stack_of_vast_matrices_gives_a_value_or_an_error() {
    let words = [0, 2, 1, 0, 3, 0, 1 << 61, 1 << 40].map(u64::to_le_bytes);
    // The sum of the bytes chooses the conversions.
    for metadata in 0..6 {
        let file = [b"rawarray", words.as_flattened(), &[metadata]].concat();
        assert!(exercise(Format::RawArray, &file));
    }
}

#[rstest]
#[case::empty_label(Format::Csv, b",source,tht\n,0,21,4\n1,2,3,3\n2,3,1,2\n", true)]
#[case::vast_number(
    Format::Csv,
    b"a b\n0 2 2\n1 1 01\n1 1 1000000000000000000000000000000000000000\n1 2 0.25\n",
    false
)]
#[case::pair_of_one_point(Format::Csv, b"1,1,0\n", true)]
#[case::name_like_a_number(Format::Edges, b"a\t1,027\n", true)]
fn what_fuzzing_found_gives_a_value_or_an_error(
    #[case] format: Format,
    #[case] start: &[u8],
    #[case] is_valid: bool,
) {
    // The sum of the bytes chooses the conversions, and blank lines change only that.
    for count in 0..42 {
        let file = [start, &vec![b'\n'; count]].concat();
        assert_eq!(exercise(format, &file), is_valid);
    }
}
