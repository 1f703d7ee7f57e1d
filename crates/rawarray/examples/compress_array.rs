//! Rewrites an array of any element type as LZ4, with its metadata.

use std::{env, io};

use rawarray::{Array, AtomicFile, Codec, FileBytes, Writer};

fn main() -> io::Result<()> {
    let [_, input, output] = &env::args_os().collect::<Vec<_>>()[..] else {
        return Err(io::Error::other("usage: compress_array IN.ra OUT.ra"));
    };
    let bytes = FileBytes::read(input)?;
    let array = Array::parse(&bytes)?;

    let header = array.header().clone().with_codec(Codec::Lz4);
    let mut writer = Writer::new(AtomicFile::create(output)?, &header)?;
    writer.write_bytes(&array.to_bytes()?)?;
    writer.finish_with_metadata(array.metadata())?.commit()
}
