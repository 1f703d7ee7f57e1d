//! Names the format of each file on the command line, by its content.

use std::{env, io};

use gridfiles::{FileBytes, Format};

fn main() -> io::Result<()> {
    for path in env::args_os().skip(1) {
        let format = Format::detect(&FileBytes::read(&path)?);
        println!(
            "{}: {}",
            path.display(),
            format.map_or("unknown", Format::extension)
        );
    }
    Ok(())
}
