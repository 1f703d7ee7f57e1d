use iff_mtrx::{Error, Matrix, Value};

use crate::support::*;

/// Two records of an `i16`, three packed 4-bit numbers, an FFP number and two BCD digits.
fn records() -> Vec<u8> {
    let samples = arry(3, &[count("PACK", 2), uint(4)]);
    let record = stru(4, &[dtyp(1, 0, 16), samples, dtyp(2, 2, 32), dtyp(4, 0, 8)]);
    form(
        arry(2, &[record]),
        b"\xFF\xFE\x12\x30\x80\0\0\x41\x19\x01\0\x45\x60\xA0\0\0\x44\x90",
    )
}

#[test]
fn a_path_reaches_any_element() {
    let bytes = records();
    let matrix = Matrix::parse(&bytes).unwrap();
    assert_eq!(matrix.get(&[1, 1, 2]).unwrap(), Value::Unsigned(6));
    assert_eq!(
        matrix
            .root()
            .item(&[1])
            .unwrap()
            .item(&[2])
            .unwrap()
            .value()
            .unwrap(),
        10f32.into()
    );
    assert_fails!(
        matrix.get(&[2]),
        Error::OutOfBounds {
            step: 0,
            index: 2,
            len: 2
        }
    );
    assert_fails!(
        matrix.get(&[0, 4]),
        Error::OutOfBounds {
            step: 1,
            index: 4,
            len: 4
        }
    );
    assert_fails!(
        matrix.get(&[0, 0, 0]),
        Error::OutOfBounds {
            step: 2,
            len: 0,
            ..
        }
    );
    assert_fails!(
        matrix.get(&[0]),
        Error::NotA {
            found: "a structure",
            ..
        }
    );
}

#[test]
fn a_field_reads_as_a_column() {
    let bytes = records();
    let matrix = Matrix::parse(&bytes).unwrap();
    let column = |field| matrix.root().column(field).unwrap();
    assert_eq!(column(0).to_vec::<i16>().unwrap(), [-2, 256]);
    assert_eq!(column(1).dims(), [2, 3]);
    assert_eq!(column(1).to_vec::<u8>().unwrap(), [1, 2, 3, 4, 5, 6]);
    assert_eq!(column(2).to_vec::<f64>().unwrap(), [1.0, 10.0]);
    assert_eq!(column(3).to_vec::<u8>().unwrap(), [19, 90]);
    assert_fails!(column(0).values::<i16>(), Error::Scattered);
    assert_fails!(
        matrix.root().column(4),
        Error::OutOfBounds {
            index: 4,
            len: 4,
            ..
        }
    );
    assert_fails!(matrix.to_vec::<i16>(), Error::NotA { .. });

    let mut middle = [0u32; 3];
    column(1).copy_range(2, &mut middle).unwrap();
    assert_eq!(middle, [3, 4, 5]);
    assert_fails!(
        column(1).copy_range(4, &mut middle),
        Error::OutOfBounds { index: 6, .. }
    );
}

#[test]
fn whole_numbers_are_borrowed() {
    let bytes = form(
        stru(3, &[uint(8), arry(2, &[uint(16)]), uint(16)]),
        &[9, 1, 2, 3, 4, 9, 9],
    );
    let grid = Matrix::parse(&bytes)
        .unwrap()
        .root()
        .item(&[1])
        .unwrap()
        .grid()
        .unwrap();
    let values = grid.values::<u16>().unwrap();
    assert_eq!(values.to_vec(), [0x0102, 0x0304]);
    assert!(std::ptr::eq(
        values.as_bytes(),
        &bytes[bytes.len() - 7..][..4]
    ));
}

#[test]
fn a_whole_number_off_a_byte_boundary_is_decoded() {
    let bytes = form(
        stru(2, &[count("PACK", 2), uint(4), uint(8)]),
        &[0x1A, 0xB0],
    );
    let grid = Matrix::parse(&bytes).unwrap().root().column(1).unwrap();
    assert_fails!(grid.values::<u8>(), Error::Scattered);
    assert_eq!(grid.to_vec::<u8>().unwrap(), [0xAB]);
}

#[test]
fn decoding_widens_and_never_narrows() {
    let bytes = form(arry(1, &[uint(16)]), &[0xFF, 0xFF]);
    let matrix = Matrix::parse(&bytes).unwrap();
    assert_eq!(matrix.to_vec::<i32>().unwrap(), [65_535]);
    assert_fails!(matrix.to_vec::<i16>(), Error::TypeMismatch { .. });
    assert_eq!(matrix.to_vec::<f32>().unwrap(), [65_535.0]);
    let message = matrix.values::<u32>().unwrap_err().to_string();
    assert_eq!(message, "the elements are uint16, not uint32");
}
