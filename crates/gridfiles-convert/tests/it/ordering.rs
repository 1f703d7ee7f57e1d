//! `--transpose`, `--order` and `--max-memory`.

use std::collections::{BTreeSet, HashMap};

use crate::folder::Folder;

const COORDINATES: &str = "%%MatrixMarket matrix coordinate integer general\n";

#[test]
fn transposing_reverses_every_edge_with_its_weight() {
    let folder = Folder::empty()
        .with("in.edges", "1 3 5\n1 2 6\n2 1 7\n")
        .with("in.mtx", format!("{COORDINATES}2 3 2\n1 3 5\n2 1 7\n"))
        .with("named.edges", "a b\nc a\n");
    let transposed = |name, format| {
        folder
            .run(&format!("convert {name} - --to {format} --transpose"))
            .succeeds()
    };
    assert_eq!(
        transposed("in.edges", "edges"),
        "1\t2\t7\n2\t1\t6\n3\t1\t5\n"
    );
    assert_eq!(
        transposed("in.mtx", "mtx"),
        format!("{COORDINATES}3 2 2\n1 2 7\n3 1 5\n")
    );
    assert_eq!(transposed("named.edges", "edges"), "a\tc\nb\ta\n");
}

#[test]
fn transposing_twice_gives_the_same_graph_in_each_format() {
    let folder = Folder::new();
    for (name, format) in [("site-stream.mgz", "mgz"), ("town-nv.map", "map")] {
        let turn = |from: &str, to: &str| {
            folder
                .run(&format!("convert {from} {to} --transpose"))
                .succeeds()
        };
        let once = format!("once.{format}");
        let twice = format!("twice.{format}");
        turn(name, &once);
        turn(&once, &twice);
        let edges = |name: &str| {
            let text = folder
                .run(&format!("convert {name} - --to edges --lossy"))
                .stdout;
            let text = String::from_utf8(text).unwrap();
            BTreeSet::from_iter(text.lines().map(str::to_owned))
        };
        assert_ne!(edges(&once), edges(name));
        assert_eq!(edges(&twice), edges(name));
    }
}

#[test]
fn the_flags_are_refused_where_they_would_do_nothing() {
    let folder = Folder::new();
    folder
        .run("convert grid.npy out.ra --transpose")
        .blames_usage(&["--transpose", "ra"]);
    folder
        .run("convert grid.npy out.json --transpose")
        .fails(&["--transpose", "array"]);
    folder
        .run("convert site.edges out.dot --order degree")
        .blames_usage(&["--order", "dot"]);
    folder
        .run("convert site.edges out.mgs --max-memory 1M")
        .blames_usage(&["64M"]);
}

#[test]
fn the_id_map_has_the_order_by_degree() {
    let folder = Folder::empty().with("in.edges", "0 10\n30 0\n30 10\n");
    folder
        .run("convert in.edges out.mgs --order degree --id-map ids.tsv")
        .succeeds();
    assert_eq!(folder.text("ids.tsv"), "0\t2\n10\t3\n30\t1\n");
    assert_eq!(folder.read("out.mgs")[12..], [2, 3, 0, 3, 0, 0]);
    folder
        .run("convert in.edges out.mgz --order degree")
        .warns(&["saved the ids"]);
}

#[test]
fn bisection_keeps_the_graph_on_any_number_of_threads() {
    let ends = |index: u64| (index % 4001, index * index % 3001);
    let edges: BTreeSet<_> = (0..20_000).map(ends).collect();
    let text: String = edges
        .iter()
        .map(|(from, to)| format!("v{from} v{to}\n"))
        .collect();
    let folder = Folder::empty().with("in.edges", text);
    for threads in [1, 3] {
        let flags = format!("--order bisection --max-threads {threads} --id-map {threads}.tsv");
        folder
            .run(&format!("convert in.edges {threads}.mgz {flags}"))
            .succeeds();
    }
    assert_eq!(folder.read("1.mgz"), folder.read("3.mgz"));

    let id_map = folder.text("3.tsv");
    let pairs = id_map.lines().map(|line| line.split_once('\t').unwrap());
    let old_ids: HashMap<&str, u64> = pairs
        .map(|(name, id)| (id, name[1..].parse().unwrap()))
        .collect();
    let written = folder.to("edges", "3.mgz");
    let pairs = written.lines().map(|line| line.split_once('\t').unwrap());
    assert_eq!(
        edges,
        pairs
            .map(|(from, to)| (old_ids[from], old_ids[to]))
            .collect()
    );
}

#[test]
fn an_order_that_needs_more_memory_is_refused() {
    let folder = Folder::empty().with("in.edges", "1 1000000\n");
    let convert = "convert in.edges out.mgz --keep-ids --order bisection --max-memory 64M";
    folder
        .run(convert)
        .fails(&["MiB of memory", "--max-memory"]);
}
