//! The public API, a module a topic.

mod dense;
mod dist;
mod edit;
mod frames;
mod header;
#[cfg(feature = "ndarray")]
mod ndarray;
mod output;
mod properties;
mod read;
mod salvage;
mod sparse;
#[cfg(feature = "sprs")]
mod sprs;

use std::io::Cursor;

use mmg_formats::{Element, repr};

/// The number 3 in each element type, in the order of their codes.
const THREE: [&[u8]; 6] = [
    b"\x03",
    b"\x03\0",
    b"\x03\0\0\0",
    b"\x03\0\0\0\0\0\0\0",
    b"\0\0\x40\x40",
    b"\0\0\0\0\0\0\x08\x40",
];

/// A file put together without the crate: the header's single bytes, its words, then the data.
fn file(signature: &[u8], codes: &[u8], words: &[u64], data: &[u8]) -> Vec<u8> {
    let words: Vec<u8> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
    [signature, &[0], codes, &words, data].concat()
}

fn dense_file(value_type: u8, dims: [u64; 3], data: &[u8]) -> Vec<u8> {
    file(b"MMREPR", &[0, 3, value_type], &dims, data)
}

fn sparse_file(
    [key_type, value_type]: [u8; 2],
    shape: [u64; 2],
    sizes: &[u64],
    data: &[u8],
) -> Vec<u8> {
    let words = [&[sizes.len() as u64][..], &shape, sizes].concat();
    file(b"MMREPR", &[1, key_type, value_type], &words, data)
}

fn dist_file(value_type: u8, size: u64, data: &[u8]) -> Vec<u8> {
    file(b"MMDIST", &[value_type], &[size], data)
}

fn repr_writer(header: &repr::Header) -> repr::Writer<Cursor<Vec<u8>>> {
    repr::Writer::seekable(Cursor::default(), header).unwrap()
}

fn written<T: Element>(header: &repr::Header, values: &[T]) -> Vec<u8> {
    let mut writer = repr_writer(header);
    writer.write(values).unwrap();
    writer.finish().unwrap().into_inner()
}

macro_rules! assert_fails {
    ($result:expr, $($pattern:tt)+) => {
        let error = $result.err();
        assert!(matches!(error.as_ref().map(mmg_formats::Error::without_path), Some($($pattern)+)), "found {error:?}");
    };
}
use assert_fails;

/// Calls a generic function with each element type and its code.
macro_rules! for_each_type {
    ($check:ident) => {
        $check::<u8>(0);
        $check::<u16>(1);
        $check::<u32>(2);
        $check::<u64>(3);
        $check::<f32>(4);
        $check::<f64>(5);
    };
}
use for_each_type;
