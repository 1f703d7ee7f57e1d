//! Labels stay with their rows and vertices where two features meet.

use gridfiles_convert::{Array, ReadOptions, Texts, WriteOptions};
use rstest::rstest;

use crate::folder::Folder;

const PERMUTED: &str = ",a,b,c\nc,0,0,0\na,0,5,0\nb,0,0,7\n";

/// A folder in which `name` has `text`, and has been converted as `command` says.
fn converted(name: &str, text: &str, command: &str) -> Folder {
    let folder = Folder::empty().with(name, text);
    let outcome = folder.run(&format!("convert {name} {command}"));
    assert_eq!(outcome.code, Some(0), "{}", outcome.stderr);
    folder
}

fn are_same(folder: &Folder, one: &str, other: &str) -> bool {
    let [one, other] = [one, other].map(|name| gridfiles_convert::open(folder.path(name)).unwrap());
    one.input().diff(&other.input(), 0.0).unwrap().is_same()
}

#[test]
fn labels_with_leading_zeros_are_not_indices() {
    let folder = Folder::empty()
        .with("t.csv", ",x\n002,1\n000,2\n001,3\n")
        .with("s", "001\n");
    assert_eq!(folder.to("csv", "t.csv --select s"), ",x\n001,3\n");
}

#[rstest]
#[case("", "a\tb\t5\nb\tc\t7\n")]
#[case("--select s", "a\tb\t5\n")]
fn the_columns_of_a_sparse_matrix_are_matched_to_its_rows(
    #[case] options: &str,
    #[case] edges: &str,
) {
    let folder = converted("m.csv", PERMUTED, "m.mtx --sparse").with("s", "a\nb\n");
    let list = folder.run(&format!("convert m.mtx - --to edges {options}"));
    assert_eq!(String::from_utf8(list.stdout).unwrap(), edges);
    assert!(are_same(&folder, "m.csv", "m.mtx"));
}

#[test]
fn rows_that_count_are_labels_if_the_columns_have_the_same_numbers() {
    let folder = Folder::empty().with("m.csv", ",2,0,1\n0,0,0,5\n1,7,0,0\n2,0,0,0\n");
    assert_eq!(folder.to("edges", "m.csv"), "0\t1\t5\n1\t2\t7\n");
}

#[rstest]
fn a_matrix_with_other_ids_is_another_graph(#[values("npy", "csv")] format: &str) {
    let folder = converted("b.edges", "10 20\n20 99\n", &format!("b.{format}"))
        .with("a.edges", "10 20\n20 30\n");
    assert!(!are_same(&folder, "a.edges", &format!("b.{format}")));
    assert!(are_same(&folder, "b.edges", &format!("b.{format}")));
}

#[rstest]
fn sparse_tables_are_compared_by_label(#[values("mtx", "mm-repr")] format: &str) {
    let folder = Folder::empty()
        .with("t.csv", ",x,y\na,1,2\nb,3,4\nc,5,6\n")
        .with("same.csv", ",y,x\nc,6,5\na,2,1\nb,4,3\n")
        .with("other.csv", ",x,y\nA,1,2\nB,3,4\nC,5,6\n");
    for name in ["t", "same", "other"] {
        folder
            .run(&format!("convert {name}.csv {name}.{format} --sparse"))
            .warns(&["saved the"]);
    }
    assert!(are_same(
        &folder,
        &format!("t.{format}"),
        &format!("same.{format}")
    ));
    assert!(!are_same(
        &folder,
        &format!("t.{format}"),
        &format!("other.{format}")
    ));
}

#[test]
fn a_selection_of_condensed_distances_has_points() {
    let square = ",a,b,c,d\na,0,1,3,8\nb,1,0,2,6\nc,3,2,0,4\nd,8,6,4,0\n";
    let folder = converted("d.csv", square, "v.npy --condensed").with("s", "c\na\nb\n");
    folder
        .run("convert v.npy w.mm-dist --condensed --select s --dtype uint8")
        .warns(&["saved the names"]);
    assert_eq!(
        folder.to("csv", "w.mm-dist"),
        ",c,a,b\nc,0,3,2\na,3,0,1\nb,2,1,0\n"
    );
}

#[rstest]
#[case("k3.npy --squeeze")]
#[case("k3.mtx")]
fn a_dimension_with_one_label_can_be_dropped(#[case] output: &str) {
    let folder = Folder::empty().with("s", "q\n");
    let values = Vec::from_iter(0..8u8);
    let array = Array::new(&values, &[2, 2, 2]).unwrap();
    let array = array
        .with_row_labels(Texts::from_iter(["p", "q"]), "")
        .unwrap();
    array
        .save(folder.path("k.npy"), &WriteOptions::default())
        .unwrap();
    folder
        .run(&format!("convert k.npy {output} --select s"))
        .warns(&["saved the"]);
    let path = folder.path(output.split(' ').next().unwrap());
    let file = gridfiles_convert::open_with(path, &ReadOptions::default()).unwrap();
    assert_eq!(file.array().unwrap().to_vec::<u8>().unwrap(), [4, 5, 6, 7]);
}

