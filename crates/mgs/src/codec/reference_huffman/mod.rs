//! The reference's Huffman code, under a 3.0 or 3.2 header or in the 2016 container.
//!
//! A file stores how often each vertex is a child, and the reader rebuilds the writer's tree from
//! that, tie for tie: `sort` or `hash_order` orders the symbols as the writer did, and `tree` joins them. A tree
//! with other ties decodes the same bits to other lists, so a file is decoded whole, and
//! accepted only if its lists pass the checks here.

mod hash_order;
mod sort;
mod tree;

use gridfiles_io::support::zeroed_vec;

use self::sort::LastSwap;
use self::tree::{Codes, Tree};
use crate::codec::budget::EntryBudget;
use crate::codec::decoded::Decoded;
use crate::codec::numbers::{Numbers, Positions};
use crate::header::HEADER_LEN;
use crate::{Error, Header, Limits, Scheme, Unsupported, Version};

/// How the writer ordered the symbols before it built its tree.
#[derive(Clone, Copy)]
enum Ordering {
    Quicksort(LastSwap),
    HashTable { has_terminator: bool },
}

pub(crate) fn decode(header: &Header, body: &[u8], limits: Limits) -> Result<Decoded, Error> {
    let lists = match (header.version(), header.scheme()) {
        (Version::V2016, _) => return decode_2016(header, body, limits),
        (Version::V3_0, _) => {
            decode_terminated(header, body, Ordering::Quicksort(LastSwap::Always), limits)?
        }
        (_, Scheme::Lists) => {
            let ordering = Ordering::HashTable {
                has_terminator: true,
            };
            decode_terminated(header, body, ordering, limits)?
        }
        (_, Scheme::Index) => decode_with_degrees(header, body, limits)?,
    };
    if !lists.lists().all(<[u64]>::is_sorted) {
        return Err(Error::Unsupported(Unsupported::HuffmanTieOrder));
    }
    Ok(lists)
}

/// Decodes a body in scheme 1: the in-degrees, the out-degrees, then the codes.
fn decode_with_degrees(header: &Header, body: &[u8], limits: Limits) -> Result<Decoded, Error> {
    let vertex_count = header.vertex_count();
    let (counts, rest) = Numbers::split_off(body, vertex_count, header, "table of counts")?;
    let (degrees, rest) = Numbers::split_off(rest, vertex_count, header, "index")?;
    let ordering = Ordering::HashTable {
        has_terminator: false,
    };
    let ids = decode_symbols(counts, rest, body.len(), ordering, limits)?;
    if degrees.iter().fold(0, u64::saturating_add) != ids.len() as u64 {
        let cause = "its in-degrees and its out-degrees have different sums".to_owned();
        return Err(damaged("table of counts", HEADER_LEN as u64, cause));
    }
    let mut starts = zeroed_vec::<usize>(vertex_count + 1)?;
    for (list, degree) in degrees.iter().enumerate() {
        starts[list + 1] = starts[list] + degree as usize;
    }
    Ok(Decoded::new(starts, ids))
}

/// Decodes a body in scheme 0: the in-degrees and the terminators' count, then the codes.
fn decode_terminated(
    header: &Header,
    body: &[u8],
    ordering: Ordering,
    limits: Limits,
) -> Result<Decoded, Error> {
    let vertex_count = header.vertex_count();
    let (counts, rest) = Numbers::split_off(body, vertex_count + 1, header, "table of counts")?;
    let terminators = counts.get(vertex_count as usize).unwrap_or(0);
    if terminators != vertex_count {
        let cause = format!("it counts {terminators} terminators for {vertex_count} lists");
        return Err(damaged("table of counts", HEADER_LEN as u64, cause));
    }
    let mut ids = decode_symbols(counts, rest, body.len(), ordering, limits)?;

    let terminator = vertex_count + 1;
    let mut starts = vec![0];
    for (index, &id) in ids.iter().enumerate() {
        if id == terminator {
            starts.push(index + 1 - starts.len());
        }
    }
    if ids.last().is_some_and(|&last| last != terminator) {
        return Err(Error::Unsupported(Unsupported::HuffmanTieOrder));
    }
    ids.retain(|&id| id != terminator);
    Ok(Decoded::new(starts, ids))
}

/// Decodes the body of a 2016 file: the in-degrees, the lists' positions, then the codes.
fn decode_2016(header: &Header, body: &[u8], limits: Limits) -> Result<Decoded, Error> {
    let vertex_count = header.vertex_count();
    let (counts, rest) = Numbers::split_off(body, vertex_count, header, "table of counts")?;
    let (index, rest) = Numbers::split_off(rest, vertex_count, header, "index")?;
    let ordering = Ordering::Quicksort(LastSwap::UnlessEqual);
    let ids = decode_symbols(counts, rest, body.len(), ordering, limits)?;

    let positions = Positions::new(index, 1, ids.len())?;
    let mut starts = zeroed_vec::<usize>(vertex_count + 1)?;
    for list in 0..positions.len() {
        starts[list + 1] = starts[list] + positions.degree(list)? as usize;
    }
    Ok(Decoded::new(starts, ids))
}

/// Decodes `data`, which ends the file's body, to symbols from 1 that occur as `counts` says.
fn decode_symbols(
    counts: Numbers<'_>,
    data: &[u8],
    body_len: usize,
    ordering: Ordering,
    limits: Limits,
) -> Result<Vec<u64>, Error> {
    let data_offset = (HEADER_LEN + body_len - data.len()) as u64;
    let bad_data =
        |read: u64, cause: &str| damaged("Huffman data", data_offset + read, cause.to_owned());
    let Some(mut codes) = Codes::new(data) else {
        let cause = "it lacks the padding and the closing byte, so the file is likely truncated";
        return Err(bad_data(data.len() as u64, cause));
    };
    let mut remaining: Vec<u64> = counts.iter().collect();
    let total = remaining.iter().copied().fold(0, u64::saturating_add);
    if total > codes.bits_left() {
        return Err(bad_data(0, "it has fewer bits than entries"));
    }
    EntryBudget::new(limits, body_len).spend(total)?;

    let tree = match ordering {
        Ordering::Quicksort(last_swap) => {
            let order = sort::order(&remaining, last_swap, limits, body_len)?;
            Tree::new(&order, counts.width())
        }
        Ordering::HashTable { has_terminator } => {
            let vertex_count = remaining.len() - usize::from(has_terminator);
            let keys = hash_order::order(vertex_count, has_terminator);
            Tree::of_table_order(&keys, &remaining, counts.width())
        }
    };
    let mut symbols = zeroed_vec::<u64>(total)?;
    for slot in &mut symbols {
        let Some(symbol) = tree.decode(&mut codes) else {
            return Err(bad_data(
                codes.byte_offset(),
                "it ends before its last entry",
            ));
        };
        if remaining[symbol] == 0 {
            let cause = "a vertex occurs more often than its count says; if the file is whole, \
                         its tree was built in an order that is not known here";
            return Err(bad_data(codes.byte_offset(), cause));
        }
        remaining[symbol] -= 1;
        *slot = symbol as u64 + 1;
    }
    if codes.bits_left() > 0 {
        return Err(bad_data(
            codes.byte_offset(),
            "it goes on after its last entry",
        ));
    }
    Ok(symbols)
}

fn damaged(part: &'static str, offset: u64, cause: String) -> Error {
    Error::Damaged {
        part,
        offset,
        cause,
    }
}
