//! Prints an array's element type and dimensions, without reading its data.

use std::fs::File;
use std::{env, io};

use rawarray::Header;

fn main() -> io::Result<()> {
    let path = env::args_os()
        .nth(1)
        .ok_or_else(|| io::Error::other("usage: print_header FILE"))?;
    let header = Header::read(File::open(path)?)?;
    println!(
        "{} {:?}, {}",
        header.element_type(),
        header.dims(),
        header.byte_order()
    );
    Ok(())
}
