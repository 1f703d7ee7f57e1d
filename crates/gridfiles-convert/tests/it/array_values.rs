//! Arrays keep each element at its index, whichever way they go.

use gridfiles_convert::{DType, Error, Input, WriteOptions};
use gridfiles_detect::Format;
use proptest::prelude::*;
use rstest::rstest;

use crate::support::{Sample, convert, npy_data, to_text, with};

fn npy(descr: &str, is_fortran: bool, shape: &[u64], data: &[u8]) -> Vec<u8> {
    let dims: String = shape.iter().map(|dim| format!("{dim},")).collect();
    let order = if is_fortran { "True" } else { "False" };
    let header = format!("{{'descr': '{descr}', 'fortran_order': {order}, 'shape': ({dims})}}\n");
    [
        b"\x93NUMPY\x01\x00",
        &(header.len() as u16).to_le_bytes()[..],
        header.as_bytes(),
        data,
    ]
    .concat()
}

fn doubles(is_fortran: bool, shape: &[u64], values: &[f64]) -> Vec<u8> {
    npy(
        "<f8",
        is_fortran,
        shape,
        &values
            .iter()
            .flat_map(|value| value.to_le_bytes())
            .collect::<Vec<u8>>(),
    )
}

fn read_as(bytes: &[u8], dtype: impl Into<Option<DType>>) -> Input<'_> {
    Input::new(bytes, Format::Npy)
        .with_options(with!(gridfiles_convert::ReadOptions::default(), dtype: dtype.into()))
}

fn refusal(input: &Input<'_>, format: Format) -> Error {
    input
        .write(Vec::new(), format, &WriteOptions::default())
        .unwrap_err()
}

fn bare_raster(input: &Input<'_>, side: u32, index: Option<u64>) -> gridfiles_convert::Raster {
    let options = with!(gridfiles_convert::RasterOptions::new(side), index: index, is_bare: true);
    input.rasters(&options).unwrap().remove(0)
}

#[test]
fn our_npy_is_spelled_as_numpy_spells_it() {
    let header = format!(
        "{:117}\n",
        "{'descr': '<i2', 'fortran_order': True, 'shape': (2, 3, 4), }"
    );
    let values: Vec<u8> = (-12..12i16).flat_map(i16::to_le_bytes).collect();
    let found = convert(
        &Sample::golden("rawarray/big-endian.ra").input(),
        Format::Npy,
        |_| {},
    );
    assert_eq!(
        found,
        [b"\x93NUMPY\x01\x00\x76\x00", header.as_bytes(), &values].concat()
    );
}

#[test]
fn a_transposition_through_a_temporary_file_keeps_every_index() {
    let (rows, columns) = (3001u32, 2999u32);
    let data: Vec<u8> = (0..rows * columns).flat_map(u32::to_le_bytes).collect();
    let ra = convert(
        &Input::new(
            &npy("<u4", false, &[rows.into(), columns.into()], &data),
            Format::Npy,
        ),
        Format::RawArray,
        |_| {},
    );
    let expected = (0..columns).flat_map(|column| (0..rows).map(move |row| row * columns + column));
    assert!(
        rawarray::Array::parse(&ra)
            .unwrap()
            .values::<u32>()
            .unwrap()
            .iter()
            .eq(expected)
    );
}

#[rstest]
#[case(0.5, DType::Int8, "0")]
#[case(300.0, DType::UInt8, "255")]
#[case(-1.0, DType::UInt64, "0")]
#[case(f64::NAN, DType::Int32, "0")]
#[case(1e300, DType::Float32, "3.4028235e+38")]
#[case(0.10001, DType::Float16, "0.10004")]
#[case(2f64.powi(63), DType::Int64, "9223372036854775807")]
#[case(2.0, DType::Bool, "1")]
fn a_cast_that_changes_a_value_needs_lossy(
    #[case] value: f64,
    #[case] dtype: DType,
    #[case] nearest: &str,
) {
    let file = doubles(false, &[1], &[value]);
    let error = refusal(&read_as(&file, dtype), Format::Csv);
    assert!(
        matches!(&error, Error::Lossy(loss) if loss.to_string().contains(&format!("at [0] becomes {nearest} as {dtype}"))),
        "{error}"
    );
    let text = convert(&read_as(&file, dtype), Format::Csv, |options| {
        options.lossy = true
    });
    assert_eq!(text, format!("{nearest}\n").as_bytes());
}

