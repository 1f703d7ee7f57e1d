//! Writes a graph again as a command stream.
//!
//! `cargo run --release -p mgs --example compress_graph -- IN.mgs OUT.mgz`

use std::error::Error;

use mgs::{Codec, FileBytes, Graph, Header, Window};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [input, output] = &arguments[..] else {
        return Err("usage: compress_graph IN.mgs OUT.mgz".into());
    };
    let bytes = FileBytes::read(input)?;
    let graph = Graph::parse(&bytes)?;
    let header = Header::new(graph.vertex_count())
        .with_direction(graph.header().direction())
        .with_codec(Codec::CommandStream(Window::default()));
    mgs::save(output, &header, &graph)?;
    let written = std::fs::metadata(output)?.len();
    println!("{} bytes became {written}", bytes.len());
    Ok(())
}
