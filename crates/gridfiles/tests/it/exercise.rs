//! Takes any bytes through every accessor of whatever they parse as. The cut-and-flip tests and
//! the fuzzers share it. It panics only where two ways of reading disagree.

use std::hint::black_box;
use std::io;

use gridfiles::convert::{Input, ReadOptions, WriteOptions};
use gridfiles::{Format, Limits, iff_mtrx, mapfile, mgs, mmg_formats, rawarray};

/// How many of a file's parts are visited: an empty array can have 2^64 of them.
const PARTS: usize = 64;

fn limits() -> Limits {
    Limits::default().with_max_bytes(1 << 12).with_max_threads(1)
}

/// Reads `bytes` in every way, converts them, and tells whether they are a valid file.
pub(crate) fn exercise(format: Format, bytes: &[u8]) -> bool {
    let is_valid = read(format, bytes);
    convert(format, bytes);
    is_valid
}

/// A pair is one byte for the length of its index, the index, and the data.
fn split_pair(bytes: &[u8]) -> (&[u8], &[u8]) {
    bytes
        .split_first()
        .map_or((bytes, bytes), |(&len, rest)| rest.split_at(rest.len().min(len.into())))
}

fn input(format: Format, bytes: &[u8], mut options: ReadOptions) -> Input<'_> {
    let (index, data) = split_pair(bytes);
    options.limits = limits();
    if format == Format::MgsPair { Input::pair(index, data) } else { Input::new(bytes, format) }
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
    input(format, bytes, ReadOptions::default()).validate().is_ok()
}

fn convert(format: Format, bytes: &[u8]) {
    let mut reading = ReadOptions::default();
    // The options vary with the input, so that a fuzzer reaches them all.
    let choice: usize = bytes.iter().map(|&byte| usize::from(byte)).sum();
    (reading.salvage, reading.empty_as_nan, reading.item) =
        (true, choice.is_multiple_of(2), Some(0));
    let input = input(format, bytes, reading);
    if input.summary().is_err() {
        return;
    }
    let _ = black_box((input.excerpt(3), input.raster(4, choice.is_multiple_of(3).then_some(1))));
    for (number, &target) in (choice..).zip(Format::ALL).filter(|(number, _)| number % 3 == 0) {
        let mut writing = WriteOptions::default();
        writing.lossy = true;
        writing.sparse = number % 2 == 0 && matches!(target, Format::MmRepr | Format::MatrixMarket);
        writing.huffman = number % 2 == 0 && target == Format::Mgs;
        writing.condensed = number % 7 == 0;
        writing.dtype = ["uint8", "float32", "int128", "complex32"]
            .get(number % 11)
            .map(|name| name.parse().unwrap());
        let mut written = Vec::new();
        if input.write(&mut written, target, &writing).is_ok()
            && (!target.is_text() || matches!(target, Format::Map | Format::MatrixMarket))
        {
            let mut reading = ReadOptions::default();
            reading.codec = Some(rawarray::Codec::Plain);
            Input::new(&written, target)
                .with_options(reading)
                .validate()
                .expect("what was written reads back");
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
    let (mut blocks, mut writer) =
        (array.blocks()?, rawarray::Writer::new(Vec::new(), array.header())?);
    while let Some(block) = blocks.next_block()? {
        writer.write_bytes(block)?;
    }
    let rewritten = writer.finish_with_metadata(array.metadata())?;
    let again = rawarray::Array::parse_with(&rewritten, limits())?;
    assert_eq!((again.to_bytes()?, again.metadata()), (decoded, array.metadata()));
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
    let repr = mmg_formats::Repr::salvage_with(bytes, limits())?;
    for_each_mmg_type!(typed(&repr));
    Ok(repr.validate()?)
}

fn dist(bytes: &[u8]) -> io::Result<()> {
    fn typed<T: mmg_formats::Element>(dist: &mmg_formats::Dist<'_>) -> io::Result<()> {
        black_box((dist.values::<T>()?.len(), dist.get::<T>(1, 0).ok()));
        let square = dist.to_square::<T>()?;
        let by_rows: Vec<T> =
            (0..dist.dims()[0]).flat_map(|row| dist.row(row).expect("a whole row")).collect();
        assert_eq!(format!("{square:?}"), format!("{by_rows:?}"));
        Ok(())
    }
    let dist = mmg_formats::Dist::salvage_with(bytes, limits())?;
    for_each_mmg_type!(typed(&dist));
    Ok(())
}

fn map(bytes: &[u8]) -> io::Result<()> {
    let map = mapfile::Map::parse_with(bytes, limits())
        .inspect_err(|error| drop(black_box(error.to_string())))?;
    for (node, name) in map.nodes() {
        assert_eq!(map.node(name), Some(node));
        assert!(map.edges_from(node)?.all(|edge| edge.from() == node));
    }
    let written = mapfile::write(Vec::new(), map.kind(), &map)?;
    assert_eq!(mapfile::Map::parse(&written).expect("what was written reads back"), map);
    Ok(())
}

fn pair((index, data): (&[u8], &[u8])) {
    for version in [None, Some(mgs::Version::V1), Some(mgs::Version::V2)] {
        for width in [0, 1, 2, 5, 8].map(mgs::IdWidth::new) {
            let _ =
                mgs::Graph::parse_pair_as(index, data, version, width, limits()).and_then(graph);
        }
    }
}

fn graph(graph: mgs::Graph<'_>) -> Result<(), mgs::Error> {
    let _ = black_box((
        graph.edge_count(),
        graph.ids().map(|ids| ids.iter().max()),
        graph.to_csr::<u32>(),
    ));
    let (index, mut lists) = (graph.index()?, graph.lists()?);
    while let Some((vertex, children)) = lists.next_list()? {
        assert!(index.neighbors(vertex)?.iter().eq(children.iter().copied()));
    }
    let csr = graph.to_csr::<u64>()?;
    assert_eq!(csr.edge_count(), graph.edge_count()?);
    assert_eq!(csr.relabel_by_degree().0.edge_count(), csr.edge_count());
    let written = mgs::write(Vec::new(), &csr.header().with_codec(mgs::Codec::Huffman), &csr)?;
    assert_eq!(
        mgs::Graph::parse(&written)?.to_csr::<u64>().expect("what was written reads back"),
        csr
    );
    Ok(())
}

fn mtrx(bytes: &[u8]) -> io::Result<()> {
    for matrix in iff_mtrx::Document::parse_with(bytes, limits())?.matrices().iter().take(PARTS) {
        let root = matrix.root();
        let _ = black_box((
            matrix.get(&[0, 1]),
            root.item(&[1]).and_then(|item| item.value()),
            matrix.definition().to_string(),
        ));
        for grid in [root.grid(), root.column(0), root.column(2)].into_iter().flatten() {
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
        let mut writer = iff_mtrx::Writer::new(Vec::new(), &matrix.header())?;
        values?.into_iter().try_for_each(|value| writer.write_value(value))?;
        let written = writer.finish()?;
        assert_eq!(
            iff_mtrx::Matrix::parse(&written)
                .expect("what was written reads back")
                .as_bytes()
                .len(),
            matrix.as_bytes().len()
        );
    }
    Ok(())
}
