//! Elements a second, written and read, whole and packed.

use criterion::{Criterion, Throughput};
use iff_mtrx::{ArrayDefinition, ElementType, Header, Matrix, Writer};

const LEN: u32 = 1 << 20;

fn main() {
    let values: Vec<u16> = (0..LEN).map(|index| (index % 4093) as u16).collect();

    let mut criterion = Criterion::default().configure_from_args();
    for element_type in [ElementType::of::<u16>(), ElementType::unsigned::<12>()] {
        let header = Header::new(ArrayDefinition::new(LEN, element_type).packed());
        let write = || {
            let mut writer = Writer::new(Vec::new(), &header).unwrap();
            writer.write(&values).unwrap();
            writer.finish().unwrap()
        };
        let bytes = write();
        criterion
            .benchmark_group(element_type.to_string())
            .throughput(Throughput::Elements(LEN.into()))
            .bench_function("write", |bencher| bencher.iter(write))
            .bench_function("read", |bencher| {
                bencher.iter(|| Matrix::parse(&bytes).unwrap().to_vec::<u16>().unwrap())
            });
    }
    criterion.final_summary();
}