#[rstest]
#[case("7,1,2\n3,4,5\n6,7,8\n", "c,6,7,8\na,7,1,2\n")]
#[case("0,1,2\n1,0,5\n2,5,0\n", ",c,a\nc,0,2\na,2,0\n")]
fn labels_name_the_columns_only_of_a_symmetric_square(#[case] table: &str, #[case] expected: &str) {
    let folder = Folder::empty()
        .with("t.csv", table)
        .with("names", "a\nb\nc\n")
        .with("s", "c\na\n");
    assert_eq!(
        folder.to("csv", "t.csv --labels names --select s"),
        expected
    );
}

#[rstest]
fn the_pairs_of_an_undirected_graphs_matrix_are_its_edges(
    #[values("", "--slice :,:")] options: &str,
) {
    let folder = converted("g.edges", "# Undirected graph\na b\nb c\n", "g.csv");
    folder
        .run(&format!("convert g.csv p.csv --pairs {options}"))
        .warns(&["undirected"]);
    assert_eq!(folder.text("p.csv"), "source,target,weight\nb,a,1\nc,b,1\n");
}

#[test]
fn an_edge_in_both_directions_is_one_undirected_entry() {
    let folder = converted("g.edges", "1 2\n2 1\n2 3\n", "g.map");
    let matrix = folder.to("mtx", "g.map --undirected");
    assert!(matrix.ends_with("3 3 2\n2 1 1\n3 2 1\n"), "{matrix}");
}

#[test]
fn a_first_edge_whose_names_recur_is_no_header() {
    let folder = Folder::empty().with("g.edges", "bob al\nbob 1\nal 2\n");
    folder
        .run("convert g.edges g.mgz")
        .fails(&["line 1", "--header"]);
}

#[rstest]
fn ids_that_have_become_names_can_be_kept(#[values("b.map", "b.mgz --order degree")] output: &str) {
    let folder = converted("a.edges", "30 20\n20 10\n", output);
    let name = output.split(' ').next().unwrap();
    assert_eq!(
        folder.run(&format!("convert {name} c.mgs --keep-ids")).code,
        Some(0)
    );
    assert_eq!(folder.info("c.mgs")["vertices"], 30);
}

#[test]
fn a_table_of_pairs_passes_on_its_isolated_vertices() {
    let matrix = "%%MatrixMarket matrix coordinate pattern general\n5 5 2\n1 2\n3 2\n";
    let folder = converted("a.mtx", matrix, "p.csv --pairs");
    folder
        .run("convert p.csv q.tsv")
        .warns(&["isolated vertices"]);
    folder.run("convert q.tsv g.mgs").succeeds();
    assert_eq!(folder.info("g.mgs")["vertices"], 5);
}

#[test]
fn a_label_may_have_fewer_cells_than_there_are_headings() {
    let folder = Folder::empty();
    let array = Array::new(&[1u8, 2, 3], &[3, 1]).unwrap();
    let array = array
        .with_row_labels(Texts::from_iter(["a", "b\tc", "d"]), "n\tm")
        .unwrap();
    array
        .save(folder.path("a.csv"), &WriteOptions::default())
        .unwrap();
    assert_eq!(folder.text("a.csv"), "a,,1\nb,c,2\nd,,3\n");
}

#[test]
fn labels_leave_a_sparse_graph_as_it_is() {
    let matrix = "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 0\n3 2 5\n";
    let folder = converted("a.mtx", matrix, "b.mtx").with("names", "x\ny\nz\n");
    folder
        .run("convert a.mtx c.mtx --labels names")
        .warns(&["saved the names"]);
    assert_eq!(folder.text("c.mtx"), folder.text("b.mtx"));
    let list = folder.to("edges", "a.mtx --labels names");
    assert!(
        list.starts_with("# Undirected graph\ny\tx\t0.0\n"),
        "{list}"
    );
}

#[rstest]
#[case(|row, column| f64::from(u8::from((row, column) == (1, 5))), false)]
#[case(|row, column| if row < column { f64::NAN } else { 1.0 }, false)]
#[case(|row, column| f64::from(u8::from(row + column == 7)), true)]
#[case(|row, column| (row * column) as f64 * (1.0 + row as f64 * 1e-12), true)]
fn a_large_square_is_symmetric_only_on_evidence(
    #[case] cell: fn(u64, u64) -> f64,
    #[case] is_symmetric: bool,
) {
    let folder = Folder::empty();
    let values = Vec::from_iter((0..200 * 200).map(|index| cell(index / 200, index % 200)));
    let path = folder.path("a.npy");
    Array::new(&values, &[200, 200])
        .unwrap()
        .save(&path, &WriteOptions::default())
        .unwrap();
    let mut options = ReadOptions::default();
    options.labels = (0..200).map(|row| format!("r{row}")).collect();
    options.select = Some(vec!["r1".to_owned()]);
    let file = gridfiles_convert::open_with(path, &options).unwrap();
    assert_eq!(
        file.array().unwrap().shape(),
        [1, if is_symmetric { 1 } else { 200 }]
    );
}

