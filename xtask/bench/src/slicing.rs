//! One plane of a large volume, beside all of it.

use std::fs;
use std::io::Write;

use crate::measure::{Row, Table, require};
use crate::python::{cost_of_convert, in_turn};
use crate::text::generate;
use crate::{Args, Result};

const SIDE: u64 = 1024;

pub(crate) fn run(args: &Args, table: &mut Table) -> Result {
    let [volume, plane, whole] =
        ["volume.ra", "plane.npy", "whole.npy"].map(|name| args.folder.join(name));
    let plane_len = (4 * SIDE * SIDE) as usize;
    generate(&volume, |out| {
        out.write_all(b"rawarray")?;
        for word in [0, 2, 4, 4 * SIDE.pow(3), 3, SIDE, SIDE, SIDE] {
            out.write_all(&word.to_le_bytes())?;
        }
        for index in 0..SIDE {
            out.write_all(&vec![index as u8; plane_len])?;
        }
        Ok(())
    })?;
    let [ours, all] = in_turn(
        || cost_of_convert(args, &volume, &plane, &["--slice", ":,:,5"]),
        || cost_of_convert(args, &volume, &whole, &[]),
    )?;
    let row = Row {
        work: "one plane of a 4 GiB `.ra` to `.npy`, by `--slice`",
        peer: "all 1,024 planes",
        target: 50.0,
    };
    require(fs::read(&plane)?.ends_with(&vec![5; plane_len]), row.work)?;
    table.add(row, ours, all);
    for path in [volume, plane, whole] {
        fs::remove_file(path)?;
    }
    Ok(())
}
