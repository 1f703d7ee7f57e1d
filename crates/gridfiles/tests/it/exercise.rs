//! Takes any bytes through every accessor of whatever they parse as. The cut-and-flip tests and
//! the fuzzers share it.
//!
//! The bytes may be anything, so an error in reading them is no fault, and is passed up with `?`.
//! Once they have been read, errors count. It panics where two ways of reading disagree, where a
//! writer refuses valid data without cause, and where what was written does not read back.

use std::hint::black_box;
use std::io;

use gridfiles::convert::frontend::Options;
use gridfiles::convert::{
    Contents, DType, Detail, Error, Input, RasterOptions, ReadOptions, Summary, Unsuitable,
    WriteOptions,
};
use gridfiles::{Format, Limits, iff_mtrx, mapfile, mgs, mmg_formats, rawarray};
use serde_json::value::RawValue;

/// How many of a file's parts are visited: an empty array can have 2^64 of them.
const PARTS: usize = 64;

/// The least normalised FFP number above zero, 2^-65.
const LEAST_FFP: f32 = 1.0 / (1u128 << 65) as f32;

const WRITES: &str = "what was read can be written";
const READS_BACK: &str = "what was written reads back";

fn limits() -> Limits {
    Limits::default()
        .with_max_bytes(1 << 12)
        .with_max_threads(1)
}

/// Reads `bytes` in every way, converts them, and tells whether they are a valid file.
pub(crate) fn exercise(format: Format, bytes: &[u8]) -> bool {
    let is_valid = read(format, bytes);
    convert(format, bytes);
    is_valid
}

/// A pair is one byte for the length of its index or header, that, and the data.
fn split_pair(bytes: &[u8]) -> (&[u8], &[u8]) {
    bytes.split_first().map_or((bytes, bytes), |(&len, rest)| {
        rest.split_at(rest.len().min(len.into()))
    })
}

fn input(format: Format, bytes: &[u8], mut options: ReadOptions) -> Input<'_> {
    let (index, data) = split_pair(bytes);
    options.limits = limits();
    match format {
        Format::MgsPair => Input::pair(index, data),
        Format::Cfl => Input::cfl(data, index),
        _ => Input::new(bytes, format),
    }
    .with_options(options)
}

/// The first half of [`exercise`].
pub(crate) fn read(format: Format, bytes: &[u8]) -> bool {
    black_box(Format::detect(bytes));
    match format {
        Format::RawArray => drop(ra(bytes)),
        Format::MmRepr => drop(repr(bytes)),
        Format::MmDist => drop(dist(bytes)),
        Format::Map => drop(map(bytes)),
        Format::Mgs | Format::Mgz => drop(mgs::Graph::parse_with(bytes, limits()).and_then(graph)),
        Format::MgsPair => pair(split_pair(bytes)),
        Format::Mtrx => drop(mtrx(bytes)),
        _ => {}
    }
    input(format, bytes, ReadOptions::default())
        .validate()
        .is_ok()
}

fn convert(format: Format, bytes: &[u8]) {
    // The options vary with the input, so that a fuzzer reaches them all.
    let choice: usize = bytes.iter().map(|&byte| usize::from(byte)).sum();
    let mut reading = ReadOptions::default();
    reading.salvage = true;
    reading.empty_as_nan = choice.is_multiple_of(2);
    reading.item = Some(0);
    reading.limits = limits();
    let input = input(format, bytes, reading.clone());
    let Ok(summary) = input.summary() else { return };
    let mut picture = RasterOptions::new(4);
    picture.index = choice.is_multiple_of(3).then_some(1);
    let _ = black_box((input.excerpt(3), input.rasters(&picture)));
    let is_valid = input.validate().is_ok();
    if choice.is_multiple_of(4) {
        select_and_compare(format, bytes, choice / 4);
    }

    for (number, &target) in (choice..).zip(Format::ALL) {
        if !number.is_multiple_of(3) {
            continue;
        }
        let options = options_for(target, number, &reading);
        let case = Conversion {
            bytes,
            input: &input,
            summary: &summary,
            target,
            options,
        };
        let mut written = Vec::new();
        let converted = input.clone().with_options(case.options.read.clone());
        match converted.write(&mut written, target, &case.options.write) {
            Ok(warnings) => case.read_back(&written, warnings.is_empty()),
            Err(error) => assert!(
                !is_valid || case.may_fail_with(&error),
                "{format} to {target} fails without cause: {error:?}"
            ),
        }
    }
}

