//! What all the format crates offer alike: owned handles, `f64`, and `ndarray` in one call.

use std::io;

use gridfiles::convert::{Input, ReadOptions};
use gridfiles::mmg_formats::{dist, repr};
use gridfiles::ndarray::{Array1, Array2, Array3, ArrayD, array};
use gridfiles::rawarray::{Array, ArrayMut, Header, RawArray};
use gridfiles::{FileBytes, FileBytesMut, Format, Limits, iff_mtrx, mapfile, mgs, rawarray};
use half::{bf16, f16};

use crate::support::with;
use crate::support::{Sample, testdata};

#[test]
fn a_handle_outlives_the_function_that_opens_it() {
    fn open(name: &str) -> impl Send + Sync + 'static + std::ops::Deref<Target = mgs::GraphFile> {
        Box::new(mgs::open(testdata().join(name)).unwrap())
    }
    for name in ["mgs/site-stream.mgz", "mgs/site-v2.index"] {
        assert_eq!(open(name).graph().edge_count().unwrap(), 41);
    }
    let several = iff_mtrx::open(testdata().join("mtrx/list.mtrx")).unwrap();
    assert!(several.document().matrices().len() > 1);
    assert!(matches!(
        several.matrix(),
        Err(iff_mtrx::Error::SeveralMatrices { .. })
    ));
}

#[test]
fn a_file_that_cannot_be_opened_is_named() {
    let path = "no/such/file";
    let errors: [io::Error; 7] = [
        rawarray::open(path).unwrap_err().into(),
        repr::open(path).unwrap_err().into(),
        dist::open(path).unwrap_err().into(),
        mapfile::open(path).unwrap_err().into(),
        mgs::open(path).unwrap_err().into(),
        iff_mtrx::open(path).unwrap_err().into(),
        rawarray::save_ndarray(path, &array![1u8])
            .unwrap_err()
            .into(),
    ];
    for error in errors {
        assert_eq!(error.kind(), io::ErrorKind::NotFound);
        assert!(error.to_string().starts_with("no/such/file: "), "{error}");
    }
}

#[test]
fn errors_keep_the_path_and_the_code_of_the_system() {
    let path = "no/such/file";
    let code = std::fs::read(path).unwrap_err().raw_os_error();
    assert!(
        matches!(rawarray::open(path).unwrap_err().without_path(), rawarray::Error::Io(cause) if cause.raw_os_error() == code)
    );
    assert!(
        matches!(repr::open(path).unwrap_err().without_path(), gridfiles::mmg_formats::Error::Io(cause) if cause.raw_os_error() == code)
    );
    assert!(
        matches!(mapfile::open(path).unwrap_err().without_path(), mapfile::Error::Io(cause) if cause.raw_os_error() == code)
    );
    assert!(
        matches!(mgs::open(path).unwrap_err().without_path(), mgs::Error::Io(cause) if cause.raw_os_error() == code)
    );
    assert!(
        matches!(iff_mtrx::open(path).unwrap_err().without_path(), iff_mtrx::Error::Io(cause) if cause.raw_os_error() == code)
    );

    let no_lists: Vec<Vec<u32>> = Vec::new();
    let unsaved: [io::Error; 5] = [
        rawarray::save(path, &Header::of::<u8>(&[1]), &[1u8])
            .unwrap_err()
            .into(),
        repr::save(path, &repr::Header::of::<u8>([1; 3]), &[1u8])
            .unwrap_err()
            .into(),
        dist::save(path, &dist::Header::of::<u8>(2), &[1u8])
            .unwrap_err()
            .into(),
        mgs::save(path, &mgs::Header::new(0), &no_lists)
            .unwrap_err()
            .into(),
        iff_mtrx::save(path, &iff_mtrx::Header::of::<u8>(&[1]), &[1u8])
            .unwrap_err()
            .into(),
    ];
    for error in unsaved {
        assert!(error.to_string().starts_with("no/such/file: "), "{error}");
    }

    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml");
    let limits = Limits::default();
    for message in [
        rawarray::open_with(path, limits).unwrap_err().to_string(),
        repr::open_with(path, limits).unwrap_err().to_string(),
        dist::open_with(path, limits).unwrap_err().to_string(),
        mapfile::open_with(path, limits).unwrap_err().to_string(),
        mgs::open_with(path, limits).unwrap_err().to_string(),
        iff_mtrx::open_with(path, limits).unwrap_err().to_string(),
        rawarray::open(path).unwrap_err().to_string(),
        rawarray::read_ndarray::<u8, ndarray::Ix1>(path)
            .unwrap_err()
            .to_string(),
    ] {
        assert_eq!(message.matches(path).count(), 1, "{message}");
    }
}

