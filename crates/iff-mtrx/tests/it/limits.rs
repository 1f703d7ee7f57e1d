use iff_mtrx::{Document, Error, Header, Limits, Matrix, Value, Writer};
use rstest::rstest;

use crate::support::*;

/// Puts `levels` chunks around `inner`, each with `start` before its child.
fn nest(id: &str, start: &[u8], levels: usize, inner: &[u8]) -> Vec<u8> {
    let opening = |level: usize| {
        let len = level * (8 + start.len()) - 8 + inner.len();
        [id.as_bytes(), &(len as u32).to_be_bytes(), start].concat()
    };
    (1..=levels)
        .rev()
        .flat_map(opening)
        .chain(inner.iter().copied())
        .collect()
}

/// A file whose DTYP is `depth` chunks deep, by nesting chunks with this id.
fn deep_file(id: &str, depth: usize) -> Vec<u8> {
    match id {
        "ARRY" => form(nest(id, &count("ELEM", 1), depth - 2, &uint(8)), &[7]),
        "STRU" => form(nest(id, &count("FLDS", 1), depth - 2, &uint(8)), &[7]),
        "LIST" => {
            let start = [&b"MTRX"[..], &group("PROP", &[])].concat();
            nest(id, &start, depth - 2, &form(uint(8), &[7]))
        }
        _ => nest(id, b"MTRX", depth - 2, &form(uint(8), &[7])),
    }
}

#[rstest]
fn nesting_is_limited(#[values("ARRY", "STRU", "LIST", "CAT ")] id: &str) {
    assert_eq!(Matrix::parse(&deep_file(id, 128)).unwrap().as_bytes(), [7]);
    for depth in [129, 20_000] {
        let message = Matrix::parse(&deep_file(id, depth))
            .unwrap_err()
            .to_string();
        assert!(
            message.contains("128 levels") && message.contains("Limits::with_max_depth"),
            "{message}"
        );
    }
}

#[rstest]
fn the_ceiling_fits_a_threads_stack(#[values("ARRY", "STRU", "LIST", "CAT ")] id: &str) {
    let limits = Limits::default().with_max_depth(usize::MAX);
    assert_fails!(
        Matrix::parse_with(&deep_file(id, 513), limits),
        Error::Limit(_)
    );

    let bytes = deep_file(id, 512);
    let matrix = Matrix::parse_with(&bytes, limits).unwrap();
    assert_eq!(values_of(&matrix), [Value::Unsigned(7)]);
    assert!(matrix.definition().to_string().ends_with("uint8"));
    assert!(format!("{matrix:?}").contains("Unsigned"));
    let rewritten = rewrite(&matrix);
    assert_eq!(
        Matrix::parse_with(&rewritten, limits).unwrap().header(),
        matrix.header()
    );
}

fn huge(item: Vec<u8>) -> Vec<u8> {
    (0..3).fold(item, |item, _| arry(u32::MAX, &[item]))
}

#[test]
fn a_size_past_64_bits_is_a_short_body() {
    for definition in [huge(uint(64)), stru(2, &[huge(uint(1)), huge(uint(1))])] {
        assert_fails!(
            Matrix::parse(&form(definition, &[0; 8])),
            Error::ShortBody { found: 8, .. }
        );
    }
}

#[test]
fn countless_empty_items_cost_nothing() {
    let digits = || dtyp(4, 0, 8);
    for definition in [
        huge(arry(0, &[digits()])),
        arry(0, &[huge(digits())]),
        huge(stru(0, &[])),
    ] {
        let bytes = form(definition, &[]);
        let document = Document::parse(&bytes).unwrap();
        document.validate().unwrap();
        assert_eq!(values_of(&document.matrices()[0]), []);
        assert_eq!(rewrite(&document.matrices()[0]), bytes);
    }
    let bytes = form(arry(0, &[stru(2, &[huge(uint(8)), uint(8)])]), &[]);
    let column = Matrix::parse(&bytes).unwrap().root().column(1).unwrap();
    assert!(column.to_vec::<u16>().unwrap().is_empty());
    assert_fails!(column.get(0), Error::OutOfBounds { len: 0, .. });
}

#[test]
fn a_file_past_the_length_field_is_not_started() {
    let start = |dims: &[u32]| Writer::new(Vec::new(), &Header::of::<u8>(dims));
    // The FORM holds 44 bytes beside the body's data.
    assert_fails!(
        start(&[u32::MAX - 45]).unwrap().finish(),
        Error::Missing { found: 0, .. }
    );
    assert_fails!(
        start(&[u32::MAX - 44]),
        Error::TooLarge {
            bytes: 0x1_0000_0000
        }
    );
    assert_fails!(start(&[u32::MAX; 3]), Error::TooLarge { .. });
    let list = Writer::list(Vec::new(), &Header::of::<u8>(&[1 << 20]), 1 << 12);
    assert_fails!(list, Error::TooLarge { .. });
}