/// Whatever can be compared is the same as itself, and so is any slice of it.
fn select_and_compare(format: Format, bytes: &[u8], choice: usize) {
    let slices = ["1:", "::-2", "...,-1", "None,:3"];
    let mut reading = ReadOptions::default();
    reading.squeeze = choice.is_multiple_of(3);
    reading.slice = slices.get(choice % 8).map(|slice| slice.parse().unwrap());
    let input = input(format, bytes, reading);
    let _ = black_box((input.excerpt(3), input.rasters(&RasterOptions::new(4))));
    if let Ok(difference) = input.diff(&input, 0.0) {
        assert!(difference.is_same(), "{difference:?}");
    }
}

/// Options that apply to `target`, chosen by `number`.
fn options_for(target: Format, number: usize, reading: &ReadOptions) -> Options {
    let is_even = number.is_multiple_of(2);
    let mut options = Options::default();
    options.read = reading.clone();
    options.write.lossy = true;
    options.write.sparse = is_even && matches!(target, Format::MmRepr | Format::MatrixMarket);
    options.write.huffman = is_even && target == Format::Mgs;
    options.read.condensed = number.is_multiple_of(7) && !holds_only_graphs(target);
    let dtypes = [
        DType::UInt8,
        DType::Float32,
        DType::Int128,
        DType::Complex32,
    ];
    options.read.dtype = dtypes.get(number % 11).copied();
    options
}

fn is_table(format: Format) -> bool {
    matches!(format, Format::Csv | Format::Tsv)
}

fn holds_only_distances(format: Format) -> bool {
    matches!(format, Format::MmDist | Format::Phylip)
}

fn holds_only_graphs(format: Format) -> bool {
    use Format::*;
    matches!(format, Map | Mgs | Mgz | MgsPair | Edges | Dot)
}

/// Whether `format` has the element type. This is the manual's list, not the writers' own.
fn has_type(format: Format, dtype: DType) -> bool {
    use DType::*;
    let is_mmg_type = matches!(dtype, UInt8 | UInt16 | UInt32 | UInt64 | Float32 | Float64);
    match format {
        Format::MmRepr | Format::MmDist => is_mmg_type,
        Format::Mtrx => is_mmg_type || matches!(dtype, Int8 | Int16 | Int32 | Int64),
        Format::Npy => !matches!(dtype, Int128 | UInt128 | BFloat16 | Complex32),
        Format::MatrixMarket => !matches!(dtype, Int128 | UInt128),
        Format::Phylip => is_mmg_type || matches!(dtype, Int8 | Int16 | Int32 | Int64 | Float16),
        _ => true,
    }
}

/// Matrix Market's coordinates are read as a graph's edges, even where the summary has an array.
fn is_coordinate_list(summary: &Summary) -> bool {
    summary.format == Format::MatrixMarket && has_flag(summary, "sparse")
}

fn has_flag(summary: &Summary, name: &'static str) -> bool {
    summary.details.contains(&(name, Detail::Flag(true)))
}

/// One conversion, with what is needed to judge its outcome.
struct Conversion<'a> {
    bytes: &'a [u8],
    input: &'a Input<'a>,
    summary: &'a Summary,
    target: Format,
    options: Options,
}

