//! How time and memory grow with the size of an awkward input.
//!
//! Each command runs on an input and on one of ten times its size, under `--max-memory 64M`. Work
//! that is quadratic, or that holds what it should spool, shows in the ratios.

use std::ffi::OsStr;
use std::fs;
use std::io::Write;
use std::path::Path;

use gridfiles::mgs;
use gridfiles::mmg_formats::repr;
use gridfiles::rawarray::{self, Codec};

use crate::measure::{Cost, Row, Table};
use crate::python::{cost, in_turn};
use crate::text::generate;
use crate::{Args, Result, random};

const FACTOR: u64 = 10;
/// The most that the time may grow by.
const TIME_FACTOR: f64 = 13.0;
const MAX_MEMORY_MIB: u64 = 64;

/// What the manual says of an input's memory.
#[derive(Clone, Copy, PartialEq)]
enum Memory {
    WithinLimit,
    Proportional,
}

struct Shape {
    name: &'static str,
    extension: &'static str,
    /// The smaller of the two sizes.
    size: u64,
    /// Writes the input. The last argument tells the two sides of a `diff` apart.
    write: fn(&Path, u64, u64) -> Result,
    memory: Memory,
    /// Each has IN, and OTHER or an output named OUT.
    commands: &'static [&'static str],
}

const SHAPES: [Shape; 8] = [
    Shape {
        name: "a wide table",
        extension: "csv",
        size: 100_000,
        write: wide_table,
        memory: Memory::Proportional,
        commands: &[
            "check IN",
            "cat IN",
            "convert IN OUT.npy",
            "plot IN OUT.png",
            "diff IN OTHER",
        ],
    },
    Shape {
        name: "one hub",
        extension: "edges",
        size: 400_000,
        write: hub,
        memory: Memory::WithinLimit,
        commands: &[
            "info IN",
            "check IN",
            "convert IN OUT.mtx --transpose",
            "diff IN OTHER",
        ],
    },
    Shape {
        name: "many names",
        extension: "edges",
        size: 100_000,
        write: many_names,
        memory: Memory::Proportional,
        commands: &[
            "check IN",
            "convert IN OUT.dot",
            "plot IN OUT.png",
            "diff IN OTHER",
        ],
    },
    Shape {
        name: "ids with gaps",
        extension: "edges",
        size: 200_000,
        write: ids_with_gaps,
        memory: Memory::WithinLimit,
        commands: &["convert IN OUT.mgz --lossy", "diff IN OTHER"],
    },
    Shape {
        name: "long lists",
        extension: "mgs",
        size: 30,
        write: long_lists,
        memory: Memory::WithinLimit,
        commands: &["convert IN OUT.mgz --window 512"],
    },
    Shape {
        name: "many tiny matrices",
        extension: "mm-repr",
        size: 200_000,
        write: tiny_matrices,
        memory: Memory::WithinLimit,
        commands: &["info IN", "check IN", "convert IN OUT.npy", "diff IN OTHER"],
    },
    Shape {
        name: "a LEB128 array",
        extension: "ra",
        size: 3000,
        write: leb128,
        memory: Memory::WithinLimit,
        commands: &[
            "convert IN OUT.npy --slice ::2",
            "convert IN OUT.npy --slice :,::-3",
        ],
    },
    Shape {
        name: "a sparse matrix",
        extension: "mtx",
        size: 800,
        write: sparse_matrix,
        memory: Memory::WithinLimit,
        commands: &["convert IN OUT.npy --slice ::-1"],
    },
];

pub(crate) fn run(args: &Args, table: &mut Table) -> Result {
    for shape in &SHAPES {
        let folders = ["small", "large"].map(|name| args.folder.join(name));
        for (folder, size) in folders.iter().zip([shape.size, FACTOR * shape.size]) {
            fs::create_dir(folder)?;
            for (side, name) in (0..).zip(["IN", "OTHER"]) {
                (shape.write)(
                    &folder.join(name).with_extension(shape.extension),
                    size,
                    side,
                )?;
            }
        }
        for command in shape.commands {
            let [small, large] = in_turn(
                || measure(args, shape, command, &folders[0]),
                || measure(args, shape, command, &folders[1]),
            )?;
            add_rows(table, shape, command, small, large);
        }
        folders.iter().try_for_each(fs::remove_dir_all)?;
    }
    Ok(())
}

