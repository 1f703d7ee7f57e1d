//! Rows whose peer is in Python. Each side runs in a fresh process, from `peers.py`.

use std::ffi::OsStr;
use std::fs;
use std::path::Path;
use std::process::Command;

use crate::measure::{Cost, median};
use crate::{Args, Result};

const RUNS: usize = 7;

/// What a task prints, unless it fails.
fn run(args: &Args, task: &str, words: &[&dyn AsRef<OsStr>]) -> Option<String> {
    let mut python = Command::new(&args.python);
    python
        .args(["-c", include_str!("peers.py"), task])
        .args(words);
    let output = python
        .output()
        .ok()
        .filter(|output| output.status.success())?;
    String::from_utf8(output.stdout).ok()
}

pub(crate) fn succeeds(args: &Args, task: &str, words: &[&dyn AsRef<OsStr>]) -> bool {
    run(args, task, words).is_some()
}

pub(crate) fn cost(args: &Args, task: &str, words: &[&dyn AsRef<OsStr>]) -> Result<Cost> {
    let printed = run(args, task, words).ok_or(format!("{task} failed"))?;
    let (seconds, peak) = printed.trim().split_once(' ').ok_or("no figures")?;
    Ok(Cost {
        seconds: seconds.parse()?,
        peak_bytes: peak.parse()?,
    })
}

/// The cost of a task that makes `target` from `source`. Removing an old one is not timed.
pub(crate) fn cost_of_writing(
    args: &Args,
    task: &str,
    source: &Path,
    target: &Path,
) -> Result<Cost> {
    let _ = fs::remove_file(target);
    cost(args, task, &[&source, &target])
}

/// The cost of `gridfiles convert`, from the start of its process to its end.
pub(crate) fn cost_of_convert(
    args: &Args,
    source: &Path,
    target: &Path,
    flags: &[&str],
) -> Result<Cost> {
    let _ = fs::remove_file(target);
    let mut words: Vec<&dyn AsRef<OsStr>> = vec![&args.gridfiles, &"convert", &source, &target];
    for flag in flags {
        words.push(flag);
    }
    cost(args, "command", &words)
}

/// The median time and the highest peak of each, run in turn.
pub(crate) fn in_turn(
    mut ours: impl FnMut() -> Result<Cost>,
    mut peer: impl FnMut() -> Result<Cost>,
) -> Result<[Cost; 2]> {
    let mut runs = [Vec::new(), Vec::new()];
    for _ in 0..RUNS {
        runs[0].push(ours()?);
        runs[1].push(peer()?);
    }
    Ok(runs.map(|runs| Cost {
        seconds: median(runs.iter().map(|run| run.seconds).collect()),
        peak_bytes: runs.iter().map(|run| run.peak_bytes).max().unwrap_or(0),
    }))
}
