//! Text gives the same values, warnings and first error, whichever way it is read: by the plain
//! ways or the general ones, in blocks of any size, on any number of threads.

use gridfiles_detect::Format;
use gridfiles_io::Limits;
use proptest::prelude::*;
use proptest::sample::select;

use super::Input;
use crate::model::{DType, ReadOptions, WriteOptions};
use crate::text::Tuning;

const REFERENCE: Tuning = Tuning {
    block_bytes: usize::MAX / 2,
    takes_plain_ways: false,
};

const ODD_CELLS: &[&str] = &[
    "",
    " ",
    "NA",
    "-0",
    "+5",
    "007",
    "1e400",
    "1.0e-400",
    "0.0",
    "-0.0",
    "5.",
    ".5",
    "1.5e3",
    "nan",
    "true",
    "2j",
    "9007199254740993",
    "18446744073709551615",
    "1,5",
    "1 000",
    "é",
    "a b",
    "#",
    "# x",
    "%",
    "\"7\"",
    "\"a\nb\"",
    "\"\r\n1,2\n\"",
    "\"x\"\"y\"",
    "\"",
    "\0",
    "{}",
    "{'weight': 2}",
    "1-2",
    "-",
    "12345678:",
    "/2345678901",
    "\u{A0}3",
];

#[derive(Clone, Copy, Debug)]
enum Cells {
    Ids,
    Numbers,
    Names,
}

fn cell(kind: Cells, oddness: u32) -> BoxedStrategy<String> {
    let usual = match kind {
        Cells::Ids => "[1-9][0-9]?",
        Cells::Numbers => r"-?[1-9][0-9]{0,17}|-?[0-9]{1,3}\.[0-9]{1,18}(e-?[0-9]{1,2})?",
        Cells::Names => "[a-e]{1,2}",
    };
    let odd = select(ODD_CELLS).prop_map(str::to_owned);
    prop_oneof![300 => usual, oddness => odd].boxed()
}

/// A text of rows that are mostly alike, with its number of rows.
fn rows() -> impl Strategy<Value = (String, usize)> {
    let ends = select(&[Cells::Ids, Cells::Numbers, Cells::Names][..]);
    let delimiter = select(&[",", ";", "\t", " ", "  ", "|", ", "][..]);
    let line_end = select(&["\n", "\n", "\r\n", "\r", "\n\n"][..]);
    (
        ends,
        0..3usize,
        select(&[0, 1, 10][..]),
        delimiter,
        line_end,
    )
        .prop_flat_map(|(ends, values, oddness, delimiter, line_end)| {
            let mut cells = vec![cell(ends, oddness); 2];
            cells.extend(vec![cell(Cells::Numbers, oddness); values]);
            let row = cells.prop_map(move |cells| cells.join(delimiter));
            // More rows than the sample has, so that a fault can come after it.
            let rows = prop::collection::vec(row, 1..150);
            rows.prop_map(move |rows| (rows.join(line_end), rows.len()))
        })
}

fn outcome(text: &str, from: Format, to: Format, options: &(ReadOptions, WriteOptions)) -> String {
    let input = Input::new(text.as_bytes(), from).with_options(options.0.clone());
    let mut out = Vec::new();
    let converted = input
        .write(&mut out, to, &options.1)
        .map(|warnings| (warnings, out));
    format!("{:?} {converted:?}", input.summary())
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(1500))]

    #[test]
    fn every_way_of_reading_gives_the_same(
        (mut text, row_count) in rows(),
        (from, to) in select(&[
            (Format::Csv, Format::Npy),
            (Format::Csv, Format::Json),
            (Format::Csv, Format::Edges),
            (Format::Csv, Format::MmDist),
            (Format::Edges, Format::Json),
            (Format::MatrixMarket, Format::MatrixMarket),
        ][..]),
        dtype in select(&[None, None, Some(DType::Float64), Some(DType::Int64), Some(DType::Float32)][..]),
        (lossy, empty_as_nan) in any::<(bool, bool)>(),
        block_bytes in 1..400usize,
        threads in 1..5usize,
    ) {
        if from == Format::MatrixMarket {
            let rows = text.replace([',', ';', '|'], " ");
            text = format!("%%MatrixMarket matrix coordinate real general\n99 99 {row_count}\n{rows}");
        }
        let options = |threads| {
            let limits = Limits::default().with_max_threads(threads);
            let read = ReadOptions { empty_as_nan, limits, dtype, ..ReadOptions::default() };
            (read, WriteOptions { lossy, ..WriteOptions::default() })
        };
        REFERENCE.apply();
        let expected = outcome(&text, from, to, &options(1));
        for takes_plain_ways in [true, false] {
            Tuning { block_bytes, takes_plain_ways }.apply();
            prop_assert_eq!(&outcome(&text, from, to, &options(threads)), &expected);
        }
    }
}
