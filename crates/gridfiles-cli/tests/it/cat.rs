//! `gridfiles cat`.

use crate::support::{Folder, raw_array};

#[test]
fn cat_aligns_an_array() {
    let expected = "     [0]  [1]   [2]\n[0]  1.0  2.5  -3.0\n[1]  0.1  5.0   6.0\n";
    assert_eq!(Folder::new().run("cat grid.mtrx").succeeds(), expected);
}

#[test]
fn cat_stops_at_the_limit() {
    let folder = Folder::new();
    let more = "... (--limit N shows more)\n";
    let volume = "       [0]  [1]\n[0,0]  -12   -6\n[0,1]  -10   -4\n";
    assert_eq!(
        folder.run("cat volume.ra --limit 2").succeeds(),
        [volume, more].concat()
    );
    let town = " source  target  weight  name\nHarbour  Market       4  quay\n";
    assert_eq!(
        folder.run("cat town-nv.map --limit 1").succeeds(),
        [town, more].concat()
    );
    assert_eq!(folder.run("cat empty.ra").succeeds(), "(empty)\n");
}

#[test]
fn cat_leaves_out_dimensions_of_1() {
    let folder = Folder::empty().with("in.ra", raw_array(0, 4, &[2, 1, 2, 1, 1], &[1, 2, 3, 4]));
    assert_eq!(
        folder.run("cat in.ra").succeeds(),
        "     [0]  [1]\n[0]    1    3\n[1]    2    4\n"
    );
}

#[test]
fn cat_prints_all_the_edges_of_one_vertex() {
    let hub: String = (1..=30).map(|source| format!("{source} 7\n")).collect();
    let folder = Folder::new().with("hub.edges", hub);
    let edges = folder
        .run("cat hub.edges --vertex 7 --undirected")
        .succeeds();
    assert_eq!(edges.lines().count(), 31);
    let edges = folder.run("cat hub.edges --vertex 12").succeeds();
    assert_eq!(edges, "source  target\n    12       7\n");
    folder.run("cat town-nv.map --vertex Mars").fails(&["Mars"]);
}
