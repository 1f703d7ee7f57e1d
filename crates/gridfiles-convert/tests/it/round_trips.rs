//! Any conversion can be undone: from one format to any other and back gives the same values, names, ids and
//! metadata, or is refused before anything is written.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;
use std::path::Path;

use gridfiles_convert::{
    Array, Column, DType, Graph, ReadOptions, Records, Texts, WriteOptions, convert_file, open,
    open_array, open_with,
};
use proptest::collection::{btree_map, btree_set, vec};
use proptest::prelude::*;
use proptest::test_runner::Config;

use crate::folder::Folder;
use crate::support::with;

const FORMATS: [&str; 15] = [
    "ra", "cfl", "mm-repr", "mm-dist", "phy", "mtrx", "npy", "csv", "tsv", "mtx", "map", "mgs",
    "mgz", "index", "edges",
];

fn config() -> Config {
    Config {
        // Each case is hundreds of conversions.
        cases: 12,
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    }
}

/// Different names, among them numbers and text that a table or a list could take for something else.
fn names(count: usize) -> impl Strategy<Value = Vec<String>> {
    let awkward = prop::sample::select(vec![
        "#x", "a b", "=1", "007", "1.5", "é,\"", "NA", "source",
    ]);
    let name = prop_oneof!["[a-z]{1,6}", "[0-9]{1,2}", awkward.prop_map(str::to_owned)];
    btree_set(name, count)
        .prop_map(Vec::from_iter)
        .prop_shuffle()
}

fn numbers_as_names(count: usize) -> impl Strategy<Value = Vec<String>> {
    btree_set("[1-9][0-9]?", count)
        .prop_map(Vec::from_iter)
        .prop_shuffle()
}

/// Saves data in each format that holds it, and converts that to each other format and back. `describe` gives
/// all that must stay the same. Returns the number of round trips.
fn try_every_pair<T: PartialEq + Debug>(
    save: impl Fn(&Path) -> bool,
    describe: impl Fn(&Path) -> T,
    expected: &T,
) -> usize {
    let convert = |from: &Path, to: &Path| {
        convert_file(from, to, &ReadOptions::default(), &WriteOptions::default())
    };
    let mut count = 0;
    for first in FORMATS {
        let folder = Folder::empty();
        let original = folder.path(&format!("a.{first}"));
        if !save(&original) {
            continue;
        }
        assert_eq!(describe(&original), *expected, "in {first}");
        for second in FORMATS {
            let [there, back] =
                [format!("b.{second}"), format!("c.{first}")].map(|name| folder.path(&name));
            let before = folder.names();
            if convert(&original, &there).is_err() {
                assert_eq!(folder.names(), before, "{first} to {second} leaves a file");
            } else {
                // The way back is refused if the type has become one that the first format lacks, such as
                // BART's complex numbers. The option that the error names must then undo the conversion.
                let outcome = convert(&there, &back).or_else(|error| {
                    assert!(
                        error.to_string().contains("dtype"),
                        "{first}, {second}: {error}"
                    );
                    convert_file(&there, &back, &as_floats(), &WriteOptions::default())
                });
                outcome.unwrap_or_else(|error| {
                    panic!("from {first} to {second}, and not back: {error}")
                });
                assert_eq!(
                    describe(&back),
                    *expected,
                    "from {first} to {second} and back"
                );
                count += 1;
            }
        }
    }
    count
}

fn as_floats() -> ReadOptions {
    with!(ReadOptions::default(), dtype: DType::Float64)
}

type Labelled = (Vec<f64>, Vec<String>, Vec<String>);

fn describe_array(path: &Path) -> Labelled {
    let file = open_with(path, &as_floats()).unwrap();
    let Ok(array) = file.array() else {
        return describe_labelled_records(&file.records().unwrap());
    };
    (
        array.to_vec().unwrap(),
        array.row_labels().to_vec(),
        array.column_names().to_vec(),
    )
}

/// MTRX has a place for row labels, as a column of text.
fn describe_labelled_records(records: &Records) -> Labelled {
    let [(_, Column::Text(labels)), columns @ ..] = records.columns() else {
        panic!("{records:?}");
    };
    let value = |column: &Column, row: usize| match column {
        Column::Numbers(vector) => vector.to_vec::<f64>().unwrap()[row],
        Column::Text(texts) => panic!("{texts:?}"),
    };
    let values =
        (0..labels.len()).flat_map(|row| columns.iter().map(move |(_, column)| value(column, row)));
    // In memory, every column of records needs a name, so those without one are numbered.
    let named = columns
        .iter()
        .filter(|(name, _)| !name.starts_with("field_"));
    let names = Vec::from_iter(named.map(|(name, _)| name.clone()));
    (
        values.collect(),
        labels.iter().map(str::to_owned).collect(),
        names,
    )
}

