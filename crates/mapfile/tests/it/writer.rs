use std::fs;
use std::io::{self, ErrorKind, Write};

use mapfile::{Edge, Error, Kind, Limits, Map, NodeId, Writer};
use rstest::rstest;

use crate::support::*;

const PARALLEL: &str = "NV\n2\n3\nA\nB\nx A B 1\ny B A 2\nz A B 3\n";

#[test]
fn unnamed_edges_get_names_that_no_edge_has() {
    let map = parse("MATRIX\n2\n4\n1\nA\nB\n1 2\n3 4\n1 1\n1 1\n0 0\ne1 e3\n");
    let expected = "NV\n2\n4\nA\nB\ne2 A A 1\ne4 A B 2\ne1 B A 3\ne3 B B 4\n0 0\n";
    assert_eq!(write(Kind::Nv, &map), expected);
}

#[test]
fn matrix_has_no_table_of_names_if_there_are_none() {
    let text = "MATRIX\n2\n2\n0\nA\nB\n0 0\n-4 0\n0 1\n1 0\nB 0\n";
    assert_eq!(write(Kind::Matrix, &parse(text)), text);
    assert_eq!(write(Kind::Matrix, &Map::new()), "MATRIX\n0\n0\n0\n0 0\n");
}

#[test]
fn matrix_refuses_before_it_writes() {
    let mut out = Vec::new();
    let error = mapfile::write(&mut out, Kind::Matrix, &parse(PARALLEL)).unwrap_err();
    assert!(
        error
            .to_string()
            .contains(r#"more than one edge from "A" to "B""#),
        "{error}"
    );
    let limited = parse(NV).with_limits(Limits::default().with_max_bytes(50));
    assert_fails!(
        mapfile::write(&mut out, Kind::Matrix, &limited),
        Error::Limit(_)
    );
    assert!(out.is_empty());
}

#[test]
fn many_nodes_do_not_become_gigabytes_of_tables() {
    let nodes: String = (0..20_000).map(|node| format!("n{node}\n")).collect();
    let text = format!("NV\n20000\n0\n{nodes}");
    assert_fails!(
        mapfile::write(io::sink(), Kind::Matrix, &parse(&text)),
        Error::Limit(_)
    );
}

#[test]
fn the_streaming_writer_checks_and_counts_its_edges() {
    let (outline, node) = (parse("NV\n1\n0\nA\n"), NodeId::new(0));
    let (edge, start) = (Edge::new(node, node, 1), || {
        Writer::new(Vec::new(), &outline, 1).unwrap()
    });
    assert_fails!(
        start().finish(),
        Error::Missing {
            expected: 1,
            found: 0
        }
    );

    let mut writer = start();
    assert_fails!(writer.write(edge.with_name("a b")), Error::Text { .. });
    assert_fails!(
        writer.write(Edge::new(node, NodeId::new(1), 1)),
        Error::NoSuchNode { .. }
    );
    writer.write(edge).unwrap();
    assert_fails!(writer.write(edge), Error::Surplus { expected: 1 });
    assert_eq!(writer.finish().unwrap(), b"NV\n1\n1\nA\ne1 A A 1\n0 0\n");
}

/// Answers each call as its script says: with an error, or by taking that many bytes.
struct Scripted<I>(I, Vec<u8>);

impl<I: Iterator<Item = Result<usize, ErrorKind>>> Write for Scripted<I> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.0.next().unwrap_or(Err(ErrorKind::StorageFull))?;
        self.1.write(&bytes[..len.min(bytes.len())])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[rstest]
fn short_and_interrupted_writes_lose_nothing_and_a_full_disk_is_an_error(
    #[values(NV, MATRIX)] text: &str,
) {
    let (map, script) = (
        parse(text),
        [Ok(2), Err(ErrorKind::Interrupted)].into_iter().cycle(),
    );
    let attempt = |calls| {
        mapfile::write(
            Scripted(script.clone().take(calls), Vec::new()),
            map.kind(),
            &map,
        )
    };
    assert_eq!(attempt(usize::MAX).unwrap().1, text.as_bytes());
    assert_eq!(
        io::Error::from(attempt(9).err().unwrap()).kind(),
        ErrorKind::StorageFull
    );
}

#[test]
fn a_failed_save_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("example.map");
    mapfile::save(&path, Kind::Matrix, &parse(NV)).unwrap();
    assert_fails!(
        mapfile::save(&path, Kind::Matrix, &parse(PARALLEL)),
        Error::ParallelEdges { .. }
    );
    assert_eq!(fs::read_to_string(&path).unwrap(), MATRIX);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}