#[rstest]
fn a_square_is_selected_by_label_whatever_the_order_of_its_columns(
    #[values("csv", "npy")] format: &str,
) {
    let folder =
        converted("t.csv", ",b,a\na,1,2\nb,3,4\n", &format!("p.{format}")).with("s", "a\n");
    assert_eq!(
        folder.to("csv", &format!("p.{format} --select s")),
        ",a\na,2\n"
    );
}

#[test]
fn the_rows_of_a_table_in_an_mm_repr_are_selected_by_label() {
    let folder = converted("t.csv", ",x,y\na,1,2\nb,3,4\n", "t.mm-repr").with("s", "b\n");
    assert_eq!(folder.to("csv", "t.mm-repr --select s"), ",x,y\nb,3,4\n");
}

#[test]
fn the_label_of_a_single_matrix_is_compared() {
    let folder = Folder::empty();
    for label in ["a", "b"] {
        let array = Array::new(&[1u8, 2, 3, 4], &[1, 2, 2]).unwrap();
        let array = array
            .with_row_labels(Texts::from_iter([label]), "")
            .unwrap();
        array
            .save(
                folder.path(&format!("{label}.npy")),
                &WriteOptions::default(),
            )
            .unwrap();
    }
    assert!(!are_same(&folder, "a.npy", "b.npy"));
}

#[test]
fn an_excerpt_of_a_sparse_matrix_has_its_labels() {
    let folder = converted("m.csv", PERMUTED, "m.mtx --sparse");
    let excerpt = |name| {
        let file = gridfiles_convert::open(folder.path(name)).unwrap();
        file.input().excerpt(5).unwrap().rows
    };
    assert_eq!(excerpt("m.mtx"), excerpt("m.csv"));
}

#[test]
fn some_rows_of_an_undirected_graphs_matrix_are_not_undirected() {
    let list = "# Undirected graph\n1 2 5\n2 3 7\n";
    let folder = converted("g.edges", list, "g.npy").with("s", "2\n0\n1\n");
    folder.run("convert g.npy rows.npy --select s").succeeds();
    assert_eq!(
        folder.to("edges", "rows.npy"),
        "1\t2\t7\n2\t2\t5\n3\t1\t5\n3\t3\t7\n"
    );
}

#[test]
fn a_sparse_square_can_have_a_label_twice() {
    let matrix = "%%MatrixMarket matrix coordinate integer general\n2 2 1\n1 2 5\n";
    let folder = Folder::empty()
        .with("a.mtx", matrix)
        .with("names", "x\nx\n");
    assert_eq!(
        folder.to("csv", "a.mtx --labels names"),
        ",x,x\nx,0,5\nx,0,0\n"
    );
}

#[rstest]
fn the_pairs_of_a_table_have_its_labels(
    #[values("t.npy", "t.mtx --sparse")] output: &str,
    #[values("", "cat,0,0\n")] empty_row: &str,
) {
    let folder = converted(
        "t.csv",
        &format!(",x,y\nann,1,0\nbob,2,3\n{empty_row}"),
        output,
    );
    let name = output.split(' ').next().unwrap();
    folder
        .run(&format!("convert {name} p.csv --pairs"))
        .warns(&["saved the"]);
    assert_eq!(
        folder.text("p.csv"),
        "source,target,weight\nann,x,1\nbob,x,2\nbob,y,3\n"
    );
    assert_eq!(
        folder.text("p.csv.aux.json").contains("cat"),
        !empty_row.is_empty()
    );
    let graph = gridfiles_convert::open(folder.path("p.csv"))
        .unwrap()
        .graph()
        .unwrap();
    assert_eq!(graph.names().unwrap(), ["ann", "x", "bob", "y"]);
}

#[test]
fn the_pairs_of_a_square_with_an_empty_row_and_column_read_back() {
    let folder = converted("t.csv", ",x,y\nann,1,0\nbob,0,0\n", "t.npy");
    folder
        .run("convert t.npy p.csv --pairs")
        .warns(&["metadata"]);
    folder.run("check p.csv").succeeds();
    let graph = gridfiles_convert::open(folder.path("p.csv"))
        .unwrap()
        .graph()
        .unwrap();
    assert_eq!(graph.names().unwrap(), ["ann", "x"]);
}