impl Conversion<'_> {
    /// Whether a valid input may be refused so. Losses are allowed, so they are no cause.
    fn may_fail_with(&self, error: &Error) -> bool {
        match error {
            // The limit on expansion is low on purpose.
            _ if error.as_limit().is_some() => true,
            // A pair is two files, which a stream cannot take.
            Error::Usage(_) => self.target.partner_extension().is_some(),
            // A table can be read in other ways, as edges or as distances, and be faulty as those.
            Error::Syntax { .. } | Error::Unsuitable { .. } | Error::Empty
                if self.asks_for_another_reading() =>
            {
                true
            }
            // A list's names may have spaces, and a map's may not.
            Error::Map(mapfile::Error::Text { .. }) => {
                matches!(
                    self.summary.format,
                    Format::Csv | Format::Tsv | Format::Edges
                )
            }
            // A sparse or empty matrix can have more cells than the 64 bits of a key count.
            Error::Mmg(gridfiles::mmg_formats::Error::TooLarge { dims }) => {
                matches!(dims[..], [_, rows, columns] if rows.saturating_mul(columns) == u64::MAX)
            }
            Error::Unsuitable(Unsuitable::Type { dtype, .. }) => !has_type(self.target, *dtype),
            // A tree needs finite distances, and a name of its own for each point.
            Error::Unsuitable(
                Unsuitable::InfiniteDistance { .. } | Unsuitable::TreeName { .. },
            ) => self.target == Format::Phylip,
            Error::Unsuitable { .. } => {
                !self.elements_suit() || !self.shape_suits() || self.names_may_not_suit()
            }
            // Whether a text has a header can depend on the shape that is asked for.
            Error::Ambiguous { .. } => true,
            Error::Syntax { .. }
                if has_flag(self.summary, "header") && self.summary.format.is_text() =>
            {
                true
            }
            // The error points at the first cell that keeps a table from being an array.
            Error::Syntax { .. } => {
                let has_text = matches!(self.summary.contents, Contents::Table { .. });
                // MTRX has no place for an empty cell among numbers, which labels can be too.
                if self.target == Format::Mtrx {
                    has_text || has_flag(self.summary, "row_labels")
                } else {
                    has_text && !self.elements_suit()
                }
            }
            _ => false,
        }
    }

    /// Whether the target asks for the text to be read in another way than the summary's.
    fn asks_for_another_reading(&self) -> bool {
        let wants_distances = holds_only_distances(self.target) != self.options.read.condensed;
        match self.summary.format {
            Format::Csv | Format::Tsv => {
                let is_triangle = self
                    .summary
                    .details
                    .iter()
                    .any(|(name, _)| *name == "diagonal");
                wants_distances || holds_only_graphs(self.target) || is_triangle
            }
            Format::Edges => wants_distances,
            _ => false,
        }
    }

    /// Whether the target has a place for the elements, which may be records.
    fn elements_suit(&self) -> bool {
        use Format::*;
        let is_as_is = self.options.read.dtype.is_none() && !self.options.read.condensed;
        match self.summary.contents {
            Contents::Table { .. } => is_as_is && matches!(self.target, Csv | Tsv | Json | Mtrx),
            Contents::Array {
                dtype: DType::Opaque(_),
                ..
            } if self.summary.format == Mtrx => {
                is_as_is && matches!(self.target, Csv | Tsv | Json | Mtrx)
            }
            Contents::Array {
                dtype: DType::Opaque(_),
                ..
            } => is_as_is && matches!(self.target, RawArray | Npy),
            _ => true,
        }
    }

    /// The dimensions of the input as an array.
    fn shape(&self) -> Vec<u64> {
        match self.summary.contents {
            Contents::Array { ref shape, .. } => shape.clone(),
            Contents::Graph { vertices, .. } => vec![vertices, vertices],
            Contents::Table { rows, columns } => vec![rows, columns],
            ref other => panic!("an item was chosen, but the input holds {other:?}"),
        }
    }

    /// How many points the input has as distances. For text, the summary does not tell.
    fn point_count(&self) -> u64 {
        let mut lossy = WriteOptions::default();
        lossy.lossy = true;
        let mut written = Vec::new();
        let mut reading = self.options.read.clone();
        reading.dtype = Some(DType::Float64);
        reading.condensed = false;
        self.input
            .clone()
            .with_options(reading)
            .write(&mut written, Format::MmDist, &lossy)
            .expect("what condenses is distances");
        mmg_formats::Dist::parse(&written).expect(READS_BACK).dims()[0]
    }

    fn shape_suits(&self) -> bool {
        let shape = self.shape();
        if shape.iter().any(|&dim| i64::try_from(dim).is_err()) {
            return false;
        }
        // Dimensions of 1 are dropped where the target has too few.
        let long_dims: Vec<u64> = shape.iter().copied().filter(|&dim| dim != 1).collect();
        let is_square = match long_dims[..] {
            [] => shape.len() >= 2,
            [rows, columns] => rows == columns,
            _ => false,
        };
        match self.target {
            Format::MmDist | Format::Phylip => is_square,
            target if self.options.read.condensed || holds_only_graphs(target) => is_square,
            Format::MatrixMarket => long_dims.len() <= 2,
            Format::MmRepr => long_dims.len() <= 3,
            Format::Mtrx => shape.iter().all(|&dim| u32::try_from(dim).is_ok()),
            Format::Npy => shape.len() <= 64,
            _ => true,
        }
    }

    /// Whether the input can have names of columns, rows or vertices.
    fn has_names(&self) -> bool {
        match self.summary.contents {
            Contents::Table { .. } => true,
            Contents::Graph { .. } => self.summary.format.is_text(),
            _ => has_flag(self.summary, "header") || has_flag(self.summary, "row_labels"),
        }
    }

    /// Whether the input has text that the target may have to refuse.
    fn names_may_not_suit(&self) -> bool {
        match (self.summary.format, self.target) {
            // The longest text that an MTRX element holds.
            (Format::Csv | Format::Tsv, Format::Mtrx) => self.bytes.len() > 8190,
            _ => false,
        }
    }

    /// Panics unless `written` is a valid file. Without warnings, it must hold the same data.
    fn read_back(&self, written: &[u8], is_unwarned: bool) {
        let route = format!("{} to {}", self.summary.format, self.target);
        match self.target {
            Format::Json => {
                // Unlike a `Value`, this takes any depth and numbers of any size.
                if let Err(error) = serde_json::from_slice::<&RawValue>(written) {
                    panic!("{route} does not read back: {error}");
                }
                return;
            }
            Format::Dot => {
                let text = str::from_utf8(written).expect(READS_BACK);
                assert!(text.starts_with("digraph {\n") || text.starts_with("graph {\n"));
                assert!(text.ends_with("\n}\n"), "{route} is not closed");
                return;
            }
            Format::Phylip => {
                let mut lines = str::from_utf8(written).expect(READS_BACK).lines();
                let count = lines.next().expect(READS_BACK);
                let points: usize = count.trim().parse().expect(READS_BACK);
                let widths: Vec<usize> =
                    lines.map(|line| line.split_whitespace().count()).collect();
                assert_eq!(widths, vec![1 + points; points], "{route} is not a square");
                return;
            }
            // An array without elements becomes an empty table, which does not come back.
            Format::Csv | Format::Tsv if written.is_empty() => {
                let has_no_distances = self.options.read.condensed && self.point_count() < 2;
                assert!(
                    self.shape().contains(&0) || has_no_distances,
                    "{route} writes nothing"
                );
                return;
            }
            _ => {}
        }

        let mut reading = ReadOptions::default();
        // Without a side file, a table cannot say whether its first row is a header.
        if is_table(self.summary.format) && is_table(self.target) && !self.options.read.condensed {
            reading.header = Some(has_flag(self.summary, "header"));
        } else if is_table(self.target) && !self.has_names() && !self.options.write.pairs {
            reading.header = Some(false);
        }
        let output = Input::new(written, self.target).with_options(reading);
        let summary = match output.validate().and_then(|_| output.summary()) {
            Ok(summary) => summary,
            // A table may be open to two readings. Only a side file settles that, and a stream has none.
            Err(Error::Ambiguous { .. }) if is_table(self.target) => return,
            // Digits that no type holds are copied as they are, and fail the same check again.
            Err(Error::LossyReading(_))
                if is_table(self.target) && self.input.validate().is_err() =>
            {
                return;
            }
            Err(error) => panic!("{route} does not read back: {error:?}"),
        };
        let changes_data = self.options.read.dtype.is_some() || self.options.read.condensed;
        if !is_unwarned || changes_data || self.asks_for_another_reading() {
            return;
        }
        match (&self.summary.contents, &summary.contents) {
            (Contents::Graph { edges, .. }, Contents::Graph { edges: found, .. }) => {
                assert_eq!(found, edges, "{route} changes the number of edges");
            }
            (before @ Contents::Array { .. }, after) if before == after => {
                let is_alike = is_coordinate_list(self.summary) == is_coordinate_list(&summary);
                if is_alike && let Ok(expected) = self.input.excerpt(3) {
                    let found = output.excerpt(3).expect(READS_BACK);
                    assert_eq!(found.rows, expected.rows, "{route} changes the values");
                }
            }
            _ => {}
        }
    }
}

