//! Replaces a file with standard input, all at once or not at all.

use std::{env, io};

use gridfiles_io::AtomicFile;

fn main() -> io::Result<()> {
    let path = env::args_os()
        .nth(1)
        .ok_or_else(|| io::Error::other("usage: replace_file FILE"))?;
    let mut file = AtomicFile::create(path)?;
    io::copy(&mut io::stdin().lock(), &mut file)?;
    file.commit()
}
