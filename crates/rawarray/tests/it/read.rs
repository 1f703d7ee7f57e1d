use std::io::{self, Read};

use proptest::prelude::*;
use rawarray::{Array, Codec, Element, Error, Header, Reader};

use crate::{assert_fails, file, written};

/// A stream that gives one byte at a time.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.0.by_ref().take(1).read(out)
    }
}

fn streamed<T: Element + Default>(bytes: &[u8], step: usize) -> Result<(Vec<T>, Vec<u8>), Error> {
    let mut reader = Reader::new(Trickle(bytes))?;
    let mut buffer = vec![T::default(); step];
    let mut values = Vec::new();
    loop {
        match reader.read(&mut buffer)? {
            0 => return Ok((values, reader.finish()?)),
            len => values.extend_from_slice(&buffer[..len]),
        }
    }
}

#[test]
fn each_codec_is_decoded() {
    let big_endian = file([1, 2, 2, 4], &[2], b"\x01\x02\x03\x04note");
    let leb128 = file([2, 2, 2, 4], &[2], b"\x82\x02\x84\x06note");
    let lz4 = file([2, 2, 2, 5], &[2], b"\x40\x02\x01\x04\x03note");
    for bytes in [big_endian, leb128, lz4] {
        let expected = (vec![0x0102u16, 0x0304], b"note".to_vec());
        assert_eq!(streamed(&bytes, 1).unwrap(), expected);
        assert_eq!(Reader::new(&bytes[..]).unwrap().finish().unwrap(), b"note");
        assert!(streamed::<u16>(&bytes[..bytes.len() - 5], 1).is_err());
    }
    let bits = file([6, 5, 8, 8], &[3], b"\x05\0\0\0\0\0\0\0note");
    let expected = (vec![true, false, true], b"note".to_vec());
    assert_eq!(streamed(&bits, 2).unwrap(), expected);
}

#[test]
fn a_truncated_stream_says_how_much_is_missing() {
    let bytes = file([0, 2, 1, 6], &[6], b"abcd");
    assert_fails!(
        streamed::<u8>(&bytes, 3),
        Error::Truncated {
            needed: 6,
            found: 4,
            ..
        }
    );
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(32))]

    #[test]
    fn a_stream_reads_like_a_slice(
        values in prop::collection::vec(prop_oneof![-3..3i32, any::<i32>()], 0..9000),
        codec in prop::sample::select(&[Codec::Plain, Codec::Leb128, Codec::Lz4][..]),
        step in 1..5000usize,
    ) {
        let header = Header::of::<i32>(&[values.len() as u64]).with_codec(codec);
        let bytes = [written(&header, &values), b"note".to_vec()].concat();
        prop_assume!(Array::parse(&bytes).is_ok());
        prop_assert_eq!(streamed(&bytes, step).unwrap(), (values, b"note".to_vec()));
    }
}