/// Each edge by the keys of its ends, all the keys, whether the graph is directed, and its description.
type Named = (
    BTreeSet<(String, String, i32)>,
    BTreeSet<String>,
    bool,
    Option<String>,
);

fn describe_graph(graph: &Graph) -> Named {
    let key = |vertex: u64| match (graph.names(), graph.ids()) {
        (Some(names), _) => names[vertex as usize].clone(),
        (None, ids) => ids
            .map_or(vertex + 1, |ids| ids[vertex as usize])
            .to_string(),
    };
    let mut weights = graph
        .weights()
        .map(|weights| weights.to_vec::<f64>().unwrap())
        .into_iter()
        .flatten();
    let mut edges = BTreeSet::new();
    for source in 0..graph.vertex_count() {
        for &target in graph.neighbors(source).unwrap() {
            edges.insert((
                key(source),
                key(target),
                weights.next().unwrap_or(1.0) as i32,
            ));
        }
    }
    let keys = (0..graph.vertex_count()).map(key).collect();
    (
        edges,
        keys,
        graph.is_directed(),
        graph.metadata().get("origin").cloned(),
    )
}

fn graph_of(count: u64, edges: &BTreeMap<(u64, u64), i32>) -> Graph {
    let offsets = (0..=count).map(|vertex| edges.range(..(vertex, 0)).count() as u64);
    Graph::new(
        offsets.collect(),
        edges.keys().map(|&(_, target)| target).collect(),
    )
    .unwrap()
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn an_array_keeps_its_labels(values in vec(0u8..200, 30), rows in names(6), columns in names(5), kept in 0..4u8) {
        let mut array = Array::new(&values, &[6, 5]).unwrap();
        if kept & 1 != 0 {
            array = array.with_row_labels(rows.iter().collect(), "").unwrap();
        }
        if kept & 2 != 0 {
            array = array.with_column_names(&columns.iter().collect()).unwrap();
        }
        let expected = (values.iter().map(|&value| value.into()).collect(), array.row_labels().to_vec(), array.column_names().to_vec());
        let save = |path: &Path| array.save(path, &WriteOptions::default()).is_ok();
        prop_assert!(try_every_pair(save, describe_array, &expected) >= 50);
    }

    #[test]
    fn distances_keep_their_names(upper in vec(1u8..200, 6), names in prop_oneof![names(4), numbers_as_names(4)]) {
        let mut values = [0u8; 16];
        for (&distance, (row, column)) in upper.iter().zip([(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)]) {
            (values[4 * row + column], values[4 * column + row]) = (distance, distance);
        }
        let labels = Texts::from_iter(&names);
        let array = Array::new(&values, &[4, 4]).unwrap().with_column_names(&labels).unwrap().with_row_labels(labels, "").unwrap();
        // A list of edges has its points in another order.
        let by_name = |(values, rows, _): Labelled| {
            let pairs = rows.iter().flat_map(|row| rows.iter().map(move |column| (row.clone(), column.clone())));
            BTreeMap::from_iter(pairs.zip(values))
        };
        let expected = by_name((values.map(f64::from).to_vec(), names, Vec::new()));
        let save = |path: &Path| array.save(path, &WriteOptions::default()).is_ok();
        let describe = |path: &Path| {
            // The names of a list may be ids with gaps, which an array in memory has no place for.
            if path.extension().is_some_and(|extension| extension == "edges") {
                let (edges, keys, ..) = describe_graph(&open(path).unwrap().graph().unwrap());
                let diagonal = keys.into_iter().map(|key| (key.clone(), key, 0));
                return diagonal.chain(edges).map(|(row, column, value)| ((row, column), value.into())).collect();
            }
            let (values, mut rows, columns) = describe_array(path);
            if rows.is_empty() {
                rows = ["1", "2", "3", "4"].map(str::to_owned).to_vec();
            }
            by_name((values, rows, columns))
        };
        prop_assert!(try_every_pair(save, describe, &expected) >= 70);
    }

    #[test]
    fn metadata_stays(metadata in vec(any::<u8>(), 1..20)) {
        let options = with!(WriteOptions::default(), metadata: metadata.clone());
        let save = |path: &Path| Array::new(&[0u8, 1, 1, 0], &[2, 2]).unwrap().save(path, &options).is_ok();
        let describe = |path: &Path| open_array(path, &ReadOptions::default()).unwrap().metadata().unwrap().to_vec();
        prop_assert!(try_every_pair(save, describe, &metadata) >= 14);
    }

    #[test]
    fn a_graph_keeps_its_ids_or_names(
        mut edges in btree_map((0..6u64, 0..6u64), 1..50i32, 1..12),
        ids in prop_oneof![btree_set(prop_oneof![0..8u64, any::<u64>()], 6), Just(BTreeSet::from_iter(1..=6))],
        names in names(6),
        [has_names, has_weights, is_directed, is_triangle] in any::<[bool; 4]>(),
    ) {
        if is_triangle || !is_directed {
            edges = BTreeMap::from_iter(edges.into_iter().map(|((one, other), weight)| ((one.min(other), one.max(other)), weight)));
        }
        if !is_directed {
            edges.extend(Vec::from_iter(edges.iter().map(|(&(source, target), &weight)| ((target, source), weight))));
        }
        let mut graph = graph_of(6, &edges);
        graph = if has_names { graph.with_names(names) } else { graph.with_ids(Vec::from_iter(ids)) }.unwrap();
        if has_weights {
            let weights = Vec::from_iter(edges.values().copied());
            graph = graph.with_weights(Array::new(&weights, &[weights.len() as u64]).unwrap()).unwrap();
        }
        if !is_directed {
            graph = graph.into_undirected().unwrap();
        }
        let metadata = BTreeMap::from([("origin".to_owned(), "a survey".to_owned())]);
        let mut expected = describe_graph(&graph);
        expected.3 = Some("a survey".to_owned());
        let save = |path: &Path| {
            let mut view = graph.view();
            view.metadata = Some(&metadata);
            gridfiles_convert::convert_data(view, path, &ReadOptions::default(), &WriteOptions::default()).is_ok()
        };
        let describe = |path: &Path| describe_graph(&open(path).unwrap().graph().unwrap_or_else(|error| panic!("{}: {error}", path.display())));
        prop_assert!(try_every_pair(save, describe, &expected) >= 40);
    }

    #[test]
    fn a_table_of_edges_keeps_its_headings(
        edges in btree_map((0..9u64, 0..9u64), 1..50i32, 5..12),
        headings in btree_set("h[a-z]{2,5}", 3),
        has_weights in any::<bool>(),
    ) {
        let width = 2 + usize::from(has_weights);
        let mut text = Vec::from_iter(headings.iter().take(width).cloned()).join(",");
        for (&(source, target), &weight) in &edges {
            text += "\n";
            text += &[10 * source, 10 * target, weight as u64].map(|cell| cell.to_string())[..width].join(",");
        }
        let describe = |path: &Path| {
            let graph = open(path).unwrap().graph().unwrap();
            let kept = graph.metadata().iter().filter(|(key, _)| key.ends_with("_heading"));
            (describe_graph(&graph), Vec::from_iter(kept.map(|(_, heading)| heading.clone())))
        };
        let folder = Folder::empty().with("a.csv", text);
        let graph = open(folder.path("a.csv")).unwrap().graph().unwrap();
        let expected = (describe_graph(&graph), Vec::from_iter(headings.into_iter().take(width)));
        prop_assert_eq!(expected.0.0.len(), edges.len());
        let save = |path: &Path| graph.save(path, &WriteOptions::default()).is_ok();
        prop_assert!(try_every_pair(save, describe, &expected) >= 40);
    }

    #[test]
    fn a_table_keeps_its_columns(headings in names(4), texts in names(5), codes in names(5), numbers in vec(0u8..200, 5)) {
        let numbers = Column::Numbers(Array::new(&numbers, &[5]).unwrap().into_owned());
        let columns = [Column::Text(texts.iter().collect()), Column::Text(codes.iter().collect()), numbers.clone(), numbers];
        let records = Records::new(headings.into_iter().zip(columns).collect()).unwrap();
        let cells = |records: &Records| {
            let cells_of = |column: &Column| match column {
                Column::Text(texts) => Vec::from_iter(texts.iter().map(str::to_owned)),
                Column::Numbers(vector) => Vec::from_iter(vector.to_vec::<f64>().unwrap().iter().map(f64::to_string)),
            };
            Vec::from_iter(records.columns().iter().map(|(name, column)| (name.clone(), cells_of(column))))
        };
        let save = |path: &Path| records.save(path, &WriteOptions::default()).is_ok();
        let describe = |path: &Path| cells(&open(path).unwrap().records().unwrap());
        prop_assert!(try_every_pair(save, describe, &cells(&records)) >= 9);
    }
}