fn ra(bytes: &[u8]) -> io::Result<()> {
    let _ = black_box((
        rawarray::Header::read(bytes),
        rawarray::Array::parse_as(bytes, rawarray::Codec::Lz4, limits()),
    ));
    let array = rawarray::Array::parse_with(bytes, limits())?;
    let first = vec![0; array.dims().len()];
    macro_rules! typed {
        ($($type:ty),+) => {$(
            let _ = black_box((array.to_vec::<$type>(), array.to_cow::<$type>(), array.get::<$type>(&first)));
            let _ = black_box(array.values::<$type>().map(|values| values.iter().count()));
            let _ = rawarray::ArrayMut::parse(&mut bytes.to_vec()).and_then(|mut array| array.set(&first, <$type>::default()));
            #[cfg(feature = "ndarray")]
            let _ = black_box((array.as_ndarray::<$type>(), array.to_ndarray::<$type>()));
        )+};
    }
    typed!(u8, i16, u32, i64, u128, f32, f64);
    let _ = black_box((
        array.to_vec::<bool>(),
        array.slab(0).and_then(|slab| slab.slab(1)),
        format!("{array:?}"),
    ));

    let decoded = array.to_bytes()?;
    array.validate().expect("what decodes is valid");
    let mut blocks = array.blocks().expect("what decodes has blocks");
    let mut writer = rawarray::Writer::new(Vec::new(), array.header()).expect(WRITES);
    while let Some(block) = blocks.next_block().expect("what decodes has blocks") {
        writer.write_bytes(block).expect(WRITES);
    }
    let written = writer.finish_with_metadata(array.metadata()).expect(WRITES);
    let again = rawarray::Array::parse(&written).expect(READS_BACK);
    assert_eq!(again.element_type(), array.element_type());
    assert_eq!(again.dims(), array.dims());
    assert_eq!(again.to_bytes().expect(READS_BACK), decoded);
    assert_eq!(again.metadata(), array.metadata());
    Ok(())
}

