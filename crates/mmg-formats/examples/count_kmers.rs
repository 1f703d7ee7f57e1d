//! Counts the 4-mers of each DNA sequence on the command line, into a sparse `.mm-repr` file.

use std::{env, io};

use mmg_formats::AtomicFile;
use mmg_formats::repr::{Header, Writer};

const K: usize = 4;
const KMERS: usize = 4usize.pow(K as u32);

/// The k-mer as a number in base 4, unless it has an unknown base.
fn rank(kmer: &[u8]) -> Option<usize> {
    let digit = |base: &u8| {
        b"ACGT"
            .iter()
            .position(|known| known.eq_ignore_ascii_case(base))
    };
    kmer.iter()
        .try_fold(0, |rank, base| Some(rank * 4 + digit(base)?))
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
        let mut counts = [0u32; KMERS];
        for kmer in sequence.as_bytes().windows(K) {
            if let Some(index) = rank(kmer) {
                counts[index] += 1;
            }
        }
        writer.write(&counts)?;
    }
    writer.finish()?.commit()
}
