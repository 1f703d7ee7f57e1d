//! Triangles and lists of pairs, on their way to distances.

use gridfiles_convert::{Input, WriteOptions};
use gridfiles_detect::Format::{self, Csv, Edges, MmDist};
use rstest::rstest;

use super::support::{assert_refused, bytes, input, values};
use crate::support::with;

/// The distances between a, b, c and d, in SciPy's order.
const CONDENSED: &str = "0.5\n2.0\n3.25\n1.5\n2.75\n1.25\n";

fn condensed(table: &str, format: Format) -> String {
    let unlabelled = with!(gridfiles_convert::ReadOptions::default(), no_aux: true);
    let file = bytes(&input(table, format).with_options(unlabelled), MmDist).unwrap();
    let mut out = Vec::new();
    let options = with!(gridfiles_convert::ReadOptions::default(), condensed: true);
    Input::new(&file, MmDist)
        .with_options(options)
        .write(&mut out, Csv, &WriteOptions::default())
        .unwrap();
    String::from_utf8(out).unwrap()
}

fn id_map(table: &str) -> String {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("ids.tsv");
    let options = with!(WriteOptions::default(), id_map: path.clone());
    let warnings = input(table, Csv)
        .write(Vec::new(), MmDist, &options)
        .unwrap();
    assert_eq!(warnings, []);
    std::fs::read_to_string(path).unwrap()
}

#[rstest]
#[case::lower("0.5\n2,1.5\n3.25,2.75,1.25\n")]
#[case::lower_with_diagonal("0\n0.5 0\n2 1.5 0\n3.25 2.75 1.25 0\n")]
#[case::phylip("    4\na\nb     0.5\nc     2   1.5\nd     3.25 2.75 1.25\n")]
#[case::phylip_with_numbers("4\n11\n12\t0.5\n13\t2\t1.5\n14\t3.25\t2.75\t1.25\n")]
#[case::phylip_upper("4\na 0.5 2 3.25\nb 1.5 2.75\nc 1.25\nd\n")]
#[case::phylip_square("4\na 0 0.5 2 3.25\nb 0.5 0 1.5 2.75\nc 2 1.5 0 1.25\nd 3.25 2.75 1.25 0\n")]
#[case::count_without_labels("4\n0.5\n2 1.5\n3.25 2.75 1.25\n")]
#[case::labels_with_spaces("a 1\nb 2\t0.5\nc 3\t2\t1.5\nd 4\t3.25\t2.75\t1.25\n")]
#[case::r_print("     a    b    c\nb 0.50\nc 2.00 1.50\nd 3.25 2.75 1.25\n")]
#[case::lower_with_na(
    ",a,b,c,d\na,NA,NA,NA,NA\nb,0.5,NA,NA,NA\nc,2,1.5,NA,NA\nd,3.25,2.75,1.25,NA\n"
)]
#[case::decimal_commas(";a;b;c;d\na;0;;;\nb;0,5;0;;\nc;2;1,5;0;\nd;3,25;2,75;1,25;0\n")]
#[case::upper("0.5,2,3.25\n1.5,2.75\n1.25\n")]
#[case::upper_padded("0,0.5,2,3.25\n,0,1.5,2.75\n,,0,1.25\n,,,0\n")]
#[case::count_and_diagonal("4\na 0\nb 0.5 0\nc 2 1.5 0\nd 3.25 2.75 1.25 0\n")]
#[case::count_numbers_and_diagonal("4\n1 0\n2 0.5 0\n3 2 1.5 0\n4 3.25 2.75 1.25 0\n")]
#[case::count_above_a_bare_square(
    "4\n0 0.5 2 3.25\n0.5 0 1.5 2.75\n2 1.5 0 1.25\n3.25 2.75 1.25 0\n"
)]
#[case::names_that_touch_values(
    "4\nIsolate_010.0\nIsolate_020.5 0\nIsolate_032.0 1.5 0\nIsolate_043.25 2.75 1.25 0\n"
)]
#[case::bars_in_names("gi|1\ngi|2\t0.5\ngi|3\t2\t1.5\ngi|4\t3.25\t2.75\t1.25\n")]
#[case::semicolons_in_names("k;a 0.5 2 3.25\nk;b 1.5 2.75\nk;c 1.25\nk;d\n")]
#[case::commas_in_names("a, K12\t0\nb, K12\t0.5\t0\nc, B\t2\t1.5\t0\nd, B\t3.25\t2.75\t1.25\t0\n")]
#[case::bars_in_a_square(
    "a|x 0 0.5 2 3.25\nb|x 0.5 0 1.5 2.75\nc|x 2 1.5 0 1.25\nd|x 3.25 2.75 1.25 0\n"
)]
#[case::bars_below_a_count("4\na|x 0\nb|x 0.5 0\nc|x 2 1.5 0\nd|x 3.25 2.75 1.25 0\n")]
#[case::upper_below_numbered_columns(",1,2,3,4\n1,0.5,2,3.25\n2,1.5,2.75\n3,1.25\n4\n")]
#[case::comments("#made by hand\n#k=21\na\t0.5\t2\t3.25\nb\t1.5\t2.75\nc\t1.25\nd\n")]
#[case::dashes("a - 0.5 2 3.25\nb 0.5 - 1.5 2.75\nc 2 1.5 - 1.25\nd 3.25 2.75 1.25 -\n")]
#[case::bare_blank_diagonal(",0.5,2,3.25\n0.5,,1.5,2.75\n2,1.5,,1.25\n3.25,2.75,1.25,\n")]
#[case::blank_diagonal_in_another_order(
    ",d,a,b,c\na,3.25,,0.5,2\nb,2.75,0.5,,1.5\nc,1.25,2,1.5,\nd,,3.25,2.75,1.25\n"
)]
#[case::zeros_above("0 0 0 0\n0.5 0 0 0\n2 1.5 0 0\n3.25 2.75 1.25 0\n")]
#[case::pairs("a,b,0.5\nc,b,1.5\nd,a,3.25\na,c,2\nc,d,1.25\nb,d,2.75\n")]
#[case::pairs_with_a_header(
    "x y distance\na b 0.5\na c 2\na d 3.25\nb c 1.5\nb d 2.75\nc d 1.25\n"
)]
#[case::pairs_of_numbers("9 7 0.5\n9 5 2\n9 3 3.25\n7 5 1.5\n7 3 2.75\n5 3 1.25\n7 9 0.5\n")]
fn each_form_gives_the_same_distances(#[case] table: &str) {
    assert_eq!(condensed(table, Csv), CONDENSED);
}

