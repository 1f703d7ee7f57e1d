//! The peak of memory while a large or awkward input is read to its end.

use std::io;

use gridfiles_convert::{DataFile, Input, ReadOptions, Setting, WriteOptions};
use gridfiles_detect::Format;
use gridfiles_io::{FileBytes, Limits};
use rstest::rstest;

use crate::counting::{measure, run_alone};
use crate::{dist, plain_mgs, ra, repr};

#[rstest]
#[case::transposed(ra(1 << 14, 10 << 10), Format::RawArray, Format::Mtrx)]
#[case::expanded(dist(20_000), Format::MmDist, Format::Npy)]
#[case::sparsified(repr(160), Format::MmRepr, Format::MmRepr)]
#[case::walked(plain_mgs(160 << 20), Format::Mgs, Format::Edges)]
fn converting_160_mib_holds_half_of_that_at_most(
    #[case] bytes: FileBytes,
    #[case] from: Format,
    #[case] to: Format,
) {
    let _alone = run_alone();
    let mut options = WriteOptions::default();
    options.sparse = to == Format::MmRepr;
    let (outcome, usage) = measure(|| Input::new(&bytes, from).write(io::sink(), to, &options));
    outcome.unwrap();
    assert!(usage.peak < 80 << 20, "{} bytes", usage.peak);
}

/// As pairs of words, its edges would take 160 MiB.
#[rstest]
fn converting_160_mib_of_edges_sorts_within_the_limit(#[values(false, true)] undirected: bool) {
    const VERTICES: u64 = 1 << 20;
    const MAX_MEMORY: u64 = 64 << 20;
    let _alone = run_alone();
    let header = mgs::Header::new(VERTICES);
    let mut writer = mgs::Writer::new(Vec::new(), &header).unwrap();
    for vertex in 1..=VERTICES {
        let children: [u64; 10] =
            std::array::from_fn(|index| vertex * (2 * index as u64 + 3) % VERTICES + 1);
        writer.write(&children).unwrap();
    }
    let bytes = writer.finish().unwrap();

    let mut read = ReadOptions::default().with_max_memory(MAX_MEMORY);
    read.limits = Limits::default().with_max_threads(4);
    read.undirected = undirected;
    let mut write = WriteOptions::default();
    write.transpose = true;
    let input = Input::new(&bytes, Format::Mgs).with_options(read);
    let (outcome, usage) = measure(|| input.write(io::sink(), Format::Mgs, &write));
    outcome.unwrap();
    assert!(usage.peak < MAX_MEMORY as usize, "{} bytes", usage.peak);
}

fn gzip(text: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    io::Write::write_all(&mut encoder, text).unwrap();
    encoder.finish().unwrap()
}

fn within_64_mib(stored: &[u8], format: Format) -> DataFile {
    let mut options = ReadOptions::default().with_max_memory(64 << 20);
    options.format = Some(format);
    DataFile::from_reader(stored, &options).unwrap()
}

#[rstest]
fn a_small_file_with_a_very_wide_row_is_refused(
    #[values(",", ";", " ")] delimiter: &str,
    #[values("", "1,2\n3,4\n")] rows_above: &str,
) {
    let _alone = run_alone();
    let row = format!("1{delimiter}").repeat(4 << 20) + "1\n";
    let text = rows_above.replace(',', delimiter) + &row;
    let file = within_64_mib(&gzip(text.as_bytes()), Format::Csv);
    let (outcome, usage) = measure(|| file.input().summary());
    let error = outcome.unwrap_err();
    assert_eq!(error.setting(), Some(Setting::MaxMemory), "{error}");
    assert!(usage.peak < 100 << 20, "{} bytes", usage.peak);
}

#[test]
fn a_table_of_all_11_mers_is_within_the_default_limits() {
    let _alone = run_alone();
    let row = "0,".repeat((1 << 22) - 1) + "7\n";
    let mut options = ReadOptions::default();
    options.format = Some(Format::Csv);
    let file = DataFile::from_reader(&gzip(row.repeat(2).as_bytes())[..], &options).unwrap();
    let array = file.array().unwrap();
    assert_eq!(array.shape(), [2, 1 << 22]);
    assert_eq!(array.to_vec::<u8>().unwrap().last(), Some(&7));
}

