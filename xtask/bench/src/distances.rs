use std::fs;
use std::path::Path;
use std::process::Command;

use gridfiles::FileBytes;
use gridfiles::mmg_formats::dist::{self, Dist, Header};

use crate::measure::{Cost, Row, Table, median, require, time};
use crate::{Args, Result, heap, random};

const POINTS: u64 = 10_000;
const RUNS: usize = 5;

fn python(args: &Args, task: &str, source: &Path, target: &Path) -> Result<Option<String>> {
    let mut python = Command::new(&args.python);
    let output = python
        .args(["-c", include_str!("distances.py"), task])
        .args([source, target, &args.gridfiles])
        .output()?;
    Ok(output
        .status
        .success()
        .then(|| String::from_utf8_lossy(&output.stdout).into_owned()))
}

fn python_cost(args: &Args, task: &str, source: &Path, target: &Path) -> Result<Cost> {
    let _ = fs::remove_file(target);
    let printed = python(args, task, source, target)?.ok_or(format!("{task} failed"))?;
    let (seconds, peak) = printed.trim().split_once(' ').ok_or("no figures")?;
    Ok(Cost {
        seconds: seconds.parse()?,
        peak_bytes: peak.parse()?,
    })
}

/// The median time and the highest peak of each, run in turn.
fn in_turn(
    mut ours: impl FnMut() -> Result<Cost>,
    mut peer: impl FnMut() -> Result<Cost>,
) -> Result<[Cost; 2]> {
    let runs: Vec<[Cost; 2]> = (0..RUNS)
        .map(|_| Ok([ours()?, peer()?]))
        .collect::<Result<_>>()?;
    Ok([0, 1].map(|side| Cost {
        seconds: median(runs.iter().map(|run| run[side].seconds).collect()),
        peak_bytes: runs
            .iter()
            .map(|run| run[side].peak_bytes)
            .max()
            .unwrap_or(0),
    }))
}

pub(crate) fn run(args: &Args, table: &mut Table) -> Result {
    let work = "10,000-point f32 `.mm-dist` to a square";
    let [source, ours_path, peer_path] =
        ["points.mm-dist", "ours.npy", "peer.npy"].map(|name| args.folder.join(name));
    if !matches!(python(args, "import", &source, &source), Ok(Some(_))) {
        table.skip(work, "pass --python with SciPy and kameris-formats");
        return Ok(());
    }
    let distances = std::iter::repeat_with(random())
        .map(|word| (word >> 40) as f32)
        .take((POINTS * (POINTS - 1) / 2) as usize);
    dist::save(
        &source,
        &Header::of::<f32>(POINTS),
        &distances.collect::<Vec<f32>>(),
    )?;

    let bytes = FileBytes::read(&source)?;
    let square = || -> Result<Vec<f32>> { Ok(Dist::parse(&bytes)?.to_square()?) };
    let (expected, peak_bytes) = heap::peak_of(square);
    let [ours, peer] = in_turn(
        || {
            Ok(Cost {
                seconds: time(square).and_then(|_| time(square))?,
                peak_bytes,
            })
        },
        || python_cost(args, "scipy", &source, &peer_path),
    )?;
    require(
        bytemuck::cast_slice::<f32, u8>(&expected?) == fs::read(&peer_path)?,
        work,
    )?;
    table.add(
        Row {
            work,
            peer: "SciPy `squareform`",
            target: 3.0,
        },
        ours,
        peer,
    );

    let [ours, peer] = in_turn(
        || python_cost(args, "gridfiles", &source, &ours_path),
        || python_cost(args, "kameris", &source, &peer_path),
    )?;
    require(
        python(args, "compare", &ours_path, &peer_path)?.is_some(),
        work,
    )?;
    table.add(
        Row {
            work: "the same by `convert` to `.npy`, both synced",
            peer: "`kameris-formats` and `numpy.save`",
            target: 10.0,
        },
        ours,
        peer,
    );
    Ok(())
}
