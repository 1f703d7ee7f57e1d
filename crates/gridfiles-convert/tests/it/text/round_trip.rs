use gridfiles_convert::{DType, Input, WriteOptions};
use gridfiles_detect::Format::{self, Csv, Json, MatrixMarket, Npy, Tsv};
use rstest::rstest;

use super::support::{bytes, input, options, text, values};
use crate::support::with;

fn npy(input: &Input<'_>, dtype: DType) -> Vec<u8> {
    let mut out = Vec::new();
    let input = input
        .clone()
        .with_options(with!(gridfiles_convert::ReadOptions::default(), dtype: dtype));
    input
        .write(&mut out, Npy, &WriteOptions::default())
        .unwrap();
    out
}

#[rstest]
#[case(DType::Float64, "NaN,inf\n-inf,-0.0\n5e-324,1.7976931348623157e+308\n")]
#[case(DType::Float64, "0.0,1.0\n1.5,2.5\n")]
#[case(DType::Float32, "0.1,3.4028235e+38\n1e-45,-0.0\n")]
#[case(DType::Float16, "0.1,65500.0\n6e-8,NaN\n")]
#[case(DType::Int64, "-9223372036854775808\n9223372036854775807\n")]
#[case(DType::Int64, "1,234\n2,345\n")]
#[case(DType::Int64, "0,1,2\n3,4,5\n")]
#[case(DType::UInt64, "18446744073709551615,9007199254740993\n")]
#[case(DType::Complex64, "0.1-0.0j,NaN+infj\n")]
#[case(DType::Complex128, "1e-7-1e-7j\n-0.0+NaNj\n")]
fn numbers_read_back(
    #[case] dtype: DType,
    #[case] table: &str,
    #[values(Csv, Tsv, MatrixMarket)] format: Format,
) {
    let original = npy(&input(table, Csv), dtype);
    let written = bytes(&Input::new(&original, Npy), format).unwrap();
    let again = npy(&Input::new(&written, format), dtype);
    assert_eq!(text(&Input::new(&again, Npy), Csv), table);
}

#[test]
fn every_float16_reads_back() {
    let numbers = (0..=u16::MAX)
        .map(half::f16::from_bits)
        .filter(|number| !number.is_nan());
    let table: String = numbers
        .map(|number| format!("{:?}\n", number.to_f64()))
        .collect();
    let original = npy(&input(&table, Csv), DType::Float16);
    let written = text(&Input::new(&original, Npy), Csv);
    assert!(npy(&input(&written, Csv), DType::Float16) == original);
}

/// Their first number could be a count, and the later ones the wrapped rows of a triangle.
#[rstest]
#[case("110\na b\nc d\n1.5\ne\n5.5\n6\n")]
#[case("notes\n110\na b c\nd\n1.5\n2\ne\n5.5\nf\n")]
fn a_column_of_words_and_numbers_reads_back(#[case] column: &str) {
    assert_eq!(text(&input(column, Csv), Csv), column);
}

#[rstest]
fn text_reads_back(
    #[values(
        "=SUM(A1)",
        "'=x",
        "a;b;c",
        "a|b",
        "a,b",
        "a\tb",
        "a 1 2",
        "say \"a\"",
        "a\nb",
        "# a"
    )]
    name: &str,
    #[values("NAME\nNAME\nNAME\n", "1,NAME\n2,NAME\n", "NAME,1\nNAME,2\n")] rows: &str,
    #[values(Csv, Tsv)] format: Format,
) {
    let table = rows.replace("NAME", &format!("\"{}\"", name.replace('"', "\"\"")));
    let original = input(&table, Csv).with_options(options(|read| read.delimiter = Some(b',')));
    let written = text(&original, format);
    assert_eq!(text(&input(&written, format), Json), text(&original, Json));
}

#[test]
fn a_square_with_numbers_for_names_reads_back() {
    assert_eq!(values(&input(",1,2\n1,0,5\n2,5,0\n", Csv)), "[[0,5],[5,0]]");
}

#[test]
fn names_with_lines_of_tabs_read_back() {
    let list = "\"a\n1\t2\n3\t4\n5\t6\n7\t8\",b\n";
    let square = text(&input(list, Format::Edges), Csv);
    assert_eq!(values(&input(&square, Csv)), "[[0,1],[0,0]]");
}
