//! Expanding distances to their square, beside SciPy and `kameris-formats`.

use std::fs;

use gridfiles::FileBytes;
use gridfiles::mmg_formats::dist::{self, Dist, Header};

use crate::measure::{Cost, Row, Table, require, time};
use crate::python::{cost_of_convert, cost_of_writing, in_turn, succeeds};
use crate::{Args, Result, heap, random};

const POINTS: u64 = 10_000;

pub(crate) fn run(args: &Args, table: &mut Table) -> Result {
    let work = "10,000-point f32 `.mm-dist` to a square";
    if !succeeds(args, "has", &[&"scipy", &"kameris_formats"]) {
        table.skip(work, "pass --python with SciPy and kameris-formats");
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
    let agree = bytemuck::cast_slice::<f32, u8>(&expected?) == fs::read(&peer_path)?;
    require(agree, work)?;
    let row = Row {
        work,
        peer: "SciPy `squareform`",
        target: 3.0,
    };
    table.add(row, ours, peer);

    let [ours, peer] = in_turn(
        || cost_of_convert(args, &source, &our_path, &[]),
        || cost_of_writing(args, "kameris", &source, &peer_path),
    )?;
    let agree = succeeds(args, "same_arrays", &[&our_path, &peer_path]);
    require(agree, work)?;
    let row = Row {
        work: "the same by `convert` to `.npy`, both synced",
        peer: "`kameris-formats` and `numpy.save`",
        target: 10.0,
    };
    table.add(row, ours, peer);
    Ok(())
}
