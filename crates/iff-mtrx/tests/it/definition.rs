use iff_mtrx::{ArrayDefinition, Bound, Definition, ElementType, Error, Header, Matrix, Value};
use rstest::rstest;

use crate::support::*;

#[test]
fn a_whole_file_byte_by_byte() {
    let bytes = b"FORM\0\0\0\x44MTRX\
        ARRY\0\0\0\x2CELEM\0\0\0\x04\0\0\0\x02\
        ARRY\0\0\0\x18ELEM\0\0\0\x04\0\0\0\x01DTYP\0\0\0\x04\0\x10\0\x01\
        BODY\0\0\0\x04\x01\x02\xFF\xFE";
    let (matrix, header) = (Matrix::parse(bytes).unwrap(), Header::of::<i16>(&[2, 1]));
    assert_eq!(matrix.header(), header);
    assert_eq!(matrix.to_vec::<i16>().unwrap(), [258, -2]);
    assert_eq!(
        write(header.definition().clone(), &[258, -2]).unwrap(),
        bytes
    );
}

#[test]
fn limits_have_their_own_types_and_do_not_constrain() {
    let lower = chunk("LOWR", b"\0\x04\0\x01\xE0");
    let upper = chunk("UPPR", b"\0\x20\x02\x02\xA0\0\0\x44");
    let bytes = form(arry(1, &[lower, upper, uint(8)]), &[200]);
    let matrix = Matrix::parse(&bytes).unwrap();
    let Definition::Array(array) = matrix.definition() else {
        panic!("expected an array")
    };
    assert_eq!(array.lower().unwrap().value(), &Value::Signed(-2));
    assert_eq!(array.upper().unwrap().value(), &Value::Single(10.0));

    let built = ArrayDefinition::new(1, ElementType::of::<u8>())
        .with_lower(Bound::new(ElementType::signed::<4>(), -2).unwrap())
        .with_upper(Bound::new(ElementType::FFP, 10.0).unwrap());
    assert_eq!(write(built, &[200]).unwrap(), bytes);
    assert_fails!(
        Bound::new(ElementType::signed::<4>(), 8),
        Error::Unfit { .. }
    );
}

#[rstest]
fn short_counts_and_unknown_chunks_are_read(#[values(&[2][..], &[0, 2][..])] two: &[u8]) {
    let array = [
        chunk("ELEM", two),
        chunk("UNIT", b"m"),
        chunk("PACK", two),
        uint(4),
    ]
    .concat();
    let fields = [
        chunk("FLDS", two),
        chunk("ARRY", &array),
        chunk("NOTE", b""),
        uint(8),
    ]
    .concat();
    let bytes = form(chunk("STRU", &fields), &[0x12, 3]);
    assert_eq!(
        values_of(&Matrix::parse(&bytes).unwrap()),
        [1, 2, 3].map(Value::Unsigned)
    );
}

#[test]
fn the_tree_shows_packs_and_limits() {
    let array = arry(
        2,
        &[chunk("UPPR", b"\0\x08\0\0\x07"), count("PACK", 8), uint(3)],
    );
    let bytes = form(
        stru(3, &[array, count("PACK", 2), dtyp(2, 1, 32), dtyp(3, 2, 8)]),
        &[0; 6],
    );
    let lines = [
        "structure of 3",
        "├─ array of 2, pack 8, upper 7",
        "│  └─ uint3",
        "├─ pack 2: float64 cut to 32 bits",
        "└─ 1-byte FText",
    ];
    assert_eq!(
        Matrix::parse(&bytes).unwrap().definition().to_string(),
        lines.join("\n")
    );
}

#[rstest]
#[case(uint(0), "at byte 12: expected a type of 1 bit or more, found size 0")]
#[case(chunk("DTYP", &[0, 8]), "expected a DTYP of 4 bytes, found 2 bytes in DTYP")]
#[case(chunk("ARRY", &uint(8)), "expected an ELEM in the ARRY, found none")]
#[case(arry(1, &[]), "expected an ARRY, STRU or DTYP in the ARRY, found none")]
#[case(arry(1, &[uint(8), uint(8)]), "at byte 44: expected one such chunk, found a second DTYP")]
#[case(arry(1, &[uint(8), count("PACK", 2)]), "PACK before the array's item, found it after")]
#[case(arry(1, &[chunk("PACK", &[0; 3]), uint(8)]), "1, 2 or 4 bytes, found 3 bytes in PACK")]
#[case(arry(1, &[chunk("LOWR", &[0, 9, 0, 0, 1]), uint(8)]), "of it, found 5 bytes in LOWR")]
#[case(chunk("STRU", &uint(8)), "expected a FLDS in the STRU, found none")]
#[case(stru(2, &[uint(8)]), "as many fields as FLDS says, found 1 where it says 2")]
#[case(stru(0, &[uint(8)]), "as many fields as FLDS says, found 1 where it says 0")]
#[case(
    chunk("ARRY", b"ELEM\0\0\0\x09\0\0"),
    "its parent, found one of 17 bytes where 10 are left"
)]
#[case(
    chunk("\0\0\0\0", b""),
    r#"expected a chunk id, found "\x00\x00\x00\x00""#
)]
#[case(vec![], "expected an ARRY, STRU or DTYP in the FORM or in a PROP, found none")]
fn faults(#[case] definition: Vec<u8>, #[case] message: &str) {
    let error = Matrix::parse(&form(definition, &[0; 2])).unwrap_err();
    assert!(
        matches!(error, Error::Syntax { .. }) && error.to_string().ends_with(message),
        "{error}"
    );
}
