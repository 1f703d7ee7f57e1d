use gridfiles_convert::{Decimal, Input, ReadOptions};
use gridfiles_detect::Format::{self, Csv, Edges, Json, Npy, Tsv};
use rstest::rstest;

use super::support::{assert_refused, input, options, text, values};
use crate::support::with;

#[rstest]
#[case::plain("1.5,2\n3,4000\n")]
#[case::byte_order_mark("\u{FEFF}1.5,2\r\n3,4000")]
#[case::returns("1.5,2\r3,4000\r")]
#[case::quotes("\"1.5\",\"2\"\n\"3\",\"4,000\"\n")]
#[case::decimal_commas("x;y\n1,5;2\n3;4.000\n")]
#[case::spaced_thousands("1,5;2\n3;4\u{A0}000\n")]
#[case::exponents_with_points("1.500e+00;2.000e+00\n3.000e+00;4.000e+03\n")]
#[case::exponents_with_commas("1,500e+00;2,000e+00\n3,000e+00;4,000E3\n")]
#[case::declared_delimiter("sep=|\n1.5|2\n3|4000\n")]
#[case::title("Results\nx,y\n1.5,2\n3,4000\n")]
#[case::padded_title("Results,\n,\nx,y\n1.5,2\n3,4000\n")]
#[case::labels("a,1.5,2\nb,3,4000\n")]
#[case::dates("day,x,y\n2024-01-01,1.5,2\n2024-01-02,3,4000\n")]
#[case::savetxt("# a few words, first\n# x y\n1.5e+00 2.0e+00\n3.0e+00 4.0e+03\n# the end\n")]
#[case::savetxt_commas("# x,y\n1.5,2\n3,4000\n# end\n")]
#[case::pandas(",0,1\n0,1.5,2\n1,3.0,4000\n")]
#[case::r_csv("\"\",\"V1\",\"V2\"\n\"1\",1.5,2\n\"2\",3,4000\n")]
#[case::r_table("\"V1\" \"V2\"\n\"1\" 1.5 2\n\"2\" 3 4000\n")]
#[case::quote_in_comment("# the \"first\", and \"x\n1.5 2\n3 4000\n")]
#[case::r_table_with_labels("\"V1\" \"V2\"\n\"a\" 1.5 2\n\"b\" 3 4000\n")]
fn each_form_gives_the_same_numbers(#[case] table: &str) {
    assert_eq!(values(&input(table, Csv)), "[[1.5,2.0],[3.0,4000.0]]");
}

#[test]
fn encodings_are_recognised() {
    let utf16: Vec<u8> = "\u{FEFF}é\tn\na\t1\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for table in [&utf16[..], "é\tn\na\t1\n".as_bytes()] {
        assert_eq!(text(&Input::new(table, Tsv), Csv), "é,n\na,1\n");
    }
}

#[rstest]
#[case("1;2;3\n", "[[1,2,3]]")]
#[case("7", "[[7]]")]
#[case(
    "100.250 300.500\n200.750 400.125\n",
    "[[100.25,300.5],[200.75,400.125]]"
)]
#[case("1 200\n3 40\n", "[[1,200],[3,40]]")]
#[case("Results,\n1,2\n3,4\n", "[[1,2],[3,4]]")]
#[case(" (1+2j)  (3+-1j)\n", "[[[1.0,2.0],[3.0,-1.0]]]")]
fn small_tables_keep_their_shape(#[case] table: &str, #[case] expected: &str) {
    assert_eq!(values(&input(table, Csv)), expected);
}

fn header(has_header: bool) -> ReadOptions {
    options(|read| read.header = Some(has_header))
}

fn one_column(decimal: Decimal) -> ReadOptions {
    options(|read| (read.delimiter, read.decimal) = (Some(b';'), Some(decimal)))
}

#[rstest]
#[case("1,234;5\n", "--decimal", one_column(Decimal::Point), "[[1234,5]]")]
#[case("1,234;5\n", "--decimal", one_column(Decimal::Comma), "[[1.234,5.0]]")]
#[case(
    "1,000.5\n2,345.5\n",
    "--delimiter",
    one_column(Decimal::Point),
    "[[1000.5],[2345.5]]"
)]
#[case("0,1\n1.5,2.5\n", "--header", header(true), "[[1.5,2.5]]")]
#[case("0,1\n1.5,2.5\n", "--header", header(false), "[[0.0,1.0],[1.5,2.5]]")]
#[case(
    "land,2020,2021\na,1,5\nb,2,6\n",
    "--header",
    header(true),
    "[[1,5],[2,6]]"
)]
#[case("A, B\nn,x\na,1\nb,2\n", "--skip-rows", options(|read| read.skip_rows = 1), "[[1],[2]]")]
#[case("1,NA\n", "--empty-as-nan", options(|read| read.empty_as_nan = true), "[[1.0,\"NaN\"]]")]
#[case("id,x\n1,5\n2,6\nb,7\n", "--row-labels", options(|read| read.row_labels = true), "[[5],[6],[7]]")]
fn a_doubt_names_the_flag_that_settles_it(
    #[case] table: &str,
    #[case] flag: &str,
    #[case] options: ReadOptions,
    #[case] expected: &str,
) {
    assert_refused(&input(table, Csv), Npy, flag);
    assert_eq!(values(&input(table, Csv).with_options(options)), expected);
}

