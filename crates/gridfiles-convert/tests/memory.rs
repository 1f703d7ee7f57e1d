//! Large files, made cheaply as sparse ones, under an allocator that counts.
#![cfg(all(unix, target_pointer_width = "64"))]

mod counting;

use std::io;
use std::os::unix::fs::FileExt;

use gridfiles_convert::{DataFile, Input, ReadOptions, WriteOptions};
use gridfiles_detect::{Format, Setting};
use gridfiles_io::{FileBytes, Limits};
use rstest::rstest;

use crate::counting::{measure, run_alone};

const GIB: u64 = 1 << 30;

#[test]
fn the_counters_see_other_threads() {
    let _alone = run_alone();
    let allocate = || std::hint::black_box(vec![1u8; 8 << 20]).len();
    let (_, usage) = measure(|| std::thread::spawn(allocate).join());
    assert!(usage.peak > 7 << 20);
}

/// A header and `data_len` bytes, of which the first and the last are 7 and the others 0.
fn sparse_file(header: &[u8], data_len: u64) -> FileBytes {
    let (file, start) = (tempfile::tempfile().unwrap(), header.len() as u64);
    for (bytes, offset) in [(header, 0), (&[7], start), (&[7], start + data_len - 1)] {
        file.write_all_at(bytes, offset).unwrap();
    }
    // SAFETY: the file has no name, so nothing else can change it.
    unsafe { FileBytes::map_file(&file) }.unwrap()
}

fn words(start: &[u8], words: &[u64]) -> Vec<u8> {
    start
        .iter()
        .copied()
        .chain(words.iter().flat_map(|word| word.to_le_bytes()))
        .collect()
}

fn ra(rows: u64, columns: u64) -> FileBytes {
    sparse_file(
        &words(b"rawarray", &[0, 2, 1, rows * columns, 2, rows, columns]),
        rows * columns,
    )
}

fn repr(count: u64) -> FileBytes {
    sparse_file(
        &words(b"MMREPR\0\0\x03\0", &[count, 1 << 10, 1 << 10]),
        count << 20,
    )
}

fn dist(size: u64) -> FileBytes {
    sparse_file(&words(b"MMDIST\0\0", &[size]), size * (size - 1) / 2)
}

/// Four-byte ids, of which the first list has one and the others none.
fn plain_mgs(len: u64) -> FileBytes {
    let file = tempfile::tempfile().unwrap();
    file.write_all_at(b"MGS\x03\0\0\0\0\xFF\xFF\xFF\xFF\0\0\0\x07", 0)
        .unwrap();
    file.write_all_at(&[0, 0, 0, 7, 0, 0, 0, 0], 12 + len - 8)
        .unwrap();
    // SAFETY: the file has no name, so nothing else can change it.
    unsafe { FileBytes::map_file(&file) }.unwrap()
}

fn mtrx(len: u32) -> FileBytes {
    let [form, body] = [len + 44, len].map(u32::to_be_bytes);
    let header = [
        b"FORM",
        &form[..],
        b"MTRXARRY\0\0\0\x18ELEM\0\0\0\x04",
        &body,
        b"DTYP\0\0\0\x04\0\x08\0\0BODY",
        &body,
    ]
    .concat();
    sparse_file(&header, len.into())
}

type FirstValue = fn(&[u8]) -> io::Result<Option<u8>>;

#[rstest]
#[case::ra(ra(1 << 15, 1 << 15), (|bytes| Ok(rawarray::Array::parse(bytes)?.values()?.get(0))) as FirstValue)]
#[case::repr(repr(1 << 10), (|bytes| Ok(mmg_formats::Repr::parse(bytes)?.matrix(0)?.values()?.get(0))) as FirstValue)]
#[case::dist(dist(46_342), (|bytes| Ok(Some(mmg_formats::Dist::parse(bytes)?.get(1, 0)?))) as FirstValue)]
#[case::mgs(plain_mgs(GIB), (|bytes| Ok(mgs::Graph::parse(bytes)?.lists()?.next_list()?.map(|(_, list)| list[0] as u8))) as FirstValue)]
#[case::mtrx(mtrx(GIB as u32), (|bytes| Ok(iff_mtrx::Matrix::parse(bytes)?.values()?.get(0))) as FirstValue)]
fn the_first_value_of_a_mapped_gib_costs_under_4_kib(
    #[case] bytes: FileBytes,
    #[case] first_value: FirstValue,
) {
    let _alone = run_alone();
    assert!(bytes.len() as u64 >= GIB);
    assert_eq!(first_value(&bytes).unwrap(), Some(7));
    // The test harness allocates now and then too, so the least of many runs counts.
    let totals = (0..1000).map(|_| measure(|| first_value(&bytes)).1.total);
    let least = totals.min().unwrap();
    assert!(least < 4096, "{least} bytes");
}

#[test]
fn offsets_past_4_gib_work() -> io::Result<()> {
    let _alone = run_alone();
    let bytes = ra(1 << 16, 5 << 14);
    let array = rawarray::Array::parse(&bytes)?;
    assert_eq!(array.get::<u8>(&[(1 << 16) - 1, (5 << 14) - 1])?, 7);
    assert_eq!(
        array
            .slab((5 << 14) - 1)?
            .values::<u8>()?
            .iter()
            .sum::<u8>(),
        7
    );
    assert_eq!(
        Input::new(&bytes, Format::RawArray).excerpt(2)?.rows,
        [["[0]", "7", "0"], ["[1]", "0", "0"]]
    );

    assert_eq!(
        mmg_formats::Repr::parse(&repr(5 << 10))?
            .matrix((5 << 10) - 1)?
            .get::<u8>(1023, 1023)?,
        7
    );
    assert_eq!(
        mmg_formats::Dist::parse(&dist(100_000))?.get::<u8>(99_999, 99_998)?,
        7
    );
    assert_eq!(
        mgs::Graph::parse(&plain_mgs(5 * GIB))?
            .ids()
            .and_then(|ids| ids.get((5 << 28) - 2)),
        Some(7)
    );
    let len = u32::MAX - 45;
    assert_eq!(
        iff_mtrx::Matrix::parse(&mtrx(len))?.get(&[u64::from(len) - 1])?,
        7u8.into()
    );
    Ok(())
}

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

    let read = ReadOptions::default()
        .with_limits(Limits::default().with_max_threads(4))
        .with_max_memory(MAX_MEMORY)
        .with_undirected(undirected);
    let write = WriteOptions::default().with_transpose(true);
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
    let options = ReadOptions::default()
        .with_format(format)
        .with_max_memory(64 << 20);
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
    let options = ReadOptions::default().with_format(Format::Csv);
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
    let options = ReadOptions::default().with_limits(Limits::default().with_max_bytes(140_000_000));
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
    let mut options = WriteOptions::default().with_mgs_version(version);
    options.window = mgs::Window::new(512);
    let (outcome, usage) = measure(|| file.input().write(io::sink(), Format::Mgz, &options));
    outcome.unwrap();
    assert!(usage.peak < 64 << 20, "{} bytes", usage.peak);
}
