//! A file equals its lossless conversions, and differs from them once anything is changed.

use gridfiles_convert::{ReadOptions, WriteOptions, convert_file, open_with};
use proptest::prelude::*;
use proptest::sample::Index;
use rstest::rstest;

use crate::folder::Folder;

/// The answer must not depend on which file comes first.
fn is_same(folder: &Folder, line: &str) -> bool {
    let (names, options) = folder.parse(line).unwrap();
    let [one, other] =
        [0, 1].map(|index| open_with(folder.path(names[index]), &options.read).unwrap());
    let [forwards, backwards] = [[&one, &other], [&other, &one]].map(|[ours, theirs]| {
        let difference = ours.input().diff(&theirs.input(), 0.0);
        difference
            .unwrap_or_else(|error| panic!("{line}: {error}"))
            .is_same()
    });
    assert_eq!(forwards, backwards, "{line}");
    forwards
}

#[rstest]
#[case::other_names(
    "csv",
    "source,target,weight\na,b,1\nb,c,2\n",
    "source,target,weight\nx,y,1\nq,q,2\n",
    false
)]
#[case::other_order(
    "csv",
    "source,target,weight\na,b,1\nb,c,2\n",
    "source,target,weight\nb,c,2\na,b,1\n",
    true
)]
#[case::ids_in_other_order("csv", "from,to\n1,2\n2,3\n3,4\n", "from,to\n3,4\n1,2\n2,3\n", true)]
#[case::other_times(
    "csv",
    "from,to,time\n1,2,5\n2,3,6\n",
    "from,to,time\n1,2,5\n2,3,7\n",
    false
)]
#[case::other_notes(
    "csv",
    "from,to,note\n1,2,a\n2,3,b\n",
    "from,to,note\n1,2,a\n2,3,c\n",
    false
)]
#[case::other_labels("csv", "name,age\nann,30\nbo,40\n", "name,age\nmo,30\nbo,40\n", false)]
#[case::swapped_labels("csv", "name,age\nann,30\nbo,40\n", "name,age\nbo,30\nann,40\n", false)]
#[case::second_label("csv", "a,x,1\nb,y,2\n", "a,x,1\nb,z,2\n", false)]
#[case::other_heading("csv", "x,y\n1,2\n", "x,z\n1,2\n", false)]
#[case::swapped_headings("csv", "x,y\n1,2\n", "y,x\n1,2\n", false)]
#[case::swapped_columns("csv", "x,y\n1,2\n", "y,x\n2,1\n", true)]
#[case::label_column_moved("csv", "name,age\nann,30\nbo,40\n", "age,name\n30,ann\n40,bo\n", true)]
#[case::records("csv", "n,x,t\na,1,p\nb,2,q\n", "n,t,x\nb,q,2\na,p,1\n", true)]
#[case::no_header("csv", "x,y\n1,2\n", "1,2\n", true)]
#[case::triangles("txt", "a\nb 1\nc 2 3\n", "c\na 2\nb 3 1\n", true)]
#[case::other_triangles("txt", "a\nb 1\nc 2 3\n", "c\na 1\nb 2 3\n", false)]
#[case::triangle_and_square("txt", "a\nb 1\nc 2 3\n", "3\nc 0 2 3\na 2 0 1\nb 3 1 0\n", true)]
#[case::triangle_and_pairs("txt", "a\nb 1\nc 2 3\n", "c b 3\na b 1\na c 2\n", true)]
#[case::long_weights(
    "edges",
    "1 2 9007199254740993\n1 2 9007199254740992\n",
    "1 2 9007199254740992\n1 2 9007199254740993\n",
    true
)]
#[case::edge_names(
    "map",
    "NV\n2\n1\nA\nB\nlane A B 1\n",
    "NV\n2\n1\nA\nB\nroad A B 1\n",
    false
)]
#[case::lone_vertices(
    "map",
    "NV\n3\n1\nA\nB\nC\ne A B 1\n",
    "NV\n3\n1\nA\nB\nD\ne A B 1\n",
    false
)]
fn labels_are_compared_and_matched(
    #[case] format: &str,
    #[case] one: &str,
    #[case] other: &str,
    #[case] expected: bool,
) {
    let folder = Folder::empty()
        .with(&format!("a.{format}"), one)
        .with(&format!("b.{format}"), other);
    assert_eq!(
        is_same(&folder, &format!("a.{format} b.{format}")),
        expected
    );
}

