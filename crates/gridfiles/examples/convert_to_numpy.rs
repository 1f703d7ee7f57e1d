//! Writes an array of any format as an `.npy` file beside it.

use std::path::PathBuf;
use std::{env, io};

use gridfiles::convert::{ReadOptions, WriteOptions};

fn main() -> io::Result<()> {
    let Some(source) = env::args_os().nth(1).map(PathBuf::from) else {
        return Err(io::Error::other("usage: convert_to_numpy FILE"));
    };
    let target = source.with_extension("npy");
    let read = ReadOptions::default();
    let write = WriteOptions::default();
    for warning in gridfiles::convert_file(source, target, &read, &write)? {
        eprintln!("warning: {warning}");
    }
    Ok(())
}
