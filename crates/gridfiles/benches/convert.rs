//! A 1024 x 1024 array through conversions that copy, transpose, print and parse.
#![allow(missing_docs, reason = "criterion's macros make public functions")]

use std::io;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use gridfiles::convert::{Input, WriteOptions};
use gridfiles::{Format, rawarray};

fn conversions(criterion: &mut Criterion) {
    let values: Vec<f32> = (0..1 << 20).map(|index| index as f32 / 7.0).collect();
    let mut writer =
        rawarray::Writer::new(Vec::new(), &rawarray::Header::of::<f32>(&[1024, 1024])).unwrap();
    writer.write(&values).unwrap();
    let (ra, mut csv, options) = (
        writer.finish().unwrap(),
        Vec::new(),
        WriteOptions::default(),
    );
    Input::new(&ra, Format::RawArray)
        .write(&mut csv, Format::Csv, &options)
        .unwrap();

    let mut group = criterion.benchmark_group("convert");
    group
        .throughput(Throughput::Elements(values.len() as u64))
        .sample_size(10);
    for (bytes, from, to) in [
        (&ra, Format::RawArray, Format::Mtrx),
        (&ra, Format::RawArray, Format::Csv),
        (&csv, Format::Csv, Format::Npy),
    ] {
        group.bench_function(format!("{from} to {to}"), |bencher| {
            bencher.iter(|| {
                Input::new(bytes, from)
                    .write(io::sink(), to, &options)
                    .unwrap()
            })
        });
    }
}

criterion_group!(benches, conversions);
criterion_main!(benches);
