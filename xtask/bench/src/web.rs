//! Walking, writing and random access on cnr-2000, beside the `webgraph` crate.
//!
//! `webgraph` holds chains of copies to three by default, which buys its random access and costs
//! space. Each row gives it the settings that suit that row's work.

use std::fs;
use std::path::{Path, PathBuf};

use dsi_bitstream::prelude::BE;
use gridfiles::mgs::{self, Codec, Csr, Graph, Window};
use gridfiles::{FileBytes, Limits};
use lender::Lender;
use webgraph::prelude::*;

use crate::graphs::{digest, walk_file};
use crate::measure::{Row, Table};
use crate::python::succeeds;
use crate::{Args, Result, calls, heap, random};

const RANDOM_LISTS: usize = 300_000;

/// The graph in memory, for both sides, and where each writes it.
struct Subject {
    ours: Csr,
    theirs: VecGraph,
    path: PathBuf,
    basename: PathBuf,
    pool: rayon::ThreadPool,
}

impl Subject {
    fn write_ours(&self) -> Result {
        let codec = Codec::CommandStream(Window::default());
        let header = self.ours.header().with_codec(codec);
        mgs::write(fs::File::create(&self.path)?, &header, &self.ours)?;
        Ok(())
    }

    /// Returns the size of the graph's file, without its offsets.
    fn write_theirs(&self, flags: CompFlags) -> Result<u64> {
        self.pool.install(|| {
            BvComp::with_basename(&self.basename)
                .comp_flags(flags)
                .par_comp::<BE, _>(&self.theirs)
        })?;
        Ok(fs::metadata(self.basename.with_extension("graph"))?.len())
    }
}

pub(crate) fn run(path: &Path, args: &Args, table: &mut Table) -> Result {
    let ours = Graph::parse(&FileBytes::read(path)?)?.to_csr::<u32>()?;
    let mut theirs = VecGraph::empty(ours.vertex_count() as usize);
    theirs.add_arcs(Csr::edges(&ours).map(|(from, to)| (from as usize - 1, to as usize - 1)));
    let threads = Limits::default().max_threads();
    let subject = Subject {
        ours,
        theirs,
        path: args.folder.join("cnr.mgz"),
        basename: args.folder.join("cnr"),
        pool: rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()?,
    };
    subject.write_ours()?;
    let bytes = FileBytes::read(&subject.path)?;

    let chains_of_three = CompFlags {
        compression_window: Window::default().get(),
        ..CompFlags::default()
    };
    let unbounded = CompFlags {
        max_ref_count: u32::MAX as usize,
        ..chains_of_three
    };
    write(&subject, &bytes, "chains of 3", chains_of_three, table)?;
    write(&subject, &bytes, "unbounded chains", unbounded, table)?;
    walk(&subject, &bytes, unbounded, table)?;
    random_lists(&subject, &bytes, table)?;
    if !succeeds(args, "has", &[&"webgraph"]) {
        table.skip("its lists by `open_graph`", "pass --python with webgraph");
        return Ok(());
    }
    calls::run(
        "neighbors",
        &[&subject.path, &subject.basename],
        args,
        table,
    )
}

fn write(
    subject: &Subject,
    bytes: &[u8],
    chains: &str,
    flags: CompFlags,
    table: &mut Table,
) -> Result {
    let work = format!(
        "write cnr-2000 as `.mgz` at window 64: {} bytes",
        bytes.len()
    );
    let peer = format!(
        "`webgraph` 0.7, {chains}: {} bytes",
        subject.write_theirs(flags)?
    );
    let row = Row {
        work: &work,
        peer: &peer,
        target: 1.0,
    };
    let is_whole = |(), _| {
        let written = FileBytes::read(&subject.path)?;
        Ok(Graph::parse(&written)?.to_csr::<u32>()? == subject.ours)
    };
    table.compare_by(
        row,
        || subject.write_ours(),
        || subject.write_theirs(flags),
        is_whole,
    )
}

fn walk(subject: &Subject, bytes: &[u8], flags: CompFlags, table: &mut Table) -> Result {
    subject.write_theirs(flags)?;
    let graph = BvGraphSeq::with_basename(&subject.basename)
        .endianness::<BE>()
        .mode::<LoadMem>()
        .load()?;
    let walk_theirs = || {
        let mut lists = graph.iter();
        let mut sum = 0;
        while let Some((vertex, children)) = lists.next() {
            let children = children.into_iter().map(|child| child as u32 + 1);
            sum = digest(sum, vertex as u32 + 1, children);
        }
        Ok(sum)
    };
    let row = Row {
        work: "walk it",
        peer: "`webgraph` 0.7, unbounded chains",
        target: 1.0,
    };
    table.compare(row, || walk_file(bytes), walk_theirs)
}

fn random_lists(subject: &Subject, bytes: &[u8], table: &mut Table) -> Result {
    let count = subject.ours.vertex_count();
    let their_len = subject.write_theirs(CompFlags::default())?;
    store_ef_with_data(
        count as usize,
        subject.basename.with_extension("graph"),
        subject.basename.with_extension("offsets"),
        subject.basename.with_extension("ef"),
        &mut dsi_progress_logger::no_logs![],
    )?;
    let their_index_len = fs::metadata(subject.basename.with_extension("ef"))?.len();
    let theirs = BvGraph::with_basename(&subject.basename)
        .endianness::<BE>()
        .mode::<LoadMem>()
        .load()?;

    let graph = Graph::parse(bytes)?;
    let (index, index_len) = heap::kept_by(|| graph.compact_index());
    let index = index?;
    let (decoded, decoded_len) = heap::kept_by(|| graph.index());
    drop(decoded?);
    table.add_amounts(
        Row {
            work: "memory of its `CompactIndex`",
            peer: "its `Index`",
            target: 4.0,
        },
        [index_len as f64, decoded_len as f64],
        |bytes| format!("{bytes} bytes"),
    );

    let vertices: Vec<u32> = std::iter::repeat_with(random())
        .map(|word| (word % count) as u32 + 1)
        .take(RANDOM_LISTS)
        .collect();
    let read_ours = || {
        let mut reader = index.reader::<u32>()?;
        let mut sum = 0;
        for &vertex in &vertices {
            sum = digest(sum, vertex, reader.neighbors(vertex)?.iter().copied());
        }
        Ok(sum)
    };
    let read_theirs = || {
        let mut sum = 0;
        for &vertex in &vertices {
            let children = theirs.successors(vertex as usize - 1);
            sum = digest(sum, vertex, children.map(|child| child as u32 + 1));
        }
        Ok(sum)
    };
    let our_total = (bytes.len() as u64 + index_len) >> 10;
    let their_total = (their_len + their_index_len) >> 10;
    let work = format!("300,000 of its lists at random: {our_total} KiB with the index");
    let peer = format!("`webgraph` 0.7, default settings: {their_total} KiB");
    let row = Row {
        work: &work,
        peer: &peer,
        target: 1.0,
    };
    table.compare(row, read_ours, read_theirs)
}
