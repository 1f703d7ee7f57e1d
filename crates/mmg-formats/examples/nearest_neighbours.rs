//! Prints the nearest other point to each point of a float32 `.mm-dist` file.

use std::{env, io};

use mmg_formats::{Dist, FileBytes};

fn main() -> io::Result<()> {
    let usage = || io::Error::other("usage: nearest_neighbours FILE.mm-dist");
    let path = env::args_os().nth(1).ok_or_else(usage)?;
    let bytes = FileBytes::read(path)?;
    let dist = Dist::parse(&bytes)?;
    for point in 0..dist.size() {
        let others = (0..)
            .zip(dist.row::<f32>(point)?)
            .filter(|&(other, _)| other != point);
        if let Some((nearest, distance)) = others.min_by(|a, b| a.1.total_cmp(&b.1)) {
            println!("{point}\t{nearest}\t{distance}");
        }
    }
    Ok(())
}
