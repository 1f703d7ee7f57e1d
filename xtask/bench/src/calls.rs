//! Calls of the Python package beside their peers. `calls.py` has the rows, and times them.

use std::path::Path;
use std::process::{Command, Stdio};

use crate::measure::{Cost, Row, Table};
use crate::python::succeeds;
use crate::{Args, Result};

pub(crate) fn everyday(args: &Args, table: &mut Table) -> Result {
    for case in [
        "sparse",
        "rows_of_distances",
        "transposed",
        "records",
        "small",
        "appending",
        "look_ups",
        "named_edges",
    ] {
        run(case, &[], args, table)?;
    }
    match &args.cnr {
        Some(cnr) => run("to_scipy", &[cnr], args, table)?,
        None => table.skip(
            "`read_graph(...).to_scipy()` of cnr-2000",
            "pass --cnr FILE",
        ),
    }
    Ok(())
}

pub(crate) fn small_files(args: &Args, table: &mut Table) -> Result {
    for case in ["like_the_paper", "folders", "middle_sizes", "starting"] {
        run(case, &[], args, table)?;
    }
    match &args.cnr {
        Some(cnr) => run("batches", &[cnr], args, table)?,
        None => table.skip("the edges of many vertices of cnr-2000", "pass --cnr FILE"),
    }
    Ok(())
}

pub(crate) fn side_files(args: &Args, table: &mut Table) -> Result {
    run("side_files", &[], args, table)
}

pub(crate) fn others(args: &Args, table: &mut Table) -> Result {
    for case in [
        "other_arrays",
        "other_tables",
        "other_graphs",
        "other_commands",
    ] {
        run(case, &[], args, table)?;
    }
    Ok(())
}

pub(crate) fn run(case: &str, files: &[&Path], args: &Args, table: &mut Table) -> Result {
    if !succeeds(
        args,
        "has",
        &[&"gridfiles", &"scipy", &"polars", &"dask", &"h5py"],
    ) {
        table.skip(
            case,
            "pass --python with the package, its extras, Polars and h5py",
        );
        return Ok(());
    }
    let folder = tempfile::tempdir_in(&args.folder)?;
    // The script works in a folder of its own, so it needs paths that hold there.
    let mut python = match args.python.components().count() {
        1 => Command::new(&args.python),
        _ => Command::new(std::path::absolute(&args.python)?),
    };
    python.args(["-c", include_str!("calls.py"), case]);
    for file in [&[args.gridfiles.as_path()], files].concat() {
        python.arg(std::path::absolute(file)?);
    }
    let output = python
        .current_dir(&folder)
        .stderr(Stdio::inherit())
        .output()?;
    for line in String::from_utf8(output.stdout)?.lines() {
        let cells: Vec<&str> = line.split('\t').collect();
        let [work, peer, target, our_time, our_peak, peer_time, peer_peak] = cells[..] else {
            return Err(format!("{case} printed {line:?}").into());
        };
        let target = target.parse()?;
        let row = Row { work, peer, target };
        table.add(row, cost(our_time, our_peak)?, cost(peer_time, peer_peak)?);
    }
    if !output.status.success() {
        return Err(format!("{case} failed").into());
    }
    Ok(())
}

fn cost(seconds: &str, peak_bytes: &str) -> Result<Cost> {
    Ok(Cost {
        seconds: seconds.parse()?,
        peak_bytes: peak_bytes.parse()?,
    })
}
