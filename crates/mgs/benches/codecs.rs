//! Entries a second, written and read in each codec.

use criterion::{Criterion, Throughput};
use mgs::{Codec, Csr, Direction, Graph, Window};

const VERTICES: u32 = 20_000;
const DEGREE: u32 = 12;

fn main() {
    // Nearby vertices share children, as on the web.
    let edges = (0..VERTICES).flat_map(|from| {
        (0..DEGREE).map(move |step| (from + 1, (from / 4 * 4 + step * step) % VERTICES + 1))
    });
    let csr = Csr::from_edges(VERTICES.into(), Direction::Directed, edges).unwrap();

    let mut criterion = Criterion::default().configure_from_args();
    for (name, codec) in [
        ("plain", Codec::Plain),
        ("huffman", Codec::Huffman),
        ("stream", Codec::CommandStream(Window::default())),
    ] {
        let header = csr.header().with_codec(codec);
        let write = || mgs::write(Vec::new(), &header, &csr).unwrap();
        let bytes = write();
        criterion
            .benchmark_group(name)
            .throughput(Throughput::Elements(csr.edge_count()))
            .bench_function("write", |bencher| bencher.iter(write))
            .bench_function("read", |bencher| {
                bencher.iter(|| Graph::parse(&bytes).unwrap().edge_count().unwrap())
            });
    }
    criterion.final_summary();
}