#[rstest]
#[case(",c,b,a\nc,0,0,0\nb,1,0,0\na,0,1,0\n", true)]
#[case(",a,b,c\nc,0,0,0\nb,0,0,1\na,0,1,0\n", true)]
#[case(",c,b,a\nc,0,1,0\nb,0,0,1\na,0,0,0\n", false)]
fn the_labels_of_a_matrix_name_its_vertices(#[case] matrix: &str, #[case] expected: bool) {
    let folder = Folder::empty()
        .with("a.edges", "a\tb\nb\tc\n")
        .with("b.csv", matrix);
    assert_eq!(is_same(&folder, "a.edges b.csv"), expected);
}

#[test]
fn version_1_of_mgs_keeps_its_ids() {
    let folder = Folder::empty();
    for (name, edges) in [
        ("a", "10 20\n20 30\n"),
        ("b", "11 25\n25 99\n"),
        ("c", "1 2\n2 3\n"),
    ] {
        folder.write(&format!("{name}.edges"), edges);
        let line = format!("convert {name}.edges {name}.index --to-mgs-version 1");
        assert_eq!(folder.run(&line).code, Some(0));
    }
    assert!(is_same(&folder, "a.edges a.index"));
    assert!(!is_same(&folder, "a.index b.index"));
    assert!(!is_same(&folder, "a.index c.index --mgs-version 1"));
}

#[test]
fn options_apply_to_arrays_and_to_sparse_matrices_alike() {
    let folder = Folder::empty()
        .with("row.csv", "0,44,7\n")
        .with("half.csv", "0,1\n0,0\n");
    for line in [
        "row.csv row.mtx --sparse",
        "half.csv half.npy",
        "half.npy whole.mtx --undirected",
        "half.npy whole.npy --undirected",
    ] {
        assert_eq!(folder.run(&format!("convert {line}")).code, Some(0));
    }
    assert!(is_same(&folder, "row.csv row.mtx --squeeze"));
    assert!(is_same(&folder, "half.npy whole.mtx --undirected"));
    assert!(is_same(&folder, "half.csv whole.npy --undirected"));
    assert!(!is_same(&folder, "half.npy whole.mtx"));
}

/// One set of distances, one graph and one table, each in several forms.
fn forms() -> Folder {
    let folder = Folder::empty()
        .with("names.txt", "ant\nbee\ncow\ndog\n")
        .with("some.txt", "dog\nbee\n")
        .with("ids.txt", "3\n2\n")
        .with("d.txt", "ant\nbee 1\ncow 2 3\ndog 4 5 6\n")
        .with("wrong.txt", "ant\nbee 1\ncow 2 3\ndog 4 9 6\n")
        .with("shuffled.txt", "dog\nant 4\ncow 6 2\nbee 5 1 3\n")
        .with("g.edges", "1 2\n2 3\n3 4\n4 2\n")
        .with("named.edges", "dog bee\ncow dog\nbee cow\nant bee\n")
        .with("t.csv", "name,x\nant,1\nbee,2\ncow,3\n")
        .with("renamed.csv", "name,x\nant,1\nfox,2\ncow,3\n");
    for line in [
        "d.txt d.mm-dist",
        "d.txt d.npy",
        "d.txt pairs.csv --pairs",
        "d.mm-dist id-pairs.csv --pairs",
        "shuffled.txt shuffled.csv",
        "g.edges g.mgz",
        "g.edges g.map",
        "g.edges g.mtx",
        "g.edges edges.csv --pairs",
    ] {
        assert_eq!(folder.run(&format!("convert {line}")).code, Some(0));
    }
    folder
}

#[rstest]
#[case("d.mm-dist pairs.csv --labels names.txt", true)]
#[case("d.mm-dist id-pairs.csv --labels names.txt", true)]
#[case("d.mm-dist shuffled.csv --labels names.txt", true)]
#[case("d.npy shuffled.csv --labels names.txt --select some.txt", true)]
#[case("d.npy wrong.txt --labels names.txt --select some.txt", false)]
#[case("d.npy id-pairs.csv", true)]
#[case("d.npy d.mm-dist --select ids.txt", true)]
#[case("g.mgz g.edges --select ids.txt", true)]
#[case("g.mgz edges.csv --select ids.txt", true)]
#[case("g.mgz g.map --labels names.txt", true)]
#[case("g.mgz g.mtx --labels names.txt --select some.txt", true)]
#[case("g.mgz named.edges --labels names.txt --select some.txt", true)]
#[case("t.csv renamed.csv --slice 0:2", false)]
#[case("t.csv renamed.csv --slice 0:1", true)]
fn labels_and_selections_mean_the_same_for_both_files(#[case] line: &str, #[case] expected: bool) {
    assert_eq!(is_same(&forms(), line), expected);
}

