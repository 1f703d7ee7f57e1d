//! A user's program, written against the release 2c5e7af.
//!
//! It must keep compiling and passing, so add to it and change nothing that is here. It has only
//! public paths of `gridfiles`, whose re-exports `cargo semver-checks` does not follow.

use std::path::PathBuf;

use gridfiles::convert::{
    self, Array, Column, ColumnChoice, Contents, DType, Decimal, Detail, Difference, Element,
    Error, Excerpt, Graph, Input, Mapper, Mismatch, Order, Part, Raster, RasterOptions,
    ReadOptions, Records, Setting, Slice, Summary, VertexOrder, Warning, WriteOptions,
};
use gridfiles::{DataFile, Format, Limits, convert_file, mgs, mmg_formats, open, open_with};

type Outcome = Result<(), Box<dyn std::error::Error>>;

fn released(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "../../testdata/released", name]
        .iter()
        .collect()
}

fn values<T: Element>(file: &DataFile) -> Result<Vec<T>, Error> {
    file.array()?.to_vec()
}

#[test]
fn an_array_is_saved_converted_sliced_and_compared() -> Outcome {
    let directory = tempfile::tempdir()?;
    let table = directory.path().join("grid.csv");
    let packed = directory.path().join("grid.ra.gz");
    let array = Array::new(&[1.5, 2.0, 3.0, 4.0], &[2, 2])?.with_order(Order::ColumnMajor);
    assert_eq!(array.save(&table, &WriteOptions::default())?, []);

    let write = WriteOptions::default()
        .with_dtype(DType::Float32)
        .with_temp_dir(directory.path());
    let mapper: Mapper = |file| gridfiles::FileBytes::from_reader(file);
    let read = ReadOptions::default().with_mapper(mapper);
    assert_eq!(convert_file(&table, &packed, &read, &write)?, []);

    let file: DataFile = open(&packed)?;
    assert_eq!(file.format(), Format::RawArray);
    assert_eq!(values::<f32>(&file)?, [1.5, 3.0, 2.0, 4.0]);
    let row = ReadOptions::default().with_slice("1".parse::<Slice>()?);
    assert_eq!(values::<u8>(&open_with(&packed, &row)?)?, [2, 4]);

    let other = Input::new(b"1.5,3\n2,6\n", Format::Csv);
    let difference: Difference = file.input().diff(&other, 0.0)?;
    let first: Option<Mismatch> = difference.first;
    assert_eq!(first.map(|first| first.distance), Some(2.0));
    Ok(())
}

#[test]
fn a_file_is_summarised_excerpted_and_drawn() -> Outcome {
    let file = open(released("2c5e7af-array.cfl"))?;
    let summary: Summary = file.input().summary()?;
    let contents = Contents::Array {
        dtype: DType::Complex64,
        shape: vec![2, 3],
    };
    assert_eq!(summary.contents, contents);
    let excerpt: Excerpt = file.input().excerpt(1)?;
    assert_eq!(excerpt.rows, [["[0]", "1.0+2.0j"]]);

    let mut options = RasterOptions::new(8);
    options.part = Some(Part::Real);
    let rasters: Vec<Raster> = file.input().rasters(&options)?;
    assert_eq!(rasters[0].values, [1.0, 0.0, 3.0, 4.0, 0.0, -6.25]);
    Ok(())
}

#[test]
fn a_graph_is_reordered_and_read_at_random() -> Outcome {
    let directory = tempfile::tempdir()?;
    let path = directory.path().join("graph.mgz");
    let ids = directory.path().join("ids.tsv");
    let names = ["ash", "elm", "fir"].map(String::from).to_vec();
    let graph = Graph::new(vec![0, 0, 2, 3], vec![0, 2, 0])?.with_names(names)?;
    let write = WriteOptions::default()
        .with_order(VertexOrder::Degree)
        .with_id_map(&ids);
    assert_eq!(graph.save(&path, &write)?, []);
    assert_eq!(convert::read_labels(&ids)?, ["elm", "fir", "ash"]);

    let file = open(&path)?;
    assert_eq!(file.graph()?.neighbors(0), Some(&[1, 2][..]));
    let details = file.input().summary()?.details;
    assert!(details.contains(&("directed", Detail::Flag(true))));

    let file = mgs::open(&path)?;
    let graph = file.graph();
    let index: mgs::CompactIndex<'_> = graph.compact_index()?;
    assert_eq!(index.reader::<u64>()?.neighbors(2)?, [3]);
    Ok(())
}

