use iff_mtrx::{Chunk, ChunkId, Document, Error, Header, Matrix, Value, Warning, Writer};

use crate::support::*;

fn body_only(body: &[u8]) -> Vec<u8> {
    group("FORM", &[chunk("BODY", body)])
}

fn scalars(bytes: &[u8]) -> Vec<Value> {
    Document::parse(bytes)
        .unwrap()
        .matrices()
        .iter()
        .flat_map(values_of)
        .collect()
}

#[test]
fn a_list_shares_its_prop() {
    let prop = group("PROP", &[chunk("AUTH", b"Ada"), uint(8)]);
    let bytes = group("LIST", &[prop, body_only(&[1]), body_only(&[2])]);
    assert_eq!(scalars(&bytes), [1, 2].map(Value::Unsigned));
    assert_fails!(Matrix::parse(&bytes), Error::SeveralMatrices { count: 2 });

    let header = Header::of::<u8>(&[]).with_chunk(Chunk::new(ChunkId::AUTHOR, b"Ada"));
    assert_eq!(
        Document::parse(&bytes).unwrap().matrices()[1].header(),
        header
    );
    let mut writer = Writer::list(Vec::new(), &header, 2).unwrap();
    writer.write(&[1u8, 2]).unwrap();
    assert_eq!(writer.finish().unwrap(), bytes);
}

#[test]
fn a_catalog_has_a_definition_each() {
    let forms = [
        form(uint(8), &[1]),
        form(arry(0, &[uint(8)]), &[]),
        form(uint(16), &[0, 2]),
    ];
    let bytes = group("CAT ", &forms);
    assert_eq!(scalars(&bytes), [1, 2].map(Value::Unsigned));
    assert_eq!(scalars(&forms.concat()), [1, 2].map(Value::Unsigned));

    let headers = [
        Header::of::<u8>(&[]),
        Header::of::<u8>(&[0]),
        Header::of::<u16>(&[]),
    ];
    let mut writer = Writer::catalog(Vec::new(), &headers).unwrap();
    writer.write(&[1u8, 2]).unwrap();
    assert_eq!(writer.finish().unwrap(), bytes);
    assert_fails!(Writer::catalog(Vec::new(), &[]), Error::NoMatrix { .. });
}

#[test]
fn the_nearest_definition_serves_and_other_forms_are_skipped() {
    let bytes = group(
        "LIST",
        &[
            group("PROP", &[uint(8)]),
            chunk("PROP", &[&b"ILBM"[..], &uint(1)].concat()),
            chunk("FORM", b"ILBMnot chunks"),
            group("LIST", &[group("PROP", &[uint(4)]), body_only(&[0xF0])]),
            group("CAT ", &[body_only(&[0xF0])]),
            form(uint(2), &[0xF0]),
        ],
    );
    assert_eq!(scalars(&bytes), [15, 240, 3].map(Value::Unsigned));
}

#[test]
fn a_prop_serves_only_later_forms_of_its_own_list() {
    let prop = || group("PROP", &[uint(8)]);
    for bytes in [
        group("LIST", &[body_only(&[1]), prop()]),
        group("CAT ", &[group("LIST", &[prop()]), body_only(&[1])]),
    ] {
        assert!(
            Document::parse(&bytes)
                .unwrap_err()
                .to_string()
                .contains("in a PROP, found none")
        );
    }
}

#[test]
fn a_forms_chunk_overrides_the_shared_one() {
    let prop = group(
        "PROP",
        &[chunk("NAME", b"all"), chunk("AUTH", b"Ada"), uint(8)],
    );
    let bytes = group(
        "LIST",
        &[
            prop,
            group("FORM", &[chunk("NAME", b"one"), chunk("BODY", &[1])]),
        ],
    );
    let alone = [
        chunk("NAME", b"one"),
        chunk("AUTH", b"Ada"),
        uint(8),
        chunk("BODY", &[1]),
    ];
    assert_eq!(
        rewrite(&Matrix::parse(&bytes).unwrap()),
        group("FORM", &alone)
    );
}

#[test]
fn annotations_and_unknown_chunks_survive_a_rewrite() {
    let extras = [
        chunk("NAME", b"Caf\xE9\0"),
        chunk("(c) ", "Café".as_bytes()),
        chunk("ANNO", b"a"),
        chunk("ANNO", b"b"),
        chunk("XTRA", &[1, 2, 3]),
    ];
    let (extras, matrix) = (extras.concat(), [uint(8), chunk("BODY", &[7])].concat());
    let bytes = group("FORM", &[matrix.clone(), extras.clone()]);
    let parsed = Matrix::parse(&bytes).unwrap();
    let texts: Vec<_> = parsed.chunks().iter().filter_map(Chunk::text).collect();
    assert_eq!(texts, ["Café", "Café", "a", "b"]);
    assert_eq!(rewrite(&parsed), group("FORM", &[extras, matrix]));
}

