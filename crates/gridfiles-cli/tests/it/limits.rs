//! Small files that stand for huge ones get an answer, in 1 GiB of address space.

use crate::support::{Folder, raw_array};

const BYTES: &[&str] = &["over the limit", "--max-bytes"];
const DEPTH: &[&str] = &["limit of 128", "--max-depth"];
const LOOKS: [&str; 4] = ["info", "check", "cat", "plot"];
const ARRAYS: [&str; 8] = [
    "ra", "npy", "mm-repr", "mm-dist", "mtrx", "csv", "mtx", "json",
];
const GRAPHS: [&str; 6] = ["mgs", "mgz", "index", "map", "edges", "dot"];

/// Runs every command, and a conversion to every format. All but `succeeding` must fail.
fn answers(name: &str, bytes: &[u8], succeeding: &[&str], phrases: &[&str]) {
    let folder = Folder::new().with(name, bytes);
    for work in LOOKS.into_iter().chain(ARRAYS).chain(GRAPHS) {
        let args = match work {
            "plot" => format!("plot {name} out.png --bare --size 8"),
            _ if LOOKS.contains(&work) => format!("{work} {name}"),
            _ => format!("convert {name} out.{work}"),
        };
        // The cap on files keeps a missed limit from filling the disk.
        let outcome = folder.shell(&format!(
            "ulimit -v 1048576; ulimit -f 4096; gridfiles {args}"
        ));
        if succeeding.contains(&work) {
            assert_eq!(outcome.code, Some(0), "{outcome:?}");
        } else {
            outcome.fails(&[&[name], phrases].concat());
        }
    }
}

#[test]
fn a_size_that_the_file_lacks() {
    let file = raw_array(0, 1 << 60, &[1 << 30, 1 << 30], &[0; 8]);
    answers("huge.ra", &file, &[], &["1152921504606846976"]);
}

#[test]
fn a_sparse_matrix_of_huge_size() {
    let dims_and_sizes = [1, 1 << 30, 1 << 30, 0].map(u64::to_le_bytes);
    let file = [b"MMREPR\0\x01\x03\x00", dims_and_sizes.as_flattened()].concat();
    answers(
        "huge.mm-repr",
        &file,
        &["info", "check", "cat", "mtx", "edges"],
        BYTES,
    );
}

#[test]
fn deeply_nested_chunks() {
    let (levels, element) = (20_000u32, b"DTYP\0\0\0\x04\0\x08\0\0");
    let mut form = b"MTRX".to_vec();
    for level in (1..=levels).rev() {
        form.extend(
            [b"ARRY", &(level * 20 + 4).to_be_bytes(), b"ELEM"]
                .into_iter()
                .flatten(),
        );
        form.extend([4, 1].map(u32::to_be_bytes).as_flattened());
    }
    form.extend([&element[..], b"BODY\0\0\0\x01\x07\0"].concat());
    let file = [&b"FORM"[..], &(form.len() as u32).to_be_bytes(), &form].concat();
    answers("deep.mtrx", &file, &[], DEPTH);
}

#[test]
fn lz4_passes_the_default_limit_but_not_one_that_is_set() {
    // A literal, a match that repeats it, and the five literals that end a block.
    let surplus = 512 * 512 * 700 * 4 - 1 - 19 - 5;
    let length = [vec![255; surplus / 255], vec![(surplus % 255) as u8]].concat();
    let block = [&[0x1F, 0, 1, 0], &length[..], &[0x50, 0, 0, 0, 0, 0]].concat();
    let file = raw_array(2, block.len() as u64, &[2048, 512, 700], &block);
    let folder = Folder::empty().with("mask.ra", file);
    folder.run("check mask.ra").succeeds();
    folder.run("convert mask.ra /dev/null --to npy").succeeds();
    folder.run("check mask.ra --max-bytes 512M").fails(BYTES);
}

fn fibonacci_code(mut number: u64) -> String {
    let weights = std::iter::successors(Some((1, 2)), |&(a, b)| Some((b, a + b)));
    let weights: Vec<u64> = weights
        .map(|pair| pair.0)
        .take_while(|&w| w <= number)
        .collect();
    weights
        .into_iter()
        .rev()
        .fold("1".to_owned(), |code, weight| {
            let is_used = weight <= number;
            number -= if is_used { weight } else { 0 };
            format!("{}{code}", u8::from(is_used))
        })
}

#[test]
fn a_command_stream_bomb() {
    // The first list is one interval of every vertex, and each other list copies the one before.
    let count = 1u64 << 17;
    let first = [2, 1, count - 1, 1].map(fibonacci_code).concat();
    let bits = format!("00001100{first}{}", "0110000".repeat(count as usize - 1));
    let body = bits
        .as_bytes()
        .chunks(8)
        .map(|bits| bits.iter().fold(0, |byte, bit| byte << 1 | (bit - b'0')) << (8 - bits.len()));
    let file = [
        b"MGS\x03\x02\x06\x03",
        &count.to_le_bytes()[..5],
        &Vec::from_iter(body),
    ]
    .concat();
    answers("bomb.mgz", &file, &["cat"], BYTES);
}

#[test]
fn implied_vertices() {
    let file = b"MGS\x03\0\0\0\xFF\xFF\xFF\xFF\xFF";
    answers(
        "vast.mgs",
        file,
        &["info", "check", "cat", "plot", "edges", "mtx"],
        BYTES,
    );
}

#[test]
fn the_flags_move_the_limits() {
    let folder = Folder::new();
    for (args, low, high) in [
        ("convert uint64.mm-dist - --to csv --max-bytes", "127", "1K"),
        ("check volume.ra --max-dims", "2", "3"),
        ("check grid.mtrx --max-depth", "1", "4"),
        ("check grid.csv --max-line", "5", "50"),
    ] {
        folder
            .run(&format!("{args} {low}"))
            .fails(&["limit", args.rsplit(' ').next().unwrap()]);
        folder.run(&format!("{args} {high}")).succeeds();
    }
}