#[rstest]
fn numbers_cannot_select_from_a_graph_and_a_matrix(#[values("g.mgz", "g.map")] graph: &str) {
    let folder = forms();
    let (_, options) = folder.parse("--select ids.txt").unwrap();
    let [graph, matrix] =
        [graph, "g.mtx"].map(|name| open_with(folder.path(name), &options.read).unwrap());
    let error = graph.input().diff(&matrix.input(), 0.0).unwrap_err();
    let message = error.to_string();
    assert!(message.contains("the matrix has no labels"), "{message}");
}

/// A text as rows of cells.
#[derive(Clone, Debug)]
struct Sheet {
    extension: &'static str,
    rows: Vec<Vec<String>>,
    /// The formats that hold all of it.
    formats: &'static [&'static str],
}

impl Sheet {
    fn text(&self) -> String {
        self.rows.iter().map(|row| row.join("\t") + "\n").collect()
    }

    /// Changes one name or number. A new id would be renumbered away, so a number becomes 1, 2 or 3.
    fn changed(&self, row: Index, column: Index) -> Self {
        let mut changed = self.clone();
        let cell = column.get_mut(row.get_mut::<Vec<String>>(&mut changed.rows));
        *cell = match cell.parse::<u32>() {
            Ok(number) => (number % 3 + 1).to_string(),
            Err(_) => format!("{cell}x"),
        };
        changed
    }
}

fn numbers(height: usize, width: usize) -> impl Strategy<Value = Vec<Vec<String>>> {
    prop::collection::vec(prop::collection::vec("[1-9][0-9]?", width), height)
}

fn sheets() -> impl Strategy<Value = Sheet> {
    let grids = (3..7usize, 3..7usize).prop_flat_map(|(height, width)| numbers(height, width));
    (grids, 0..6).prop_map(|(mut rows, kind)| {
        let name = |index: usize| format!("p{index}");
        let (extension, formats): (_, &[&str]) = match kind {
            0 => ("tsv", &["csv", "npy", "ra", "mtx", "mtrx", "cfl"]),
            1 | 2 => {
                for (index, row) in rows.iter_mut().enumerate() {
                    row[0] = name(index);
                    if kind == 2 {
                        row.push(format!("note{index}"));
                    }
                }
                let header = (0..rows[0].len()).map(|column| format!("c{column}"));
                rows.insert(0, header.collect());
                ("tsv", &["csv", "mtrx"])
            }
            3 => {
                for (index, row) in rows.iter_mut().enumerate() {
                    *row = vec![name(index), name(index + 1), row[0].clone()];
                }
                ("edges", &["edges", "map", "csv"])
            }
            4 => {
                for (number, row) in (1..).zip(&mut rows) {
                    *row = vec![number.to_string(), (number % 3 + 1).to_string()];
                }
                ("edges", &["mgs", "mgz", "index", "mtx", "npy", "map"])
            }
            _ => {
                for (index, row) in rows.iter_mut().enumerate() {
                    let distances = row.iter().cycle().take(index).cloned();
                    *row = [name(index)].into_iter().chain(distances).collect();
                }
                ("txt", &["csv", "tsv"])
            }
        };
        Sheet {
            extension,
            rows,
            formats,
        }
    })
}

proptest! {
    #[test]
    fn a_file_equals_its_conversions_until_one_cell_changes(sheet in sheets(), row: Index, column: Index) {
        let folder = Folder::empty();
        let [original, changed] = ["original", "changed"].map(|name| format!("{name}.{}", sheet.extension));
        let changed_sheet = sheet.changed(row, column);
        folder.write(&original, sheet.text());
        folder.write(&changed, changed_sheet.text());
        // A first row of random numbers can look like a header, and is then refused.
        let is_in_doubt = |name: &String| folder.run(&format!("check {name}")).stderr.contains("may be a header");
        prop_assume!(![&original, &changed].into_iter().any(is_in_doubt));
        prop_assert!(!is_same(&folder, &format!("{original} {changed}")), "{}", changed_sheet.text());
        for format in sheet.formats {
            let converted = format!("out.{format}");
            let (read, write) = (ReadOptions::default(), WriteOptions::default());
            convert_file(folder.path(&original), folder.path(&converted), &read, &write).unwrap();
            prop_assert!(is_same(&folder, &format!("{original} {converted}")), "{format}");
            prop_assert!(!is_same(&folder, &format!("{changed} {converted}")), "{format}\n{}", changed_sheet.text());
        }
    }
}