#[test]
fn the_last_pad_byte_may_be_missing_but_no_value() {
    let alone = form(uint(8), &[7]);
    let mut uncounted = alone.clone();
    uncounted[7] -= 1;
    for bytes in [
        group("CAT ", std::slice::from_ref(&alone)),
        alone,
        uncounted,
    ] {
        assert_eq!(scalars(&bytes[..bytes.len() - 1]), [Value::Unsigned(7)]);
        assert_fails!(
            Document::parse(&bytes[..bytes.len() - 2]),
            Error::Truncated { .. }
        );
    }
    let even = form(uint(16), &[7, 0]);
    assert_fails!(
        Document::parse(&even[..even.len() - 1]),
        Error::Truncated { .. }
    );
}

#[test]
fn a_short_body_is_an_error_and_a_long_one_a_warning() {
    let short = form(uint(24), &[1, 2]);
    assert_fails!(
        Matrix::parse(&short),
        Error::ShortBody {
            offset: 24,
            needed: 3,
            found: 2
        }
    );
    let absent = Matrix::parse(&group("FORM", &[uint(8)])).unwrap_err();
    assert_eq!(
        absent.to_string(),
        "at byte 0: expected a BODY in the FORM, found none"
    );

    let long = [form(uint(8), &[1, 2]), vec![0x1A; 5]].concat();
    let document = Document::parse(&long).unwrap();
    assert_eq!(document.matrices()[0].as_bytes(), [1]);
    assert_eq!(
        document.warnings(),
        [
            Warning::LongBody {
                offset: 24,
                extra: 1
            },
            Warning::TrailingBytes {
                offset: 34,
                count: 5
            }
        ]
    );
}

#[test]
fn empty_foreign_and_cut_files_are_told_apart() {
    let picture = chunk("FORM", b"ILBM");
    assert_fails!(Matrix::parse(b""), Error::Empty);
    assert_fails!(Matrix::parse(b"RIFF\0\0\0\0"), Error::Signature { .. });
    assert_fails!(
        Matrix::parse(b"FO"),
        Error::Truncated {
            needed: 8,
            found: 2,
            ..
        }
    );
    let message = Matrix::parse(&picture).unwrap_err().to_string();
    assert_eq!(message, "this IFF file, of type ILBM, holds no MTRX matrix");

    assert!(iff_mtrx::has_signature(&form(uint(8), &[1])));
    assert!(iff_mtrx::has_signature(b"CAT \0\0\0\x40    FORM"));
    assert!(!iff_mtrx::has_signature(&picture) && !iff_mtrx::has_signature(b"LIST of things"));
}

#[test]
fn filler_chunks_are_ignored_wherever_they_are() {
    let filler = || chunk("    ", b"spare");
    let definition = arry(1, &[filler(), uint(8)]);
    let matrix = group(
        "FORM",
        &[filler(), definition, filler(), chunk("BODY", &[7])],
    );
    let bytes = group("LIST", &[filler(), group("PROP", &[filler()]), matrix]);
    let document = Document::parse(&bytes).unwrap();
    assert_eq!(document.warnings(), []);
    assert_eq!(
        rewrite(&document.matrices()[0]),
        form(arry(1, &[uint(8)]), &[7])
    );
}

#[test]
fn a_reserved_or_malformed_id_is_read_but_not_written() {
    for name in [
        "FORM", "LIST", "CAT ", "PROP", "FOR1", "LIS9", "CAT5", " ABC", "A BC",
    ] {
        let id = ChunkId::new(*name.as_bytes().first_chunk().unwrap()).unwrap();
        let header = Header::of::<u8>(&[]).with_chunk(Chunk::new(id, b"TEXT"));
        assert_fails!(
            Writer::new(Vec::new(), &header),
            Error::ReservedChunk { .. }
        );

        let bytes = group(
            "FORM",
            &[chunk(name, b"TEXT"), uint(8), chunk("BODY", &[7])],
        );
        let document = Document::parse(&bytes).unwrap();
        assert_eq!(document.warnings(), [Warning::ReservedChunk { id }]);
        assert_eq!(document.matrices()[0].chunks(), [Chunk::new(id, b"TEXT")]);
        assert_eq!(rewrite(&document.matrices()[0]), form(uint(8), &[7]));
    }
}

#[test]
fn a_matrix_inside_another_kind_of_form_is_pointed_out() {
    let picture = chunk("FORM", &[b"ILBM".to_vec(), form(uint(8), &[1])].concat());
    let message = Document::parse(&picture).unwrap_err().to_string();
    assert!(
        message.starts_with("the matrix at byte 12 is inside a FORM ILBM"),
        "{message}"
    );

    let bytes = group("CAT ", &[picture, form(uint(8), &[2])]);
    assert_eq!(scalars(&bytes), [Value::Unsigned(2)]);
    let warning = Document::parse(&bytes).unwrap().warnings()[0].to_string();
    assert_eq!(
        warning,
        "the matrix at byte 24 is inside a FORM ILBM, and is not read"
    );
}

#[test]
fn a_chunk_of_2_gib_gets_a_warning() {
    let warnings = |len| {
        let writer = Writer::new(Vec::new(), &Header::of::<u8>(&[len])).unwrap();
        writer.warnings().to_vec()
    };
    // The FORM holds its type, an ARRY of 32 bytes and the BODY's header.
    assert_eq!(warnings((1 << 31) - 46), []);
    assert_eq!(
        warnings((1 << 31) - 44),
        [Warning::LargeChunk { bytes: 1 << 31 }]
    );
}
