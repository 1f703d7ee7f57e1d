//! Any file's values in one call, and back.

use std::fs;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use gridfiles_convert::DataFile;
use gridfiles_convert::{
    Array, Column, DType, Error, Graph, Input, Order, ReadOptions, Records, Setting, WriteOptions,
};
use gridfiles_detect::Format;
use gridfiles_io::ByteOrder;
use rstest::rstest;
use tempfile::TempDir;

use crate::support::with;
use crate::support::{Sample, testdata};

fn golden(name: &str) -> DataFile {
    gridfiles_convert::open(testdata().join(name)).unwrap()
}

/// What `save` writes to a file of this name.
fn saved<T>(name: &str, save: impl FnOnce(PathBuf, &WriteOptions) -> Result<T, Error>) -> String {
    let directory = TempDir::new().unwrap();
    save(directory.path().join(name), &WriteOptions::default()).unwrap();
    fs::read_to_string(directory.path().join(name)).unwrap()
}

#[test]
fn the_handle_and_the_values_can_cross_threads() {
    fn assert_shareable<T: Send + Sync + std::fmt::Debug + 'static>() {}
    assert_shareable::<DataFile>();
    assert_shareable::<Array<'static>>();
    assert_shareable::<Graph>();
    assert_shareable::<Records>();
}

#[test]
fn a_plain_array_is_borrowed_in_its_own_order() {
    let words = [0, 2, 2, 12, 2, 2, 3].map(u64::to_le_bytes);
    let values = [1, 4, 2, 5, 3, 6].map(u16::to_le_bytes);
    let file = [b"rawarray", words.as_flattened(), values.as_flattened()].concat();
    let array = Input::new(&file, Format::RawArray).array().unwrap();

    assert_eq!((array.dtype(), array.shape()), (DType::UInt16, &[2, 3][..]));
    assert_eq!(array.order(), Order::ColumnMajor);
    assert_eq!(array.as_bytes().as_ptr(), file[64..].as_ptr());
    assert_eq!(array.as_slice::<u8>(), None);
    assert_eq!(
        array.to_vec::<f32>().unwrap(),
        [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]
    );
    #[cfg(feature = "ndarray")]
    {
        use ndarray::array;
        let view = array.to_ndarray::<u16>().unwrap();
        assert_eq!(view.is_view(), cfg!(target_endian = "little"));
        assert_eq!(view, array![[1, 2, 3], [4, 5, 6]].into_dyn());
        assert_eq!(
            array.to_ndarray::<i64>().unwrap(),
            array![[1, 2, 3], [4, 5, 6]].into_dyn()
        );
    }
}

#[test]
fn a_type_that_would_change_a_value_is_refused() {
    let array = Array::new(&[1.0, 2.5], &[2]).unwrap();
    let message = array.to_vec::<i32>().unwrap_err().to_string();
    assert!(message.contains("2.5 at [1] becomes 2"), "{message}");
    assert_eq!(
        Array::new(&[0u8, 1], &[2])
            .unwrap()
            .to_vec::<bool>()
            .unwrap(),
        [false, true]
    );
    assert!(Array::new(&[1u8, 2, 3], &[2, 2]).is_err());
}

#[cfg(feature = "num-complex")]
type Widest = num_complex::Complex64;
#[cfg(not(feature = "num-complex"))]
type Widest = f64;

#[test]
fn every_golden_array_is_what_its_npy_is() {
    let mut compared = 0;
    for sample in Sample::all_golden() {
        let mut npy = Vec::new();
        if sample
            .input()
            .write(&mut npy, Format::Npy, &WriteOptions::default())
            .is_err()
        {
            continue;
        }
        let expected = Input::new(&npy, Format::Npy).array().unwrap();
        let found = sample.input().array().unwrap();
        assert_eq!(found.shape(), expected.shape(), "{}", sample.name);
        let values = |array: &Array<'_>| format!("{:?}", array.to_vec::<Widest>());
        assert_eq!(values(&found), values(&expected), "{}", sample.name);
        compared += 1;
    }
    assert!(compared > 40);
}

#[rstest]
fn every_layout_of_a_graph_gives_the_same_rows(
    #[values(
        "mgs/site-v1.index",
        "mgs/site-v2.index",
        "mgs/site-stream.mgz",
        "exchange/site.mtx"
    )]
    name: &str,
) {
    let graph = golden(name).graph().unwrap();
    let mut edges = String::new();
    for vertex in 0..graph.vertex_count() {
        for target in graph.neighbors(vertex).unwrap() {
            edges.push_str(&format!("{}\t{}\n", vertex + 1, target + 1));
        }
    }
    assert_eq!(
        edges.as_bytes(),
        Sample::golden("exchange/site.edges").bytes
    );
    assert_eq!(graph.neighbors(graph.vertex_count()), None);
}

