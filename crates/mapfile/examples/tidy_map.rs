//! Prints a map as clean UTF-8, however it was typed and saved.
//!
//! `cargo run -p mapfile --example tidy_map -- FILE.map`

use std::error::Error;
use std::io;

use mapfile::{FileBytes, Map};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os()
        .nth(1)
        .ok_or("usage: tidy_map FILE.map")?;
    let bytes = FileBytes::read(path)?;
    let map = Map::parse(&bytes).map_err(|error| error.to_string())?;
    for warning in map.warnings() {
        eprintln!("warning: {warning}");
    }
    mapfile::write(io::stdout(), map.kind(), &map)?;
    Ok(())
}