fn measure(args: &Args, shape: &Shape, command: &str, folder: &Path) -> Result<Cost> {
    let mut words = vec![args.gridfiles.clone()];
    for word in command.split(' ') {
        words.push(match word {
            "IN" | "OTHER" => folder.join(word).with_extension(shape.extension),
            _ if word.starts_with("OUT") => folder.join(word),
            _ => word.into(),
        });
    }
    if command.contains("OUT") {
        words.push("--force".into());
    }
    words.push(format!("--max-memory={MAX_MEMORY_MIB}M").into());
    let words: Vec<&dyn AsRef<OsStr>> = words.iter().map(|word| word as _).collect();
    let outcome = cost(args, "cpu_and_own_memory", &words);
    outcome.map_err(|_| format!("`{command}` failed on {}", shape.name).into())
}

fn add_rows(table: &mut Table, shape: &Shape, command: &str, small: Cost, large: Cost) {
    let work = format!("`{command}` on {}: growth of CPU time", shape.name);
    let row = Row {
        work: &work,
        peer: "a fixed limit",
        target: 1.0,
    };
    let growth = large.seconds / small.seconds;
    table.add_amounts(row, [growth, TIME_FACTOR], |factor| {
        format!("{factor:.1} times")
    });

    let [small, large] = [small, large].map(|cost| cost.peak_bytes as f64 / f64::from(1 << 20));
    let work = format!(
        "its memory, {:.1} times that of the small input",
        large / small
    );
    let (peer, allowed) = match shape.memory {
        Memory::WithinLimit => ("`--max-memory`", MAX_MEMORY_MIB as f64),
        Memory::Proportional => ("13 times that", TIME_FACTOR * small),
    };
    let row = Row {
        work: &work,
        peer,
        target: 1.0,
    };
    table.add_amounts(row, [large, allowed], |amount| format!("{amount:.0} MiB"));
}

fn wide_table(path: &Path, columns: u64, side: u64) -> Result {
    generate(path, |out| {
        for row in 0..8 {
            for column in 1..columns {
                write!(out, "{},", (row + column) % 100)?;
            }
            writeln!(out, "{side}")?;
        }
        Ok(())
    })
}

fn hub(path: &Path, edges: u64, side: u64) -> Result {
    generate(path, |out| {
        (0..edges).try_for_each(|index| writeln!(out, "1\t{}", (index + side) * 7919 % edges + 1))
    })
}

fn many_names(path: &Path, edges: u64, side: u64) -> Result {
    generate(path, |out| {
        (0..edges).try_for_each(|index| writeln!(out, "gene{index}\tgene{}", index / 3 + side))
    })
}

/// Each difference between the two sides is the largest so far.
fn ids_with_gaps(path: &Path, edges: u64, side: u64) -> Result {
    generate(path, |out| {
        for index in 1..=edges {
            writeln!(
                out,
                "{}\t{}\t{}",
                3 * index,
                3 * index + 3,
                side * index + 2
            )?;
        }
        Ok(())
    })
}

/// The first `count` vertices each link to most of the 30,000.
fn long_lists(path: &Path, count: u64, _: u64) -> Result {
    const VERTICES: u64 = 30_000;
    let mut lists = vec![Vec::new(); VERTICES as usize];
    for (list, skipped) in lists.iter_mut().zip(2..2 + count) {
        list.extend((1..=VERTICES).filter(|child| child % skipped != 0));
    }
    Ok(mgs::save(path, &mgs::Header::new(VERTICES), &lists)?)
}

fn tiny_matrices(path: &Path, count: u64, side: u64) -> Result {
    let values: Vec<u8> = (side..side + 4 * count)
        .map(|index| u8::from(index % 5 == 0))
        .collect();
    let header = repr::Header::of::<u8>([count, 2, 2]).sparse();
    Ok(repr::save(path, &header, &values)?)
}

fn leb128(path: &Path, columns: u64, _: u64) -> Result {
    let values = std::iter::repeat_with(random()).map(|word| (word % 1000) as i32);
    let values: Vec<i32> = values.take(1000 * columns as usize).collect();
    let header = rawarray::Header::of::<i32>(&[1000, columns]).with_codec(Codec::Leb128);
    Ok(rawarray::save(path, &header, &values)?)
}

fn sparse_matrix(path: &Path, rows: u64, _: u64) -> Result {
    generate(path, |out| {
        writeln!(out, "%%MatrixMarket matrix coordinate integer general")?;
        writeln!(out, "{rows} 1000 {}", rows * 250)?;
        for row in 1..=rows {
            for column in (row % 4 + 1..=1000).step_by(4) {
                writeln!(out, "{row} {column} 1")?;
            }
        }
        Ok(())
    })
}
