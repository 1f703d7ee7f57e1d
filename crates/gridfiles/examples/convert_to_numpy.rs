//! Writes an array of any format as an `.npy` file beside it.

use std::path::PathBuf;
use std::{env, io};

use gridfiles::convert::{Input, WriteOptions};
use gridfiles::{FileBytes, Format};

fn main() -> io::Result<()> {
    let path = PathBuf::from(
        env::args_os()
            .nth(1)
            .ok_or_else(|| io::Error::other("usage: convert_to_numpy FILE"))?,
    );
    let bytes = FileBytes::read(&path)?;
    let format = Format::detect(&bytes)
        .or_else(|| Format::from_path(&path))
        .ok_or_else(|| io::Error::other("unknown format"))?;
    for warning in Input::new(&bytes, format).save(
        path.with_extension("npy"),
        Format::Npy,
        &WriteOptions::default(),
    )? {
        eprintln!("warning: {warning}");
    }
    Ok(())
}
