//! The public API, a module a topic.

mod codecs;
mod compat;
mod edit;
mod elements;
mod frames;
mod header;
#[cfg(feature = "ndarray")]
mod ndarray;
mod properties;
mod read;
mod view;
mod write;

use rawarray::{Element, Header, Writer};

/// A file put together without the crate. `fields` are `flags`, `eltype`, `elbyte` and `size`.
fn file(fields: [u64; 4], dims: &[u64], data: &[u8]) -> Vec<u8> {
    let words = [&fields[..], &[dims.len() as u64], dims].concat();
    let mut bytes = b"rawarray".to_vec();
    bytes.extend(words.into_iter().flat_map(u64::to_le_bytes));
    bytes.extend(data);
    bytes
}

fn written<T: Element>(header: &Header, values: &[T]) -> Vec<u8> {
    let mut writer = Writer::new(Vec::new(), header).unwrap();
    writer.write(values).unwrap();
    writer.finish().unwrap()
}

/// A copy of `bytes` that starts `shift` bytes past an aligned address, as `[shift..]` of this.
fn shifted(bytes: &[u8], shift: usize) -> rawarray::FileBytes {
    rawarray::FileBytes::from_reader(&[&vec![0; shift], bytes].concat()[..]).unwrap()
}

macro_rules! assert_fails {
    ($result:expr, $($pattern:tt)+) => {
        match $result.as_ref().map_err(rawarray::Error::without_path) {
            Err($($pattern)+) => {}
            other => panic!("expected {}, found {other:?}", stringify!($($pattern)+)),
        }
    };
}
use assert_fails;
