//! The calls that promise to copy once or never, under an allocator that counts.

#[path = "../../gridfiles-convert/tests/counting/mod.rs"]
mod counting;

use std::fs::File;

use gridfiles::mmg_formats::{dist, repr};
use gridfiles::ndarray::{Array2, Array3};
use gridfiles::rawarray::{ByteOrder, Codec};
use gridfiles::{iff_mtrx, mgs, rawarray};

use crate::counting::{measure, run_alone};

const SIDE: usize = 1024;
const BYTES: usize = 4 * SIDE * SIDE;
/// What buffers and headers may take.
const SLACK: usize = BYTES / 16;

fn values() -> Vec<u32> {
    (0..(SIDE * SIDE) as u32).collect()
}

#[test]
fn read_ndarray_holds_the_array_once() {
    let _alone = run_alone();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file");
    let side = SIDE as u64;

    for order in [ByteOrder::Little, ByteOrder::Big] {
        let header = rawarray::Header::of::<u32>(&[side, side]).with_byte_order(order);
        rawarray::save(&path, &header, &values()).unwrap();
        let (array, usage): (Array2<u32>, _) = measure(|| rawarray::read_ndarray(&path).unwrap());
        assert!(array.t().iter().eq(&values()));
        assert!(usage.peak < BYTES + SLACK);
    }

    repr::save(&path, &repr::Header::of::<u32>([1, side, side]), &values()).unwrap();
    let (array, usage): (Array3<u32>, _) = measure(|| repr::read_ndarray(&path).unwrap());
    assert!(array.iter().eq(&values()));
    assert!(usage.peak < BYTES + SLACK);

    let header = iff_mtrx::Header::of::<u32>(&[SIDE as u32; 2]);
    iff_mtrx::save(&path, &header, &values()).unwrap();
    let (array, usage): (Array2<u32>, _) = measure(|| iff_mtrx::read_ndarray(&path).unwrap());
    assert!(array.iter().eq(&values()));
    assert!(usage.peak < BYTES + SLACK);

    let triangle = &values()[..SIDE * (SIDE - 1) / 2];
    dist::save(&path, &dist::Header::of::<u32>(side), triangle).unwrap();
    let (square, usage) = measure(|| dist::read_ndarray::<u32>(&path).unwrap());
    assert_eq!([square[[0, 5]], square[[2, 1]]], [4, SIDE as u32 - 1]);
    // The triangle is held beside its square.
    assert!(usage.peak < BYTES + BYTES / 2 + SLACK);
}

#[test]
#[cfg(target_endian = "little")]
fn an_opened_repr_lends_its_values() {
    let _alone = run_alone();
    let path = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    let header = repr::Header::of::<f64>([1, 1, 3]);
    repr::save(&path, &header, &[0.5, 1.5, 2.5]).unwrap();
    let file = repr::open(&path).unwrap();
    let (lent, usage) = measure(|| file.repr().values::<f64>().unwrap().as_slice());
    assert_eq!(lent, Some(&[0.5, 1.5, 2.5][..]));
    assert!(usage.total < 1024);
}

/// Adds up what `read` gives, a small buffer at a time.
fn sum_of(mut read: impl FnMut(&mut [u32]) -> usize) -> u64 {
    let mut buffer = [0; 1000];
    let mut sum = 0;
    loop {
        match read(&mut buffer) {
            0 => return sum,
            len => sum += buffer[..len].iter().copied().map(u64::from).sum::<u64>(),
        }
    }
}

#[test]
fn a_stream_is_read_in_constant_memory() {
    let _alone = run_alone();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file");
    let open = || File::open(&path).unwrap();
    let count = (SIDE * (SIDE - 1) / 2) as u64;
    let values = &values()[..count as usize];
    let check = |work: &dyn Fn() -> u64| {
        let (sum, usage) = measure(work);
        assert_eq!(sum, count * (count - 1) / 2);
        assert!(usage.peak < SLACK, "{}", usage.peak);
    };

    for codec in [Codec::Plain, Codec::Leb128] {
        let header = rawarray::Header::of::<u32>(&[count]).with_codec(codec);
        rawarray::save(&path, &header, values).unwrap();
        check(&|| {
            let mut reader = rawarray::Reader::new(open()).unwrap();
            sum_of(|buffer| reader.read(buffer).unwrap())
        });
    }
    repr::save(&path, &repr::Header::of::<u32>([1, 1, count]), values).unwrap();
    check(&|| {
        let mut reader = repr::Reader::new(open()).unwrap();
        sum_of(|buffer| reader.read(buffer).unwrap())
    });
    dist::save(&path, &dist::Header::of::<u32>(SIDE as u64), values).unwrap();
    check(&|| {
        let mut reader = dist::Reader::new(open()).unwrap();
        sum_of(|buffer| reader.read(buffer).unwrap())
    });
}

#[test]
fn a_column_of_records_is_read_in_place() {
    let _alone = run_alone();
    iff_mtrx::record! {
        struct Sample {
            channel: u8,
            level: u32,
        }
    }
    let header = iff_mtrx::Header::of_records::<Sample>(50_000);
    let mut writer = iff_mtrx::Writer::new(Vec::new(), &header).unwrap();
    for level in 0..50_000 {
        writer.write_record(&Sample { channel: 1, level }).unwrap();
    }
    let bytes = writer.finish().unwrap();
    let matrix = iff_mtrx::Matrix::parse(&bytes).unwrap();
    let levels = matrix.root().column(1).unwrap();
    let in_order = || {
        levels
            .iter::<u32>()
            .unwrap()
            .map(Result::unwrap)
            .eq(0..50_000)
    };
    let (is_in_order, usage) = measure(in_order);
    assert!(is_in_order);
    assert!(usage.total < 1024, "{}", usage.total);
}

#[test]
fn an_indexed_graph_stays_compressed() {
    let _alone = run_alone();
    let path = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    let lists: Vec<Vec<u32>> = vec![(1..=SIDE as u32).collect(); SIDE];
    let codec = mgs::Codec::CommandStream(mgs::Window::default());
    let header = mgs::Header::new(SIDE as u64).with_codec(codec);
    mgs::save(&path, &header, &lists).unwrap();
    let (found, usage) = measure(|| {
        let indexed = mgs::IndexedGraph::new(mgs::open(&path).unwrap()).unwrap();
        indexed.neighbors(700).unwrap()
    });
    assert!(found.into_iter().eq(1..=SIDE as u64));
    // Decoded, each edge would take two bytes.
    assert!(usage.peak < 2 * SIDE * SIDE, "{}", usage.peak);
}