#[test]
fn a_float_is_limited_to_the_range_of_its_type_in_every_block() {
    let file = doubles(false, &[5000], &[1e300; 5000]);
    let text = convert(&read_as(&file, DType::Float32), Format::Csv, |options| {
        options.lossy = true
    });
    assert_eq!(text, "3.4028235e+38\n".repeat(5000).as_bytes());
}

#[test]
fn an_integer_that_no_double_holds_is_refused() {
    let file = |value: i64| npy("<i8", false, &[1], &value.to_le_bytes());

    assert!(matches!(
        refusal(&read_as(&file((1 << 53) + 1), DType::Float64), Format::Npy),
        Error::Lossy { .. }
    ));
    assert!(matches!(
        refusal(&read_as(&file(i64::MAX), DType::Float64), Format::Npy),
        Error::Lossy { .. }
    ));
    assert_eq!(
        npy_data(&convert(
            &read_as(&file(i64::MIN), DType::Float64),
            Format::Npy,
            |_| {}
        )),
        (-(2f64.powi(63))).to_le_bytes()
    );
}

#[rstest]
#[case(false, [0.0, 1.0, 2.0, 1.0, 0.0, 3.0, 2.0, 4.0, 0.0], "cell (1, 2) is 3.0, but cell (2, 1) is 4.0")]
#[case(true, [0.0, 1.0, 2.0, 1.0, 0.0, 3.0, 2.0, 4.0, 0.0], "cell (1, 2) is 4.0, but cell (2, 1) is 3.0")]
#[case(false, [0.0, 1.0, 2.0, 1.0, 9.0, 3.0, 2.0, 4.0, 0.0], "cell (1, 1) is 9.0")]
fn a_square_that_is_no_distances_names_its_first_fault(
    #[case] is_fortran: bool,
    #[case] square: [f64; 9],
    #[case] fault: &str,
) {
    let error = refusal(
        &read_as(&doubles(is_fortran, &[3, 3], &square), None),
        Format::MmDist,
    );
    assert!(error.to_string().contains(fault), "{error}");
}

#[test]
fn a_dim_that_numpy_and_scipy_cannot_hold_is_refused() {
    let error = refusal(
        &read_as(&npy("<f4", false, &[0, u64::MAX - 1], &[]), None),
        Format::MatrixMarket,
    );
    assert!(
        error
            .to_string()
            .contains("(0, 18446744073709551614) is too large"),
        "{error}"
    );
}

#[test]
fn a_raster_averages_the_finite_values_in_each_cell() {
    let values = [1.0, 3.0, 10.0, f64::NAN, 5.0, 7.0, 20.0, f64::INFINITY];
    let file = doubles(false, &[1, 2, 4], &values);
    let raster = bare_raster(&Input::new(&file, Format::Npy), 2, None);
    assert_eq!(
        (raster.dims, raster.values),
        ([2, 4], vec![2.0, 10.0, 6.0, 20.0])
    );

    let slice = bare_raster(&Sample::golden("rawarray/volume.ra").input(), 8, Some(3));
    assert_eq!(
        (slice.plane, slice.values),
        (Some((3, 4)), vec![6.0, 8.0, 10.0, 7.0, 9.0, 11.0])
    );
    let density = bare_raster(&Sample::golden("mgs/undirected.mgs").input(), 2, None);
    assert_eq!(density.values, [0.5, 0.5, 0.5, 0.25]);
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]

    #[test]
    fn any_doubles_come_back_from_any_array_format(
        (shape, values) in (1..5u64, 1..5u64, 1..5u64).prop_flat_map(|(a, b, c)| {
            (Just([a, b, c]), prop::collection::vec(prop::num::f64::ANY, (a * b * c) as usize))
        }),
        is_fortran: bool,
    ) {
        let file = doubles(is_fortran, &shape, &values);
        let original = Input::new(&file, Format::Npy);
        for (format, sparse) in [(Format::RawArray, false), (Format::Mtrx, false), (Format::MmRepr, false), (Format::MmRepr, true)] {
            let converted = convert(&original, format, |options| options.sparse = sparse);
            prop_assert_eq!(to_text(&Input::new(&converted, format), Format::Json), to_text(&original, Format::Json));
        }
    }
}
