//! Expanding distances to their square, beside SciPy and a plain write.

use std::fs;

use gridfiles::FileBytes;
use gridfiles::mmg_formats::dist::{self, Dist, Header};

use crate::measure::{Cost, Row, Table, require, time};
use crate::python::{cost_of_convert, cost_of_writing, in_turn, succeeds};
use crate::{Args, Result, heap, random};

const POINTS: u64 = 10_000;

pub(crate) fn run(args: &Args, table: &mut Table) -> Result {
    let work = "10,000-point f32 `.mm-dist` to a square";
    if !succeeds(args, "has", &[&"scipy"]) {
        table.skip(work, "pass --python with SciPy");
        return Ok(());
    }
    let [source, our_path, peer_path] =
        ["points.mm-dist", "ours.npy", "peer.npy"].map(|name| args.folder.join(name));
    let distances = std::iter::repeat_with(random()).map(|word| (word >> 40) as f32);
    let distances: Vec<f32> = distances
        .take((POINTS * (POINTS - 1) / 2) as usize)
        .collect();
    dist::save(&source, &Header::of::<f32>(POINTS), &distances)?;
    drop(distances);

    let bytes = FileBytes::read(&source)?;
    let square = || -> Result<Vec<f32>> { Ok(Dist::parse(&bytes)?.to_square()?) };
    let (expected, peak_bytes) = heap::peak_of(square);
    let our_cost = || {
        // Memory that has lain free is slow at first.
        time(square)?;
        let seconds = time(square)?;
        Ok(Cost {
            seconds,
            peak_bytes,
        })
    };
    let [ours, peer] = in_turn(our_cost, || {
        cost_of_writing(args, "squareform", &source, &peer_path)
    })?;
    let expected = expected?;
    let expected: &[u8] = bytemuck::cast_slice(&expected);
    let agree = expected == fs::read(&peer_path)?;
    require(agree, work)?;
    let row = Row {
        work,
        peer: "SciPy `squareform`",
        target: 3.0,
    };
    table.add(row, ours, peer);

    let [ours, peer] = in_turn(
        || cost_of_convert(args, &source, &our_path, &[]),
        || cost_of_writing(args, "plain_write", &our_path, &peer_path),
    )?;
    let agree = fs::read(&our_path)?.ends_with(expected);
    require(agree, work)?;
    let row = Row {
        work: "the same by `convert` to `.npy`, both synced",
        peer: "a plain write of the same bytes",
        target: 0.8,
    };
    table.add(row, ours, peer);
    Ok(())
}