#[test]
fn a_saved_graph_opens_under_any_name() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["x.index", "x.data", "x"] {
        let path = folder.path().join(name);
        mgs::save(&path, &mgs::Header::new(2), &vec![vec![2u32], vec![1, 2]]).unwrap();
        let file = mgs::open(&path).unwrap();
        let edges: Result<Vec<_>, _> = file.graph().edges().collect();
        assert_eq!(edges.unwrap(), [(1, 2), (2, 1), (2, 2)]);
    }
}

fn as_f64<T: rawarray::Element>(values: &[T]) -> Result<Vec<f64>, rawarray::Error> {
    let mut writer = rawarray::Writer::new(Vec::new(), &Header::of::<T>(&[values.len() as u64]))?;
    writer.write(values)?;
    Array::parse(&writer.finish()?)?.to_f64_vec()
}

#[test]
fn any_real_type_is_read_as_f64_if_that_is_exact() {
    assert_eq!(as_f64(&[-128i8, 127]).unwrap(), [-128.0, 127.0]);
    assert_eq!(as_f64(&[i128::MIN, 0]).unwrap(), [i128::MIN as f64, 0.0]);
    assert_eq!(as_f64(&[1u64 << 63]).unwrap(), [9223372036854775808.0]);
    assert_eq!(as_f64(&[true, false]).unwrap(), [1.0, 0.0]);
    assert_eq!(as_f64(&[bf16::from_f32(-1.5)]).unwrap(), [-1.5]);
    let halves: Vec<f16> = (0..=u16::MAX).map(f16::from_bits).collect();
    for (half, found) in halves.iter().zip(as_f64(&halves).unwrap()) {
        assert!(half.to_f64().to_bits() == found.to_bits() || (half.is_nan() && found.is_nan()));
    }
    let odd = (1u64 << 53) + 1;
    assert!(matches!(
        as_f64(&[0, odd]),
        Err(rawarray::Error::Inexact { index: 1 })
    ));

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file");
    for (values, expected) in [
        ([7, 1 << 60, 0], Some(vec![7.0, (1u64 << 60) as f64, 0.0])),
        ([7, odd, 0], None),
    ] {
        dist::save(&path, &dist::Header::of::<u64>(3), &values).unwrap();
        assert_eq!(
            dist::open(&path).unwrap().dist().to_f64_vec().ok(),
            expected
        );
        repr::save(&path, &repr::Header::of::<u64>([1, 1, 3]).sparse(), &values).unwrap();
        assert_eq!(
            repr::open(&path).unwrap().repr().to_f64_vec().ok(),
            expected
        );
        iff_mtrx::save(&path, &iff_mtrx::Header::of::<i64>(&[3]), &values).unwrap();
        assert_eq!(
            iff_mtrx::open(&path)
                .unwrap()
                .matrix()
                .unwrap()
                .to_f64_vec()
                .ok(),
            expected
        );
    }
    iff_mtrx::save(&path, &iff_mtrx::Header::of::<i16>(&[2]), &[-3i16, 4]).unwrap();
    assert_eq!(
        iff_mtrx::read_ndarray::<f64, _>(&path).unwrap(),
        array![-3.0, 4.0]
    );
}