macro_rules! for_each_mmg_type {
    ($visit:ident($view:expr)) => {
        let _ = (
            $visit::<u8>($view),
            $visit::<u16>($view),
            $visit::<u32>($view),
            $visit::<u64>($view),
            $visit::<f32>($view),
            $visit::<f64>($view),
        );
    };
}

fn repr(bytes: &[u8]) -> io::Result<()> {
    fn typed<T: mmg_formats::Element>(repr: &mmg_formats::Repr<'_>) -> io::Result<()> {
        let _ = black_box((repr.values::<T>(), repr.to_vec::<T>()));
        #[cfg(feature = "ndarray")]
        let _ = black_box(repr.to_ndarray::<T>());
        for matrix in repr.matrices().take(PARTS) {
            let _ = black_box((
                matrix.values::<T>(),
                matrix.to_vec::<T>(),
                matrix.get::<T>(0, 1),
                matrix.entries::<T>()?.count(),
            ));
            #[cfg(feature = "sprs")]
            let _ = black_box(matrix.to_sprs::<T>());
        }
        Ok(())
    }
    let repr = mmg_formats::Repr::salvage(bytes)?.with_limits(limits());
    for_each_mmg_type!(typed(&repr));
    Ok(repr.validate()?)
}

fn dist(bytes: &[u8]) -> io::Result<()> {
    fn typed<T: mmg_formats::Element>(dist: &mmg_formats::Dist<'_>) -> io::Result<()> {
        black_box((dist.values::<T>()?.len(), dist.get::<T>(1, 0).ok()));
        let square = dist.to_square::<T>()?;
        let by_rows: Vec<T> = (0..dist.dims()[0])
            .flat_map(|row| dist.row(row).expect("a whole row"))
            .collect();
        assert_eq!(format!("{square:?}"), format!("{by_rows:?}"));
        Ok(())
    }
    let dist = mmg_formats::Dist::salvage(bytes)?.with_limits(limits());
    for_each_mmg_type!(typed(&dist));
    Ok(())
}

fn map(bytes: &[u8]) -> io::Result<()> {
    let map = mapfile::Map::parse_with(bytes, limits())
        .inspect_err(|error| drop(black_box(error.to_string())))?;
    for (node, name) in map.nodes() {
        assert_eq!(map.node(name), Some(node));
        assert!(
            map.edges_from(node)
                .expect("a listed node")
                .all(|edge| edge.from() == node)
        );
    }
    let written = mapfile::write(Vec::new(), map.kind(), &map).expect(WRITES);
    assert_eq!(mapfile::Map::parse(&written).expect(READS_BACK), map);
    Ok(())
}

