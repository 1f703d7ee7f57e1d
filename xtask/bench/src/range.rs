//! MGS version 3.3 beside version 3.2: size, writing, walking and the first look-up.

use std::num::NonZeroU32;

use gridfiles::mgs::{self, Codec, Csr, Graph, Header, Version, Window};
use gridfiles::{FileBytes, Limits};

use crate::graphs::walk_file;
use crate::measure::{Row, Table};
use crate::{Args, Result};

const CHUNK_LEN: NonZeroU32 = NonZeroU32::new(16_384).unwrap();
const PEER: &str = "version 3.2";

pub(crate) fn run(args: &Args, table: &mut Table) -> Result {
    let (Some(hepph), Some(cnr)) = (&args.hepph, &args.cnr) else {
        table.skip("MGS 3.3", "pass --hepph FILE and --cnr FILE");
        return Ok(());
    };
    let hepph = Graph::parse(&FileBytes::read(hepph)?)?.to_csr::<u32>()?;
    let (mut reordered, _) = hepph.relabel_by_bisection(Limits::default())?;
    reordered.dedup();
    let cnr = Graph::parse(&FileBytes::read(cnr)?)?.to_csr::<u32>()?;
    compare("Cit-HepPh", &hepph, None, 8.65, table)?;
    compare("Cit-HepPh, reordered,", &reordered, None, 6.21, table)?;
    compare("cnr-2000", &cnr, None, 1.65, table)?;
    compare("cnr-2000, in chunks,", &cnr, Some(CHUNK_LEN), 1.62, table)
}

fn compare(
    name: &str,
    csr: &Csr,
    chunk_len: Option<NonZeroU32>,
    most_bits: f64,
    table: &mut Table,
) -> Result {
    let window = Window::new(512).ok_or("no such window")?;
    let old_header = csr.header().with_codec(Codec::CommandStream(window));
    let header = csr.header().with_codec(Codec::SplitCommandStream(window));
    let header = match chunk_len {
        Some(len) => header.with_chunk_len(len),
        None => header.with_version(Version::V3_3),
    };
    let write = |header: &Header| Ok(mgs::write(Vec::new(), header, csr)?);
    let bytes: Vec<u8> = write(&header)?;
    let old_bytes = write(&old_header)?;

    let row = Row {
        work: &format!("{name} as 3.3 at window 512: bits an edge"),
        peer: "a fixed limit",
        target: 1.0,
    };
    let bits = bytes.len() as f64 * 8.0 / csr.edge_count() as f64;
    table.add_amounts(row, [bits, most_bits], |bits| format!("{bits:.3}"));

    let row = |work, target| Row {
        work,
        peer: PEER,
        target,
    };
    let is_whole = |ours: Vec<u8>, _| Ok(Graph::parse(&ours)?.to_csr::<u32>()? == *csr);
    table.compare_by(
        row("writing it", 0.5),
        || write(&header),
        || write(&old_header),
        is_whole,
    )?;
    table.compare(
        row("walking it", 0.4),
        || walk_file(&bytes),
        || walk_file(&old_bytes),
    )?;
    if chunk_len.is_none() {
        return Ok(());
    }
    let vertex = csr.vertex_count() as u32 / 3;
    let first_list = |bytes: &[u8]| {
        let index = Graph::parse(bytes)?.compact_index()?;
        Ok(index.reader::<u32>()?.neighbors(vertex)?.to_vec())
    };
    let row = row("from opening it to one list, by `compact_index`", 1.0);
    table.compare(row, || first_list(&bytes), || first_list(&old_bytes))
}
