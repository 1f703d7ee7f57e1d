use std::fs;
use std::path::Path;

use dsi_bitstream::prelude::BE;
use gridfiles::mgs::{self, Codec, Graph, Window};
use gridfiles::{FileBytes, Limits};
use lender::Lender;
use webgraph::prelude::*;

use crate::graphs::{digest, walk_file};
use crate::measure::{Row, Table};
use crate::{Args, Result};

pub(crate) fn run(path: &Path, args: &Args, table: &mut Table) -> Result {
    let csr = Graph::parse(&FileBytes::read(path)?)?.to_csr::<u32>()?;
    let mut theirs = VecGraph::empty(csr.vertex_count() as usize);
    theirs.add_arcs(csr.lists().flat_map(|(vertex, children)| {
        children
            .iter()
            .map(move |&child| (vertex as usize - 1, child as usize - 1))
    }));
    let (ours_path, basename, window) = (
        args.folder.join("cnr.mgz"),
        args.folder.join("cnr"),
        Window::default(),
    );

    let threads = Limits::default().max_threads();
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()?;
    let write_ours = || {
        Ok(mgs::write(
            fs::File::create(&ours_path)?,
            &csr.header().with_codec(Codec::CommandStream(window)),
            &csr,
        )
        .map(drop)?)
    };
    let write_theirs = || {
        let flags = CompFlags {
            compression_window: window.get(),
            ..CompFlags::default()
        };
        Ok(pool
            .install(|| {
                BvComp::with_basename(&basename)
                    .comp_flags(flags)
                    .par_comp::<BE, _>(&theirs)
            })
            .map(drop)?)
    };
    let walk_theirs = |graph: &BvGraphSeq<_>| {
        let (mut lists, mut sum) = (graph.iter(), 0);
        while let Some((vertex, children)) = lists.next() {
            sum = digest(
                sum,
                vertex as u32 + 1,
                children.into_iter().map(|child| child as u32 + 1),
            );
        }
        sum
    };
    let written: [Result; 2] = [write_ours(), write_theirs()];
    written.into_iter().collect::<Result>()?;
    let (bytes, loaded) = (
        FileBytes::read(&ours_path)?,
        BvGraphSeq::with_basename(&basename)
            .endianness::<BE>()
            .mode::<LoadMem>()
            .load()?,
    );

    let row = Row {
        work: "walk cnr-2000 as `.mgz`",
        peer: "`webgraph` 0.7",
        target: 1.0,
    };
    table.compare(row, || walk_file(&bytes), || Ok(walk_theirs(&loaded)))?;
    let work = format!(
        "write it at window 64 on {threads} threads: {} bytes",
        bytes.len()
    );
    let peer = format!(
        "`webgraph` 0.7: {} bytes",
        fs::metadata(basename.with_extension("graph"))?.len()
    );
    let is_whole =
        |(), ()| Ok(Graph::parse(&FileBytes::read(&ours_path)?)?.to_csr::<u32>()? == csr);
    table.compare_by(
        Row {
            work: &work,
            peer: &peer,
            target: 1.0,
        },
        write_ours,
        write_theirs,
        is_whole,
    )
}
