use gridfiles_convert::{Contents, DType, Error};
use gridfiles_detect::Format;
use gridfiles_io::Limits;
use rstest::rstest;

use super::support::{input, options};

#[rstest]
#[case(Format::Csv, "1;2\n3;")]
#[case(Format::Edges, "1 2\n3 ")]
#[case(
    Format::MatrixMarket,
    "%%MatrixMarket matrix array real general\n1 1\n"
)]
fn a_line_may_be_as_long_as_the_limit(
    #[case] format: Format,
    #[case] start: &str,
    #[values(100, 500_000)] limit: usize,
) {
    let begun = start.rsplit('\n').next().unwrap().len();
    let text = format!("{start}{}4\n", "0".repeat(limit - begun - 1));
    let validate = |limit| {
        let options = options(|read| read.limits = Limits::default().with_max_line(limit));
        input(&text, format).with_options(options).validate()
    };
    validate(limit).unwrap();
    assert!(matches!(validate(limit - 1), Err(Error::Limit(_))));
    assert!(matches!(validate(50), Err(Error::Limit(_))));
}

#[test]
fn an_open_quote_does_not_swallow_a_long_file() {
    let text = format!("1,2\n3,\"4\n{}", "5,6\n".repeat(100_000));
    let options = options(|read| read.limits = Limits::default().with_max_line(1000));
    let outcome = input(&text, Format::Csv).with_options(options).validate();
    assert!(matches!(outcome, Err(Error::Limit(_))), "{outcome:?}");
}

#[test]
fn a_very_wide_table_is_read() {
    let text = ["x,", "1,", "2,"]
        .map(|cell| cell.repeat(100_000) + "\n")
        .concat();
    let contents = input(&text, Format::Csv).summary().unwrap().contents;
    assert!(
        matches!(&contents, Contents::Array { dtype: DType::Int64, shape } if shape == &[2, 100_000]),
        "{contents:?}"
    );
}
