//! Shows that opening a mapped file takes as long at 1 GiB as at 1 KiB.
//!
//! Each file is a header and then a hole, so the large ones cost no time to write.

use std::fs::File;
use std::io::Write;

use gridfiles::{iff_mtrx, mgs, mmg_formats, rawarray};

use crate::measure::{Row, Table, map};
use crate::{Args, Result};

/// A header for about so many bytes of data, and exactly how many it declares.
type Header = fn(u64) -> (Vec<u8>, u64);
type Open = fn(&[u8]) -> bool;

fn words(start: &[u8], words: &[u64]) -> Vec<u8> {
    let mut bytes = start.to_vec();
    for word in words {
        bytes.extend(word.to_le_bytes());
    }
    bytes
}

fn dist(len: u64) -> (Vec<u8>, u64) {
    let size = (2 * len).isqrt() + 2;
    (words(b"MMDIST\0\0", &[size]), size * (size - 1) / 2)
}

fn mtrx(len: u64) -> (Vec<u8>, u64) {
    let [form, body] = [len as u32 + 44, len as u32].map(u32::to_be_bytes);
    let header = [
        b"FORM",
        &form[..],
        b"MTRXARRY\0\0\0\x18ELEM\0\0\0\x04",
        &body,
        b"DTYP\0\0\0\x04\0\x08\0\0BODY",
        &body,
    ];
    (header.concat(), len)
}

const FORMATS: [(&str, Header, Open); 5] = [
    (
        "ra",
        |len| (words(b"rawarray", &[0, 2, 1, len, 1, len]), len),
        |bytes| rawarray::Array::parse(bytes).is_ok(),
    ),
    (
        "mm-repr",
        |len| (words(b"MMREPR\0\0\x03\0", &[1, 1, len]), len),
        |bytes| mmg_formats::Repr::parse(bytes).is_ok(),
    ),
    ("mm-dist", dist, |bytes| {
        mmg_formats::Dist::parse(bytes).is_ok()
    }),
    (
        "mgs",
        |len| (b"MGS\x03\0\0\0\0\xFF\xFF\xFF\xFF".to_vec(), len),
        |bytes| mgs::Graph::parse(bytes).is_ok(),
    ),
    ("mtrx", mtrx, |bytes| iff_mtrx::Matrix::parse(bytes).is_ok()),
];

pub(crate) fn run(args: &Args, table: &mut Table) -> Result {
    for (name, header, open) in FORMATS {
        let create = |len: u64| -> Result<_> {
            let path = args.folder.join(format!("{len}.{name}"));
            let (header, len) = header(len);
            let mut file = File::create(&path)?;
            file.write_all(&header)?;
            file.set_len(header.len() as u64 + len)?;
            Ok(path)
        };
        let large = create(1 << 30)?;
        let small = create(1 << 10)?;
        let row = Row {
            work: &format!("open a mapped 1 GiB `.{name}`"),
            peer: "the same at 1 KiB",
            target: 0.5,
        };
        table.compare_by(
            row,
            || Ok(open(&map(&large)?)),
            || Ok(open(&map(&small)?)),
            |large, small| Ok(large && small),
        )?;
    }
    Ok(())
}