#[test]
fn millions_of_columns_that_are_only_declared_are_refused() {
    let _alone = run_alone();
    let chunk = |id: &[u8], data: &[u8]| [id, &(data.len() as u32).to_be_bytes(), data].concat();
    let count = |id: &[u8], count: u32| chunk(id, &count.to_be_bytes());
    let bytes = [count(b"ELEM", 2_000_000), chunk(b"DTYP", &[0, 8, 0, 0])].concat();
    let row = [count(b"FLDS", 1), chunk(b"ARRY", &bytes)].concat();
    let rows = [count(b"ELEM", 0), chunk(b"STRU", &row)].concat();
    let form = [b"MTRX".to_vec(), chunk(b"ARRY", &rows), chunk(b"BODY", &[])].concat();
    let file = chunk(b"FORM", &form);
    let (outcome, usage) = measure(|| Input::new(&file, Format::Mtrx).records());
    assert_eq!(outcome.unwrap_err().setting(), Some(Setting::MaxMemory));
    assert!(usage.peak < 1 << 20, "{} bytes", usage.peak);
}

/// The last target of the second file differs.
#[rstest]
#[case::one_edge_repeated(|_| 2)]
#[case::star(|index| index * 7919 % 1_500_007 + 2)]
fn comparing_the_edges_of_a_hub_stays_within_the_limit(#[case] target: fn(u64) -> u64) {
    let _alone = run_alone();
    let mut text: String = (0..1_500_000)
        .map(|index| format!("1 {}\n", target(index)))
        .collect();
    let one = within_64_mib(format!("{text}1 1\n").as_bytes(), Format::Edges);
    text += &format!("1 {}\n", target(0));
    let other = within_64_mib(text.as_bytes(), Format::Edges);
    let (outcome, usage) = measure(|| one.input().diff(&other.input(), 0.0));
    let difference = outcome.unwrap();
    assert_eq!(difference.differing, 2);
    assert_eq!(difference.compared, Some(1_500_002));
    assert!(usage.peak < 64 << 20, "{} bytes", usage.peak);
}

/// A command stream in which the first `full` of 30,000 vertices each link to all.
fn long_lists(full: usize) -> Vec<u8> {
    let all: Vec<u32> = (1..=30_000).collect();
    let codec = mgs::Codec::CommandStream(mgs::Window::new(512).unwrap());
    let header = mgs::Header::new(30_000).with_codec(codec);
    // A short reach makes this quick.
    let limits = Limits::default().with_max_memory(1 << 20);
    let mut writer = mgs::Writer::new(Vec::new(), &header)
        .unwrap()
        .with_limits(limits);
    for vertex in 0..30_000 {
        writer
            .write(if vertex < full { &all[..] } else { &[] })
            .unwrap();
    }
    writer.finish().unwrap()
}

#[test]
fn a_command_stream_past_the_limit_is_refused_before_its_window_is_full() {
    let _alone = run_alone();
    let bytes = long_lists(600);
    let mut options = ReadOptions::default();
    options.limits = Limits::default().with_max_bytes(140_000_000);
    let input = Input::new(&bytes, Format::Mgz).with_options(options);
    let (outcome, usage) = measure(|| input.validate());
    assert_eq!(outcome.unwrap_err().setting(), Some(Setting::MaxBytes));
    assert!(usage.peak < 40 << 20, "{} bytes", usage.peak);
}

#[rstest]
fn long_lists_are_compressed_within_the_limit(
    #[values(mgs::Version::V3_2, mgs::Version::V3_3)] version: mgs::Version,
) {
    let _alone = run_alone();
    let file = within_64_mib(&long_lists(200), Format::Mgz);
    let mut options = WriteOptions::default();
    options.mgs_version = Some(version);
    options.window = mgs::Window::new(512);
    let (outcome, usage) = measure(|| file.input().write(io::sink(), Format::Mgz, &options));
    outcome.unwrap();
    assert!(usage.peak < 64 << 20, "{} bytes", usage.peak);
}