#[test]
fn a_graph_keeps_its_ids_weights_and_direction_through_memory() {
    let list = "# Undirected graph\n30 10 0.5\n10 20 2\n";
    let graph = Input::new(list.as_bytes(), Format::Edges).graph().unwrap();
    assert_eq!(graph.ids(), Some(&[10, 20, 30][..]));
    assert_eq!(
        (graph.offsets(), graph.targets()),
        (&[0, 2, 3, 4][..], &[1, 2, 0, 0][..])
    );
    assert_eq!(
        graph.weights().unwrap().as_slice(),
        Some(&[2.0, 0.5, 2.0, 0.5][..])
    );
    assert_eq!(
        saved("out.edges", |path, options| graph.save(path, options)),
        "# Undirected graph\n10\t20\t2.0\n10\t30\t0.5\n20\t10\t2.0\n30\t10\t0.5\n"
    );
}

#[test]
fn a_map_has_its_names() {
    let map = b"NV\n2\n2\nAsh\nElm\ndown Elm Ash 4\nup Ash Elm 1\n";
    let graph = Input::new(map, Format::Map).graph().unwrap();
    assert_eq!(graph.names().unwrap(), ["Ash", "Elm"]);
    assert_eq!(graph.edge_names().unwrap(), ["up", "down"]);
    let written = saved("out.map", |path, options| graph.save(path, options));
    assert!(
        written.contains("\nup Ash Elm 1\ndown Elm Ash 4\n"),
        "{written}"
    );
}

#[test]
fn graphs_and_matrices_are_checked_and_saved() {
    assert!(Graph::new(vec![0, 2], vec![0]).is_err());
    assert!(Graph::new(vec![0, 1], vec![1]).is_err());
    let graph = Graph::new(vec![0, 1, 1], vec![1]).unwrap();
    assert!(graph.clone().with_names(vec!["a".into(); 2]).is_err());
    let graph = graph.with_names(vec!["a".into(), "b".into()]).unwrap();
    assert_eq!(
        saved("out.edges", |path, options| graph.save(path, options)),
        "a\tb\n"
    );

    let matrix = Graph::new_matrix(vec![0, 0, 1], vec![4], 5).unwrap();
    let matrix = matrix
        .with_weights(Array::new(&[7i16], &[1]).unwrap())
        .unwrap();
    assert_eq!(
        saved("out.mtx", |path, options| matrix.save(path, options)),
        "%%MatrixMarket matrix coordinate integer general\n2 5 1\n2 5 7\n"
    );
}

#[cfg(feature = "ndarray")]
#[test]
fn an_ndarray_of_any_strides_is_saved() {
    use ndarray::{array, s};

    let array = array![[1, 2, 3], [4, 5, 6]];
    for (view, expected) in [
        (array.view(), "1,2,3\n4,5,6\n"),
        (array.t(), "1,4\n2,5\n3,6\n"),
        (array.slice(s![.., ..;-2]), "3,1\n6,4\n"),
    ] {
        let save = |path, options: &_| Array::from_ndarray(&view).save(path, options);
        assert_eq!(saved("out.csv", save), expected);
    }
}

#[test]
fn records_have_a_type_for_each_column() {
    let table = "name,age,height\nAda,36,1\n\"Lee, Bo\",7,\n";
    let records = Input::new(table.as_bytes(), Format::Csv).records().unwrap();
    let [
        (_, Column::Text(names)),
        (_, Column::Numbers(ages)),
        (_, Column::Numbers(heights)),
    ] = records.columns()
    else {
        panic!("{records:?}");
    };
    assert_eq!(Vec::from_iter(names.iter()), ["Ada", "Lee, Bo"]);
    assert_eq!(ages.as_slice(), Some(&[36i64, 7][..]));
    assert_eq!(
        format!("{:?}", heights.as_slice::<f64>()),
        "Some([1.0, NaN])"
    );
    assert_eq!(
        saved("out.csv", |path, options| records.save(path, options)),
        "name,age,height\nAda,36,1.0\n\"Lee, Bo\",7,NaN\n"
    );
    let short = ("short".to_owned(), Column::Text(Default::default()));
    assert!(Records::new([records.into_columns(), vec![short]].concat()).is_err());
}

#[test]
fn a_matrix_gives_its_columns_as_records() {
    let records = Input::new(b"1;2\n3;4\n", Format::Csv).records().unwrap();
    let Some(Column::Numbers(second)) = records.column("field_1") else {
        panic!("{records:?}");
    };
    assert_eq!(second.to_vec::<u8>().unwrap(), [2, 4]);
}