#[rstest]
#[case::counted_points("2\n1\na 0.5\n", "1\t1\na\t2\n")]
fn a_point_may_be_called_1(#[case] table: &str, #[case] ids: &str) {
    assert_eq!(id_map(table), ids);
}

#[test]
fn a_count_of_1_is_not_a_point() {
    assert_eq!(condensed("1\na\t0\n", Csv), "");
    assert_eq!(condensed("1\na 0\n", Csv), "");
}

#[test]
fn an_edge_list_is_pairs_in_order_of_its_ids() {
    assert_eq!(
        condensed("3 1 0.5\n3 2 2\n1 2 1.5\n", Edges),
        "1.5\n0.5\n2.0\n"
    );
    assert_refused(
        &input("3 1 0.5\n2 1 2\n", Edges),
        MmDist,
        "no distance between",
    );
}

#[test]
fn a_long_triangle_is_read_to_its_end() {
    let points = 400;
    let mut table = format!("{points}\n");
    for row in 0..points {
        table.push_str(&format!("p{row}"));
        table.extend((0..row).map(|column| format!("\t{}", row * 1000 + column)));
        table.push('\n');
    }
    let upper =
        (0..points).flat_map(|row| (row + 1..points).map(move |column| column * 1000 + row));
    let expected: String = upper.map(|distance| format!("{distance}\n")).collect();
    assert!(condensed(&table, Csv) == expected);
    let cut = &table[..table.find("p399").unwrap()];
    assert_refused(
        &input(cut, Csv),
        MmDist,
        "counts 400 points, and the rows have 399",
    );
}

