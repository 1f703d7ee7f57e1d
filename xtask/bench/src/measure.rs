//! Timing, and the table that it prints.

use std::hint::black_box;
use std::path::Path;
use std::time::{Duration, Instant};

use gridfiles::FileBytes;

use crate::{Result, heap};

const RUNS: usize = 9;
/// Quick work is repeated for this long, for a steadier median.
const LEAST_TIME: Duration = Duration::from_millis(1500);

pub(crate) struct Row<'a> {
    pub(crate) work: &'a str,
    pub(crate) peer: &'a str,
    /// The least that the peer's time should be, divided by ours.
    pub(crate) target: f64,
}

#[derive(Clone, Copy)]
pub(crate) struct Cost {
    pub(crate) seconds: f64,
    pub(crate) peak_bytes: u64,
}

pub(crate) struct Table(());

impl Table {
    pub(crate) fn start() -> Self {
        println!(
            "| work | beside | ours | peer | ratio | target | peak memory, ours and peer |\n|{}",
            " --- |".repeat(7)
        );
        Self(())
    }

    pub(crate) fn skip(&mut self, work: &str, why: &str) {
        println!("| {work} | skipped: {why} | | | | | |");
    }

    /// Runs both in turn, after one untimed run of each whose answers must be equal.
    pub(crate) fn compare<A: PartialEq<B>, B>(
        &mut self,
        row: Row<'_>,
        ours: impl FnMut() -> Result<A>,
        peer: impl FnMut() -> Result<B>,
    ) -> Result {
        self.compare_by(row, ours, peer, |ours, peer| Ok(ours == peer))
    }

    pub(crate) fn compare_by<A, B>(
        &mut self,
        row: Row<'_>,
        mut ours: impl FnMut() -> Result<A>,
        mut peer: impl FnMut() -> Result<B>,
        agree: impl FnOnce(A, B) -> Result<bool>,
    ) -> Result {
        let (our_answer, our_peak) = heap::peak_of(&mut ours);
        let (peer_answer, peer_peak) = heap::peak_of(&mut peer);
        require(agree(our_answer?, peer_answer?)?, row.work)?;
        let mut our_times = Vec::new();
        let mut peer_times = Vec::new();
        let started = Instant::now();
        while our_times.len() < RUNS || started.elapsed() < LEAST_TIME {
            our_times.push(time(&mut ours)?);
            peer_times.push(time(&mut peer)?);
        }
        let our_cost = Cost {
            seconds: median(our_times),
            peak_bytes: our_peak,
        };
        let peer_cost = Cost {
            seconds: median(peer_times),
            peak_bytes: peer_peak,
        };
        self.add(row, our_cost, peer_cost);
        Ok(())
    }

    pub(crate) fn add(&mut self, row: Row<'_>, ours: Cost, peer: Cost) {
        let memory = format!("{}, {}", size(ours.peak_bytes), size(peer.peak_bytes));
        print_row(row, [ours.seconds, peer.seconds], duration, &memory);
    }

    /// A row about our amount and the peer's, of anything of which less is better.
    pub(crate) fn add_amounts(&mut self, row: Row<'_>, amounts: [f64; 2], show: fn(f64) -> String) {
        print_row(row, amounts, show, "");
    }
}

fn print_row(row: Row<'_>, amounts: [f64; 2], show: fn(f64) -> String, memory: &str) {
    let Row { work, peer, target } = row;
    let ratio = amounts[1] / amounts[0];
    let verdict = if ratio < target { ", **missed**" } else { "" };
    let [ours, theirs] = amounts.map(show);
    println!(
        "| {work} | {peer} | {ours} | {theirs} | {ratio:.2}x | {target}x{verdict} | {memory} |"
    );
}

pub(crate) fn require(agree: bool, work: &str) -> Result {
    if agree {
        Ok(())
    } else {
        Err(format!("{work}: ours and the peer give different answers").into())
    }
}

/// Freeing the answer is not timed.
pub(crate) fn time<T>(work: impl FnOnce() -> Result<T>) -> Result<f64> {
    let started = Instant::now();
    let answer = black_box(work());
    let seconds = started.elapsed().as_secs_f64();
    answer.map(|_| seconds)
}

pub(crate) fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

fn duration(seconds: f64) -> String {
    if seconds < 1e-3 {
        format!("{:.1} µs", seconds * 1e6)
    } else {
        format!("{:.1} ms", seconds * 1e3)
    }
}

fn size(bytes: u64) -> String {
    if bytes < 1 << 20 {
        format!("{} KiB", bytes.div_ceil(1 << 10))
    } else {
        format!("{} MiB", (bytes + (1 << 19)) >> 20)
    }
}

pub(crate) fn map(path: &Path) -> Result<FileBytes> {
    // SAFETY: the files are in a directory of this run's own, and are not changed while mapped.
    Ok(unsafe { FileBytes::map(path) }?)
}
