//! Decoding and walking plain MGS files, beside the same work on data in memory.

use std::cell::RefCell;
use std::hint::black_box;

use gridfiles::mgs::{self, Csr, Direction, Graph};

use crate::measure::{Row, Table};
use crate::{Args, Result, random};

/// A million vertices, so 3-byte ids, with 0 to 31 children each and a few popular ones.
pub(crate) fn graph() -> Result<Csr> {
    const VERTICES: u64 = 1 << 20;
    let mut random = random();
    let mut edges = Vec::new();
    for vertex in 1..=VERTICES as u32 {
        for _ in 0..random() % 32 {
            let child = random() % (VERTICES >> (random() % 12));
            edges.push((vertex, child as u32 + 1));
        }
    }
    Ok(Csr::from_edges(VERTICES, Direction::Directed, edges)?)
}

/// What each walk does with a list.
#[inline]
pub(crate) fn digest(sum: u64, vertex: u32, children: impl IntoIterator<Item = u32>) -> u64 {
    children
        .into_iter()
        .fold(sum, |sum, child| sum + u64::from(child ^ vertex))
}

pub(crate) fn walk_file(bytes: &[u8]) -> Result<u64> {
    let mut lists = Graph::parse(black_box(bytes))?.lists_as::<u32>()?;
    let mut sum = 0;
    while let Some((vertex, children)) = lists.next_list()? {
        sum = digest(sum, vertex, children.iter().copied());
    }
    Ok(sum)
}

pub(crate) fn ids(_: &Args, table: &mut Table) -> Result {
    let expected: Vec<u32> = std::iter::repeat_with(random())
        .map(|word| (word >> 40) as u32)
        .take(64_000_000 - 1)
        .chain([0])
        .collect();
    let mut file = b"MGS\x03\0\0\0\0\0\xFF\xFF\xFF".to_vec();
    for id in &expected {
        file.extend_from_slice(&id.to_be_bytes()[1..]);
    }
    let ours = RefCell::new(vec![1u32; expected.len()]);
    let peer = RefCell::new(vec![1u32; expected.len()]);
    let decode = || {
        Ok(Graph::parse(&file)?
            .ids()
            .ok_or("not plain")?
            .copy_to_slice(&mut ours.borrow_mut())?)
    };
    let copy = || {
        peer.borrow_mut().copy_from_slice(black_box(&expected));
        Ok(())
    };
    let row = Row {
        work: "decode 64 million 3-byte MGS ids",
        peer: "`memcpy` of the output",
        target: 0.7,
    };
    table.compare_by(row, decode, copy, |(), ()| Ok(ours == peer))
}

pub(crate) fn walk(_: &Args, table: &mut Table) -> Result {
    let csr = graph()?;
    let file = mgs::write(Vec::new(), &csr.header(), &csr)?;
    let in_memory = || {
        Ok(black_box(&csr).lists().fold(0, |sum, (vertex, children)| {
            digest(sum, vertex, children.iter().copied())
        }))
    };
    let row = Row {
        work: "walk the 16 million edges of a plain `.mgs`",
        peer: "the same walk over a CSR in memory",
        target: 0.5,
    };
    table.compare(row, || walk_file(&file), in_memory)
}
