//! What alignment and byte order cost a sum over `Values`.

use std::hint::black_box;

use criterion::{Criterion, Throughput};
use gridfiles_io::{ByteOrder, Values};

const BYTES: usize = 16 << 20;

fn main() {
    let bytes: Vec<u8> = (0..=BYTES).map(|index| index as u8).collect();
    let mut criterion = Criterion::default().configure_from_args();
    let mut group = criterion.benchmark_group("sum 16 MiB of u32");
    group.throughput(Throughput::Bytes(BYTES as u64));
    for order in [ByteOrder::Little, ByteOrder::Big] {
        for shift in [0, 1] {
            let values = Values::<u32>::new(&bytes[shift..], order);
            group.bench_function(format!("{order} from byte {shift}"), |bencher| {
                bencher.iter(|| black_box(values).iter().fold(0, u32::wrapping_add));
            });
        }
    }
    group.finish();
    criterion.final_summary();
}
