//! The table of options: each row works, and an option that does nothing gets a warning.

use gridfiles_convert::frontend::Declaration;
use gridfiles_convert::{Column, DType, Error, Input, ReadOptions, Setting, Warning, WriteOptions};
use gridfiles_detect::Format;
use rstest::rstest;

use crate::folder::Folder;
use crate::support::with;

#[test]
fn each_setting_has_its_own_row() {
    for row in Declaration::all() {
        assert_eq!(Declaration::of(row.setting).name, row.name);
    }
}

#[rstest]
#[case("convert float32.mm-dist out.csv", "--delimiter ;")]
#[case("convert grid.npy out.csv", "--columns 1")]
#[case("convert grid.mtx out.csv", "--skip-rows 1")]
#[case("convert grid.csv out.npy", "--from-codec lz4")]
#[case("convert grid.csv out.npy", "--salvage")]
#[case("convert grid.csv out.npy", "--item 0")]
#[case("convert grid.csv out.npy", "--keep-ids")]
#[case("convert grid.csv out.npy", "--id-map ids.tsv")]
#[case("convert site-lists.mgs out.edges", "--mgs-version 2")]
#[case("convert site-lists.mgs out.edges", "--dtype float32")]
#[case("convert site-lists.mgs out.edges", "--squeeze")]
#[case("convert readings.mtrx out.json", "--condensed")]
#[case("check site-v2.index", "--cg-revision early")]
#[case("cat site-lists.mgs", "--undirected")]
#[case("info test.ra", "--header yes")]
fn an_option_without_effect_gets_a_warning(#[case] line: &str, #[case] option: &str) {
    let flag = option.split(' ').next().unwrap();
    let outcome = Folder::new().run(&format!("{line} {option}"));
    outcome.warns(&[&format!("{flag} had no effect")]);
}

/// These permit something, which a file need not need.
#[rstest]
fn a_permission_that_is_not_needed_gets_no_warning(
    #[values(
        "--lossy",
        "--force",
        "--max-bytes 1G",
        "--max-threads 1",
        "--temp-dir ."
    )]
    option: &str,
) {
    let line = format!("convert grid.npy out.ra {option}");
    assert_eq!(Folder::new().run(&line).succeeds(), "");
}

#[test]
fn a_comparison_warns_only_if_neither_file_uses_an_option() {
    let options = with!(ReadOptions::default(), delimiter: b';', salvage: true);
    let table = Input::new(b"1;2\n", Format::Csv).with_options(options.clone());
    let matrix = b"%%MatrixMarket matrix array integer general\n1 2\n1\n2\n";
    let matrix = Input::new(matrix, Format::MatrixMarket).with_options(options);
    let warnings = matrix.diff(&table, 0.0).unwrap().warnings;
    assert_eq!(warnings, [vec![Warning::Unused(Setting::Salvage)], vec![]]);
}

#[test]
fn each_output_option_is_refused_by_some_format() {
    use gridfiles_convert::frontend::Group;
    let folder = Folder::empty().with("4", "a file for an option to read");
    for row in Declaration::all()
        .iter()
        .filter(|row| row.group == Group::Output)
    {
        let flag = format!("--{}", row.name);
        let values = [
            "", "4", "3", "3.2", "lz4", "nv", "index", "degree", "0", "tab", "comma",
        ];
        let is_switch = row.value_name.is_empty();
        let lines = values[usize::from(!is_switch)..]
            .iter()
            .map(|value| format!("{flag} {value}"));
        let mut given = lines.filter_map(|line| Some(folder.parse(&line).ok()?.1.write));
        let options = given.next().expect(&flag);
        let refusals = Format::ALL
            .iter()
            .filter_map(|&format| options.check(format).err());
        let settings: Vec<_> = refusals.map(|error| error.setting()).collect();
        assert!((1..Format::ALL.len()).contains(&settings.len()), "{flag}");
        assert!(settings.iter().all(|&setting| setting == Some(row.setting)));
    }
}

fn typed(text: &'static str, format: Format, options: ReadOptions) -> Input<'static> {
    Input::new(text.as_bytes(), format).with_options(options)
}

#[test]
fn an_array_a_graph_and_records_are_read_in_the_type_that_is_asked_for() {
    let options = with!(ReadOptions::default(), dtype: DType::Float32);
    let array = typed("0.1,2\n", Format::Csv, options.clone())
        .array()
        .unwrap();
    assert_eq!(array.as_slice::<f32>(), Some(&[0.1, 2.0][..]));
    assert_eq!(array.warnings(), []);

    let graph = typed("1 2 7\n", Format::Edges, options.clone())
        .graph()
        .unwrap();
    assert_eq!(graph.weights().unwrap().as_slice::<f32>(), Some(&[7.0][..]));
    assert_eq!(graph.warnings(), []);

    let records = typed("name,age\nAda,36\n", Format::Csv, options)
        .records()
        .unwrap();
    assert!(
        matches!(records.column("age"), Some(Column::Numbers(ages)) if ages.dtype() == DType::Float32)
    );
}

#[test]
fn a_typed_read_changes_a_value_only_if_it_is_lossy() {
    let options = with!(ReadOptions::default(), dtype: DType::UInt8);
    let error = typed("300\n", Format::Csv, options.clone())
        .array()
        .unwrap_err();
    assert_eq!(error.setting(), Some(Setting::Lossy));

    let array = typed("300\n", Format::Csv, options)
        .allow_losses(true)
        .array()
        .unwrap();
    assert_eq!(array.as_slice::<u8>(), Some(&[255][..]));
    assert!(matches!(array.warnings(), [Warning::Lost(_)]));
}

#[test]
fn distances_are_read_and_converted_condensed_on_request() -> Result<(), Error> {
    let options = with!(ReadOptions::default(), condensed: true);
    let input = typed("0,5,7\n5,0,9\n7,9,0\n", Format::Csv, options);
    assert_eq!(input.array()?.to_vec::<u8>()?, [5, 7, 9]);

    let mut json = Vec::new();
    assert_eq!(
        input.write(&mut json, Format::Json, &WriteOptions::default())?,
        []
    );
    assert_eq!(json, b"[5,7,9]\n");
    Ok(())
}