#[test]
fn a_table_is_read_as_columns() -> Outcome {
    let read = ReadOptions::default()
        .with_delimiter(b';')
        .with_decimal(Decimal::Comma)
        .with_columns([ColumnChoice::Number(1), ColumnChoice::from("depth")]);
    let text = &b"name;age;depth\nAda;36;1,5\n"[..];
    let records: Records = DataFile::from_reader(text, &read)?.records()?;
    let [(_, Column::Text(names)), (_, Column::Numbers(depths))] = records.columns() else {
        panic!("{records:?}");
    };
    assert_eq!(names, &["Ada"]);
    assert_eq!(depths.as_slice::<f64>(), Some(&[1.5][..]));
    Ok(())
}

fn convert(text: &str, format: Format, options: &WriteOptions) -> Result<Vec<Warning>, Error> {
    Input::new(text.as_bytes(), Format::Csv).write(Vec::new(), format, options)
}

#[test]
fn errors_keep_their_variants_and_their_settings() {
    let plain = WriteOptions::default();
    let error = convert("a;b\n1.250;2\n", Format::Npy, &plain).unwrap_err();
    assert!(
        matches!(error, Error::Ambiguous { line: 2, option, .. } if option.contains("--decimal"))
    );
    assert_eq!(error.setting().map(Setting::flag), Some("--decimal"));

    let error = convert("1,2\n3,4\n5,NA\n", Format::Npy, &plain).unwrap_err();
    assert!(matches!(error, Error::Syntax { line: 3, .. }));
    assert_eq!(error.setting(), Some(Setting::EmptyAsNan));

    let error = convert("1.5,2.5\n", Format::MmDist, &plain).unwrap_err();
    assert!(matches!(error, Error::Unsuitable { .. }));
    assert_eq!(error.setting(), Some(Setting::Condensed));

    let error = convert("0,1.5\n2.5,0\n", Format::MmDist, &plain).unwrap_err();
    assert!(matches!(
        error,
        Error::Mmg(mmg_formats::Error::Asymmetric { .. })
    ));
    assert_eq!(error.setting(), Some(Setting::Lossy));

    let error = plain.with_huffman(true).check(Format::Npy).unwrap_err();
    assert!(matches!(error, Error::Options(_)));
    assert_eq!(error.setting(), Some(Setting::Huffman));

    let short_lines = ReadOptions::default().with_limits(Limits::default().with_max_line(2));
    let input = Input::new(b"1,2,3\n", Format::Csv).with_options(short_lines);
    let error = input.validate().unwrap_err();
    assert_eq!(error.as_limit().map(|limit| limit.allowed()), Some(2));
    assert_eq!(error.setting(), Some(Setting::MaxLine));
}

#[test]
fn warnings_keep_their_variants_and_their_settings() -> Outcome {
    let plain = WriteOptions::default();
    let warnings = convert("0,1,2\n5,7,6\n", Format::Npy, &plain)?;
    assert!(matches!(warnings[..], [Warning::Reading(_)]));
    assert_eq!(warnings[0].setting(), Some(Setting::Header));

    let warnings = convert("1,5,2,7\n9,3,8,4\n", Format::MmRepr, &plain)?;
    assert!(matches!(warnings[..], [Warning::Compatibility(_)]));
    assert_eq!(warnings[0].setting(), Some(Setting::MatrixPerRow));

    let warnings = convert("source,target\n5,7\n", Format::Mgs, &plain)?;
    assert_eq!(warnings, [Warning::Renumbered(2)]);
    assert_eq!(warnings[0].setting(), Some(Setting::IdMap));
    Ok(())
}
