//! Bit-packed data, beside loops that take a bit at a time.

use std::hint::black_box;

use gridfiles::iff_mtrx::{ArrayDefinition, ElementType, Header, Matrix, Writer};
use gridfiles::mgs::{self, Codec};

use crate::graphs::{digest, graph, walk_file};
use crate::measure::{Row, Table};
use crate::{Args, Result, random};

const PEER: &str = "a plain loop, a bit at a time";

struct Bits<'a> {
    bytes: &'a [u8],
    position: usize,
}

impl Bits<'_> {
    fn bit(&mut self) -> usize {
        self.position += 1;
        usize::from(self.bytes[(self.position - 1) / 8] >> (7 - (self.position - 1) % 8) & 1)
    }

    fn number(&mut self, bits: usize) -> usize {
        (0..bits).fold(0, |number, _| number << 1 | self.bit())
    }
}

/// A canonical decoder for scheme 0, from the layout in `docs/mgs.md`.
fn walk_huffman(file: &[u8], vertices: usize) -> u64 {
    let mut bits = Bits {
        bytes: &file[40..],
        position: 0,
    };
    let mut by_length = vec![Vec::new(); 49];
    for symbol in 0..=vertices as u32 {
        by_length[bits.number(6)].push(symbol);
    }
    let counts: Vec<usize> = by_length[1..].iter().map(Vec::len).collect();
    let symbols: Vec<u32> = by_length[1..].concat();
    bits.position = bits.position.next_multiple_of(8);
    let mut symbol = || {
        let mut code = 0;
        let mut first = 0;
        let mut passed = 0;
        for &count in &counts {
            code |= bits.bit();
            if code - first < count {
                break;
            }
            code <<= 1;
            first = (first + count) << 1;
            passed += count;
        }
        symbols[passed + code - first]
    };
    (1..=vertices as u32).fold(0, |sum, vertex| {
        digest(
            sum,
            vertex,
            std::iter::repeat_with(&mut symbol).take_while(|&child| child != 0),
        )
    })
}

pub(crate) fn run(_: &Args, table: &mut Table) -> Result {
    let csr = graph()?;
    let file = mgs::write(Vec::new(), &csr.header().with_codec(Codec::Huffman), &csr)?;
    let row = Row {
        work: "walk 16 million edges as Huffman `.mgs`",
        peer: PEER,
        target: 4.0,
    };
    table.compare(
        row,
        || walk_file(&file),
        || Ok(walk_huffman(black_box(&file), csr.vertex_count() as usize)),
    )?;

    let samples: Vec<u16> = std::iter::repeat_with(random())
        .map(|word| (word >> 52) as u16)
        .take(32 << 20)
        .collect();
    let array = ArrayDefinition::new(samples.len() as u32, ElementType::unsigned::<12>());
    let mut writer = Writer::new(Vec::new(), &Header::new(array.packed()))?;
    writer.write(&samples)?;
    let file = writer.finish()?;
    let by_bits = || {
        let mut bits = Bits {
            bytes: Matrix::parse(black_box(&file))?.as_bytes(),
            position: 0,
        };
        Ok((0..samples.len())
            .map(|_| bits.number(12) as u16)
            .collect::<Vec<u16>>())
    };
    let row = Row {
        work: "decode 32 Mi packed 12-bit MTRX values",
        peer: PEER,
        target: 4.0,
    };
    table.compare(row, || Ok(Matrix::parse(&file)?.to_vec::<u16>()?), by_bits)
}