#[rstest]
#[case("1,2\n3,\"4\n5,6\n", "line 2: expected a closing quote")]
#[case("1,2,3\n4,5\n6,7,8\n", "line 2: expected 3 cells")]
#[case("1,2,3\n4,5,6,7\n6,7,8\n", "line 2: expected 3 cells")]
#[case("1O,2\n3,4\n5,6\n", "line 1: this line may be a header")]
#[case("x\n1O\n2\n3\n", "line 2: this line may be a second header")]
#[case("n,x,y\na,,\nb,1,2\nc,3,4\n", "line 2: expected a number in column 2")]
#[case("$5,1\n$6,2\n", "currency")]
#[case(" \n\n", "empty")]
#[case("a\0b\nx,y\n1,2\n", "line 1: expected text, found a NUL")]
#[case(" ,1,2,3\n\u{FEFF}%%&-0;1,\nI20,a0,,3,3\n", "line ")]
#[case(
    "1,2\n\"3\"4,5\n",
    "line 2: expected the end of the cell after a closing quote"
)]
fn faults_are_not_read_past(#[case] table: &str, #[case] message: &str) {
    assert_refused(&input(table, Csv), Npy, message);
}

#[test]
fn a_row_of_empty_cells_is_nan_on_request() {
    let table =
        input("x\n1\n\"\"\n\n3\n", Csv).with_options(options(|read| read.empty_as_nan = true));
    assert_eq!(values(&table), r#"[[1.0],["NaN"],["NaN"],[3.0]]"#);
}

#[test]
fn a_mixed_table_keeps_each_columns_type() {
    let table = input("Staff,,\nid,name,pay\n007,Ann,1.5\n12,\"Lee, Bo\",\n", Csv);
    assert_eq!(
        text(&table, Json).replace('\n', ""),
        r#"[{"id":"007","name":"Ann","pay":1.5},{"id":"12","name":"Lee, Bo","pay":null}]"#
    );
}

#[test]
fn columns_are_picked_by_name_or_by_number() {
    let table = "name,x,note,Y\na,1,tall,2\nb,3,,4\n";
    let picked = |columns: [&str; 2]| {
        input(table, Csv).with_options(with!(ReadOptions::default(), columns: columns.map(gridfiles_convert::ColumnChoice::from)))
    };
    assert_eq!(values(&picked(["y", "2"])), "[[2,1],[4,3]]");
    assert_eq!(text(&picked(["note", "x"]), Csv), "note,x\ntall,1\n,3\n");
    assert_refused(
        &picked(["x", "z"]),
        Npy,
        "no column \"z\" among columns 1 (\"name\")",
    );
    assert_refused(&picked(["x", "5"]), Npy, "no column 5");
}

/// The first rows settle the dialect, but must not settle the values.
#[rstest]
#[case::a_long_integer("1;2\n", "3;18446744073709551615\n", "[3,18446744073709551615]]")]
fn a_late_row_counts(#[case] row: &str, #[case] last: &str, #[case] end: &str) {
    let table = row.repeat(100_000) + last;
    assert!(values(&input(&table, Csv)).ends_with(end));
}

#[test]
fn a_column_that_is_empty_at_first_is_kept() {
    let table = ";1\n".repeat(200) + "5;2\n";
    let table = input(&table, Csv)
        .with_options(with!(ReadOptions::default(), empty_as_nan: true, header: false));
    let values = values(&table);
    assert!(values.starts_with(r#"[["NaN",1.0]"#) && values.ends_with("[5.0,2.0]]"));
}

#[rstest]
#[case::labelled(",a,b\na,0,5\nb,2,0\n", "a\tb\t5\nb\ta\t2\n")]
#[case::not_square("1,2\n2,3\n3,1\n", "1\t2\n2\t3\n3\t1\n")]
#[case::square_of_names("a,b\nb,c\nc,a\n", "a\tb\nb\tc\nc\ta\n")]
#[case::square_with_a_header("from,to\n1,2\n2,3\n", "1\t2\n2\t3\n")]
fn a_table_is_a_matrix_or_a_list(#[case] table: &str, #[case] edges: &str) {
    assert_eq!(text(&input(table, Csv), Edges), edges);
}

#[rstest]
#[case("country,1990,2000,2010\nA,1.5,2.5,3.5\nB,4.5,5.5,6.5\n", true)]
#[case("country,1990,2000\nA,15,25\nB,45,55\n", true)]
#[case("gene,0,6,24\nA,1.5,2.5,3.5\n", true)]
#[case("2020,2021,2022\n1.5,2,3\n", true)]
#[case("Ada,1815,1852\nAlan,1912,1954\n", false)]
#[case("A,0,6,24\nB,1,2,3\n", false)]
#[case("1,2\n3.5,4.5\n", true)]
fn a_row_like_a_header_of_times_is_refused(#[case] table: &str, #[case] is_like: bool) {
    assert_eq!(input(table, Csv).validate().is_err(), is_like);
    let settled = input(table, Csv).with_options(with!(ReadOptions::default(), header: true));
    assert_eq!(settled.validate().unwrap(), []);
}

#[rstest]
#[case::semicolons("a;b\n1,5;2,250\n")]
#[case::own_column("1.250;1\n2.500,5;2\n3,5;3\n")]
#[case::text_column("v\tx\n1,5\t1.250\nn/k\t2.500\n2,5\t0.125\n")]
fn a_mark_that_is_no_guess_gets_no_warning(#[case] table: &str) {
    let warnings = input(table, Csv).validate().unwrap();
    assert!(
        warnings.iter().all(|warning| warning.setting().is_none()),
        "{warnings:?}"
    );
}

#[test]
fn a_late_number_with_another_mark_is_not_misread() {
    let table = "5\t7\n".repeat(500) + "0.5\t1,250\n";
    assert_refused(&input(&table, Tsv), Npy, "line 501");
}

#[test]
fn any_number_of_comments_may_come_first() {
    let table = "# a comment line\n".repeat(25_000) + "x,y\n1,2\n3,4\n";
    assert_eq!(text(&input(&table, Csv), Csv), "x,y\n1,2\n3,4\n");
}

#[rstest]
#[case("\"# reads\",b\n1,2\n", "# reads")]
fn a_name_that_starts_like_a_comment_reads_back(#[case] table: &str, #[case] name: &str) {
    let written = text(&input(table, Csv), Csv);
    assert!(text(&input(&written, Csv), Json).contains(&format!("\"{name}\":1")));
}

#[rstest]
#[case::edges(Edges, "from,to\n", "Main Gate,Side Gate\n")]
#[case::table(Csv, "x;y\n", "1,5;2\n")]
#[case::quoted_lines(Csv, "a,b\n", "1,\"one\ntwo\nthree\nfour\nfive\"\n")]
fn a_long_text_starts_as_a_short_one_does(
    #[case] format: Format,
    #[case] header: &str,
    #[case] row: &str,
) {
    let [short, long] = [20, 2_500_000 / row.len() * 2].map(|rows| {
        let text = header.to_owned() + &row.repeat(rows);
        input(&text, format).excerpt(5).unwrap()
    });
    assert_eq!(short, long);
}

#[rstest]
fn a_long_triangle_starts_as_a_short_one_does(#[values(true, false)] is_lower: bool) {
    let [short, long] = [9, 1500].map(|points| {
        let mut text = format!("{points}\n");
        for row in 0..points {
            let columns = if is_lower { 0..row } else { row + 1..points };
            text += &format!("p{row}");
            text.extend(columns.map(|column| format!("\t{}", row * column + 1000)));
            text += "\n";
        }
        input(&text, Csv).excerpt(5).unwrap()
    });
    assert_eq!(short, long);
}

#[rstest]
#[case::with_row_names(
    "\"x\" \"site\"\n\"a\" 2.5 \"Old Oak\"\n\"b\" 3.5 \"elm\"\n",
    ",x,site\na,"
)]
#[case::without(
    "\"n\" \"x\" \"site\"\n\"a\" 2.5 \"Old Oak\"\n\"b\" 3.5 \"elm\"\n",
    "n,x,site\na,"
)]
fn spaces_separate_text_in_quotes(#[case] table: &str, #[case] start: &str) {
    let expected = format!("{start}2.5,Old Oak\nb,3.5,elm\n");
    assert_eq!(text(&input(table, Csv), Csv), expected);
}

#[test]
fn a_last_column_may_end_in_numbers() {
    let table = "ann|Jan 5 2020\nbob|Feb 6 2021\n";
    let expected = "ann,\"Jan 5 2020\"\nbob,\"Feb 6 2021\"\n";
    assert_eq!(text(&input(table, Csv), Csv), expected);
}
