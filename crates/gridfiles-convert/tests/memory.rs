//! Large files, made cheaply as sparse ones, under an allocator that counts.
#![cfg(all(unix, target_pointer_width = "64"))]

mod counting;
mod peak;

use std::io;
use std::os::unix::fs::FileExt;

use gridfiles_convert::Input;
use gridfiles_detect::Format;
use gridfiles_io::FileBytes;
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
