//! From the triangle to the square: by tiles, and by a look-up for each cell.

use criterion::{Criterion, Throughput};
use mmg_formats::dist::{Header, Writer};
use mmg_formats::{Dist, Error, Limits};

const SIZE: u64 = 2048;

fn main() -> Result<(), Error> {
    let condensed: Vec<f32> = (0..SIZE * (SIZE - 1) / 2)
        .map(|index| index as f32)
        .collect();
    let mut writer = Writer::new(Vec::new(), &Header::of::<f32>(SIZE))?;
    writer.write(&condensed)?;
    let bytes = writer.finish()?;
    let dist = Dist::parse_with(&bytes, Limits::default().with_max_threads(1))?;
    let by_cells = || {
        (0..SIZE)
            .flat_map(|row| dist.row(row).unwrap())
            .collect::<Vec<f32>>()
    };

    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    criterion
        .benchmark_group("expand 2048 points")
        .throughput(Throughput::Elements(SIZE * SIZE))
        .bench_function("tiles", |bencher| {
            bencher.iter(|| dist.to_square::<f32>().unwrap())
        })
        .bench_function("cells", |bencher| bencher.iter(by_cells));
    criterion.final_summary();
    Ok(())
}