fn pair((index, data): (&[u8], &[u8])) {
    for version in [None, Some(mgs::Version::V1), Some(mgs::Version::V2)] {
        for width in [0, 1, 2, 5, 8].map(mgs::IdWidth::new) {
            let mut hints = mgs::Hints::default();
            hints.version = version;
            hints.id_width = width;
            let _ = mgs::Graph::parse_pair(index, data, hints, limits()).and_then(graph);
        }
    }
}

fn graph(graph: mgs::Graph<'_>) -> Result<(), mgs::Error> {
    let _ = black_box((
        graph.edge_count(),
        graph.ids().map(|ids| ids.iter().max()),
        graph.to_csr::<u32>(),
    ));
    let index = graph.index()?;
    let compact = graph.compact_index()?;
    let mut reader = compact.reader()?;
    let mut whole = graph.lists()?;
    for part in graph.split(3)? {
        let mut lists = graph.lists_in(&part).expect("its own part");
        while let Some((vertex, children)) = lists.next_list().expect("a checked list") {
            assert_eq!(whole.next_list()?, Some((vertex, children)));
            assert!(index.neighbors(vertex)?.iter().eq(children.iter().copied()));
            assert_eq!(reader.neighbors(vertex)?, children);
        }
    }
    assert_eq!(whole.next_list()?, None);
    let csr = graph.to_csr::<u64>()?;
    assert_eq!(csr.edge_count(), graph.edge_count()?);
    assert_eq!(csr.relabel_by_degree().0.edge_count(), csr.edge_count());
    let header = csr.header().with_codec(mgs::Codec::Huffman);
    let written = mgs::write(Vec::new(), &header, &csr).expect(WRITES);
    let again = mgs::Graph::parse(&written).expect(READS_BACK);
    assert_eq!(again.to_csr::<u64>().expect(READS_BACK), csr);
    Ok(())
}

fn mtrx(bytes: &[u8]) -> io::Result<()> {
    for matrix in iff_mtrx::Document::parse_with(bytes, limits())?
        .matrices()
        .iter()
        .take(PARTS)
    {
        let root = matrix.root();
        let _ = black_box((
            matrix.get(&[0, 1]),
            root.item(&[1]).and_then(|item| item.value()),
            matrix.definition().to_string(),
        ));
        for grid in [root.grid(), root.column(0), root.column(2)]
            .into_iter()
            .flatten()
        {
            let _ = black_box((
                grid.get(0),
                grid.values::<u16>(),
                grid.values::<f32>(),
                grid.to_vec::<u64>(),
                grid.to_vec::<i64>(),
                grid.to_vec::<f64>(),
            ));
            #[cfg(feature = "ndarray")]
            let _ = black_box(grid.to_ndarray::<u64>());
        }
        let values: Result<Vec<_>, _> = root.iter().collect();
        assert_eq!(values.is_ok(), matrix.validate().is_ok());
        let values = values?;
        let mut writer = iff_mtrx::Writer::new(Vec::new(), &matrix.header()).expect(WRITES);
        for value in &values {
            match writer.write_value(value.clone()) {
                // Only an FFP number that is not normalised is this small, and we write none.
                Err(iff_mtrx::Error::Unfit {
                    element_type: iff_mtrx::ElementType::FFP,
                    ..
                }) if matches!(value, iff_mtrx::Value::Single(x) if x.abs() < LEAST_FFP) => {
                    return Ok(());
                }
                outcome => outcome.expect(WRITES),
            }
        }
        let written = writer.finish().expect(WRITES);
        let again = iff_mtrx::Matrix::parse(&written).expect(READS_BACK);
        assert_eq!(again.as_bytes().len(), matrix.as_bytes().len());
        assert_eq!(again.root().iter().count(), values.len());
        for (found, expected) in again.root().iter().zip(&values) {
            let found = found.expect(READS_BACK);
            // A NaN equals itself only as text, and FFP's two zeros only as numbers.
            let is_same = found == *expected || found.to_string() == expected.to_string();
            assert!(is_same, "{expected} reads back as {found}");
        }
    }
    Ok(())
}
