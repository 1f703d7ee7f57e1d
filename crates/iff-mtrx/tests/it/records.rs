use iff_mtrx::{Header, Matrix, Record, Text, Writer, record};

record! {
    #[derive(Debug, PartialEq)]
    struct Reading {
        station: Text<4>,
        level: i16,
        time: u32,
    }
}

fn written<R: Record>(record: &R) -> Vec<u8> {
    let mut writer = Writer::new(Vec::new(), &Header::of_records::<R>(1)).unwrap();
    writer.write_record(record).unwrap();
    writer.finish().unwrap()
}

fn reading() -> Reading {
    Reading {
        station: "Ayr".into(),
        level: -2,
        time: 0x0102_0304,
    }
}

#[test]
fn fields_are_stored_big_endian_and_without_padding() {
    let bytes = written(&reading());
    assert!(bytes.ends_with(b"BODY\0\0\0\x0AAyr \xFF\xFE\x01\x02\x03\x04"));
    let matrix = Matrix::parse(&bytes).unwrap();
    assert_eq!(matrix.column_names().unwrap(), ["station", "level", "time"]);
    let records: Result<Vec<Reading>, _> = matrix.records().unwrap().collect();
    assert_eq!(records.unwrap(), [reading()]);
}

#[test]
fn a_type_that_does_not_match_the_file_is_refused() {
    record! { struct Short { station: Text<4>, level: i16 } }
    record! { struct Swapped { station: Text<4>, time: i64, level: i64 } }
    record! { struct Narrow { station: Text<4>, level: i16, time: u8 } }

    let bytes = written(&reading());
    let matrix = Matrix::parse(&bytes).unwrap();
    assert!(matrix.records::<Short>().is_err());
    assert!(matrix.records::<Swapped>().is_err());
    assert!(
        matrix
            .records::<Narrow>()
            .unwrap()
            .all(|record| record.is_err())
    );
}

#[test]
fn only_an_annotation_names_the_columns() {
    let chunk = |id| iff_mtrx::Chunk::new(id, &br#"columns: ["x"]"#[..]);
    assert_eq!(
        chunk(iff_mtrx::ChunkId::ANNOTATION).column_names().unwrap(),
        ["x"]
    );
    assert_eq!(chunk(iff_mtrx::ChunkId::NAME).column_names(), None);
}
