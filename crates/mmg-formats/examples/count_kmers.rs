//! Counts the 4-mers of each DNA sequence on the command line, into a sparse `.mm-repr` file.
//!
//! The counts are those that kameris makes, in the same columns.

use std::{env, io};

use mmg_formats::AtomicFile;
use mmg_formats::repr::{Header, Writer};

const K: usize = 4;
const KMERS: usize = 4usize.pow(K as u32);

/// The k-mer's cell in the chaos-game square, which is stored row by row.
fn column(kmer: &[u8]) -> usize {
    let mut x = 0;
    let mut y = 0;
    for (place, base) in kmer.iter().enumerate() {
        x |= usize::from(matches!(base, b'G' | b'T')) << place;
        y |= usize::from(matches!(base, b'A' | b'T')) << place;
    }
    (y << kmer.len()) + x
}

/// Letters other than A, C, G and T are removed first, so a k-mer can span one.
fn count(sequence: &str) -> [u32; KMERS] {
    let mut bases = sequence.to_ascii_uppercase().into_bytes();
    bases.retain(|base| b"ACGT".contains(base));
    let mut counts = [0; KMERS];
    for kmer in bases.windows(K) {
        counts[column(kmer)] += 1;
    }
    counts
}

fn main() -> io::Result<()> {
    let [_, path, sequences @ ..] = &env::args().collect::<Vec<_>>()[..] else {
        return Err(io::Error::other(
            "usage: count_kmers OUT.mm-repr SEQUENCE...",
        ));
    };
    let header = Header::of::<u32>([sequences.len() as u64, 1, KMERS as u64]).sparse();
    let mut writer = Writer::seekable(AtomicFile::create(path)?, &header)?;
    for sequence in sequences {
        writer.write(&count(sequence))?;
    }
    writer.finish()?.commit()
}

#[test]
fn the_columns_are_in_the_order_of_kameris() {
    let pairs = "CC GC CG GG AC TC AG TG CA GA CT GT AA TA AT TT";
    assert!(
        pairs
            .split(' ')
            .map(|pair| column(pair.as_bytes()))
            .eq(0..16)
    );
    assert_eq!(count("acNgt")[156], 1);
}