#[test]
fn one_call_converts_a_path_to_a_path() {
    let source = testdata().join("mgs/site-v2.index");
    let convert = |path, options: &WriteOptions| {
        let options = with!(options.clone(), format: Format::Edges);
        gridfiles_convert::convert_file(source, path, &ReadOptions::default(), &options)
    };
    assert_eq!(
        saved("out", convert).as_bytes(),
        Sample::golden("exchange/site.edges").bytes
    );
}

#[test]
fn an_error_names_the_file_that_is_missing() {
    let directory = TempDir::new().unwrap();
    fs::write(directory.path().join("lone.index"), [1]).unwrap();
    let error = gridfiles_convert::open(directory.path().join("lone.index")).unwrap_err();
    assert!(error.to_string().contains("lone.data: "), "{error}");
    assert_eq!(error.as_io().unwrap().kind(), std::io::ErrorKind::NotFound);
}

#[rstest]
#[case("1,234;5\n", Format::Npy, Some(Setting::Decimal))]
#[case("1,NA\n", Format::Npy, Some(Setting::EmptyAsNan))]
#[case("0,1\n2,0\n", Format::MmDist, Some(Setting::Lossy))]
#[case("1j,2\n", Format::Mtrx, Some(Setting::DType))]
#[case("x,y\n1,2\n3,--lossy\n4,5\n", Format::Npy, Some(Setting::Columns))]
fn an_error_has_the_setting_that_settles_it(
    #[case] table: &str,
    #[case] target: Format,
    #[case] setting: Option<Setting>,
) {
    let input = Input::new(table.as_bytes(), Format::Csv);
    let error = input
        .write(Vec::new(), target, &WriteOptions::default())
        .unwrap_err();
    assert_eq!(error.setting(), setting, "{error}");
}

#[test]
fn work_that_is_stopped_replaces_no_file() {
    let directory = TempDir::new().unwrap();
    let target = directory.path().join("out.npy");
    fs::write(&target, "old").unwrap();
    let stop = Arc::new(AtomicBool::new(false));
    let read = with!(ReadOptions::default(), stop: Arc::clone(&stop));

    let table = Input::new(b"1,2\n3,4\n", Format::Csv).with_options(read.clone());
    let table = table.with_progress(move |_| stop.store(true, Ordering::Relaxed));
    let from_file = table.save(&target, Format::Npy, &WriteOptions::default());
    let from_memory = gridfiles_convert::convert_data(
        &Array::new::<u8>(&[], &[0]).unwrap(),
        &target,
        &read,
        &WriteOptions::default(),
    );

    assert!(matches!(from_file, Err(Error::Stopped)));
    assert!(matches!(from_memory, Err(Error::Stopped)));
    assert_eq!(fs::read(&target).unwrap(), b"old");
}

#[test]
fn a_graph_is_saved_with_its_ids_and_edge_names() {
    let graph = || Graph::new(vec![0, 1, 2], vec![1, 0]).unwrap();
    let with_ids = graph().with_ids(vec![0, 70]).unwrap();
    let text = saved("a.edges", |path, options| with_ids.save(path, options));
    assert_eq!(text, "0\t70\n70\t0\n");
    assert!(graph().with_ids(vec![7, 7]).is_err());

    let names = vec!["path".to_owned(), "lane".to_owned()];
    let named = graph().with_edge_names(names.clone()).unwrap();
    let text = saved("a.map", |path, options| named.save(path, options));
    let found = Input::new(text.as_bytes(), Format::Map).graph().unwrap();
    assert_eq!(found.edge_names(), Some(&names[..]));
    assert!(graph().with_edge_names(Vec::new()).is_err());
}

#[test]
fn edges_that_fall_out_of_order_late_keep_their_weights() {
    let mut text: String = (1..=200_000).map(|id| format!("{id} 1 {id}\n")).collect();
    text.push_str("1 2 7\n");
    let graph = Input::new(text.as_bytes(), Format::Edges).graph().unwrap();

    assert_eq!(graph.offsets()[..3], [0, 2, 3]);
    assert_eq!(graph.targets()[..3], [0, 1, 0]);
    let weights = graph.weights().unwrap().to_vec::<u32>().unwrap();
    assert_eq!(weights[..3], [1, 7, 2]);
    assert_eq!(weights.last(), Some(&200_000));
}

#[test]
fn bytes_may_be_of_either_byte_order() {
    let array = Array::from_bytes(&[1, 2][..], DType::UInt16, &[1]).unwrap();
    let big = array.with_byte_order(ByteOrder::Big);
    assert_eq!(big.to_vec::<u16>().unwrap(), [0x0102]);
}