#[test]
fn ndarray_goes_each_way_in_one_call() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file");
    let matrix = array![[1u8, 2, 3], [4, 5, 6]];
    let ends_with = |data: &[u8]| std::fs::read(&path).unwrap().ends_with(data);

    rawarray::save_ndarray(&path, &matrix).unwrap();
    assert!(ends_with(&[1, 4, 2, 5, 3, 6]));
    assert_eq!(rawarray::read_ndarray::<u8, _>(&path).unwrap(), matrix);
    let wrong: Result<Array1<u8>, _> = rawarray::read_ndarray(&path);
    assert_eq!(
        wrong.unwrap_err().to_string(),
        format!("{}: the array has 2 dimensions, not 1", path.display())
    );
    {
        // SAFETY: nothing else uses the file.
        let mut bytes = unsafe { FileBytesMut::map(&path) }.unwrap();
        let mut edited = ArrayMut::parse(&mut bytes).unwrap();
        edited.as_mut_ndarray::<u8>().unwrap().unwrap()[[0, 2]] = 9;
    }
    assert!(ends_with(&[1, 4, 2, 5, 9, 6]));

    iff_mtrx::save_ndarray(&path, &matrix.t()).unwrap();
    assert!(ends_with(&[1, 4, 2, 5, 3, 6]));

    let stack: Array3<u8> = matrix.clone().insert_axis(ndarray::Axis(1));
    repr::save_ndarray(&path, &stack).unwrap();
    assert!(ends_with(&[1, 2, 3, 4, 5, 6]));
    assert_eq!(repr::read_ndarray::<u8>(&path).unwrap(), stack);

    let square: Array2<u8> = array![[0, 1, 2], [1, 0, 3], [2, 3, 0]];
    dist::save_ndarray(&path, &square).unwrap();
    assert!(ends_with(&[0, 1, 2, 3]));
    assert_eq!(dist::read_ndarray::<u8>(&path).unwrap(), square);

    let any_rank: ArrayD<u8> = matrix.into_dyn();
    assert_eq!(
        RawArray::from(any_rank.clone()).into_ndarray().unwrap(),
        any_rank
    );
}

#[test]
fn a_saved_array_can_keep_its_metadata() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file");
    rawarray::save_with_metadata(&path, &Header::of::<u8>(&[1]), &[7u8], b"TE=30").unwrap();
    assert!(FileBytes::read(&path).unwrap().ends_with(b"\x07TE=30"));
}

#[test]
fn column_names_are_json() {
    let names = ["plain", "", "q\"\\/", "\u{1}\n\t\u{8}\u{c}\r", "é😀", "],["];
    let chunk = iff_mtrx::Chunk::from_column_names(&names);
    assert_eq!(
        chunk.text().unwrap(),
        format!("columns: {}", serde_json::json!(names))
    );
    assert_eq!(chunk.column_names().unwrap(), names);

    let parse = |list: &str| {
        let text = format!("columns: {list}").into_bytes();
        iff_mtrx::Chunk::new(iff_mtrx::ChunkId::ANNOTATION, text).column_names()
    };
    for list in [
        r#" [ "a" , "\ud83d\ude00\/" ] "#,
        "[]",
        r#"["a",]"#,
        r#"["a" "b"]"#,
        r#"["\ud83d"]"#,
        "[1]",
        r#"["a]"#,
    ] {
        assert_eq!(parse(list), serde_json::from_str(list).ok(), "{list}");
    }
}

#[test]
fn a_limit_is_found_whichever_reader_meets_it() {
    let options = with!(ReadOptions::default(), limits: Limits::default().with_max_bytes(1));
    for name in ["mgs/site-stream.mgz", "mmg/float32.mm-dist"] {
        let sample = Sample::golden(name);
        let error = sample
            .input()
            .with_options(options.clone())
            .array()
            .unwrap_err();
        assert_eq!(error.as_limit().unwrap().allowed(), 1, "{name}");
    }
    assert!(
        Input::new(b"", Format::Npy)
            .validate()
            .unwrap_err()
            .as_limit()
            .is_none()
    );
}
