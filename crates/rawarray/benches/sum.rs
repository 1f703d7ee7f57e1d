//! Mapping and summing a 256 MiB file, beside summing the same values in a `Vec`.

use std::hint::black_box;
use std::path::Path;

use criterion::{Criterion, Throughput};
use rawarray::{Array, Error, FileBytes, Header};

const LEN: u32 = 64 << 20;

// Integers, as a float sum waits on each addition and would hide the cost of memory.
fn sum(values: impl Iterator<Item = u32>) -> u32 {
    values.fold(0, u32::wrapping_add)
}

fn map_and_sum(path: &Path) -> Result<u32, Error> {
    // SAFETY: the file is in a temporary folder of our own, and is not written again.
    let bytes = unsafe { FileBytes::map(path)? };
    Ok(sum(Array::parse(&bytes)?.values()?.iter()))
}

fn main() -> Result<(), Error> {
    let values: Vec<u32> = (0..LEN).collect();
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("sum.ra");
    rawarray::save(&path, &Header::of::<u32>(&[LEN.into()]), &values)?;
    assert_eq!(map_and_sum(&path)?, sum(values.iter().copied()));

    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    criterion
        .benchmark_group("sum 256 MiB")
        .throughput(Throughput::Bytes(size_of_val(&values[..]) as u64))
        .bench_function("vec", |bencher| {
            bencher.iter(|| sum(black_box(&values).iter().copied()))
        })
        .bench_function("mapped", |bencher| {
            bencher.iter(|| map_and_sum(&path).unwrap())
        });
    criterion.final_summary();
    Ok(())
}