#[rstest]
#[case("a,b,0.5\nb,c,1.5\n", "no distance between \"a\" and \"c\"")]
#[case("a,b,0.5\nb,a,0.75\n", "0.5 and not 0.75; pass --lossy")]
#[case("9\na 0\nb 1 0\nc 2 3 0\n", "may count 9 points")]
#[case("4\na 0 1 2 3\nb 1 0 4 5\n", "may count 4 points")]
#[case("5\na 1 2 3 4\nb 5 6 7\n", "may count 5 points")]
#[case("3\na\nb\tNA\nc\t1\t2\n", "--empty-as-nan")]
#[case("a,a,1\na,b,0.5\n", "--lossy")]
#[case(
    ",a,b,c\na,0,1,2\nb,1,0,3\nc,2,#REF!,0\n",
    "line 4: expected a number in column 3"
)]
#[case("Distances\na 0\nb 0.5 0\nc 2 1.5 0\nd 3.25 2.75 1.25 0\n", "line ")]
#[case(
    "4\nStrain no 1\nStrain no 2 0.5\nStrain no 3 2 1.5\nStrain no 4 3.25 2.75 1.25\n",
    "may count 4 points"
)]
#[case("1\n0.5,1\n0.2,0.3,1\n", "--lossy")]
#[case("a\tb\t0.5\t0\t497/1000\n", "--columns")]
fn faults_are_not_read_past(#[case] table: &str, #[case] message: &str) {
    assert_refused(&input(table, Csv), MmDist, message);
}

#[rstest]
#[case("a\nb,0.5\nc,2,1.5\n")]
#[case(",c,a,b\na,2,0,0.5\nb,1.5,0.5,0\nc,0,2,1.5\n")]
#[case("a,b\nb,0.5\nc,2,1.5\n")]
#[case("a,b,0.5\na,c,2\nb,c,1.5\n")]
#[case(",a,b,c\na,0,0.5,2\nb,0.5,0,1.5\nc,2,1.5,0\n")]
fn the_id_map_has_the_labels(#[case] table: &str) {
    assert_eq!(id_map(table), "a\t1\nb\t2\nc\t3\n");
}

#[rstest]
#[case("3\na\nb\t5\nc\t9\t4\n")]
#[case("0\n5 0\n9 4 0\n")]
#[case("3\nRed oak    0 5 9\nElm 2      5 0 4\nFir        9 4 0\n")]
#[case("3\n7 0 5 9\n8 5 0 4\n9 9 4 0\n")]
fn distances_are_distances_on_their_way_to_any_format(#[case] text: &str) {
    let distances = input(text, Csv)
        .with_options(with!(gridfiles_convert::ReadOptions::default(), no_aux: true));
    assert_eq!(distances.excerpt(3).unwrap().rows[2][1..], ["9", "4", "0"]);
    assert_eq!(values(&distances), "[[0,5,9],[5,0,4],[9,4,0]]");
    let json = bytes(&distances, Format::Json).unwrap();
    assert_eq!(json, b"[[0,5,9],\n[5,0,4],\n[9,4,0]]\n");
    let graph = distances.graph().unwrap();
    assert_eq!(graph.vertex_count(), 3);
}

#[derive(Clone, Copy, Debug)]
enum Part {
    Square,
    Lower,
    LowerWithDiagonal,
    Upper,
}

/// Each row is wrapped after seven values, and the larger matrix has rows of over 100 lines.
#[rstest]
fn phylip_is_read_in_every_layout(
    #[values(Part::Square, Part::Lower, Part::LowerWithDiagonal, Part::Upper)] part: Part,
    #[values("iso{}", "{}", "Strain {}", "Red oak{}", "Isolat{}")] name: &str,
    #[values(5, 23, 720)] points: usize,
) {
    let distance = |a: usize, b: usize| {
        if a == b {
            0.0
        } else {
            ((a * b + a + b) % 89 + 1) as f64 / 8.0
        }
    };
    let mut table = format!("{points:5}\n");
    for row in 0..points {
        let number = if name == "Isolat{}" {
            format!("{row:04}")
        } else {
            (row + 1).to_string()
        };
        table += &format!("{:10}", name.replace("{}", &number));
        let columns = match part {
            Part::Square => 0..points,
            Part::Lower => 0..row,
            Part::LowerWithDiagonal => 0..row + 1,
            Part::Upper => row + 1..points,
        };
        for (index, column) in columns.enumerate() {
            let wrap = if index > 0 && index % 7 == 0 {
                "\n"
            } else {
                ""
            };
            table += &format!("{wrap} {:.3}", distance(row, column));
        }
        table += "\n";
    }
    let upper =
        (0..points).flat_map(|row| (row + 1..points).map(move |column| distance(row, column)));
    let expected: String = upper.map(|distance| format!("{distance:?}\n")).collect();
    assert!(condensed(&table, Csv) == expected);
}
