//! Bytes a second, written and read in each kind.

use criterion::{Criterion, Throughput};
use mapfile::{Edge, Kind, Map, NodeId};

const NODES: u32 = 400;

fn main() {
    let mut map = Map::new();
    for node in 0..NODES {
        map.add_node(&format!("stop{node}")).unwrap();
    }
    for cell in (0..NODES * NODES).step_by(3) {
        let (from, to) = (NodeId::new(cell / NODES), NodeId::new(cell % NODES));
        map.add_edge(Edge::new(from, to, cell as i32 % 997))
            .unwrap();
    }

    let mut criterion = Criterion::default().configure_from_args();
    for kind in [Kind::Nv, Kind::Matrix] {
        let write = || mapfile::write(Vec::new(), kind, &map).unwrap();
        let bytes = write();
        criterion
            .benchmark_group(kind.to_string())
            .throughput(Throughput::Bytes(bytes.len() as u64))
            .bench_function("write", |bencher| bencher.iter(write))
            .bench_function("read", |bencher| {
                bencher.iter(|| Map::parse(&bytes).unwrap())
            });
    }
    criterion.final_summary();
}
